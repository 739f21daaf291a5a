/** `array_sort`. Equal elements keep their order, whichever method is asked for. */
import { state } from '../../core/state.ts';
import { elementAt, NdArray } from '../arrays/arrays.ts';
import { asArray, asInt } from '../values/conversion.ts';
import { INVALID_PARAMETER, NOT_IMPLEMENTED, raise, UNINITIALIZED } from '../control/errors.ts';
import { pop, push } from '../control/stack.ts';
import { recycle, resultArray } from '../arrays/recycling.ts';
import { callForValue, type Callable } from '../values/references.ts';
import type { Qualifiers } from '../values/structs.ts';
import { DOUBLE, INT, STRING } from '../values/types.ts';
import type { Raw, Value } from '../values/values.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    sortMethod?: string;
  }
}

const FEWEST_FOR_RADIX = 512;
const LONGEST_FOR_INSERTION = 96;
const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;

function identityOrder(count: number): Int32Array {
  const order = resultArray(INT, [count]).data as Int32Array;
  for (let at = 0; at < count; at++) order[at] = at;
  return order;
}

/** `comesAfter` is only ever given an earlier index and then a later one. */
export function mergeOrder(
  count: number,
  comesAfter: (earlier: number, later: number) => boolean,
): NdArray {
  let order = identityOrder(count);
  let spare = resultArray(INT, [count]).data as Int32Array;
  for (let width = 1; width < count; width *= 2) {
    for (let start = 0; start < count; start += 2 * width) {
      const middle = Math.min(start + width, count);
      const end = Math.min(start + 2 * width, count);
      for (let at = start, left = start, right = middle; at < end; at++) {
        const takesRight =
          left === middle || (right < end && comesAfter(order[left], order[right]));
        spare[at] = takesRight ? order[right++] : order[left++];
      }
    }
    [order, spare] = [spare, order];
  }
  recycle(new NdArray(INT, spare));
  return new NdArray(INT, order);
}

/** One pass of a radix sort. Gives false, and moves nothing, if all have the same digit. */
function distribute(
  keys: Int32Array,
  shift: number,
  order: Int32Array,
  sortedKeys: Int32Array,
  sorted: Int32Array,
): boolean {
  const starts = new Int32Array(DIGITS);
  for (let at = 0; at < keys.length; at++) starts[(keys[at] >>> shift) & (DIGITS - 1)]++;
  for (let digit = 0, start = 0; digit < DIGITS; digit++) {
    const count = starts[digit];
    if (count === keys.length) return false;
    starts[digit] = start;
    start += count;
  }
  for (let at = 0; at < keys.length; at++) {
    const to = starts[(keys[at] >>> shift) & (DIGITS - 1)]++;
    sortedKeys[to] = keys[at];
    sorted[to] = order[at];
  }
  return true;
}

/** NaN goes last, and the two zeros are one. */
function directed(numbers: Float64Array, direction: number, into: Float64Array): Float64Array {
  for (let at = 0; at < numbers.length; at++) {
    into[at] = numbers[at] === numbers[at] ? direction * numbers[at] + 0 : Infinity;
  }
  return into;
}

/** Doubles are in the order of their bits, once those of the negative ones are flipped. */
function takeKeys(words: Int32Array, half: number, order: Int32Array, keys: Int32Array): void {
  for (let at = 0; at < keys.length; at++) {
    keys[at] = words[2 * order[at] + half] ^ ((words[2 * order[at] + 1] >> 31) | (half << 31));
  }
}

/** Sorts `order` in place by one half of each double. */
function sortByHalf(words: Int32Array, half: number, order: Int32Array, room: Int32Array[]): void {
  const [keys, spareKeys, spare] = room.map((each) => each.subarray(0, order.length));
  let from = [keys, order];
  let to = [spareKeys, spare];
  takeKeys(words, half, order, keys);
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    if (distribute(from[0], shift, from[1], to[0], to[1])) [from, to] = [to, from];
  }
  if (from[1] !== order) order.set(spare);
}

function sortByInsertion(
  numbers: Float64Array,
  order: Int32Array,
  start: number,
  end: number,
): void {
  for (let next = start + 1; next < end; next++) {
    const index = order[next];
    let at = next;
    for (; at > start && numbers[order[at - 1]] > numbers[index]; at--) order[at] = order[at - 1];
    order[at] = index;
  }
}

/** Sorts each run of numbers that have the same high half. Most are of one number, or of equal ones. */
function sortRuns(
  numbers: Float64Array,
  words: Int32Array,
  order: Int32Array,
  room: Int32Array[],
): void {
  for (let start = 0, end; start < order.length; start = end) {
    const high = words[2 * order[start] + 1];
    let isSorted = true;
    for (end = start + 1; end < order.length && words[2 * order[end] + 1] === high; end++) {
      if (numbers[order[end - 1]] > numbers[order[end]]) isSorted = false;
    }
    if (isSorted) continue;
    if (end - start <= LONGEST_FOR_INSERTION) sortByInsertion(numbers, order, start, end);
    else sortByHalf(words, 0, order.subarray(start, end), room);
  }
}

function hasOrdinaryBits(numbers: Float64Array): boolean {
  for (let at = 0; at < numbers.length; at++) {
    if (numbers[at] !== numbers[at] || (numbers[at] === 0 && 1 / numbers[at] < 0)) return false;
  }
  return true;
}

function radixOrder(array: NdArray, direction: number): NdArray {
  const { length } = array;
  const isReady = array.element === DOUBLE && direction > 0 && hasOrdinaryBits(array.numbers());
  const copy = isReady ? undefined : resultArray(DOUBLE, [length]);
  const numbers = copy ? directed(array.numbers(), direction, copy.numbers()) : array.numbers();
  const words = new Int32Array(numbers.buffer, numbers.byteOffset, 2 * length);
  const buffers = [0, 0, 0].map(() => resultArray(INT, [length]));
  const room = buffers.map(({ data }) => data as Int32Array);
  const order = identityOrder(length);
  sortByHalf(words, 1, order, room);
  sortRuns(numbers, words, order, room);
  recycle(copy);
  buffers.forEach(recycle);
  return new NdArray(INT, order);
}

function naturalOrder(array: NdArray, direction: number): NdArray {
  const { element, length } = array;
  if (element.storage && length >= FEWEST_FOR_RADIX) return radixOrder(array, direction);
  const isBinary = element.name === 'BString_Type';
  if (!element.rank && element !== STRING && !isBinary) {
    raise(NOT_IMPLEMENTED, element.name + ' does not have a predefined sorting method');
  }
  let keys = array.data as ArrayLike<Raw | string>;
  if (Array.prototype.indexOf.call(keys, null) >= 0) {
    raise(UNINITIALIZED, element.name + ' array has uninitialized element');
  }
  if (isBinary) keys = (array.data as unknown as { bytes: string }[]).map(({ bytes }) => bytes);
  return mergeOrder(
    length,
    direction > 0 ? (a, b) => keys[a] > keys[b] : (a, b) => keys[a] < keys[b],
  );
}

export const directionOf = (qualifiers: Qualifiers): number =>
  asInt(qualifiers?.$dir ?? 1) < 0 ? -1 : 1;

export function sortOrder(
  qualifiers: Qualifiers,
  subject: Value,
  compare?: Callable,
  count?: number,
): NdArray {
  const direction = directionOf(qualifiers);
  if (count !== undefined) {
    return mergeOrder(
      count < 0 ? raise(INVALID_PARAMETER) : count,
      (a, b) => direction * asInt(callForValue(compare!, [subject, a, b])) > 0,
    );
  }
  const array = asArray(subject);
  if (array.dims.length > 1) raise(INVALID_PARAMETER, 'sort is restricted to 1 dim arrays');
  if (!compare) return naturalOrder(array, direction);
  return mergeOrder(array.length, (a, b) => {
    push(elementAt(array, a));
    push(elementAt(array, b));
    compare.invoke(2, null);
    return direction * asInt(pop()) > 0;
  });
}

export const getSortMethod = (): string => state.sortMethod ?? 'msort';
export const setSortMethod = (name: string): unknown =>
  (state.sortMethod = name === 'qsort' ? name : undefined);
