/** `a * b + c`, reduced. See `compiler/scheme/lowering/modular.ts`. */
import { imul } from '#builtins';
import type { Value } from '../values.ts';
import { bitwiseAnd } from './bitwise.ts';
import { modulo, remainder } from './division.ts';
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
  const fits = Math.max(a, b, c, modulus) <= LARGEST_MODULUS && Math.min(a, b) < WORD;
  if (!fits || Math.min(a, b, c, modulus - 1) < 0) return undefined;
  const larger = Math.max(a, b);
  const smaller = Math.min(a, b);
  const high = reduced(larger * (smaller >>> 16), modulus);
  return reduced(high * HALF_WORD + larger * (smaller & 0xffff) + c, modulus);
}

export function moduloOfProduct(a: Value, b: Value, c: Value, modulus: Value): Value {
  return inHalves(a, b, c, modulus) ?? modulo('modulo', add(multiply(a, b), c), modulus);
}

export function remainderOfProduct(a: Value, b: Value, c: Value, modulus: Value): Value {
  return inHalves(a, b, c, modulus) ?? remainder('remainder', add(multiply(a, b), c), modulus);
}

export function bitsOfProduct(a: Value, b: Value, c: Value, mask: Value): Value {
  const areFixnums = typeof a === 'number' && typeof b === 'number' && typeof c === 'number';
  if (!areFixnums || typeof mask !== 'number' || mask < 0 || mask >= WORD) {
    return bitwiseAnd(add(multiply(a, b), c), mask);
  }
  return ((imul(a, b) + (c | 0)) & mask) >>> 0;
}
