/** The intrinsics for lists and associative arrays. */
import { StringTable } from '#builtins';
import { arrayOf, arrayOfElements, type NdArray } from '../arrays/arrays.ts';
import type { Assoc } from '../values/assocs.ts';
import { raise, TYPE_MISMATCH } from '../control/errors.ts';
import { commonType } from '../arrays/inline-arrays.ts';
import { insertAt, removeAt } from '../values/list-edits.ts';
import { checkListLength, List, listPosition } from '../values/lists.ts';
import { NULL, STRING, type DataType } from '../values/types.ts';
import { typeOf, type Value } from '../values/values.ts';

export const newList = (): List => new List([]);
export const reverseList = ({ items }: List): unknown => items.reverse();

export function concatenateLists(a: List, b: List): List {
  checkListLength(a.items.length + b.items.length);
  return new List(a.items.concat(b.items));
}

export function joinLists(list: List, other: List): void {
  checkListLength(list.length + other.length);
  for (let at = 0, { length } = other; at < length; at++) list.append(other.get(at));
}

export function insertItem(list: List, item: Value, index = 0): void {
  checkListLength(list.length + 1);
  insertAt(list, index === list.length ? index : listPosition(list, index), item);
}

export function appendItem(list: List, item: Value, index = -1): void {
  checkListLength(list.length + 1);
  if (index === -1 || (index === 0 && list.length === 0)) list.append(item);
  else insertAt(list, listPosition(list, index) + 1, item);
}

export function removeItem(list: List, index = 0): Value {
  return removeAt(list, listPosition(list, index));
}

export function arrayOfList({ items }: List, type?: DataType): NdArray {
  if (!type && items.length === 0) {
    raise(TYPE_MISMATCH, 'Cannot convert an empty container object to an untyped array');
  }
  const element = type ?? items.map(typeOf).reduce(commonType, NULL);
  return arrayOf(element, items);
}

/** So many slots of deleted keys are not worth a new table. */
const FEW_DELETED = 16;

const presentValues = ({ slots }: Assoc): Value[] => slots.filter((value) => value !== undefined);

export function deleteKey(assoc: Assoc, key: string): void {
  if (assoc.lookUp(key) === undefined) return;
  assoc.slots[assoc.lastPosition] = undefined;
  if (assoc.slots.length <= 2 * --assoc.size + FEW_DELETED) return;
  const keys = assoc.keys();
  assoc.slots = presentValues(assoc);
  assoc.positions = new StringTable();
  for (let at = 0; at < keys.length; at++) assoc.positions.set(keys[at], at);
  assoc.lastPosition = -1;
}

export const hasKey = (assoc: Assoc, key: string): boolean => assoc.lookUp(key) !== undefined;
export const keysOf = (assoc: Assoc): NdArray => arrayOfElements(STRING, assoc.keys());
export const entriesOf = (assoc: Assoc): NdArray => arrayOf(assoc.element, presentValues(assoc));
