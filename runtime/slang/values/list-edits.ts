/**
 * Inserting and removing the items of a list. A queue keeps the gap at its front, and a loop that edits as it goes takes
 * the gap along, so each takes constant time for an item. An edit at a place of its own moves the later items, which
 * engines do quickly.
 */
import type { List } from './lists.ts';
import type { Value } from './values.ts';

/** The gap follows an edit that is at most this far from it, or from the previous edit. */
const NEAR = 8;

export function insertAt(list: List, position: number, item: Value): void {
  const { slots } = list;
  if (position === list.length) return list.append(item);
  if (!attractsGap(list, position)) {
    slots.splice(position < list.gapStart ? position : position + list.gapSize, 0, item);
    if (position < list.gapStart) list.gapStart++;
    return;
  }
  if (list.gapSize === 0) {
    list.gapStart = slots.length;
    list.gapSize = (slots.length >> 2) + 2;
    for (let left = list.gapSize; left > 0; left--) slots.push(0);
  }
  moveGap(list, position);
  slots[position + --list.gapSize] = item;
}

export function removeAt(list: List, position: number): Value {
  const { slots } = list;
  if (position >= list.gapStart && position === list.length - 1) return slots.pop()!;
  if (!attractsGap(list, position)) {
    if (position >= list.gapStart) return slots.splice(position + list.gapSize, 1)[0];
    list.gapStart--;
    return slots.splice(position, 1)[0];
  }
  moveGap(list, position);
  const slot = position + list.gapSize++;
  const item = slots[slot];
  slots[slot] = 0;
  if (list.gapSize > list.length + 4 * NEAR) {
    moveGap(list, list.length);
    slots.length = list.gapStart;
    list.gapStart = list.gapSize = 0;
  }
  return item;
}

function attractsGap(list: List, position: number): boolean {
  const { gapStart, lastEdit } = list;
  if (Math.abs(position - gapStart) <= NEAR) return true;
  list.lastEdit = position;
  return Math.abs(position - lastEdit) <= NEAR;
}

/** The gap holds zeros, which keep nothing alive and leave an array of numbers unboxed. */
function moveGap(list: List, to: number): void {
  const { slots, gapSize } = list;
  let at = gapSize > 0 ? list.gapStart : to;
  for (; at < to; at++) {
    slots[at] = slots[at + gapSize];
    slots[at + gapSize] = 0;
  }
  while (at > to) {
    at--;
    slots[at + gapSize] = slots[at];
    slots[at] = 0;
  }
  list.gapStart = to;
}
