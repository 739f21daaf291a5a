import { checkAllocation } from '#limits';
import { LONGEST_GROWING } from '../../core/sizes.ts';
import { NdArray, valuesOf } from '../arrays/arrays.ts';
import { coerce } from './coercion.ts';
import { asInt } from './conversion.ts';
import { INVALID_INDEX, outOfMemory, raise } from '../control/errors.ts';
import { onlyIndex } from '../arrays/indexing.ts';
import { ItemCursor, refuseUsing } from '../control/iteration.ts';
import { isMultiple, positionsOf, wrongSize } from '../arrays/subscripts.ts';
import { dataType, type DataType } from './types.ts';
import type { Value } from './values.ts';

export const LIST = /* @__PURE__ */ dataType<List>('List_Type', 46, {
  show: ({ items }) => 'List_Type with ' + items.length + ' elements',
  length: ({ items }) => items.length,
  copy: ({ items }) => new List(items.slice()),
  iterate: (list, using) => (refuseUsing(list, using), new ItemCursor(list.items)),
  select: selectFromList,
  store: storeInList,
});

export class List {
  readonly type: DataType = LIST;

  constructor(readonly items: Value[]) {}
}

export function asList(value: Value): List {
  return value instanceof List ? value : (coerce(value, LIST) as List);
}

/** Before a list is made with that many items, or grows to it. */
export function checkListLength(length: number): void {
  checkAllocation(length);
  if (length > LONGEST_GROWING) outOfMemory();
}

/** A negative index counts from the end. */
export function listPosition({ items: { length } }: List, index: number): number {
  if (index >= length || index < -length) raise(INVALID_INDEX, 'List Index out of range');
  return index < 0 ? index + length : index;
}

function selectFromList(list: List, indices: Value[]): Value {
  const index = onlyIndex(list, indices);
  if (!isMultiple(index)) return list.items[listPosition(list, asInt(index))];
  const positions = positionsOf(index, list.items.length);
  checkListLength(positions.length);
  const items: Value[] = [];
  for (let at = 0; at < positions.length; at++) items.push(list.items[positions[at]]);
  return new List(items);
}

function storeInList(list: List, indices: Value[], value: Value): void {
  const index = onlyIndex(list, indices);
  if (!isMultiple(index)) {
    list.items[listPosition(list, asInt(index))] = value;
    return;
  }
  const positions = positionsOf(index, list.items.length);
  const source =
    value instanceof List ? value.items.slice() : value instanceof NdArray ? valuesOf(value) : null;
  if (source && source.length !== positions.length) wrongSize();
  for (let at = 0; at < positions.length; at++) {
    list.items[positions[at]] = source ? source[at] : value;
  }
}
