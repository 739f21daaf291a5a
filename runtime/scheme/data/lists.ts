import { checkAllocation } from '#limits';
import { fitsHeap } from '../../core/sizes.ts';
import { equal, equalsOnlyItself, eqv } from './equivalence.ts';
import { badIndex, checkLength, fail, notList, notPair, wrongType } from '../control/errors.ts';
import { isPair, NIL, UNSPECIFIED, type Value, type Pair } from '../values.ts';

// Reading `cdr` is the test for a pair in these loops: V8 does it with one map check. Each loop reads
// it for itself, since V8 records the shapes that it has met by the place in the source.
type MaybePair = Partial<Pair>;

/** The length of a proper list; -1 for a dotted one, -2 for a circular one. */
export function listLength(list: Value): number {
  // Brent's method: a marker is dropped at each power of two, and a cycle comes back to it.
  let marker = list;
  for (let count = 0, limit = 64; ;) {
    if (list === NIL) return count;
    const next = (list as MaybePair).cdr;
    if (next === undefined) return -1;
    if (next === marker) return -2;
    if (++count === limit) {
      marker = next;
      limit *= 2;
    }
    list = next;
  }
}

export function properLength(who: string, list: Value): number {
  const count = listLength(list);
  return count < 0 ? notList(who, list) : count;
}

export function listToArray(who: string, list: Value): Value[] {
  const items = new Array<Value>(properLength(who, list));
  for (let index = 0; index < items.length; index++) {
    items[index] = (list as Pair).car;
    list = (list as Pair).cdr;
  }
  return items;
}

/** A list this long is checked for a cycle, which would otherwise fill the heap or never end. */
const SUSPICIOUS_LENGTH = 1_000_000;

function checkFinite(who: string, list: Value): void {
  if (listLength(list) === -2) notList(who, list);
}

const BYTES_IN_PAIR = 40;

export function checkListLength(who: string, length: number): void {
  checkLength(who, length);
  if (!fitsHeap(length, BYTES_IN_PAIR)) fail(`${who}: not enough memory for the length:`, length);
}

export function append(list: Value, tail: Value): Value {
  if (list === NIL) return tail;
  let rest = (list as MaybePair).cdr ?? notList('append', list);
  const first = { car: (list as Pair).car, cdr: tail };
  let count = 0;
  for (let last = first; rest !== NIL; count++) {
    const next = (rest as MaybePair).cdr ?? notList('append', list);
    last = last.cdr = { car: (rest as Pair).car, cdr: tail };
    rest = next;
    if (count === SUSPICIOUS_LENGTH) checkListLength('append', properLength('append', list));
  }
  checkAllocation(count + 1);
  return first;
}

export function appendAll(lists: Value[]): Value {
  let result = lists.length > 0 ? lists[lists.length - 1] : NIL;
  // One list may be given many times.
  for (let index = 0, count = 0; lists.length > 2 && index < lists.length - 1; index++) {
    checkListLength('append', (count += properLength('append', lists[index])));
  }
  for (let index = lists.length - 2; index >= 0; index--) result = append(lists[index], result);
  return result;
}

export function reverse(list: Value): Value {
  let result: Value = NIL;
  let count = 0;
  for (let rest = list; rest !== NIL; count++) {
    const next = (rest as MaybePair).cdr ?? notList('reverse', list);
    result = { car: (rest as Pair).car, cdr: result };
    rest = next;
    if (count === SUSPICIOUS_LENGTH) checkFinite('reverse', list);
  }
  checkAllocation(count);
  return result;
}

export function listCopy(list: Value): Value {
  const length = listLength(list);
  if (length === -2) notList('list-copy', list);
  checkAllocation(length);
  const head: Pair = { car: NIL, cdr: list };
  for (let last = head; isPair(list); list = list.cdr) {
    last = last.cdr = { car: list.car, cdr: list.cdr };
  }
  return head.cdr;
}

export function makeList(count: number, fill: Value = UNSPECIFIED): Value {
  checkListLength('make-list', count);
  let list: Value = NIL;
  while (count-- > 0) list = { car: fill, cdr: list };
  return list;
}

export function listTail(who: string, list: Value, index: number): Value {
  if (index < 0) wrongType(who, 'an index that is not negative', index);
  for (let count = 0; count < index; count++) {
    list = (list as MaybePair).cdr ?? badIndex(who, index, count);
  }
  return list;
}

export function pairAt(who: string, list: Value, index: number): Pair {
  const pair = listTail(who, list, index);
  return isPair(pair) ? pair : badIndex(who, index, index);
}

const isIdentical = (a: Value, b: Value): boolean => a === b;

/** V8 compares addresses only where it has never met a number, so those go elsewhere. */
export function memq(item: Value, list: Value, who = 'memq'): Value {
  if (typeof item !== 'object') return search(who, isIdentical, false, item, list);
  for (let rest = list, count = 0; rest !== NIL; count++) {
    const next = (rest as MaybePair).cdr ?? notList(who, list);
    if ((rest as Pair).car === item) return rest;
    rest = next;
    if (count === SUSPICIOUS_LENGTH) checkFinite(who, list);
  }
  return false;
}

/** Its loop makes no calls, which is worth a fifth of its time. `search` has the errors. */
export function assq(key: Value, list: Value, who = 'assq'): Value {
  let left = typeof key === 'object' ? SUSPICIOUS_LENGTH : 0;
  for (let rest = list; left > 0; left = (left - 1) | 0) {
    if (rest === NIL) return false;
    const entry = (rest as Pair).car as Pair | undefined;
    if (entry === undefined) break;
    if (entry.car === key) return entry;
    if (entry.car === undefined) break;
    rest = (rest as Pair).cdr;
  }
  return search(who, isIdentical, true, key, list);
}

type Same = (a: Value, b: Value) => boolean;

/** The first tail whose item is the same as `key`; or, with `keyed`, whose item's car is. */
function search(who: string, same: Same, keyed: boolean, key: Value, list: Value): Value {
  for (let rest = list, count = 0; rest !== NIL; count++) {
    const next = (rest as MaybePair).cdr ?? notList(who, list);
    const item = (rest as Pair).car;
    const found = keyed ? ((item as Pair).car ?? notPair(who, item)) : item;
    if (typeof key === 'object' ? same(key, found) : key === found) return keyed ? item : rest;
    rest = next;
    if (count === SUSPICIOUS_LENGTH) checkFinite(who, list);
  }
  return false;
}

export function memv(item: Value, list: Value): Value {
  return equalsOnlyItself(item) ? memq(item, list, 'memv') : search('memv', eqv, false, item, list);
}

export function assv(key: Value, list: Value): Value {
  return equalsOnlyItself(key) ? assq(key, list, 'assv') : search('assv', eqv, true, key, list);
}

export function member(item: Value, list: Value): Value {
  return equalsOnlyItself(item)
    ? memq(item, list, 'member')
    : search('member', equal, false, item, list);
}

export function assoc(key: Value, list: Value): Value {
  return equalsOnlyItself(key) ? assq(key, list, 'assoc') : search('assoc', equal, true, key, list);
}
