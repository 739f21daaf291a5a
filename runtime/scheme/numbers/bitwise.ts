/** Exact integers as two's complement, of any width. */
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

/** One of JavaScript's bitwise operators, which work alike on numbers and on bigints. */
type Operator = (a: number, b: number) => number;

function bitwise(who: string, operator: Operator, first: Value, second: Value): Integer {
  const a = checkExactInteger(who, first);
  const b = checkExactInteger(who, second);
  if (typeof a === 'number' && typeof b === 'number') {
    const high = operator(Math.floor(a / WORD), Math.floor(b / WORD));
    const result = high * WORD + (operator(a, b) >>> 0);
    if (isFixnumRange(result)) return result;
  }
  return normalize((operator as unknown as (a: bigint, b: bigint) => bigint)(big(a), big(b)));
}

const and: Operator = (a, b) => a & b;
const or: Operator = (a, b) => a | b;
const xor: Operator = (a, b) => a ^ b;

export function bitwiseAnd(a: Value, b: Value): Integer {
  return bitwise('bitwise-and', and, a, b);
}

export function bitwiseOr(a: Value, b: Value): Integer {
  return bitwise('bitwise-ior', or, a, b);
}

export function bitwiseXor(a: Value, b: Value): Integer {
  return bitwise('bitwise-xor', xor, a, b);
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

export function bitCount(value: Value): number {
  const bits = significantBits('bit-count', value);
  if (typeof bits === 'bigint') return bits.toString(2).replace(/0/g, '').length;
  let count = 0;
  for (let word of [bits | 0, (bits / WORD) | 0]) {
    for (; word !== 0; word &= word - 1) count++;
  }
  return count;
}
