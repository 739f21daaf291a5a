/** `a # b` sums over the last dimension of `a` and the first of `b`. */
import { fround } from '#builtins';
import { state } from '../../core/state.ts';
import { packedArray, partsOf } from './complex-arrays.ts';
import { multiplyDoubles } from './matrix-product.ts';
import { checkSlots, countElements, newArray, type NdArray } from '../arrays/arrays.ts';
import { asArray, coerceArray } from '../values/conversion.ts';
import { raise, TYPE_MISMATCH } from '../control/errors.ts';
import { DOUBLE, FLOAT, type DataType } from '../values/types.ts';
import type { Value } from '../values/values.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    productBlockSize?: number;
  }
}

const DEFAULT_BLOCK_SIZE = 29;

function productType(a: DataType, b: DataType): DataType {
  const other = a.rank ? b : a;
  if (other.rank) return a === DOUBLE || b === DOUBLE ? DOUBLE : FLOAT;
  return other.name === 'Complex_Type'
    ? other
    : raise(TYPE_MISMATCH, other.name + ' is not supported by the inner product');
}

function multiplyFloats(into: Float64Array, a: Float64Array, b: Float64Array, inner: number): void {
  const columns = b.length / inner;
  for (let from = 0, row = 0; from < a.length; row += columns) {
    for (let source = 0; source < b.length; source += columns) {
      const factor = a[from++];
      for (let at = 0; at < columns; at++) into[row + at] += fround(factor * b[source + at]);
    }
  }
}

function multiplyComplexes(
  into: Float64Array,
  a: Float64Array,
  b: Float64Array,
  inner: number,
): void {
  const width = b.length / inner;
  for (let from = 0, row = 0; from < a.length; row += width) {
    for (let source = 0; source < b.length; source += width) {
      const real = a[from++];
      const imaginary = a[from++];
      for (let at = 0; at < width; at += 2) {
        into[row + at] += real * b[source + at] - imaginary * b[source + at + 1];
        into[row + at + 1] += imaginary * b[source + at] + real * b[source + at + 1];
      }
    }
  }
}

function productOf(a: NdArray, b: NdArray, dims: number[], inner: number): NdArray {
  const type = a.element;
  if (a.length === 0 || b.length === 0) return newArray(type, dims);
  if (!type.rank) {
    checkSlots(countElements(dims));
    const result = packedArray(type, dims);
    const parts = partsOf(result);
    for (let at = 0; at < parts.length; at++) parts[at] = 0;
    multiplyComplexes(parts, partsOf(a), partsOf(b), inner);
    return result;
  }
  const result = newArray(type, dims);
  const multiply = type === FLOAT ? multiplyFloats : multiplyDoubles;
  multiply(result.numbers(), a.numbers(), b.numbers(), inner);
  return result;
}

export function innerProduct(left: Value, right: Value): NdArray {
  const type = productType(asArray(left).element, asArray(right).element);
  const [a, b] = [coerceArray(asArray(left), type), coerceArray(asArray(right), type)];
  // A vector before a matrix is a column.
  const leftDims = a.dims.length === 1 && b.dims.length === 2 ? [a.length, 1] : a.dims;
  const inner = b.dims[0];
  if (leftDims[leftDims.length - 1] !== inner) {
    raise(TYPE_MISMATCH, 'Array dimensions are not compatible for inner-product');
  }
  const dims = leftDims.slice(0, -1).concat(b.dims.slice(1));
  return productOf(a, b, dims.length > 0 ? dims : [1], inner);
}

/** It tunes slsh's loop, and changes no result. */
export const getProductBlockSize = (): number => state.productBlockSize ?? DEFAULT_BLOCK_SIZE;
export const setProductBlockSize = (size: number): unknown =>
  (state.productBlockSize = size > 0 ? size : undefined);
