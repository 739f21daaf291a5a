/**
 * Vectors of inexact numbers that have no boxes. The compiler sees to it that one reaches no other
 * function of the runtime. These share no code with `vectors.ts`, since V8 turns an array of doubles
 * into one of pointers if a store has met both kinds.
 */
import { WeakTable, type Table } from '#builtins';
import { checkLength, checkRange, checkRoom } from '../control/errors.ts';
import { boxInexact, unboxInexact } from '../numbers/flonum.ts';
import { NIL, UNSPECIFIED, type Value } from '../values.ts';
import type { RecordConstructor } from './records.ts';

/** A double or, rarely, a complex number. A hole is an unspecified item. */
type Bare = number | object | undefined;

export function bareItem(item: Value): Bare {
  return item === UNSPECIFIED ? undefined : unboxInexact(item as object);
}

export function boxedItem(item: Bare): Value {
  return item === undefined ? UNSPECIFIED : boxInexact(item);
}

export function makeBareVector(length: number, fill: Bare): Bare[] {
  checkLength('make-vector', length);
  const vector = new Array<Bare>(length);
  if (fill === undefined) return vector;
  // Storing a fraction first gives every such vector one element kind.
  if (length > 0) vector[0] = 0.5;
  fillBareVector(vector, fill);
  return vector;
}

export function fillBareVector(vector: Bare[], fill: Bare, start = 0, end = vector.length): void {
  checkRange('vector-fill!', start, end, vector.length);
  while (start < end) vector[start++] = fill;
}

export function copyIntoBareVector(
  target: Bare[],
  at: number,
  source: Bare[],
  start = 0,
  end = source.length,
): void {
  checkRange('vector-copy!', start, end, source.length);
  checkRoom('vector-copy!', at, end - start, target.length);
  const items = source === target && at > start ? source.slice(0, end) : source;
  while (start < end) target[at++] = items[start++];
}

export function bareVectorToList(vector: Bare[], start = 0, end = vector.length): Value {
  checkRange('vector->list', start, end, vector.length);
  let list: Value = NIL;
  while (end > start) list = { car: boxedItem(vector[--end]), cdr: list };
  return list;
}

/** A vector always gets the same copy, so that the printer finds its sharing and cycles. */
let copies: Table<object, Value[]> | undefined;

/** For printing: a value that has bare numbers `depth` vectors down, as an ordinary one. */
export function boxedAt(value: Value, depth: number): Value {
  if (depth === 0) return boxedItem(value as Bare);
  if (!Array.isArray(value)) return value;
  const copy = (copies ??= new WeakTable()).get(value) ?? [];
  copies.set(value, copy);
  for (let index = 0; index < value.length; index++) copy[index] = boxedAt(value[index], depth - 1);
  return copy;
}

/** `depths` says where each field has bare numbers, as for `boxedAt`, or is -1. */
export function withBareFields(record: RecordConstructor, depths: number[]): RecordConstructor {
  record.shown = (item, at) => (depths[at] < 0 ? item : boxedAt(item, depths[at]));
  return record;
}
