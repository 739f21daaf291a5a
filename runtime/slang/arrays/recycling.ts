/** Arrays that compiled code knows to be dead serve again, since fresh memory costs a fault for each page. */
import { checkAllocation } from '#limits';
import { state } from '../../core/state.ts';
import { countElements, NdArray, newArray } from './arrays.ts';
import { INT, type DataType } from '../values/types.ts';

const MOST_KEPT = 6;
/** In elements. One this long is not kept waiting while others are allocated. */
const LARGE = 0x100000;
/** In elements. A shorter array is not worth a view of another's memory. */
const SMALL = 0x1000;

declare module '../../core/state.ts' {
  interface ProgramState {
    deadArrays?: NdArray[];
  }
}

const deadArrays = (): NdArray[] => (state.deadArrays ??= []);

export function recycle(array: NdArray | null | undefined): void {
  const dead = deadArrays();
  if (array?.element.storage && dead.push(array) > MOST_KEPT) dead.shift();
}

export function replacing(old: NdArray | undefined, array: NdArray): NdArray {
  recycle(old);
  return array;
}

/** Its elements may be anything. It may take the memory of a dead array of up to twice the size. */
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
    if (!isExact && (length < SMALL || !hasRoomFor(array.numbers(), length))) continue;
    dead[at] = dead[dead.length - 1];
    dead.pop();
    array.setShape(dims);
    return isExact
      ? array
      : new NdArray(
          element,
          new element.storage!(array.numbers().buffer as never).subarray(0, length),
          dims,
        );
  }
  if (length >= LARGE) dead.length = 0;
  return newArray(element, dims);
}

function hasRoomFor({ buffer, BYTES_PER_ELEMENT }: Float64Array, length: number): boolean {
  const room = buffer.byteLength / BYTES_PER_ELEMENT;
  return room >= length && room <= 2 * length;
}

/** Room for what `where` may find. The system gives a large array its memory only as it is written. */
export function indexBuffer(count: number): Int32Array {
  return resultArray(INT, [count], count).data as Int32Array;
}

export function indicesFound(buffer: Int32Array, count: number): NdArray {
  const found = buffer.subarray(0, count);
  if (count > SMALL) return new NdArray(INT, found);
  recycle(new NdArray(INT, buffer));
  return new NdArray(INT, new Int32Array(found));
}
