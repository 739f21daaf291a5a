/**
 * C's `pow`. JavaScript's differs for a base of 1 or -1, and V8's makes 9.999999999999999e-6 of `10^-5`.
 * So a whole power is worked out at twice the precision, by Dekker's products, and rounded once.
 */
import { productError } from './exact-products.ts';
import { fractionalPower } from './exponentials.ts';

const LARGEST_EXPONENT = 1024;

function wholePower(base: number, exponent: number): number {
  const count = Math.abs(exponent);
  let bit = 1;
  while (2 * bit <= count) bit *= 2;
  let high = base;
  let low = 0;
  while ((bit >>= 1) > 0) {
    const square = high * high;
    low = productError(high, high, square) + 2 * high * low;
    high = count & bit ? square * base : square;
    if (count & bit) low = productError(square, base, high) + low * base;
  }
  if (!(Math.abs(high) > 1e-290 && Math.abs(high) < 1e290)) return Math.pow(base, exponent);
  if (exponent > 0) return high + low;
  const inverse = 1 / high;
  const product = inverse * high;
  return inverse + inverse * (1 - product - productError(inverse, high, product) - inverse * low);
}

export function pow(a: number, b: number): number {
  if (b === 2) return a * a;
  if ((b | 0) === b && b !== 0 && Math.abs(b) <= LARGEST_EXPONENT) return wholePower(a, b);
  return a === 1 || (a === -1 && Math.abs(b) === Infinity) ? 1 : fractionalPower(a, b);
}
