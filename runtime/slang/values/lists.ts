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

/** The gap follows an edit that is at most this far from it, or from the previous edit. */
const NEAR = 8;

/**
 * A gap buffer. A queue keeps the gap at its front, and a loop that inserts or deletes as it goes takes the gap along,
 * so each takes constant time for an item. An edit at a place of its own moves the later items, which engines do quickly.
 */
export class List {
  readonly type: DataType = LIST;
  private gapStart = 0;
  private gapSize = 0;
  private lastEdit = 0;

  constructor(private readonly slots: Value[]) {}

  get length(): number {
    return this.slots.length - this.gapSize;
  }

  /** The list's own array, with the gap closed. It stands for the list until the next `insert` or `remove`. */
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

  insert(position: number, item: Value): void {
    const { slots } = this;
    if (position === this.length) return this.append(item);
    if (!this.attractsGap(position)) {
      slots.splice(position < this.gapStart ? position : position + this.gapSize, 0, item);
      if (position < this.gapStart) this.gapStart++;
      return;
    }
    if (this.gapSize === 0) {
      this.gapStart = slots.length;
      this.gapSize = (slots.length >> 2) + 2;
      for (let left = this.gapSize; left > 0; left--) slots.push(0);
    }
    this.moveGap(position);
    slots[position + --this.gapSize] = item;
  }

  remove(position: number): Value {
    const { slots } = this;
    if (position >= this.gapStart && position === this.length - 1) return slots.pop()!;
    if (!this.attractsGap(position)) {
      return slots.splice(
        position < this.gapStart ? (this.gapStart--, position) : position + this.gapSize,
        1,
      )[0];
    }
    this.moveGap(position);
    const slot = position + this.gapSize++;
    const item = slots[slot];
    slots[slot] = 0;
    if (this.gapSize > this.length + 4 * NEAR) {
      this.moveGap(this.length);
      slots.length = this.gapStart;
      this.gapStart = this.gapSize = 0;
    }
    return item;
  }

  private attractsGap(position: number): boolean {
    const { gapStart, lastEdit } = this;
    if (Math.abs(position - gapStart) <= NEAR) return true;
    this.lastEdit = position;
    return Math.abs(position - lastEdit) <= NEAR;
  }

  /** The gap holds zeros, which keep nothing alive and leave an array of numbers unboxed. */
  private moveGap(to: number): void {
    const { slots, gapSize } = this;
    let at = gapSize > 0 ? this.gapStart : to;
    for (; at < to; at++) {
      slots[at] = slots[at + gapSize];
      slots[at + gapSize] = 0;
    }
    while (at > to) {
      at--;
      slots[at + gapSize] = slots[at];
      slots[at] = 0;
    }
    this.gapStart = to;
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
