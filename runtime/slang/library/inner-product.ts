/** `a # b` sums over the last dimension of `a` and the first of `b`. */
import { fround } from '#builtins';
import { state } from '../../core/state.ts';
import { add, multiply } from '../operators/arithmetic.ts';
import { elementAt, newArray, type NdArray } from '../arrays/arrays.ts';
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

/** Row by row, so that memory is read in order. */
function multiplyReals(
  into: Float64Array,
  a: Float64Array,
  b: Float64Array,
  inner: number,
  isFloat: boolean,
): void {
  const columns = b.length / inner;
  for (let from = 0; from < a.length; from++) {
    const [factor, row, source] = [
      a[from],
      Math.floor(from / inner) * columns,
      (from % inner) * columns,
    ];
    if (isFloat) {
      for (let at = 0; at < columns; at++) into[row + at] += fround(factor * b[source + at]);
    } else for (let at = 0; at < columns; at++) into[row + at] += factor * b[source + at];
  }
}

function multiplyValues({ data }: NdArray, a: NdArray, b: NdArray, inner: number): void {
  const columns = b.length / inner;
  for (let from = 0; from < a.length; from++) {
    const [row, source] = [Math.floor(from / inner) * columns, (from % inner) * columns];
    for (let at = 0; at < columns; at++) {
      data[row + at] = add(
        data[row + at] as Value,
        multiply(elementAt(a, from), elementAt(b, source + at)),
      );
    }
  }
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
  const result = newArray(type, dims.length > 0 ? dims : [1]);
  if (type.rank) multiplyReals(result.numbers(), a.numbers(), b.numbers(), inner, type === FLOAT);
  else multiplyValues(result, a, b, inner);
  return result;
}

/** It tunes slsh's loop, and changes no result. */
export const getProductBlockSize = (): number => state.productBlockSize ?? DEFAULT_BLOCK_SIZE;
export const setProductBlockSize = (size: number): unknown =>
  (state.productBlockSize = size > 0 ? size : undefined);
