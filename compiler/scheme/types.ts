/** The kinds of Scheme value, as the bits of a `Type`. */
import { Char } from '../../runtime/scheme/data/characters.ts';
import { Complex } from '../../runtime/scheme/numbers/complex.ts';
import { Flonum } from '../../runtime/scheme/numbers/flonum.ts';
import { Ratio } from '../../runtime/scheme/numbers/ratios.ts';
import { SchemeString } from '../../runtime/scheme/data/strings.ts';
import { SchemeSymbol } from '../../runtime/scheme/data/symbols.ts';
import * as values from '../../runtime/scheme/values.ts';
import { NEVER, type Type } from '../ir/nodes.ts';
import type { Lattice } from '../ir/semantics.ts';

/** -1, 0 or 1. */
export const UNIT = 1 << 0;
/**
 * An integer that started below 2^40 and has only been stepped by one since. To come near 2^53 it
 * would need weeks of nothing but stepping, so sums of counters are not checked for overflow.
 */
export const COUNTER = UNIT | (1 << 1);
/** An exact integer that is a JavaScript number. */
export const FIXNUM = COUNTER | (1 << 2);
export const BIGNUM = 1 << 3;
export const RATIO = 1 << 4;
export const FLONUM = 1 << 5;
export const EXACT_COMPLEX = 1 << 6;
export const INEXACT_COMPLEX = 1 << 7;
export const TRUE = 1 << 8;
export const FALSE = 1 << 9;
export const NULL = 1 << 10;
export const PAIR = 1 << 11;
export const SYMBOL = 1 << 12;
export const STRING = 1 << 13;
export const CHAR = 1 << 14;
export const VECTOR = 1 << 15;
export const BYTEVECTOR = 1 << 16;
export const PROCEDURE = 1 << 17;
export const RECORD = 1 << 18;
export const EOF = 1 << 19;
export const UNSPECIFIED = 1 << 20;
export const OTHER = 1 << 21;
export const ANY = (1 << 22) - 1;

export const INTEGER = FIXNUM | BIGNUM;
export const RATIONAL = INTEGER | RATIO;
export const REAL = RATIONAL | FLONUM;
export const COMPLEX = EXACT_COMPLEX | INEXACT_COMPLEX;
export const EXACT = RATIONAL | EXACT_COMPLEX;
export const INEXACT = FLONUM | INEXACT_COMPLEX;
export const NUMBER = EXACT | INEXACT;
export const BOOLEAN = TRUE | FALSE;
export const LIST = PAIR | NULL;

const LARGEST_START = 2 ** 40;

export function isWithin(type: Type, bound: Type): boolean {
  return (type & ~bound) === 0;
}

export function typeOfValue(value: unknown): Type {
  if (typeof value === 'number') {
    return Math.abs(value) <= 1 ? UNIT : Math.abs(value) < LARGEST_START ? COUNTER : FIXNUM;
  }
  if (typeof value === 'bigint') return BIGNUM;
  if (typeof value === 'boolean') return value ? TRUE : FALSE;
  if (typeof value === 'function') return PROCEDURE;
  if (value === undefined) return NEVER;
  if (value === values.NIL) return NULL;
  if (value === values.EOF) return EOF;
  if (value === values.UNSPECIFIED) return UNSPECIFIED;
  if (value !== null && values.isPair(value as values.Value)) return PAIR;
  if (value instanceof SchemeSymbol) return SYMBOL;
  if (value instanceof SchemeString) return STRING;
  if (value instanceof Char) return CHAR;
  if (value instanceof Flonum) return FLONUM;
  if (value instanceof Ratio) return RATIO;
  if (value instanceof Complex) {
    return value.real instanceof Flonum ? INEXACT_COMPLEX : EXACT_COMPLEX;
  }
  if (Array.isArray(value)) return VECTOR;
  return value instanceof Uint8Array ? BYTEVECTOR : RECORD | OTHER;
}

/** What inference needs to know of them. */
export const LATTICE: Lattice = {
  types: { any: ANY, false: FALSE, true: TRUE, procedure: PROCEDURE, unboxable: INEXACT },
  typeOfConstant: typeOfValue,
};
