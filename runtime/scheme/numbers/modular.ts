/** `a * b + c`, reduced. See `compiler/scheme/lowering/modular.ts`. */
import { imul } from '#builtins';
import type { Value } from '../values.ts';
import { bitwiseAnd } from './bitwise.ts';
import { modulo, remainder } from './division.ts';
import { big, isExactInteger, normalize } from './integers.ts';
import { add, multiply } from './tower.ts';

const HALF_WORD = 0x10000;
const WORD = 0x100000000;
/** A number below this, times half a word, leaves room for two more like it below 2^53. */
const LARGEST_MODULUS = 0x800000000;

const reduced = (value: number, modulus: number): number =>
  value - Math.floor(value / modulus) * modulus;

/** Undefined unless all are small enough, and none is negative. The second factor is taken in halves. */
function inHalves(a: Value, b: Value, c: Value, modulus: Value): number | undefined {
  if (
    typeof a !== 'number' ||
    typeof b !== 'number' ||
    typeof c !== 'number' ||
    typeof modulus !== 'number'
  ) {
    return undefined;
  }
  const larger = a > b ? a : b;
  const smaller = a > b ? b : a;
  if (smaller < 0 || smaller >= WORD || larger > LARGEST_MODULUS) return undefined;
  if (c < 0 || c > LARGEST_MODULUS || modulus < 1 || modulus > LARGEST_MODULUS) return undefined;
  const high = reduced(larger * (smaller >>> 16), modulus);
  return reduced(high * HALF_WORD + larger * (smaller & 0xffff) + c, modulus);
}

let longMask: bigint | undefined;
let longModulus: bigint | undefined;

/** Modulo 2^64, which V8 does with the processor's own integers. Undefined unless all are exact integers. */
function inLongWord(a: Value, b: Value, c: Value): Value | undefined {
  if (!isExactInteger(a) || !isExactInteger(b) || !isExactInteger(c)) return undefined;
  return normalize(BigInt.asUintN(64, big(a) * big(b) + big(c)));
}

export function moduloOfProduct(a: Value, b: Value, c: Value, modulus: Value): Value {
  const isLong = typeof modulus === 'bigint' && modulus === (longModulus ??= big(WORD * WORD));
  const quick = isLong ? inLongWord(a, b, c) : inHalves(a, b, c, modulus);
  return quick ?? modulo('modulo', add(multiply(a, b), c), modulus);
}

export function remainderOfProduct(a: Value, b: Value, c: Value, modulus: Value): Value {
  return inHalves(a, b, c, modulus) ?? remainder('remainder', add(multiply(a, b), c), modulus);
}

export function bitsOfProduct(a: Value, b: Value, c: Value, mask: Value): Value {
  const areFixnums = typeof a === 'number' && typeof b === 'number' && typeof c === 'number';
  if (!areFixnums || typeof mask !== 'number' || mask < 0 || mask >= WORD) {
    const isLong = typeof mask === 'bigint' && mask === (longMask ??= big('0xffffffffffffffff'));
    return (isLong ? inLongWord(a, b, c) : undefined) ?? bitwiseAnd(add(multiply(a, b), c), mask);
  }
  return ((imul(a, b) + (c | 0)) & mask) >>> 0;
}
