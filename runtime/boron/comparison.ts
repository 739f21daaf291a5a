import type { Comparison } from '../core/datatype.ts';
import { Char, Double } from './scalars.ts';
import { TypeSet } from './types/type-sets.ts';
import { Word } from './types/words.ts';
import { typeOf, type Value } from './values.ts';

/** As `Datatype.compare`. */
export function compare(a: Value, b: Value, test: Comparison): number {
  const first = typeOf(a);
  const second = typeOf(b);
  if (test === 'same' && first !== second) return NaN;
  const type = first.id > second.id ? first : second;
  return type.compare ? type.compare(a, b, test) : a === b ? 0 : NaN;
}

export function isSame(a: Value, b: Value): boolean {
  return compare(a, b, 'same') === 0;
}

export function isEqual(a: Value, b: Value): boolean {
  if (typeof a === 'number' && typeof b === 'number') return a === b;
  if (a instanceof Word && b instanceof Word) return a.atom.key === b.atom.key;
  if (a instanceof Char && b instanceof Char) return a.code === b.code;
  return compare(a, b, 'equal') === 0;
}

/** The name of the words that a value is equal to, if there are any. */
export function keyOfEqualWords(value: Value): string {
  if (value instanceof Word) return value.atom.key;
  return (value instanceof TypeSet && value.single?.name) || '';
}

export function isUnequal(a: Value, b: Value): boolean {
  return !isEqual(a, b);
}

function order(a: Value, b: Value): number {
  return a instanceof Char && b instanceof Char ? a.code - b.code : compare(a, b, 'order');
}

export function isLess(a: Value, b: Value): boolean {
  if (typeof a === 'number' && typeof b === 'number') return a < b;
  if (a?.constructor === Double && b?.constructor === Double) return a.value < b.value;
  return order(a, b) < 0;
}

export function isGreater(a: Value, b: Value): boolean {
  if (typeof a === 'number' && typeof b === 'number') return a > b;
  if (a?.constructor === Double && b?.constructor === Double) return a.value > b.value;
  return order(a, b) > 0;
}

/** Values that have no order are at most, and at least, each other. */
export function isAtMost(a: Value, b: Value): boolean {
  return !isGreater(a, b);
}

export function isAtLeast(a: Value, b: Value): boolean {
  return !isLess(a, b);
}
