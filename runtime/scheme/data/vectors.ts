import { checkAllocation } from '#limits';
import { badIndex, checkLength, checkRange, checkRoom, wrongType } from '../control/errors.ts';
import { listToArray } from './lists.ts';
import { NIL, UNSPECIFIED, type Value, type Pair } from '../values.ts';

/** The error of a `vector-ref` or `vector-set!` whose inline checks failed. */
export function badVectorAccess(who: string, vector: Value, index: Value): never {
  if (!Array.isArray(vector)) wrongType(who, 'a vector', vector);
  return badIndex(who, index, vector.length);
}

export function makeVector(length: number, fill: Value = UNSPECIFIED): Value[] {
  checkLength('make-vector', length);
  const vector = new Array<Value>(length);
  // Storing an object first gives every vector one element kind, which keeps accesses monomorphic.
  if (length > 0) vector[0] = UNSPECIFIED;
  for (let index = 0; index < length; index++) vector[index] = fill;
  return vector;
}

export function vectorToList(vector: Value[], start = 0, end = vector.length): Value {
  checkRange('vector->list', start, end, vector.length);
  let list: Value = NIL;
  while (end > start) list = { car: vector[--end], cdr: list };
  return list;
}

export function listToVector(list: Value): Value[] {
  const vector = listToArray('list->vector', list);
  checkAllocation(vector.length);
  return vector;
}

export function vectorCopy(vector: Value[], start = 0, end = vector.length): Value[] {
  checkRange('vector-copy', start, end, vector.length);
  return vector.slice(start, end);
}

export function vectorCopyInto(
  target: Value[],
  at: number,
  source: Value[],
  start = 0,
  end = source.length,
): void {
  checkRange('vector-copy!', start, end, source.length);
  checkRoom('vector-copy!', at, end - start, target.length);
  if (at <= start) while (start < end) target[at++] = source[start++];
  else for (at += end - start; start < end;) target[--at] = source[--end];
}

export function vectorFill(vector: Value[], fill: Value, start = 0, end = vector.length): void {
  checkRange('vector-fill!', start, end, vector.length);
  while (start < end) vector[start++] = fill;
}

export function vectorAppend(parts: Value[]): Value[] {
  let length = 0;
  for (const part of parts) {
    length += Array.isArray(part) ? part.length : wrongType('vector-append', 'a vector', part);
  }
  const vector = makeVector(length);
  let at = 0;
  for (const part of parts as Value[][]) {
    vectorCopyInto(vector, at, part);
    at += part.length;
  }
  return vector;
}

/** The `length` items of a list, last first. */
export function reversedVector(list: Value, length: number): Value[] {
  const vector = makeVector(length);
  for (; length > 0; list = (list as Pair).cdr) vector[--length] = (list as Pair).car;
  return vector;
}
