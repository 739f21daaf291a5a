/** 64-bit integers: numbers while they are exact, and bigints past that. */
import { trunc } from '#builtins';
import { LIMIT_EXCEEDED, raise } from '../control/errors.ts';
import type { Raw } from './values.ts';

const LARGEST_EXACT = 9007199254740991;
const WORD = 4294967296;

export const isExact = (raw: Raw): boolean => raw >= -LARGEST_EXACT && raw <= LARGEST_EXACT;

/** Unlike `isExact` it is never given a bigint, which would make the engine box every number that it tests. */
const fits = (number: number): boolean => Math.abs(number) <= LARGEST_EXACT;

export function big(raw: Raw | string): bigint {
  if (typeof raw === 'bigint') return raw;
  if (typeof BigInt !== 'function') raise(LIMIT_EXCEEDED, 'This engine has no integers past 2^53');
  return BigInt(raw);
}

/** The exact range as bigints, since to compare one with a number, or to convert it, is slow. */
let least: bigint | undefined;
let greatest: bigint | undefined;

function narrowed(value: bigint): Raw {
  const isSmall =
    value <= (greatest ??= big(LARGEST_EXACT)) && value >= (least ??= big(-LARGEST_EXACT));
  return isSmall ? Number(value) : value;
}

function wrapBig(raw: Raw, isSigned: boolean): Raw {
  const value = big(raw);
  return narrowed(isSigned ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value));
}

export function wrapLong(raw: Raw): Raw {
  return typeof raw === 'number' && fits(raw) ? raw + 0 : wrapBig(raw, true);
}

export function wrapUnsignedLong(raw: Raw): Raw {
  return typeof raw === 'number' && raw >= 0 && raw <= LARGEST_EXACT
    ? raw + 0
    : wrapBig(raw, false);
}

// These give the mathematical result, for the caller to wrap.

export function addLongs(a: Raw, b: Raw): Raw {
  return typeof a === 'number' && typeof b === 'number' && fits(a + b) ? a + b : big(a) + big(b);
}

export function subtractLongs(a: Raw, b: Raw): Raw {
  return typeof a === 'number' && typeof b === 'number' && fits(a - b) ? a - b : big(a) - big(b);
}

export function multiplyLongs(a: Raw, b: Raw): Raw {
  return typeof a === 'number' && typeof b === 'number' && fits(a * b) ? a * b : big(a) * big(b);
}

/** Below 2^53, a quotient of doubles never rounds to the next integer. */
export function divideLongs(a: Raw, b: Raw): Raw {
  return typeof a === 'number' && typeof b === 'number' ? trunc(a / b) : big(a) / big(b);
}

/** JavaScript's own remainder of doubles is many times slower. */
export function remainderOfLongs(a: Raw, b: Raw): Raw {
  return typeof a === 'number' && typeof b === 'number' ? a - trunc(a / b) * b : big(a) % big(b);
}

const high = (value: number): number => Math.floor(value / WORD);

export function andLongs(a: Raw, b: Raw): Raw {
  if (typeof a !== 'number' || typeof b !== 'number') return big(a) & big(b);
  return (high(a) & high(b)) * WORD + ((a & b) >>> 0);
}

export function orLongs(a: Raw, b: Raw): Raw {
  if (typeof a !== 'number' || typeof b !== 'number') return big(a) | big(b);
  return (high(a) | high(b)) * WORD + ((a | b) >>> 0);
}

export function xorLongs(a: Raw, b: Raw): Raw {
  if (typeof a !== 'number' || typeof b !== 'number') return big(a) ^ big(b);
  return (high(a) ^ high(b)) * WORD + ((a ^ b) >>> 0);
}

/** The processor takes a shift's count modulo the width. */
const countOf = (raw: Raw): number =>
  typeof raw === 'number' ? raw & 63 : Number(andLongs(raw, 63));
const powerOfTwo = (count: number): number => ((1 << count) >>> 0) * (count < 32 ? 1 : WORD);

/** A power of two scales a number exactly, however large the result. */
export function shiftLongLeft(a: Raw, b: Raw): Raw {
  return typeof a === 'number' ? a * powerOfTwo(countOf(b)) : a << big(countOf(b));
}

export function shiftLongRight(a: Raw, b: Raw): Raw {
  return typeof a === 'number' ? Math.floor(a / powerOfTwo(countOf(b))) : a >> big(countOf(b));
}
