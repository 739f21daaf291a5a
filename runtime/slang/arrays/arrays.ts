/** Arrays, and how they are made. */
import { pooledNumbers } from '#builtins';
import { checkAllocation } from '#limits';
import { fitsHeap, LONGEST_SEQUENCE } from '../../core/sizes.ts';
import { toElement } from '../values/coercion.ts';
import {
  INVALID_PARAMETER,
  invalidIndex,
  NOT_IMPLEMENTED,
  outOfMemory,
  raise,
} from '../control/errors.ts';
import type { Range } from './ranges.ts';
import { dataType, DOUBLE, INT, type DataType, type NumberStore } from '../values/types.ts';
import { boxDouble, Scalar, type Raw, type Value } from '../values/values.ts';

const MOST_DIMENSIONS = 7;
export const MOST_ELEMENTS = 0x7fffffff;

/** A real number is held raw, and anything else as itself. */
export type Element = Value | Raw;

/** The element type's typed array, or else a plain one. */
export interface Store {
  [index: number]: Element;
  readonly length: number;
}

export const ARRAY = /* @__PURE__ */ dataType<NdArray>('Array_Type', 45, {
  show: (array) => array.element.name + '[' + array.dims.join() + ']',
  length: (array) => array.length,
  copy: copyArray,
});

/** Stands for elements that have not been stored one by one; see `lazy-arrays.ts`. */
export interface Source {
  build(): Store;
  itemAt(at: number): Value;
  /** The positions are in bounds. */
  select(positions: ArrayLike<number>, dims: number[]): NdArray;
  /** Nothing refers to its array any more. */
  release?(): void;
}

/** The elements are in row-major order. Only the shape and the elements can change. */
export class NdArray {
  declare readonly type: DataType;
  declare readonly element: DataType;
  declare readonly length: number;
  /** A short typed array may share its buffer with others. */
  declare data: Store;
  /** Never changed in place, so arrays may share it. */
  declare dims: number[];
  /** Both are 0 unless it has two dimensions, so that one test checks the rank and an index. */
  declare rows: number;
  declare columns: number;
  /** For `[2:]` and the like, whose meaning depends on what they index. */
  declare openRange: Range | undefined;
  /** Only a `LazyArray` has one, and only that has no `data` at first. */
  declare source?: Source | undefined;

  constructor(element: DataType, data: Store | undefined, dims?: number[], length = data!.length) {
    this.type = ARRAY;
    this.element = element;
    this.length = length;
    if (data) this.data = data;
    this.setShape(dims ?? [length]);
    this.openRange = undefined;
  }

  setShape(dims: number[]): void {
    this.dims = dims;
    this.rows = dims.length === 2 ? dims[0] : 0;
    this.columns = dims.length === 2 ? dims[1] : 0;
  }

  /** The typed array, whichever kind it is, of an array whose element type has one. */
  numbers(): NumberStore {
    return this.data as NumberStore;
  }
}

/** The number of elements in an array of that shape. */
export function countElements(dims: number[]): number {
  if (dims.length === 0 || dims.length > MOST_DIMENSIONS) {
    raise(NOT_IMPLEMENTED, dims.length + ' dimensional arrays are not supported');
  }
  let count = 1;
  for (let at = 0; at < dims.length; at++) {
    if (dims[at] < 0) raise(INVALID_PARAMETER, 'Size of array dim ' + at + ' is less than 0');
    count *= dims[at];
  }
  checkAllocation(count);
  return count > MOST_ELEMENTS ? invalidIndex() : count;
}

/** As an array grows, its old slots and its new ones are both in the heap. */
export const BYTES_IN_SLOT = 20;
export const BYTES_IN_BLANK = 40;

/** Before a plain JavaScript array of that length is made. A typed array is outside the heap, and fails safely. */
export function checkSlots(count: number, bytesEach = BYTES_IN_SLOT): void {
  checkAllocation(count);
  if (count > LONGEST_SEQUENCE || !fitsHeap(count, bytesEach)) outOfMemory();
}

/** Many arrays that are kept have one shape, whose list would take as much memory as seven doubles. */
let lastShape: number[] = [];

/** Full of zeros, or NULL, or whatever else is the type's blank. */
export function newArray(element: DataType, dims: number[]): NdArray {
  const count = countElements(dims);
  if (areSameShape(dims, lastShape)) dims = lastShape;
  else lastShape = dims;
  if (element.storage) return new NdArray(element, pooledNumbers(element.storage, count), dims);
  const { blank } = element.traits;
  checkSlots(count, blank ? BYTES_IN_SLOT + BYTES_IN_BLANK : BYTES_IN_SLOT);
  const data: Element[] = [];
  for (let at = 0; at < count; at++) data.push(blank ? blank() : element.rank ? 0 : null);
  return new NdArray(element, data, dims);
}

/** One dimension, of values that are converted to the element type. */
export function arrayOf(element: DataType, values: Value[]): NdArray {
  const data: Store = element.storage ? pooledNumbers(element.storage, values.length) : [];
  for (let at = 0; at < values.length; at++) data[at] = toElement(values[at], element);
  return new NdArray(element, data);
}

/** The same, of elements that are in the right form already. */
export function arrayOfElements(element: DataType, elements: Element[]): NdArray {
  checkAllocation(elements.length);
  if (!element.storage) return new NdArray(element, elements);
  const data = pooledNumbers(element.storage, elements.length);
  for (let at = 0; at < elements.length; at++) data[at] = elements[at] as number;
  return new NdArray(element, data);
}

export function elementAt(array: NdArray, at: number): Value {
  if (array.source) return array.source.itemAt(at);
  const { element, data } = array;
  // A load for each common type, so that each sees one kind of typed array.
  if (element === DOUBLE) return boxDouble(data[at] as number);
  if (element === INT) return data[at] as number;
  return element.rank ? new Scalar(element, data[at] as Raw) : (data[at] as Value);
}

export function valuesOf(array: NdArray): Value[] {
  if (array.length > LONGEST_SEQUENCE) outOfMemory();
  const values: Value[] = [];
  for (let at = 0; at < array.length; at++) values.push(elementAt(array, at));
  return values;
}

/** A copy of the elements from `start` up to `end`. */
export function copyElements(array: NdArray, start: number, end: number): Store {
  const { storage } = array.element;
  if (!storage) return (array.data as Element[]).slice(start, end);
  const copy = pooledNumbers(storage, end - start);
  copy.set(array.numbers().subarray(start, end));
  return copy;
}

export function copyArray(array: NdArray): NdArray {
  const copy = new NdArray(array.element, copyElements(array, 0, array.length), array.dims);
  copy.openRange = array.openRange;
  return copy;
}

export function areSameShape(a: number[], b: number[]): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

export function haveSameShape(a: NdArray, b: NdArray): boolean {
  return areSameShape(a.dims, b.dims);
}
