/** A curve's line, error bars and symbols. */
import { curveLinear, curveStep } from 'd3-shape';
import type { Curve } from '../figure.ts';
import { polygonsOfStroke } from './coverage.ts';
import { Mask } from './mask.ts';
import {
  contains,
  group,
  grown,
  INKS,
  remembered,
  stroked,
  strokeOf,
  type Box,
  type Mark,
  type Polyline,
  type Stroke,
} from './scene.ts';
import { circle, shapeOf } from './symbols.ts';
import { Tracer } from './tracer.ts';
import type { View } from './view.ts';

/** Past this many points in one path, a mask is the smaller. */
const MOST_POINTS = 30_000;
export const LINE_WEIGHT = 1.25;
const CAP = 2.5;

/** NaN where the axis cannot show a value. */
type Projected = Record<'x' | 'y', Float64Array>;

/** Lines that are inside `box`, as a path or as a mask. */
export function markOfLines(lines: Polyline[], stroke: Stroke, box: Box): Mark {
  const points = lines.reduce((sum, line) => sum + line.length / 2, 0);
  if (points <= MOST_POINTS) return stroked(lines, stroke);
  const mask = new Mask(grown(box, 1));
  for (const line of lines) {
    for (let at = 2; at < line.length; at += 2) {
      mask.segment(line[at - 2], line[at - 1], line[at], line[at + 1]);
    }
  }
  return mask.stamp([circle(stroke.width / 2)], stroke.color);
}

function lineOf({ join, pen }: Curve, { x, y }: Projected, view: View): Mark[] {
  if (join === 'noline') return [];
  const stroke = strokeOf(pen, LINE_WEIGHT);
  const box = grown(view.box, stroke.width);
  const tracer = new Tracer(box);
  const path = (join === 'simpleline' ? curveLinear : curveStep)(
    tracer as unknown as CanvasRenderingContext2D,
  );
  const floor = view.y.axis.isLog ? view.y.beyondZero : view.y.scale(0);
  /** The outer half of the bin at an end of a stretch, which is as wide as its inner half. */
  const endBin = (at: number, inward: number): void => {
    const neighbour = Number.isNaN(x[at + inward] ?? NaN)
      ? 2 * x[at] - x[at - inward]
      : x[at + inward];
    const edge = x[at] - (neighbour - x[at]) / 2;
    if (Number.isNaN(edge)) return;
    tracer.moveTo(x[at], y[at]);
    tracer.lineTo(edge, y[at]);
    if (join === 'histo') tracer.lineTo(edge, floor);
  };
  for (let at = 0; at < x.length; at++) {
    const first = at;
    path.lineStart();
    for (; at < x.length && !Number.isNaN(x[at] + y[at]); at++) path.point(x[at], y[at]);
    path.lineEnd();
    if (join === 'simpleline' || at === first) continue;
    endBin(first, 1);
    endBin(at - 1, -1);
  }
  return [group('line', [markOfLines(tracer.finish(), stroke, box)])];
}

function errorBarsOf(curve: Curve, points: Projected, view: View): Mark[] {
  const { errors, pen, symbol } = curve;
  const directions = (['x', 'y'] as const).filter(
    (each) => errors[each] && (curve[each].below ?? curve[each].above),
  );
  if (directions.length === 0) return [];
  const stroke = strokeOf(
    { color: errors.color ?? symbol.color ?? pen.color, width: pen.width, dash: 'solid' },
    0.9,
  );
  const cap = CAP * errors.size;
  const box = grown(view.box, 1);
  const lines: Polyline[] = [];
  let mask: Mask | undefined;
  const segment = (x1: number, y1: number, x2: number, y2: number): void => {
    if (mask) return mask.segment(x1, y1, x2, y2);
    if (lines.push([x1, y1, x2, y2]) * 2 <= MOST_POINTS) return;
    mask = new Mask(grown(box, cap + 1));
    for (const line of lines) mask.segment(line[0], line[1], line[2], line[3]);
  };
  for (const direction of directions) {
    const isUpright = direction === 'y';
    const { values, below, above } = curve[direction];
    const { scale, axis, beyondZero } = view[direction];
    const [along, across] = isUpright ? [points.y, points.x] : [points.x, points.y];
    const [least, most] = isUpright ? [box.top, box.bottom] : [box.left, box.right];
    const draw = (from: number, to: number, side: number, otherSide: number): void =>
      isUpright ? segment(side, from, otherSide, to) : segment(from, side, to, otherSide);
    const endOf = (value: number): number => (axis.isLog && value <= 0 ? beyondZero : scale(value));
    for (let at = 0; at < values.length; at++) {
      const side = across[at];
      const isInside = isUpright ? contains(box, side, least) : contains(box, least, side);
      if (!isInside || Number.isNaN(along[at])) continue;
      const low = below?.[at] ? endOf(values[at] - Math.abs(below[at])) : along[at];
      const high = above?.[at] ? endOf(values[at] + Math.abs(above[at])) : along[at];
      const from = Math.max(Math.min(low, high), least);
      const to = Math.min(Math.max(low, high), most);
      if (!(from < to)) continue;
      draw(from, to, side, side);
      if (cap > 0 && from > least && from !== along[at]) draw(from, from, side - cap, side + cap);
      if (cap > 0 && to < most && to !== along[at]) draw(to, to, side - cap, side + cap);
    }
  }
  return [
    group('errors', [
      mask ? mask.stamp([circle(stroke.width / 2)], stroke.color) : stroked(lines, stroke),
    ]),
  ];
}

function symbolsOf({ symbol, pen }: Curve, { x, y }: Projected, view: View): Mark[] {
  if (symbol.style === 'none' || symbol.size === 0) return [];
  const { lines, isSolid } = shapeOf(symbol.style, symbol.size);
  const color = symbol.color ?? pen.color;
  const stroke = strokeOf({ color, width: 1, dash: 'solid' });
  const most = (2 * MOST_POINTS) / lines.flat().length;
  const box = grown(view.box, 0.01);
  const mask = x.length > most ? new Mask(grown(box, 2 * symbol.size)) : undefined;
  const shown: number[] = [];
  for (let at = 0; at < x.length; at++) {
    if (!contains(box, x[at], y[at]) || (mask && !mask.point(x[at], y[at]))) continue;
    if (shown.length <= most) shown.push(at);
  }
  if (shown.length > most) {
    return [
      group('symbols', [
        mask!.stamp(isSolid ? lines : polygonsOfStroke(lines, stroke), INKS[color]),
      ]),
    ];
  }
  const copies = shown.flatMap((point) =>
    lines.map((line) => line.map((value, at) => value + (at & 1 ? y : x)[point])),
  );
  return [
    group('symbols', [
      isSolid ? { kind: 'path', lines: copies, fill: INKS[color] } : stroked(copies, stroke),
    ]),
  ];
}

export function drawCurve(curve: Curve, view: View): Mark {
  const { pen, join, symbol, errors } = curve;
  return remembered(curve, JSON.stringify([pen, join, symbol, errors, view.key]), () => {
    const points = { x: view.x.project(curve.x.values), y: view.y.project(curve.y.values) };
    const cut = [...errorBarsOf(curve, points, view), ...lineOf(curve, points, view)];
    // A symbol on the frame is drawn whole.
    return group('curve', [group('strokes', cut, view.box), ...symbolsOf(curve, points, view)]);
  });
}
