/** The shape of an array, and moving its elements about. */
import { asDims } from '../values/conversion.ts';
import { arrayOfElements, copyArray, countElements, NdArray, newArray } from '../arrays/arrays.ts';
import { INVALID_PARAMETER, NOT_IMPLEMENTED, raise } from '../control/errors.ts';
import { resultArray } from '../arrays/recycling.ts';
import { checkIndex } from '../arrays/subscripts.ts';
import { CHAR, INT, type DataType } from '../values/types.ts';
import { boxBoolean, type Value } from '../values/values.ts';

export const shapeOf = ({ dims }: NdArray): NdArray => arrayOfElements(INT, dims);
export const describeArray = (array: NdArray): [NdArray, number, DataType] => [
  shapeOf(array),
  array.dims.length,
  array.element,
];

export function reshape(array: NdArray, shape: Value): NdArray {
  const dims = asDims(shape);
  if (countElements(dims) !== array.length) {
    raise(INVALID_PARAMETER, 'Unable to reshape array to specified size');
  }
  array.setShape(dims);
  return array;
}

export const reshaped = (array: NdArray, shape: Value): NdArray => reshape(copyArray(array), shape);

/** One dimension makes a row. */
export function transposed({ element, data, dims, length }: NdArray): NdArray {
  const sizes = dims.length > 1 ? dims : [length, 1];
  const result = resultArray(element, sizes.slice().reverse());
  const into = result.data;
  let from = 0;
  const copy = (axis: number, start: number, step: number): void => {
    const end = start + sizes[axis] * step;
    if (axis === sizes.length - 1) {
      for (let at = start; at < end; at += step) into[at] = data[from++];
    } else for (let at = start; at < end; at += step) copy(axis + 1, at, step * sizes[axis]);
  };
  if (length > 0) copy(0, 0, 1);
  return result;
}

export function swapElements(
  { data, length }: NdArray,
  first: number,
  second: number,
  axis?: number,
): void {
  if (axis !== undefined) raise(NOT_IMPLEMENTED, 'dim not implemented');
  const [a, b] = [checkIndex(first, length), checkIndex(second, length)];
  const kept = data[a];
  data[a] = data[b];
  data[b] = kept;
}

export function reverseElements(
  array: NdArray,
  first?: number,
  last?: number,
  axis?: number,
): void {
  if (axis !== undefined || (first !== undefined && last === undefined)) {
    raise(NOT_IMPLEMENTED, 'dim argument not yet implemented');
  }
  if (array.length === 0) return;
  const [a, b] = [checkIndex(first ?? 0, array.length), checkIndex(last ?? -1, array.length)];
  const { data } = array;
  for (let low = Math.min(a, b), high = Math.max(a, b); low < high; low++, high--) {
    const kept = data[low];
    data[low] = data[high];
    data[high] = kept;
  }
}

export function nullsIn(value: Value): Value {
  if (!(value instanceof NdArray)) return boxBoolean(value === null);
  const result = newArray(CHAR, value.dims);
  for (let at = 0; at < value.length; at++) result.data[at] = +(value.data[at] === null);
  return result;
}
