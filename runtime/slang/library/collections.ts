/** The intrinsics for lists and associative arrays. */
import { arrayOf, arrayOfElements, type NdArray } from '../arrays/arrays.ts';
import type { Assoc } from '../values/assocs.ts';
import { raise, TYPE_MISMATCH } from '../control/errors.ts';
import { commonType } from '../arrays/inline-arrays.ts';
import { checkListLength, List, listPosition } from '../values/lists.ts';
import { NULL, STRING, type DataType } from '../values/types.ts';
import { typeOf, type Value } from '../values/values.ts';

export const newList = (): List => new List([]);
export const reverseList = ({ items }: List): unknown => items.reverse();

export function concatenateLists(a: List, b: List): List {
  checkListLength(a.items.length + b.items.length);
  return new List(a.items.concat(b.items));
}

export function joinLists({ items }: List, other: List): void {
  checkListLength(items.length + other.items.length);
  for (let at = 0, { length } = other.items; at < length; at++) items.push(other.items[at]);
}

export function insertItem(list: List, item: Value, index = 0): void {
  const { items } = list;
  checkListLength(items.length + 1);
  items.splice(index === items.length ? index : listPosition(list, index), 0, item);
}

export function appendItem(list: List, item: Value, index = -1): void {
  checkListLength(list.items.length + 1);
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
