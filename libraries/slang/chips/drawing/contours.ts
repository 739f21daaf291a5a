/** Contour lines, each level with its value written on it. */
import { contours } from 'd3-contour';
import { scaleLinear, scaleLog } from 'd3-scale';
import type { Grid, Relief } from '../figure.ts';
import { rangeOf } from '../limits.ts';
import { markOfLines } from './curves.ts';
import { textAt, type Lettering } from './lettering.ts';
import {
  boundsOfText,
  contains,
  group,
  grown,
  outlineOf,
  PAPER,
  strokeOf,
  type Mark,
  type Polyline,
  type TextMark,
} from './scene.ts';
import { shortNumber } from './ticks.ts';
import { clipped } from './tracer.ts';
import type { View } from './view.ts';

interface Tile extends Pick<Grid, 'x' | 'y'> {
  z: number[];
}

const TILE = 100;
const NUDGE = 1e-9;
const LEVELS = 7;
const MOST_NUMBERED_LEVELS = 20;
const MOST_NUMBERED_LINES = 2000;

function levelsOf({ levels }: Relief, { pane }: View): number[] {
  if (levels) return levels;
  const range = rangeOf(pane, 'z');
  const [low, high] = [Math.min(...range), Math.max(...range)];
  const isInside = (level: number): boolean => level > low && level < high;
  if (!pane.z.isLog || high < 10 * low) {
    return scaleLinear([low, high], [0, 1]).ticks(LEVELS).filter(isInside);
  }
  const leading = high > 1e4 * low ? /^1e/ : /^[125]e/;
  return scaleLog([low, high], [0, 1])
    .ticks(2 * LEVELS)
    .filter((level) => isInside(level) && leading.test(level.toExponential(0)));
}

/** The coordinate at a fractional index. */
export function between(values: ArrayLike<number>, index: number): number {
  const before = Math.max(0, Math.min(Math.floor(index), values.length - 2));
  return values[before] + (index - before) * (values[before + 1] - values[before]);
}

/** d3 takes time for each pair of a ring and a hole, so a noisy grid must be cut up. Tiles share their edges. */
function tilesOf({ x, y, z }: Grid): Tile[] {
  const tiles: Tile[] = [];
  for (let top = 0; top < y.length - 1; top += TILE) {
    for (let left = 0; left < x.length - 1; left += TILE) {
      const [across, up] = [x.subarray(left, left + TILE + 1), y.subarray(top, top + TILE + 1)];
      const rows = Array.from(up, (_, row) => (top + row) * x.length + left);
      tiles.push({
        x: across,
        y: up,
        z: rows.flatMap((start) => [...z.subarray(start, start + across.length)]),
      });
    }
  }
  return tiles;
}

/** d3 closes each line around the border and around missing values. Those stretches are left out. */
function linesAt({ x, y, z }: Tile, level: number, view: View): Polyline[] {
  const isKnown = (column: number, row: number): boolean => {
    if (column < 0 || row < 0 || column > x.length - 1 || row > y.length - 1) return false;
    const at =
      Math.min(Math.floor(row), y.length - 2) * x.length +
      Math.min(Math.floor(column), x.length - 2);
    return Number.isFinite(z[at] + z[at + 1] + z[at + x.length] + z[at + x.length + 1]);
  };
  // A stretch on the side of a cell needs the cells on both sides.
  const isInterior = (column: number, row: number): boolean =>
    isKnown(column - NUDGE, row - NUDGE) && isKnown(column + NUDGE, row + NUDGE);
  const lines: Polyline[] = [];
  for (const ring of contours().size([x.length, y.length]).contour(z, level).coordinates.flat()) {
    let line: Polyline | undefined;
    let [lastColumn, lastRow, lastX, lastY] = [NaN, NaN, NaN, NaN];
    for (const point of ring) {
      // For d3, a value is in the middle of its cell.
      const [column, row] = [point[0] - 0.5, point[1] - 0.5];
      const [pageX, pageY] = [view.x.place(between(x, column)), view.y.place(between(y, row))];
      const isDrawn =
        !Number.isNaN(lastX + lastY + pageX + pageY) &&
        isInterior((lastColumn + column) / 2, (lastRow + row) / 2);
      if (!isDrawn) line = undefined;
      else if (line) line.push(pageX, pageY);
      else lines.push((line = [lastX, lastY, pageX, pageY]));
      [lastColumn, lastRow, lastX, lastY] = [column, row, pageX, pageY];
    }
  }
  return clipped(lines, view.box);
}

function lengthOf(line: Polyline): number {
  let length = 0;
  for (let at = 2; at < line.length; at += 2) {
    length += Math.hypot(line[at] - line[at - 2], line[at + 1] - line[at - 1]);
  }
  return length;
}

/** On the longest line, at the first place that is free and hides no other level. */
function numberOn(
  lines: Polyline[],
  others: Polyline[],
  mark: TextMark,
  view: View,
  lettering: Lettering,
): TextMark[] {
  const longest = lines.reduce((best, line) => (line.length > best.length ? line : best), []);
  if (lengthOf(longest) < 4 * mark.text.width) return [];
  const tries = 24;
  for (let attempt = 0; attempt < tries; attempt++) {
    const at = 2 * Math.floor((((0.5 + attempt * 0.382) % 1) * longest.length) / 2);
    const moved = { ...mark, x: longest[at], y: longest[at + 1] + mark.text.ascent / 2 };
    const box = grown(boundsOfText(moved), 2);
    const room = grown(view.box, -10);
    if (!contains(room, box.left, box.top) || !contains(room, box.right, box.bottom)) continue;
    const taken = clipped(others, box).length === 0 ? lettering.takeIfFree(moved) : [];
    if (taken.length > 0) return taken;
  }
  return [];
}

export function drawContours(relief: Relief, view: View, lettering: Lettering): Mark {
  const levels = levelsOf(relief, view);
  const tiles = tilesOf(relief.grid);
  const lines = levels.map((level) => tiles.flatMap((tile) => linesAt(tile, level, view)));
  const isNumbered =
    view.pane.z.showsValues !== false &&
    levels.length <= MOST_NUMBERED_LEVELS &&
    lines.flat().length <= MOST_NUMBERED_LINES;
  const numbers = (isNumbered ? levels : []).flatMap((level, at) => {
    const text = lettering.set('number', { text: shortNumber(level), size: 0.75 });
    const neighbours = [lines[at - 1] ?? [], lines[at + 1] ?? []].flat();
    return numberOn(lines[at], neighbours, textAt(text, 0, 0, 0.5, relief.color), view, lettering);
  });
  const blanks = numbers.map((mark) => outlineOf(grown(boundsOfText(mark), 2)));
  const marks = [
    markOfLines(lines.flat(), strokeOf(relief), view.box),
    { kind: 'path', lines: blanks, fill: PAPER } as const,
  ];
  return group('contours', [...marks, ...numbers]);
}
