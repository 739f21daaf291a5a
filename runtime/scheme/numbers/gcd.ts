import {
  absoluteInteger,
  big,
  bitLength,
  normalize,
  remainderOfIntegers,
  type Integer,
} from './integers.ts';

/** The leading bits that are simulated. With them, every product below stays exact in a double. */
const LEADING_BITS = 50;

/**
 * Lehmer's method (Knuth, TAOCP 4.5.2, algorithm L): runs Euclid's on the leading bits for as long
 * as its quotients are sure to be right, and then applies all those steps to the numbers at once.
 * `a` is at least `b`.
 */
function manySteps(a: bigint, b: bigint): [bigint, bigint] {
  const shift = big(bitLength(a) - LEADING_BITS);
  let x = Number(a >> shift);
  let y = Number(b >> shift);
  let [p, q, r, s] = [1, 0, 0, 1];
  while (y + r !== 0 && y + s !== 0) {
    const quotient = Math.floor((x + p) / (y + r));
    if (quotient !== Math.floor((x + q) / (y + s))) break;
    [p, q, r, s, x, y] = [r, s, p - quotient * r, q - quotient * s, y, x - quotient * y];
  }
  return q === 0 ? [b, a % b] : [big(p) * a + big(q) * b, big(r) * a + big(s) * b];
}

export function gcdOfIntegers(first: Integer, second: Integer): Integer {
  let a = absoluteInteger(first);
  let b = absoluteInteger(second);
  while (b !== 0) {
    if (typeof a === 'bigint' && typeof b === 'bigint' && a >= b) {
      const next = manySteps(a, b);
      a = normalize(next[0]);
      b = normalize(next[1]);
    } else {
      const remainder = remainderOfIntegers(a, b);
      a = b;
      b = remainder;
    }
  }
  return a;
}
