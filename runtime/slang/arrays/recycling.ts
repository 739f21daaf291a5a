/** Arrays that compiled code knows to be dead serve again, since fresh memory costs a fault for each page. */
import { isPooled } from '#builtins';
import { checkAllocation } from '#limits';
import { state } from '../../core/state.ts';
import { countElements, NdArray, newArray } from './arrays.ts';
import { INT, type DataType } from '../values/types.ts';

const MOST_KEPT = 8;
/** In elements. One this long is not kept waiting while others are allocated. */
const LARGE = 0x100000;
/** In elements. A shorter array is not worth a view of another's memory. */
export const SHORT_ARRAY = 0x100;

declare module '../../core/state.ts' {
  interface ProgramState {
    deadArrays?: NdArray[];
  }
}

const deadArrays = (): NdArray[] => (state.deadArrays ??= []);

export function recycle(array: NdArray | null | undefined): void {
  if (!array) return;
  if (array.source) return array.source.release?.();
  const dead = deadArrays();
  if (array.element.rank && dead.push(array) > MOST_KEPT) dead.shift();
}

export function replacing(old: NdArray | undefined, array: NdArray): NdArray {
  recycle(old);
  return array;
}

/** Its elements may be anything. It may take the memory of a dead array of up to four times the size. */
export function resultArray(
  element: DataType,
  dims: number[],
  length = countElements(dims),
): NdArray {
  const dead = deadArrays();
  checkAllocation(length);
  for (let at = dead.length - 1; at >= 0; at--) {
    const array = dead[at];
    if (array.element !== element) continue;
    const isExact = array.length === length;
    if (!isExact && (length < SHORT_ARRAY || !hasRoomFor(array, length))) continue;
    dead[at] = dead[dead.length - 1];
    dead.pop();
    array.setShape(dims);
    array.openRange = undefined;
    return isExact ? array : resized(array, dims, length);
  }
  if (length >= LARGE) dead.length = 0;
  return newArray(element, dims);
}

/** For a dead array. Unless it is pooled it is alone in its buffer, which may be longer. */
export function hasRoomFor(array: NdArray, length: number): boolean {
  if (array.length < SHORT_ARRAY || !array.element.storage || isPooled(array.numbers())) {
    return false;
  }
  const { buffer, BYTES_PER_ELEMENT } = array.numbers();
  const room = buffer.byteLength / BYTES_PER_ELEMENT;
  return room >= length && room <= 4 * length;
}

/** Another array in the memory of a dead one that has room for it. */
export function resized(array: NdArray, dims: number[], length: number): NdArray {
  const { element } = array;
  const whole = new element.storage!(array.numbers().buffer);
  return new NdArray(element, whole.subarray(0, length), dims);
}

/** Room for what `where` may find. The system gives a large array its memory only as it is written. */
export function indexBuffer(count: number): NdArray {
  return resultArray(INT, [count], count);
}

/** More indices than this stay where they were found, which is never a pooled buffer. */
const LONGEST_COPIED = 0x1000;

export function indicesFound(buffer: NdArray, count: number): NdArray {
  if (count > LONGEST_COPIED) return resized(buffer, [count], count);
  const result = resultArray(INT, [count], count);
  const from = buffer.data as Int32Array;
  const into = result.data as Int32Array;
  for (let at = 0; at < count; at++) into[at] = from[at];
  recycle(buffer);
  return result;
}
