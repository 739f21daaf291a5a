/** `sum`, `max` and their kin, over a whole array or along one dimension. */
import { elementAt, newArray, type Element, type NdArray, type Store } from '../arrays/arrays.ts';
import { INVALID_PARAMETER, raise, TYPE_MISMATCH } from '../control/errors.ts';
import { ABS } from '../operators/math-functions.ts';
import { resultArray } from '../arrays/recycling.ts';
import { CHAR, DOUBLE, FLOAT, INT, type DataType } from '../values/types.ts';
import { unary } from '../operators/unary-operators.ts';
import type { Raw, Value } from '../values/values.ts';

/** Some evenly spaced elements of an array. */
interface Line {
  start: number;
  step: number;
  end: number;
}

export function emptyReduction(name: string): never {
  return raise(INVALID_PARAMETER, name + ': array is empty');
}

export function requireReal({ element }: NdArray): void {
  if (!element.rank) raise(TYPE_MISMATCH, element.name + ' is not supported by this function');
}

/** A negative dimension, or none, makes the whole array one line. */
function forEachLine(
  { dims, length }: NdArray,
  axis: number,
  visit: (line: Line, index: number) => void,
): void {
  if (axis >= dims.length) {
    raise(INVALID_PARAMETER, `Dimension ${axis} is invalid for a ${dims.length}-d array`);
  }
  if (axis < 0) return visit({ start: 0, step: 1, end: length }, 0);
  const product = (sizes: number[]): number => sizes.reduce((all, size) => all * size, 1);
  const [blocks, step] = [product(dims.slice(0, axis)), product(dims.slice(axis + 1))];
  for (let block = 0, index = 0; block < blocks; block++) {
    const first = block * dims[axis] * step;
    for (let start = first; start < first + step; start++) {
      visit({ start, step, end: start + dims[axis] * step }, index++);
    }
  }
}

export function reduceAlong(
  array: NdArray,
  axis: number,
  type: DataType,
  each: (line: Line) => Element,
): Value {
  const dims = array.dims.filter((_, at) => axis >= 0 && at !== axis);
  const result = newArray(type, dims.length > 0 ? dims : [1]);
  forEachLine(array, axis, (line, index) => (result.data[index] = each(line)));
  return dims.length > 0 ? result : elementAt(result, 0);
}

/** The running totals of a line, by `sum`, `sumsq` or `prod`, for a type that is not real. */
function runningTotals(array: NdArray, name: string, { start, step, end }: Line): Element[] {
  const own = array.element.traits.totals;
  if (!own) requireReal(array);
  const items: Value[] = [];
  for (let at = start; at < end; at += step) items.push(array.data[at] as Value);
  return own!(name, items);
}

/** `cumsum` and `prod` make `Float_Type` of the small integers. */
const runningType = (array: NdArray): DataType =>
  array.element.rank && array.element.rank < INT.rank ? FLOAT : totalType(array);
const totalType = ({ element }: NdArray): DataType =>
  element === FLOAT || !element.rank ? element : DOUBLE;

function addDoubles(
  data: Float64Array,
  { start, step, end }: Line,
  into: Float64Array | undefined,
): number {
  let total = 0;
  let lost = 0;
  for (let at = start; at < end; at += step) {
    const term = data[at] - lost;
    const next = total + term;
    lost = next - total - term;
    total = next;
    if (into) into[at] = total;
  }
  return total;
}

/**
 * By Kahan's method, and in doubles even for floats, as in slsh, so that the last digits agree. `into`
 * gets the running totals.
 */
function add({ data, element }: NdArray, line: Line, squares: boolean, into?: Store): number {
  if (element === DOUBLE && !squares) {
    return addDoubles(data as Float64Array, line, into as Float64Array);
  }
  const { start, step, end } = line;
  let total = 0;
  let lost = 0;
  for (let at = start; at < end; at += step) {
    const number = element.storage ? (data[at] as number) : Number(data[at]);
    const term = (squares ? number * number : number) - lost;
    const next = total + term;
    lost = next - total - term;
    total = next;
    if (into) into[at] = total;
  }
  return total;
}

function total(
  name: string,
  array: NdArray,
  axis: number,
  type: DataType,
  real: (line: Line) => number,
): Value {
  return reduceAlong(
    array,
    axis,
    type,
    array.element.rank ? real : (line) => runningTotals(array, name, line).pop()!,
  );
}

export function sumOf(array: NdArray, axis = -1): Value {
  return total('sum', array, axis, totalType(array), (line) => add(array, line, false));
}

export function sumOfSquares(array: NdArray, axis = -1): Value {
  return total('sumsq', array, axis, array.element === FLOAT ? FLOAT : DOUBLE, (line) =>
    add(array, line, true),
  );
}

export function productOf(array: NdArray, axis = -1): Value {
  return total('prod', array, axis, runningType(array), ({ start, step, end }) => {
    let product = 1;
    for (let at = start; at < end; at += step) product *= Number(array.data[at]);
    return product;
  });
}

export function cumulativeSum(array: NdArray, axis = -1): NdArray {
  const result = resultArray(runningType(array), axis < 0 ? [array.length] : array.dims);
  forEachLine(array, axis, (line) => {
    if (array.element.rank) return add(array, line, false, result.data);
    runningTotals(array, 'sum', line)
      .slice(1)
      .forEach((item, at) => (result.data[line.start + at * line.step] = item));
  });
  return result;
}

/** NaN is passed over, unless that is all there is. */
function extreme(name: string, array: NdArray, axis: number, isLeast: boolean): Value {
  requireReal(array);
  const data = array.data as ArrayLike<Raw>;
  return reduceAlong(array, axis, array.element, ({ start, step, end }) => {
    let best = start < end ? data[start] : emptyReduction(name);
    for (let at = start; at < end; at += step) {
      if ((isLeast ? data[at] < best : data[at] > best) || best !== best) best = data[at];
    }
    return best;
  });
}

const sizesOf = (array: NdArray): NdArray => (requireReal(array), unary(ABS, array) as NdArray);

export const minimumOf = (array: NdArray, axis = -1): Value => extreme('min', array, axis, true);
export const maximumOf = (array: NdArray, axis = -1): Value => extreme('max', array, axis, false);
export const leastSize = (array: NdArray, axis = -1): Value =>
  extreme('minabs', sizesOf(array), axis, true);
export const greatestSize = (array: NdArray, axis = -1): Value =>
  extreme('maxabs', sizesOf(array), axis, false);

export function isAnyTrue(array: NdArray, axis = -1): Value {
  requireReal(array);
  return reduceAlong(array, axis, CHAR, ({ start, step, end }) => {
    for (let at = start; at < end; at += step) if (array.data[at]) return 1;
    return 0;
  });
}

/** It is false of no elements at all. */
export function areAllTrue(array: NdArray, axis = -1): Value {
  requireReal(array);
  return reduceAlong(array, axis, CHAR, ({ start, step, end }) => {
    for (let at = start; at < end; at += step) if (array.data[at] === 0) return 0;
    return +(start < end);
  });
}
