/** `x[…]`, for an `x` of any type. */
import { checkSlots, elementAt, NdArray, newArray } from './arrays.ts';
import { toElement } from '../values/coercion.ts';
import { asArray, asInt } from '../values/conversion.ts';
import { INVALID_PARAMETER, raise, TYPE_MISMATCH } from '../control/errors.ts';
import {
  checkIndex,
  contiguousRun,
  isMultiple,
  positionsOf,
  selectFromArray,
  storeInArray,
} from './subscripts.ts';
import { DataType, DOUBLE, INT, UCHAR } from '../values/types.ts';
import { isInt, Scalar, typeOf, type Value } from '../values/values.ts';

/** Past the end there are zeros, as there is one in C. */
export function byteAt(string: string, index: number): number {
  if (index >= string.length) return 0;
  return string.charCodeAt(checkIndex(index, string.length));
}

/** The index is a range or an array. */
export function selectBytes(string: string, index: Value): string {
  const run = contiguousRun(index, string.length);
  if (run) return string.slice(run.first, run.first + run.count);
  const positions = positionsOf(index, string.length);
  checkSlots(positions.length);
  let result = '';
  for (let at = 0; at < positions.length; at++) result += string.charAt(positions[at]);
  return result;
}

export function onlyIndex(target: Value, indices: Value[]): Value {
  if (indices.length === 1) return indices[0];
  return raise(INVALID_PARAMETER, typeOf(target).name + ' objects are limited to a single index');
}

export function select(target: Value, indices: Value[]): Value {
  if (target instanceof NdArray) return selectFromArray(target, indices);
  if (typeof target === 'string') {
    const index = onlyIndex(target, indices);
    if (isMultiple(index)) return selectBytes(target, index);
    return new Scalar(UCHAR, byteAt(target, asInt(index)));
  }
  if (target instanceof DataType) {
    const { declare } = target.traits;
    return declare ? declare(indices) : newArray(target, indices.map(asInt));
  }
  const { traits } = typeOf(target);
  return traits.select ? traits.select(target, indices) : selectFromArray(asArray(target), indices);
}

export function store(value: Value, indices: Value[], target: Value): void {
  if (target instanceof NdArray) return storeInArray(target, indices, value);
  const { traits } = typeOf(target);
  if (!traits.store) raise(TYPE_MISMATCH, 'Context requires an array.  Scalar not converted');
  traits.store(target, indices, value);
}

// The usual cases, which need no list of indices. Operands are in the order of their evaluation.

export function selectOne(index: Value, target: Value): Value {
  if (target instanceof NdArray && isInt(index) && index >>> 0 < target.length) {
    return elementAt(target, index);
  }
  return select(target, [index]);
}

export function selectTwo(row: Value, column: Value, target: Value): Value {
  if (target instanceof NdArray && isInt(row) && isInt(column)) {
    const { rows, columns } = target;
    if (row >>> 0 < rows && column >>> 0 < columns) {
      return elementAt(target, row * columns + column);
    }
  }
  return select(target, [row, column]);
}

function setElement({ element, data }: NdArray, at: number, value: Value): void {
  // A store for each common type, so that each sees one kind of typed array.
  if (element === DOUBLE && typeof value === 'number') data[at] = value;
  else if (element === INT && isInt(value)) data[at] = value;
  else data[at] = toElement(value, element);
}

export function storeOne(value: Value, index: Value, target: Value): void {
  if (target instanceof NdArray && isInt(index) && index >>> 0 < target.length) {
    return setElement(target, index, value);
  }
  store(value, [index], target);
}

export function storeTwo(value: Value, row: Value, column: Value, target: Value): void {
  if (target instanceof NdArray && isInt(row) && isInt(column)) {
    const { rows, columns } = target;
    if (row >>> 0 < rows && column >>> 0 < columns) {
      return setElement(target, row * columns + column, value);
    }
  }
  store(value, [row, column], target);
}
