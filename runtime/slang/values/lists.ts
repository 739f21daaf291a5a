import { checkAllocation } from '#limits';
import { LONGEST_GROWING } from '../../core/sizes.ts';
import { NdArray, valuesOf } from '../arrays/arrays.ts';
import { coerce } from './coercion.ts';
import { asInt } from './conversion.ts';
import { INVALID_INDEX, outOfMemory, raise } from '../control/errors.ts';
import { onlyIndex } from '../arrays/indexing.ts';
import type { Cursor } from '../control/iteration.ts';
import { isMultiple, positionsOf, wrongSize } from '../arrays/subscripts.ts';
import { dataType, type DataType } from './types.ts';
import type { Value } from './values.ts';

export const LIST = /* @__PURE__ */ dataType<List>('List_Type', 46, {
  show: ({ length }) => 'List_Type with ' + length + ' elements',
  length: (list) => list.length,
  copy: ({ items }) => new List(items.slice()),
  select: selectFromList,
  store: storeInList,
});

/** A gap buffer; see `list-edits.ts`. */
export class List {
  readonly type: DataType = LIST;
  gapStart = 0;
  gapSize = 0;
  lastEdit = 0;

  constructor(readonly slots: Value[]) {}

  get length(): number {
    return this.slots.length - this.gapSize;
  }

  /** The list's own array, with the gap closed. It stands for the list until an item is inserted or removed. */
  get items(): Value[] {
    if (this.gapSize > 0) this.slots.splice(this.gapStart, this.gapSize);
    this.gapStart = this.gapSize = 0;
    return this.slots;
  }

  get(position: number): Value {
    return this.slots[position < this.gapStart ? position : position + this.gapSize];
  }

  set(position: number, item: Value): void {
    this.slots[position < this.gapStart ? position : position + this.gapSize] = item;
  }

  append(item: Value): void {
    this.slots.push(item);
  }
}

/** It sees items that are added on the way. */
export class ListCursor implements Cursor {
  private position = 0;

  constructor(private readonly list: List) {}

  next(): Value | undefined {
    return this.position < this.list.length ? this.list.get(this.position++) : undefined;
  }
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
export function listPosition({ length }: List, index: number): number {
  if (index >= length || index < -length) raise(INVALID_INDEX, 'List Index out of range');
  return index < 0 ? index + length : index;
}

function selectFromList(list: List, indices: Value[]): Value {
  const index = onlyIndex(list, indices);
  if (!isMultiple(index)) return list.get(listPosition(list, asInt(index)));
  const positions = positionsOf(index, list.length);
  checkListLength(positions.length);
  const items: Value[] = [];
  for (let at = 0; at < positions.length; at++) items.push(list.get(positions[at]));
  return new List(items);
}

export function storeInListAt(list: List, index: number, value: Value): void {
  list.set(listPosition(list, index), value);
}

function storeInList(list: List, indices: Value[], value: Value): void {
  const index = onlyIndex(list, indices);
  if (!isMultiple(index)) return storeInListAt(list, asInt(index), value);
  const positions = positionsOf(index, list.length);
  const source =
    value instanceof List ? value.items.slice() : value instanceof NdArray ? valuesOf(value) : null;
  if (source && source.length !== positions.length) wrongSize();
  for (let at = 0; at < positions.length; at++) {
    list.set(positions[at], source ? source[at] : value);
  }
}
