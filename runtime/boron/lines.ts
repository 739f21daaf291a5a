/** The mark that a value starts a line. It goes wherever the value does, so that blocks keep their layout. */
import { CONTEXT } from './kinds.ts';
import { Char, charOf } from './types/chars.ts';
import { Double } from './types/doubles.ts';
import { MarkedInt } from './types/integers.ts';
import { kindOf, type Cell, type Value } from './values.ts';

export function startsLine(value: Value): boolean {
  return typeof value === 'object' && value !== null && value.startsLine === true;
}

/** None, logic and what has an identity cannot carry the mark. */
export function withLineStart(value: Value, starts: boolean): Value {
  if (startsLine(value) === starts) return value;
  if (typeof value === 'number' || typeof value === 'bigint') {
    return new MarkedInt(value, false, true);
  }
  if (typeof value !== 'object' || value === null || kindOf(value) >= CONTEXT) return value;
  const copy = Object.create(Object.getPrototypeOf(value));
  for (const field of Object.keys(value)) copy[field] = value[field as keyof typeof value];
  (copy as Cell).startsLine = starts;
  return copy;
}

/** A number or a character in code evaluates to its plain self, which arithmetic is quick on. */
export function unmarked(value: Value): Value {
  if (!startsLine(value)) return value;
  if (value instanceof MarkedInt) {
    return value.isHex ? new MarkedInt(value.value, true, false) : value.value;
  }
  if (value instanceof Double) return new Double(value.value);
  return value instanceof Char ? charOf(value.code) : value;
}
