/** The changes to a pane that both the functions and the commands make. */
import {
  byteStringOfText,
  coerceArray,
  DOUBLE,
  NdArray,
  newArray,
  asArray,
  show,
  textOfByteString,
  writeError,
  type Value,
} from '../../../runtime/slang/index.ts';
import {
  refuse,
  type Curve,
  type Direction,
  type Label,
  type Line,
  type Pane,
  type Series,
} from './figure.ts';
import { changedBounds, dropsValues, extentOf, type Bound } from './limits.ts';
import { session } from './session.ts';
import { curveStyleOf } from './settings.ts';

/** Arrays, or for errors also one number for all the points, or NULL. */
export type CurveData = Partial<Record<'x' | 'y' | 'xdown' | 'xup' | 'ydown' | 'yup', Value>>;

/** Bytes that are not UTF-8 are taken as Latin-1. */
export function textOf(bytes: string): string {
  const text = textOfByteString(bytes);
  return byteStringOfText(text) === bytes ? text : bytes;
}

export const newDoubles = (count: number): Float64Array =>
  newArray(DOUBLE, [count]).data as Float64Array;

/** A copy, since the script may go on to change its array. */
export function doublesOf(value: Value, what: string): Float64Array {
  const array = value === null ? undefined : asArray(value);
  if (!array?.element.rank) refuse(`${what} must be real numbers, not ${show(value)}`);
  const doubles = newDoubles(array.length);
  doubles.set(coerceArray(array, DOUBLE).data as Float64Array);
  return doubles;
}

export function warnOfDroppedValues(pane: Pane, directions: Direction[]): void {
  if (directions.some((direction) => dropsValues(pane, direction))) {
    writeError('Warning: negative and zero values ignored in log scale\n');
  }
}

export function addCurve(pane: Pane, data: CurveData): void {
  if (pane.relief?.kind === 'surface') refuse('a curve cannot be added to a surface plot');
  const [xValues, yValues] = [doublesOf(data.x ?? null, 'x'), doublesOf(data.y ?? null, 'y')];
  const count = xValues.length;
  if (yValues.length !== count) refuse(`x has ${count} values, but y has ${yValues.length}`);
  const errorsOf = (direction: string, value: Value = null): Float64Array | undefined => {
    if (value === null) return undefined;
    const errors = doublesOf(value, `the ${direction} errors`);
    if (!(value instanceof NdArray)) return newDoubles(count).fill(errors[0]);
    return errors.length === count
      ? errors
      : refuse(`there are ${count} points, but ${errors.length} ${direction} errors`);
  };
  const seriesOf = (direction: 'x' | 'y', values: Float64Array): Series => {
    const [down, up] = [data[`${direction}down`], data[`${direction}up`]];
    const below = errorsOf(direction, down);
    return { values, below, above: up === down ? below : errorsOf(direction, up) };
  };
  const [x, y] = [seriesOf('x', xValues), seriesOf('y', yValues)];
  const extentsOf = (series: Series): Curve['extents']['x'] => {
    const values = extentOf({ values: series.values });
    return { values, whole: (series.below ?? series.above) ? extentOf(series) : values };
  };
  const curve = {
    ...curveStyleOf(session().settings),
    x,
    y,
    extents: { x: extentsOf(x), y: extentsOf(y) },
  };
  pane.curves.push((pane.current.curve = curve));
  warnOfDroppedValues({ ...pane, curves: [curve] }, ['x', 'y']);
}

export const addLabel = (pane: Pane, label: Label): unknown =>
  pane.labels.push((pane.current.label = label));
export const addLine = (pane: Pane, line: Line): unknown =>
  pane.lines.push((pane.current.line = line));

export function setScale(pane: Pane, directions: Direction[], isLog: boolean): void {
  for (const direction of directions) pane[direction].isLog = isLog;
  warnOfDroppedValues(pane, directions);
}

/** Two bounds for each direction. If any is refused, none is changed. */
export function setLimits(pane: Pane, directions: Direction[], bounds: Bound[]): void {
  const changed = directions.map((direction, at) =>
    changedBounds(pane, direction, bounds.slice(2 * at, 2 * at + 2)),
  );
  directions.forEach((direction, at) => (pane[direction].bounds = changed[at]));
  warnOfDroppedValues({ ...pane, curves: [], relief: undefined }, directions);
}
