import { big, bitLength, normalize, type Integer } from './integers.ts';

/** A double's root of a number with so many bits is less than one from the true root. */
const MOST_BITS_IN_DOUBLE = 100;

/**
 * Within one of the root of `value`, which has `bits` binary digits. The root of the leading half is
 * right to a quarter of the digits, and a step of Newton's method doubles that. The digits that
 * cannot change the quotient are left out of the division.
 */
function nearRoot(value: bigint, bits: number): bigint {
  if (bits <= MOST_BITS_IN_DOUBLE) return big(Math.round(Math.sqrt(Number(value))));
  const shift = (bits >> 2) - 2;
  const leading = nearRoot(value >> big(2 * shift), bits - 2 * shift);
  return (leading << big(shift - 1)) + (value >> big(shift + 1)) / leading;
}

/** The largest integer whose square is at most `value`, and how much less that square is. */
export function rootAndRest(value: Integer): [root: Integer, rest: Integer] {
  if (typeof value === 'number') {
    let root = Math.floor(Math.sqrt(value));
    if (root * root > value) root--;
    return [root, value - root * root];
  }
  const one = big(1);
  let root = nearRoot(value, bitLength(value));
  let rest = value - root * root;
  for (; rest < 0; root -= one) rest += root + root - one;
  for (; rest > root + root; root += one) rest -= root + root + one;
  return [normalize(root), normalize(rest)];
}
