/** Operands whose types the compiler could only guess, for a fused loop on doubles. */
import { pooledNumbers } from '#builtins';
import { NdArray, type Store } from './arrays.ts';
import { DOUBLE } from '../values/types.ts';
import { isInt, typeOf, unbox, type Value } from '../values/values.ts';

const isOfDoubles = (value: Value): boolean =>
  (value instanceof NdArray ? value.element : typeOf(value)) === DOUBLE;

/** Whether an operator would take both as doubles, with no array to convert. */
export function meetAsDoubles(a: Value, b: Value): boolean {
  return isOfDoubles(a) ? isOfDoubles(b) || isInt(b) : isInt(a) && isOfDoubles(b);
}

/** The element for a position is `data[position & mask]`. One number has no shape, and stands at every position. */
interface Spread {
  data: Store;
  mask: number;
  dims: number[] | undefined;
}

export function spread(value: Value): Spread {
  if (value instanceof NdArray) return { data: value.data, mask: -1, dims: value.dims };
  const data = pooledNumbers(Float64Array, 1);
  data[0] = unbox(value) as number;
  return { data, mask: 0, dims: undefined };
}
