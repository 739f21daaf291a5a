/** The mark that a value starts a line. It goes wherever the value does, so that blocks keep their layout. */
import { CONTEXT } from './kinds.ts';
import { Char, charOf, Double, kindOf } from './scalars.ts';
import { MARKED_FALSE, MARKED_NONE, MARKED_TRUE, plainConstant } from './types/constants.ts';
import { MarkedInt } from './types/integers.ts';
import { Series } from './types/series.ts';
import type { Cell, Value } from './values.ts';

export function startsLine(value: Value): boolean {
  return typeof value === 'object' && value !== null && value.startsLine === true;
}

/** Unset and what has an identity cannot carry the mark. */
export function withLineStart(value: Value, starts: boolean): Value {
  if (startsLine(value) === starts) return value;
  if (typeof value === 'number' || typeof value === 'bigint') {
    return new MarkedInt(value, false, true);
  }
  if (value === null) return MARKED_NONE;
  if (typeof value === 'boolean') return value ? MARKED_TRUE : MARKED_FALSE;
  if (plainConstant(value) !== value) return plainConstant(value);
  if (value === undefined || kindOf(value) >= CONTEXT) return value;
  if (value instanceof Series) {
    return new Series(value.type, value.store, value.index, value.end, starts);
  }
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
