/** Comparing arrays of strings, which is how a script looks a name up. */
import { NdArray, newArray } from '../arrays/arrays.ts';
import { CHAR } from '../values/types.ts';
import type { Value } from '../values/values.ts';

/** `==`, or `!=` if it is not `wanted`. At least one operand is an array. */
export function compareStrings(dims: number[], a: Value, b: Value, wanted: boolean): NdArray {
  if (!(a instanceof NdArray)) return compareStrings(dims, b, a, wanted);
  const result = newArray(CHAR, dims);
  const others = b instanceof NdArray ? b.data : undefined;
  for (let at = 0; at < result.length; at++) {
    if ((a.data[at] === (others ? others[at] : b)) === wanted) result.data[at] = 1;
  }
  return result;
}
