/** From a figure to a scene. */
import type { Figure, Label, Line } from '../figure.ts';
import { plainText } from '../text/typeset.ts';
import { drawContours } from './contours.ts';
import { drawCurve, LINE_WEIGHT } from './curves.ts';
import { layOut, type Layout } from './layout.ts';
import { boxesOf, textAt } from './lettering.ts';
import {
  boundsOfText,
  group,
  grown,
  inGray,
  remembered,
  stroked,
  strokeOf,
  type Mark,
  type Scene,
  type TextMark,
} from './scene.ts';
import { drawSurface } from './surface.ts';
import { clipped } from './tracer.ts';
import type { View } from './view.ts';

const EDGE = 3;

/** It is moved, and if need be made smaller, to be whole on the page. */
function fittedLabel(
  label: Label,
  x: number,
  y: number,
  { width, height, lettering }: Layout,
): TextMark {
  const markWithin = (length?: number): TextMark =>
    textAt(lettering.set('label', label, length), x, y, 0, label.color, label.angle);
  let mark = markWithin();
  let box = boundsOfText(mark);
  const excess = Math.max(
    (box.right - box.left) / (width - 2 * EDGE),
    (box.bottom - box.top) / (height - 2 * EDGE),
  );
  if (excess > 1) box = boundsOfText((mark = markWithin(mark.text.width / excess)));
  mark.x += Math.max(EDGE - box.left, 0) + Math.min(width - EDGE - box.right, 0);
  mark.y += Math.max(EDGE - box.top, 0) + Math.min(height - EDGE - box.bottom, 0);
  return mark;
}

/** A label may be outside its pane, but is left out if it starts off the page. */
function drawLabel(label: Label, view: View, layout: Layout): Mark[] {
  const { width, height, lettering } = layout;
  const [x, y] = [view.x.place(label.x), view.y.place(label.y)];
  if (!(x >= 0 && x <= width && y >= 0 && y <= height)) return [];
  const { text, color, size, angle } = label;
  const key = `${x} ${y} ${width} ${height} ${lettering.scale} ${lettering.font} ${color} ${size} ${angle} ${text}`;
  const { mark, boxes } = remembered(label, key, () => {
    const mark = fittedLabel(label, x, y, layout);
    return { mark, boxes: boxesOf(mark) };
  });
  return [lettering.take(mark, boxes)];
}

function drawLine(line: Line, { box, x, y, key }: View): Mark {
  return remembered(line, `${key} ${line.ends} ${line.color} ${line.width} ${line.dash}`, () => {
    const ends = line.ends.map((value, at) => {
      const ruler = at & 1 ? y : x;
      return ruler.axis.isLog && value <= 0 ? ruler.beyondZero : ruler.scale(value);
    });
    return stroked(clipped([ends], grown(box, 0.01)), strokeOf(line, LINE_WEIGHT));
  });
}

export function drawFigure(figure: Figure): Scene {
  const layout = layOut(figure);
  const { width, height, lettering, axes, title } = layout;
  // Text that must be shown takes its place before any that can be spared.
  const heading = title ? [group('title', [lettering.take(title)])] : [];
  const captions = axes.map((own) => {
    const column = axes.filter(
      ({ view }) => view.box.left === own.view.box.left && view.pane.y.caption.text,
    );
    return own.drawCaptions(Math.max(...column.map(({ margins }) => margins.left), 0));
  });
  const labels = axes.map(({ view }) =>
    view.pane.labels.flatMap((label) => drawLabel(label, view, layout)),
  );
  const numbers = axes.map((own) => own.drawNumbers());
  const panes = axes.map((own, at) => {
    const { view } = own;
    const { relief, curves, lines } = view.pane;
    const plot =
      relief?.kind === 'surface'
        ? [drawSurface(relief, view, lettering)]
        : [
            ...own.drawGrid(),
            ...(relief ? [drawContours(relief, view, lettering)] : []),
            ...curves.map((curve) => drawCurve(curve, view)),
            ...own.drawFrame(),
          ];
    return group('pane', [
      ...plot,
      group(
        'lines',
        lines.map((line) => drawLine(line, view)),
      ),
      ...numbers[at],
      group('captions', captions[at]),
      group('labels', labels[at]),
    ]);
  });
  const marks = [...panes, ...heading];
  const name = figure.panes.find((pane) => pane.title.text)?.title.text ?? '';
  return {
    width,
    height,
    title: plainText(name),
    isCmyk: figure.colors === 'cmyk',
    marks: figure.colors === 'gray' ? marks.map(inGray) : marks,
  };
}
