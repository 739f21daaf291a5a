/** Exact integers as two's complement, of any width. */
import { imul } from '#builtins';
import { fail, wrongType } from '../control/errors.ts';
import type { Value } from '../values.ts';
import {
  big,
  bitLength,
  isExactInteger,
  isFixnumRange,
  normalize,
  shiftInteger,
  subtractIntegers,
  type Integer,
} from './integers.ts';

const WORD = 0x100000000;

function checkExactInteger(who: string, value: Value): Integer {
  return isExactInteger(value) ? value : wrongType(who, 'an exact integer', value);
}

const highWord = (value: number): number => Math.floor(value / WORD);

/** Only -2^53 can come of two fixnums and not be one. */
function ofWords(high: number, low: number): Integer {
  const result = high * WORD + (low >>> 0);
  return isFixnumRange(result) ? result : big(result);
}

const checkedBig = (who: string, value: Value): bigint => big(checkExactInteger(who, value));

export function bitwiseAnd(a: Value, b: Value): Integer {
  return typeof a === 'number' && typeof b === 'number'
    ? ofWords(highWord(a) & highWord(b), a & b)
    : normalize(checkedBig('bitwise-and', a) & checkedBig('bitwise-and', b));
}

export function bitwiseOr(a: Value, b: Value): Integer {
  return typeof a === 'number' && typeof b === 'number'
    ? ofWords(highWord(a) | highWord(b), a | b)
    : normalize(checkedBig('bitwise-ior', a) | checkedBig('bitwise-ior', b));
}

export function bitwiseXor(a: Value, b: Value): Integer {
  return typeof a === 'number' && typeof b === 'number'
    ? ofWords(highWord(a) ^ highWord(b), a ^ b)
    : normalize(checkedBig('bitwise-xor', a) ^ checkedBig('bitwise-xor', b));
}

export function bitwiseNot(value: Value): Integer {
  return subtractIntegers(-1, checkExactInteger('bitwise-not', value));
}

export function arithmeticShift(value: Value, count: Value): Integer {
  const integer = checkExactInteger('arithmetic-shift', value);
  const places = Number(checkExactInteger('arithmetic-shift', count));
  if (integer !== 0 && places > 0x40000000) fail('arithmetic-shift: too large a shift:', count);
  return shiftInteger(integer, Math.max(places, -0x7fffffff));
}

/** The bits that differ from the sign. */
function significantBits(who: string, value: Value): Integer {
  const integer = checkExactInteger(who, value);
  return integer < 0 ? bitwiseNot(integer) : integer;
}

export function integerLength(value: Value): number {
  return bitLength(significantBits('integer-length', value));
}

function onesInWord(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function bitCount(value: Value): number {
  const bits = significantBits('bit-count', value);
  if (typeof bits === 'number') return onesInWord(bits | 0) + onesInWord(highWord(bits));
  const digits = bits.toString(16);
  let count = 0;
  for (let index = 0; index < digits.length; index++) {
    const code = digits.charCodeAt(index);
    count += onesInWord(code <= 57 ? code - 48 : code - 87);
  }
  return count;
}
