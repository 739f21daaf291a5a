/** `[a, b, c]`: the arrays among the items are joined, and all take one type. */
import {
  checkSlots,
  copyArray,
  countElements,
  MOST_ELEMENTS,
  NdArray,
  type Element,
} from './arrays.ts';
import { hasRoomFor, resized, resultArray, SHORT_ARRAY } from './recycling.ts';
import { toElement } from '../values/coercion.ts';
import { coerceArray } from '../values/conversion.ts';
import { NOT_IMPLEMENTED, raise } from '../control/errors.ts';
import { NULL, STRING, type DataType } from '../values/types.ts';
import { typeOf, type Value } from '../values/values.ts';

/** The type that can hold both. If there is none, the conversion to this one will say so. */
export function commonType(a: DataType, b: DataType): DataType {
  if (a === b || b === NULL) return a;
  if (a === NULL) return b;
  if (a.rank && b.rank) return a.rank > b.rank ? a : b;
  const isNarrower = a.rank > 0 || a === STRING;
  return isNarrower && b.traits.adopt ? b : a;
}

function typeOfAll(items: Value[]): DataType {
  let type = NULL;
  for (const item of items) {
    type = commonType(type, item instanceof NdArray ? item.element : typeOf(item));
  }
  return type;
}

function countAll(items: Value[]): number {
  let count = 0;
  for (const item of items) count += item instanceof NdArray ? item.length : 1;
  return count;
}

/** Puts the items, from the one at `first`, in the elements from `end` on. */
function filled(result: NdArray, end: number, items: Value[], first: number): NdArray {
  const { element, data } = result;
  for (let index = first; index < items.length; index++) {
    const item = items[index];
    if (!(item instanceof NdArray)) {
      data[end++] = toElement(item, element);
      continue;
    }
    const part = coerceArray(item, element);
    if (element.storage) result.numbers().set(part.numbers(), end);
    else for (let at = 0; at < part.length; at++) data[end + at] = part.data[at];
    end += part.length;
  }
  return result;
}

export function inlineArray(items: Value[]): NdArray {
  if (items.length === 0) raise(NOT_IMPLEMENTED, 'Empty inline-arrays not supported');
  if (items.length === 1 && items[0] instanceof NdArray) return copyArray(items[0]);
  const type = typeOfAll(items);
  const dims = [countAll(items)];
  return type.traits.join?.(items, dims) ?? filled(resultArray(type, dims), 0, items, 0);
}

/** `a = [a, x]`. `old` is `a`, if nothing else refers to it. It keeps room to spare, so that growing takes linear time in all. */
export function grownArray(items: Value[], old: NdArray | undefined): NdArray {
  if (!old || old.source) return inlineArray(items);
  const { element, length } = old;
  if (typeOfAll(items) !== element || items.lastIndexOf(old) > 0) return inlineArray(items);
  const dims = [countAll(items)];
  const count = countElements(dims);
  if (!element.storage) {
    checkSlots(count);
    const data = old.data as Element[];
    return filled(new NdArray(element, data, dims, count), length, items, 1);
  }
  if (hasRoomFor(old, count)) return filled(resized(old, dims, count), length, items, 1);
  if (count < SHORT_ARRAY) return inlineArray(items);
  const roomy = new element.storage(Math.min(2 * count, MOST_ELEMENTS));
  return filled(new NdArray(element, roomy.subarray(0, count), dims), 0, items, 0);
}
