/** What a script has asked for, apart from how it is drawn. */
import type { Box, Drawable, Mark, TextMark } from './drawing/scene.ts';
import type { Color, Dash, Join, SymbolStyle } from './vocabulary.ts';

export const DIRECTIONS = ['x', 'y', 'z'] as const;
export type Direction = (typeof DIRECTIONS)[number];
export type Span = [low: number, high: number];

/** Something that ChIPS will not do. The function that was called says why, and returns -1. */
export class Refusal extends Error {}

export function refuse(reason: string): never {
  throw new Refusal(reason);
}

export interface Pen {
  color: Color;
  width: number;
  dash: Dash;
}

export interface Caption {
  text: string;
  color: Color;
  size: number;
}

export interface Label extends Caption, Drawable<{ mark: TextMark; boxes: Box[] }> {
  x: number;
  y: number;
  angle: number;
}

export interface Line extends Pen, Drawable<Mark> {
  ends: number[];
}

export interface Extent {
  least: number;
  leastPositive: number;
  most: number;
}

/** One coordinate of a curve. Errors are distances from the value. */
export interface Series {
  values: Float64Array;
  below?: Float64Array;
  above?: Float64Array;
}

export interface CurveStyle {
  pen: Pen;
  join: Join;
  symbol: { style: SymbolStyle; color?: Color; size: number };
  errors: { x: boolean; y: boolean; color?: Color; size: number };
}

export interface Curve extends CurveStyle, Drawable<Mark> {
  x: Series;
  y: Series;
  /** Of the values, and of the values with their errors. */
  extents: Record<'x' | 'y', { values: Extent; whole: Extent }>;
}

/** `z[row * x.length + column]`. Both coordinates ascend. */
export interface Grid {
  x: Float64Array;
  y: Float64Array;
  z: Float64Array;
  extent: Extent;
}

export interface Relief extends Pen {
  kind: 'contour' | 'surface';
  grid: Grid;
  levels?: number[];
}

export interface Axis {
  /** A bound that is not set follows the data. */
  bounds: [low?: number, high?: number];
  isLog: boolean;
  caption: Caption;
  major?: number;
  minor?: number;
  /** If this is not set, an axis that a neighbour shares has no numbers. */
  showsValues?: boolean;
  valueSize: number;
  valueColor?: Color;
  hasGrid: boolean;
}

/** Fractions of the figure, from its bottom left. */
export type Location = [left: number, right: number, bottom: number, top: number];

export interface Pane extends Record<Direction, Axis> {
  curves: Curve[];
  labels: Label[];
  lines: Line[];
  relief?: Relief;
  /** The ones that follow-up commands change. */
  current: { curve?: Curve; label?: Label; line?: Line };
  title: Caption;
  frame: Pen;
  sides: 0 | 2 | 4;
  gridPen: Pen;
  viewpoint: [elevation: number, azimuth: number];
  location?: Location;
  /** Its height, against the others in its column. */
  weight: number;
}

export interface Figure {
  panes: Pane[];
  current: Pane;
  /** How many panes each column has; or each row, with `isByRows`. */
  counts: number[];
  isByRows: boolean;
  gap: { x: number; y: number };
  location?: Location;
  /** A TeX command that each text starts with. */
  font: string;
  colors: 'rgb' | 'cmyk' | 'gray';
}

const MOST_PANES = 100;

const newCaption = (): Caption => ({ text: '', color: 'default', size: 1 });
export const newPen = (dash: Dash = 'solid'): Pen => ({ color: 'default', width: 1, dash });

const newAxis = (): Axis => ({
  bounds: [],
  isLog: false,
  caption: newCaption(),
  valueSize: 1,
  hasGrid: false,
});

const newPane = (): Pane => ({
  x: newAxis(),
  y: newAxis(),
  z: newAxis(),
  curves: [],
  labels: [],
  lines: [],
  current: {},
  title: newCaption(),
  frame: newPen(),
  sides: 4,
  gridPen: newPen('dot'),
  viewpoint: [30, -10],
  weight: 1,
});

export function newFigure(): Figure {
  const pane = newPane();
  return {
    panes: [pane],
    current: pane,
    counts: [1],
    isByRows: false,
    gap: { x: 0, y: 0 },
    font: '',
    colors: 'rgb',
  };
}

export const total = (numbers: number[]): number => numbers.reduce((sum, each) => sum + each, 0);

export function countsOfGrid(columns: number, rows: number): number[] {
  checkCounts([columns, rows], columns * rows);
  return new Array<number>(columns).fill(rows);
}

function checkCounts(counts: number[], panes: number): void {
  if (counts.length === 0 || !counts.every((count) => Number.isInteger(count) && count >= 1)) {
    refuse('the number of panes must be a whole number, and at least 1');
  }
  if (panes > MOST_PANES) refuse(`a figure has at most ${MOST_PANES} panes`);
}

/** The panes that there were keep their contents, as far as there is room. */
export function split(figure: Figure, counts: number[]): void {
  checkCounts(counts, total(counts));
  figure.panes = Array.from({ length: total(counts) }, (_, at) => figure.panes[at] ?? newPane());
  for (const pane of figure.panes) pane.location = undefined;
  figure.counts = counts;
  figure.current = figure.panes[0];
}

export function removePane(figure: Figure, pane: Pane): void {
  const at = figure.panes.indexOf(pane);
  if (figure.panes.length === 1) figure.panes[0] = newPane();
  else {
    figure.panes.splice(at, 1);
    const { counts } = figure;
    counts[counts.findIndex((_, group) => total(counts.slice(0, group + 1)) > at)]--;
    figure.counts = counts.filter((count) => count > 0);
  }
  figure.current = figure.panes[Math.min(at, figure.panes.length - 1)];
}

export const splitInGrid = (figure: Figure, columns: number, rows: number): void =>
  split(figure, figure.isByRows ? countsOfGrid(rows, columns) : countsOfGrid(columns, rows));
