/** Taking and replacing parts of an array: `a[i, j]`, `a[[2:5]]`, `a[where (b)]`, `a[*, 0]`. */
import { pooledNumbers } from '#builtins';
import { checkAllocation } from '#limits';
import {
  ARRAY,
  checkSlots,
  copyArray,
  copyElements,
  elementAt,
  NdArray,
  type Element,
  type Store,
} from './arrays.ts';
import { toElement } from '../values/coercion.ts';
import { asInt, coerceArray } from '../values/conversion.ts';
import { INVALID_INDEX, INVALID_PARAMETER, invalidIndex, raise } from '../control/errors.ts';
import { Range, runOf, type Progression, type Run } from './ranges.ts';
import { resultArray } from './recycling.ts';
import { DOUBLE, INT } from '../values/types.ts';
import { isInt, type Value } from '../values/values.ts';

/** A negative index counts from the end. */
export function checkIndex(index: number, size: number): number {
  return index >= size || index < -size ? invalidIndex() : index < 0 ? index + size : index;
}

/** Where an element is, given an integer for each dimension. */
export function offsetOf({ dims }: NdArray, indices: number[]): number {
  if (indices.length !== dims.length) wrongRank();
  let offset = 0;
  for (let at = 0; at < dims.length; at++) {
    offset = offset * dims[at] + checkIndex(indices[at], dims[at]);
  }
  return offset;
}

function wrongRank(): never {
  return raise(INVALID_PARAMETER, 'wrong number of indices for array');
}

export function isMultiple(index: Value): index is Range | NdArray {
  return index instanceof Range || index instanceof NdArray;
}

/** The evenly spaced indices that a range stands for, even as an array if that has not been built. */
export function runIn(index: Value, size: number): Run | undefined {
  if (index instanceof Range) return runOf(index, size);
  if (!(index instanceof NdArray)) return undefined;
  if (index.openRange) return runOf(index.openRange, size);
  return index.element === INT && index.dims.length === 1
    ? (index.source as Progression | undefined)
    : undefined;
}

/** The run that an index stands for, if it is one of neighbours that are all in bounds. */
export function contiguousRun(index: Value, size: number): Run | undefined {
  const run = runIn(index, size);
  return run && run.step === 1 && run.first >= 0 && run.first + run.count <= size ? run : undefined;
}

const newPositions = (count: number): Int32Array =>
  pooledNumbers(Int32Array as never, count) as never;

/** The same for all the indices of an array, as in `a[[2:5]]` and `a[3, *]`. It is counted from the first element. */
function contiguousPart({ dims, length }: NdArray, indices: Value[]): Run | undefined {
  const last = indices.length - 1;
  if (last === 0) return contiguousRun(indices[0], length);
  if (last !== dims.length - 1) return undefined;
  let offset = 0;
  for (let axis = 0; axis < last; axis++) {
    const index = indices[axis];
    if (!isInt(index)) return undefined;
    offset = (offset + checkIndex(index, dims[axis])) * dims[axis + 1];
  }
  const run = contiguousRun(indices[last], dims[last]);
  return run && { first: run.first + offset, step: 1, count: run.count };
}

/** A shorter row is quicker to copy an element at a time. */
const LONG_ROW = 24;

function isLongRun(positions: ArrayLike<number>): boolean {
  for (let at = 1; at < positions.length; at++) {
    if (positions[at] !== positions[0] + at) return false;
  }
  return positions.length >= LONG_ROW;
}

/** The places that one index stands for, each checked and counted from the start. Do not change them. */
export function positionsOf(index: Value, size: number): ArrayLike<number> {
  const run = runIn(index, size);
  if (run) {
    const { first, step, count } = run;
    if (count > 0) checkIndex(first + (count - 1) * step, size);
    checkAllocation(count);
    const positions = newPositions(count);
    for (let at = 0; at < count; at++) positions[at] = checkIndex(first + at * step, size);
    return positions;
  }
  if (!(index instanceof NdArray)) return [checkIndex(asInt(index), size)];
  const given = coerceArray(index, INT).numbers();
  let positions: Int32Array | undefined;
  for (let at = 0; at < given.length; at++) {
    if (given[at] >>> 0 < size) continue;
    (positions ??= new Int32Array(given))[at] = checkIndex(given[at], size);
  }
  return positions ?? given;
}

/** The rows that some indices select, as offsets, and the columns that they select in each. */
interface Selection {
  rows: ArrayLike<number>;
  columns: ArrayLike<number>;
  dims: number[];
}

/** A single index sees the array as flat, and gives the result its own shape. */
function selectionOf(array: NdArray, indices: Value[]): Selection {
  if (indices.length === 1) {
    const index = indices[0];
    const columns = positionsOf(index, array.length);
    const dims = index instanceof NdArray && !index.openRange ? index.dims : [columns.length];
    return { rows: [0], columns, dims };
  }
  if (indices.length !== array.dims.length) wrongRank();
  const selection: Selection = { rows: [0], columns: [0], dims: [] };
  indices.forEach((index, axis) => {
    const { rows, columns } = selection;
    const size = array.dims[axis];
    checkAllocation(rows.length * columns.length);
    const starts = newPositions(rows.length * columns.length);
    for (let row = 0, at = 0; row < rows.length; row++) {
      for (let column = 0; column < columns.length; column++) {
        starts[at++] = (rows[row] + columns[column]) * size;
      }
    }
    selection.rows = starts;
    selection.columns = positionsOf(index, size);
    if (isMultiple(index)) selection.dims.push(selection.columns.length);
  });
  return selection;
}

function offsetOfScalars(array: NdArray, indices: Value[]): number {
  if (indices.length === 1) return checkIndex(asInt(indices[0]), array.length);
  return indices.length === 0 ? invalidIndex() : offsetOf(array, indices.map(asInt));
}

/** Doubles have a loop of their own, which stays fast in a program that has many kinds of typed array. */
function gatherDoubles(into: Float64Array, from: Float64Array, positions: Int32Array): void {
  for (let at = 0; at < into.length; at++) {
    const position = positions[at];
    into[at] = from[position >>> 0 < from.length ? position : checkIndex(position, from.length)];
  }
}

/** `a[where (…)]` and `a[[::2]]`. */
function gather(array: NdArray, positions: Int32Array, dims: number[]): NdArray {
  const result = resultArray(array.element, dims, positions.length);
  const from = array.numbers();
  const into = result.numbers();
  if (array.element === DOUBLE) gatherDoubles(into, from, positions);
  else {
    for (let at = 0; at < into.length; at++) {
      into[at] = from[checkIndex(positions[at], from.length)];
    }
  }
  return result;
}

/** Only a few doubles are copied one by one, so that the loop sees one kind of typed array. */
function copyRun(into: NdArray, to: number, array: NdArray, first: number, count: number): void {
  const from = array.numbers();
  const numbers = into.numbers();
  if (array.element !== DOUBLE || count > LONG_ROW) {
    numbers.set(from.subarray(first, first + count), to);
  } else for (let at = 0; at < count; at++) numbers[to + at] = from[first + at];
}

/** At least one index is a range or an array. */
export function selectPart(array: NdArray, indices: Value[]): NdArray {
  const { element, source } = array;
  const index = indices[0];
  const isStored = !source || indices.length > 1;
  const run = isStored && contiguousPart(array, indices);
  if (run) {
    const { first, count } = run;
    if (!element.storage) return new NdArray(element, copyElements(array, first, first + count));
    const part = resultArray(element, [count], count);
    copyRun(part, 0, array, first, count);
    return part;
  }
  const isListed = index instanceof NdArray && index.element === INT && !runIn(index, array.length);
  if (indices.length === 1 && isStored && isListed && element.storage) {
    return gather(array, index.data as Int32Array, index.dims);
  }
  const { rows, columns, dims } = selectionOf(array, indices);
  if (!isStored) return source.select(columns, dims);
  if (!element.storage) checkSlots(rows.length * columns.length);
  const result = element.storage ? resultArray(element, dims) : undefined;
  const into: Store = result ? result.data : [];
  const copiesRows = result && isLongRun(columns);
  const { data } = array;
  for (let row = 0, at = 0; row < rows.length; row++) {
    const start = rows[row];
    if (copiesRows) {
      copyRun(result, at, array, start + columns[0], columns.length);
      at += columns.length;
      continue;
    }
    for (let column = 0; column < columns.length; column++) {
      into[at++] = data[start + columns[column]];
    }
  }
  return result ?? new NdArray(element, into, dims);
}

export function selectFromArray(array: NdArray, indices: Value[]): Value {
  if (indices.some(isMultiple)) return selectPart(array, indices);
  return elementAt(array, offsetOfScalars(array, indices));
}

export function wrongSize(): never {
  return raise(INVALID_INDEX, 'Array size is inappropriate for use with index-array');
}

function fillPart({ data }: NdArray, { rows, columns }: Selection, element: Element): void {
  for (let row = 0; row < rows.length; row++) {
    const start = rows[row];
    for (let column = 0; column < columns.length; column++) data[start + columns[column]] = element;
  }
}

function copyPart(array: NdArray, { rows, columns }: Selection, source: NdArray): void {
  if (source.length !== rows.length * columns.length) wrongSize();
  const [into, from] = [array.data, source.data];
  const copiesRows = array.element.storage && isLongRun(columns);
  for (let row = 0, at = 0; row < rows.length; row++) {
    const start = rows[row];
    if (copiesRows) {
      copyRun(array, start + columns[0], source, at, columns.length);
      at += columns.length;
      continue;
    }
    for (let column = 0; column < columns.length; column++) {
      into[start + columns[column]] = from[at++];
    }
  }
}

/** An array gives an element to each place, unless it is itself an element. */
function isSpread(value: Value, { element }: NdArray): value is NdArray {
  if (!(value instanceof NdArray)) return false;
  return value.element === element || (element !== ARRAY && element.name !== 'Any_Type');
}

function storeInRun(array: NdArray, { first, count }: Run, value: Value): void {
  const data = array.numbers();
  if (value instanceof NdArray) {
    const source = coerceArray(value, array.element);
    if (source.length !== count) wrongSize();
    return data.set(source.numbers(), first);
  }
  const number = toElement(value, array.element) as number;
  for (let at = first; at < first + count; at++) data[at] = number;
}

export function storeInArray(array: NdArray, indices: Value[], value: Value): void {
  const { element } = array;
  if (!indices.some(isMultiple)) {
    array.data[offsetOfScalars(array, indices)] = toElement(value, element);
    return;
  }
  const run = element.storage && contiguousPart(array, indices);
  if (run) return storeInRun(array, run, value);
  // What is read must not change as the array is written.
  const settled = <Item extends Value>(item: Item): Item | NdArray =>
    (item as Value) === array ? copyArray(array) : item;
  const selection = selectionOf(array, indices.map(settled));
  if (isSpread(value, array)) copyPart(array, selection, coerceArray(settled(value), element));
  else fillPart(array, selection, toElement(value, element));
}
