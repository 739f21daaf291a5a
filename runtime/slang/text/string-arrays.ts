/** Operators on arrays of strings, with a loop each for the usual ones. */
import { checkAllocation } from '#limits';
import { checkSlots, countElements, NdArray, newArray } from '../arrays/arrays.ts';
import { CHAR, STRING, type Operation } from '../values/types.ts';
import type { Value } from '../values/values.ts';

type Strings = (string | null)[];

/** The elements of an operand, and how far to step through them: a single string stands still. */
const stringsOf = (operand: Value): Strings =>
  (operand instanceof NdArray ? operand.data : [operand]) as Strings;
const stepOf = (operand: Value): number => +(operand instanceof NdArray);

function compareStrings(dims: number[], a: Value, b: Value, wanted: boolean): NdArray {
  const result = newArray(CHAR, dims);
  const { data, length } = result;
  const [left, right] = [stringsOf(a), stringsOf(b)];
  const [leftStep, rightStep] = [stepOf(a), stepOf(b)];
  for (let at = 0; at < length; at++) {
    if ((left[at * leftStep] === right[at * rightStep]) === wanted) data[at] = 1;
  }
  return result;
}

/** `apply` is left to refuse a NULL. */
function joinStrings({ apply }: Operation, dims: number[], a: Value, b: Value): NdArray {
  const length = countElements(dims);
  checkSlots(length);
  const data = new Array<Value>(length);
  const [left, right] = [stringsOf(a), stringsOf(b)];
  const [leftStep, rightStep] = [stepOf(a), stepOf(b)];
  for (let at = 0; at < length; at++) {
    const x = left[at * leftStep];
    const y = right[at * rightStep];
    if (x !== null && y !== null) checkAllocation(x.length + y.length);
    data[at] = x !== null && y !== null ? x + y : apply(x, y);
  }
  return new NdArray(STRING, data, dims);
}

export function stringLoopFor(symbol: string): Operation['combine'] {
  if (symbol === '+') return joinStrings;
  if (symbol !== '==' && symbol !== '!=') return undefined;
  return (_, dims, a, b) => compareStrings(dims, a, b, symbol === '==');
}
