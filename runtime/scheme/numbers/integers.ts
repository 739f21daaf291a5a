/** Exact integers: a number while it is safe, a bigint beyond, and never minus zero. */
import { checkAllocation, checkedBignum } from '#limits';
import { clz32, trunc } from '#builtins';
import { fail } from '../control/errors.ts';

export type Integer = number | bigint;

const LARGEST_FIXNUM = 9007199254740991;

export function isFixnumRange(value: number): boolean {
  return value <= LARGEST_FIXNUM && value >= -LARGEST_FIXNUM;
}

export function isExactInteger(value: unknown): value is Integer {
  return typeof value === 'number' || typeof value === 'bigint';
}

export function big(value: Integer | string): bigint {
  if (typeof value === 'bigint') return value;
  if (typeof BigInt !== 'function') {
    fail('an exact integer is past 2^53, and this JavaScript engine has no BigInt');
  }
  // V8 converts an integer inline only if it knows that it has 32 bits.
  return typeof value === 'number' && (value | 0) === value ? BigInt(value | 0) : BigInt(value);
}

export function normalize(value: bigint): Integer {
  // Comparing a bigint with a number is a slow call; a test of the width rules most bigints out first.
  if (BigInt.asIntN(54, value) !== value) return value;
  const number = Number(value);
  return isFixnumRange(number) ? number : value;
}

const product = (a: bigint, b: bigint): bigint => a * b;
const shiftedLeft = (a: bigint, b: bigint): bigint => a << b;

/** For the operations whose result may be far larger than their operands. */
function grown(a: bigint, b: bigint, operate: typeof product): bigint {
  let result: bigint;
  try {
    result = operate(a, b);
  } catch {
    return fail('the exact result is over the limit of 2^30 bits');
  }
  return checkedBignum(result);
}

export function addIntegers(a: Integer, b: Integer): Integer {
  if (typeof a === 'number' && typeof b === 'number' && isFixnumRange(a + b)) return a + b;
  return normalize(big(a) + big(b));
}

export function subtractIntegers(a: Integer, b: Integer): Integer {
  if (typeof a === 'number' && typeof b === 'number' && isFixnumRange(a - b)) return a - b;
  return normalize(big(a) - big(b));
}

export function multiplyIntegers(a: Integer, b: Integer): Integer {
  if (typeof a === 'number' && typeof b === 'number' && isFixnumRange(a * b)) return a * b + 0;
  return b === 1 ? a : normalize(grown(big(a), big(b), product));
}

export function negateInteger(a: Integer): Integer {
  return typeof a === 'number' ? 0 - a : -a;
}

export function absoluteInteger(a: Integer): Integer {
  return typeof a === 'number' ? Math.abs(a) : a < 0 ? -a : a;
}

/** The divisor is not zero. Between safe integers, the rounded quotient never crosses an integer. */
export function quotientOfIntegers(a: Integer, b: Integer): Integer {
  if (typeof a === 'number' && typeof b === 'number') return trunc(a / b) + 0;
  return b === 1 ? a : normalize(big(a) / big(b));
}

export function remainderOfIntegers(a: Integer, b: Integer): Integer {
  // On doubles, % is a slow library call.
  if (typeof a === 'number' && typeof b === 'number') return a - trunc(a / b) * b + 0;
  return normalize(big(a) % big(b));
}

export function moduloOfIntegers(a: Integer, b: Integer): Integer {
  const remainder = remainderOfIntegers(a, b);
  return remainder !== 0 && remainder < 0 !== b < 0 ? addIntegers(remainder, b) : remainder;
}

export function floorQuotientOfIntegers(a: Integer, b: Integer): Integer {
  const quotient = quotientOfIntegers(a, b);
  const roundedUp = a < 0 !== b < 0 && remainderOfIntegers(a, b) !== 0;
  return roundedUp ? subtractIntegers(quotient, 1) : quotient;
}

/** How many binary digits a non-negative integer has. */
export function bitLength(value: Integer): number {
  if (typeof value === 'number') {
    const high = Math.floor(value / 0x100000000);
    return high > 0 ? 64 - clz32(high) : 32 - clz32(value);
  }
  // What is left of a number that is shifted too far costs nothing, so the search comes from above.
  let bits = 0;
  for (let step = 0x40000000; Number(value) === Infinity; step >>= 2) {
    for (let rest; (rest = value >> big(step)); bits += step) value = rest;
  }
  const excess = Math.max(0, Math.floor(Math.log(Number(value)) / Math.LN2) - 40);
  return bits + excess + bitLength(Number(value >> big(excess)));
}

/** Multiplies by 2^count, rounding down. */
export function shiftInteger(value: Integer, count: number): Integer {
  if (typeof value === 'number') {
    if (value === 0) return 0;
    const places = Math.abs(count);
    const scale = places < 31 ? 1 << places : Math.pow(2, Math.min(places, 64));
    const shifted = count < 0 ? Math.floor(value / scale) : value * scale;
    if (isFixnumRange(shifted)) return shifted;
  }
  if (count <= 0) return normalize(big(value) >> big(-count));
  checkAllocation(count / 8);
  return normalize(grown(big(value), big(count), shiftedLeft));
}

export function powerOfInteger(base: Integer, exponent: Integer): Integer {
  if (base === 0 || base === 1) return exponent === 0 ? 1 : base;
  if (base === -1) return remainderOfIntegers(exponent, 2) === 0 ? 1 : -1;
  // V8 would work for minutes before it found that the result is over its limit of 2^30 bits.
  if (Number(exponent) * (bitLength(absoluteInteger(base)) - 1) > 0x40000000) {
    fail('the exact result is too large for the power', exponent);
  }
  if (base === 2) return shiftInteger(1, Number(exponent));
  let result: Integer = 1;
  for (let rest = Number(exponent); rest > 0; rest >>= 1) {
    if (rest & 1) result = multiplyIntegers(result, base);
    if (rest > 1) base = multiplyIntegers(base, base);
  }
  return result;
}
