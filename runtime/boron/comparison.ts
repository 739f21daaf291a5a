import type { Comparison } from '../core/datatype.ts';
import { Double } from './scalars.ts';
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
  return compare(a, b, 'equal') === 0;
}

export function isUnequal(a: Value, b: Value): boolean {
  return !isEqual(a, b);
}

export function isLess(a: Value, b: Value): boolean {
  if (typeof a === 'number' && typeof b === 'number') return a < b;
  if (a?.constructor === Double && b?.constructor === Double) return a.value < b.value;
  return compare(a, b, 'order') < 0;
}

export function isGreater(a: Value, b: Value): boolean {
  if (typeof a === 'number' && typeof b === 'number') return a > b;
  if (a?.constructor === Double && b?.constructor === Double) return a.value > b.value;
  return compare(a, b, 'order') > 0;
}

/** Values that have no order are at most, and at least, each other. */
export function isAtMost(a: Value, b: Value): boolean {
  return !isGreater(a, b);
}

export function isAtLeast(a: Value, b: Value): boolean {
  return !isLess(a, b);
}
