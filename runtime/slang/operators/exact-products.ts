/** Dekker's products, which give twice the precision of a double. */
import { hypot } from '#builtins';

const SPLITTER = 134217729;

/** The first 26 bits. The product of two such is exact. */
export const headOf = (x: number): number => SPLITTER * x - (SPLITTER * x - x);

/** What rounding took from `product`, which is `a * b`. */
export function productError(a: number, b: number, product: number): number {
  const aHigh = headOf(a);
  const bHigh = headOf(b);
  return (
    aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh)
  );
}

/** With one step of Newton's method, which makes the last digit right. The engine's own is slower too. */
export function hypotenuse(x: number, y: number): number {
  const larger = Math.max(x * x, y * y);
  const smaller = Math.min(x * x, y * y);
  if (!(larger > 1e-250 && larger < 1e250)) return hypot(x, y);
  const root = Math.sqrt(larger + smaller);
  const square = root * root;
  const errors =
    productError(x, x, x * x) + productError(y, y, y * y) - productError(root, root, square);
  return root + (larger - square + smaller + errors) / (2 * root);
}
