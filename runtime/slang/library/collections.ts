/** The intrinsics for lists and associative arrays. */
import { checkAllocation } from '#limits';
import { arrayOf, arrayOfElements, type NdArray } from '../arrays.ts';
import type { Assoc } from '../assocs.ts';
import { raise, TYPE_MISMATCH } from '../errors.ts';
import { commonType } from '../inline-arrays.ts';
import { List, listPosition } from '../lists.ts';
import { NULL, STRING, type DataType } from '../types.ts';
import { typeOf, type Value } from '../values.ts';

export const newList = (): List => new List([]);
export const concatenateLists = (a: List, b: List): List => new List(a.items.concat(b.items));
export const reverseList = ({ items }: List): unknown => items.reverse();

export function joinLists({ items }: List, other: List): void {
  checkAllocation(items.length + other.items.length);
  for (let at = 0, { length } = other.items; at < length; at++) items.push(other.items[at]);
}

export function insertItem(list: List, item: Value, index = 0): void {
  const { items } = list;
  items.splice(index === items.length ? index : listPosition(list, index), 0, item);
}

export function appendItem(list: List, item: Value, index = -1): void {
  if (index === -1 || (index === 0 && list.items.length === 0)) list.items.push(item);
  else list.items.splice(listPosition(list, index) + 1, 0, item);
}

export function removeItem(list: List, index = 0): Value {
  const { items } = list;
  const at = listPosition(list, index);
  return at === items.length - 1
    ? items.pop()!
    : at === 0
      ? items.shift()!
      : items.splice(at, 1)[0];
}

export function arrayOfList({ items }: List, type?: DataType): NdArray {
  if (!type && items.length === 0) {
    raise(TYPE_MISMATCH, 'Cannot convert an empty container object to an untyped array');
  }
  const element = type ?? items.map(typeOf).reduce(commonType, NULL);
  return arrayOf(element, items);
}

export const hasKey = ({ entries }: Assoc, key: string): boolean => entries.has(key);
export const deleteKey = ({ entries }: Assoc, key: string): unknown => entries.delete(key);
export const keysOf = (assoc: Assoc): NdArray => arrayOfElements(STRING, assoc.keys());
export const entriesOf = (assoc: Assoc): NdArray =>
  arrayOf(
    assoc.element,
    assoc.keys().map((key) => assoc.get(key)),
  );
