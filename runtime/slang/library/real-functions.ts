/** Functions of several real numbers, any of which may be an array. */
import { NdArray } from '../arrays/arrays.ts';
import { resultArray } from '../arrays/recycling.ts';
import { asArray, asDouble, coerceArray } from '../values/conversion.ts';
import { raise, TYPE_MISMATCH } from '../control/errors.ts';
import { hypotenuse } from '../operators/exact-products.ts';
import { big } from '../values/longs.ts';
import { COS, SIN } from '../operators/math-functions.ts';
import { elementTypeOf } from '../operators/operations.ts';
import { CHAR, DOUBLE, FLOAT, INT, type DataType } from '../values/types.ts';
import { unary } from '../operators/unary-operators.ts';
import { box, type Raw, type Value } from '../values/values.ts';

const doublesOf = (value: Value): Float64Array => {
  const array = asArray(value);
  return (array.element.storage ? array : coerceArray(array, DOUBLE)).numbers();
};

const realType = (a: Value, b = a): DataType =>
  elementTypeOf(a) === FLOAT && elementTypeOf(b) === FLOAT ? FLOAT : DOUBLE;

function pairwise(
  apply: (x: number, y: number) => number,
  a: Value,
  b: Value,
  type = realType(a, b),
): Value {
  const shaped = a instanceof NdArray ? a : b instanceof NdArray ? b : undefined;
  if (!shaped) return box(type, type.wrap(apply(asDouble(a), asDouble(b))));
  if (b instanceof NdArray && b.length !== shaped.length) {
    raise(TYPE_MISMATCH, 'Array sizes do not match');
  }
  const [xs, ys, xStep, yStep] = [
    doublesOf(a),
    doublesOf(b),
    +(a instanceof NdArray),
    +(b instanceof NdArray),
  ];
  const result = resultArray(type, shaped.dims);
  const into = result.numbers();
  for (let at = 0; at < into.length; at++) into[at] = apply(xs[at * xStep], ys[at * yStep]);
  return result;
}

const folding = (apply: (x: number, y: number) => number, first: Value, others: Value[]): Value =>
  others.reduce((all, next) => pairwise(apply, all, next), first);

export const smallestOf = (first: Value, others: Value[]): Value =>
  folding((x, y) => (y <= x || x !== x ? y : x), first, others);
export const largestOf = (first: Value, others: Value[]): Value =>
  folding((x, y) => (y >= x || x !== x ? y : x), first, others);
export const distanceBetween = (a: Value, b: Value): Value =>
  pairwise((x, y) => Math.abs(x - y), a, b);
export const arcTangent = (y: Value, x: Value): Value => pairwise(Math.atan2, y, x);
export const sineAndCosine = (angle: Value): Value[] => [unary(SIN, angle), unary(COS, angle)];

/** Scaled by a power of two, which loses nothing, so that the squares cannot overflow. */
function norm(numbers: Float64Array): number {
  let [largest, sum] = [0, 0];
  for (let at = 0; at < numbers.length; at++) largest = Math.max(largest, Math.abs(numbers[at]));
  const scale = largest > 1e100 ? 2 ** -600 : largest < 1e-100 ? 2 ** 600 : 1;
  for (let at = 0; at < numbers.length; at++) sum += numbers[at] * scale * (numbers[at] * scale);
  return Math.sqrt(sum) / scale;
}

export function lengthOfVector(first: Value, others: Value[]): Value {
  if (others.length > 0) return folding(hypotenuse, first, others);
  const type = realType(first);
  return box(type, type.wrap(norm(doublesOf(first))));
}

/** In steps, since the power itself may be out of range when the product is not. */
function scaleByTwos(x: number, twos: number): number {
  const third = Math.round(Math.max(-2200, Math.min(twos, 2200)) / 3);
  return x * 2 ** third * 2 ** third * 2 ** (Math.max(-2200, Math.min(twos, 2200)) - 2 * third);
}

function binaryExponent(x: number): number {
  if (x === 0 || !isFinite(x)) return 0;
  const guess = Math.round(Math.log(Math.abs(x)) / Math.LN2);
  return guess + +(Math.abs(scaleByTwos(x, -guess)) >= 1);
}

export function timesPowerOfTwo(x: Value, twos: Value): Value {
  coerceArray(asArray(twos), INT);
  return pairwise(scaleByTwos, x, twos, realType(x));
}

export function fractionAndExponent(value: Value): Value[] {
  return [
    pairwise((x) => scaleByTwos(x, -binaryExponent(x)), value, value),
    pairwise(binaryExponent, value, value, INT),
  ];
}

export function polynomial(coefficients: Value, value: Value, dividesByFactorials = 0): Value {
  const terms = doublesOf(coefficients);
  const evaluate = (x: number): number => {
    let sum = 0;
    for (let at = terms.length - 1; at >= 0; at--) {
      sum = terms[at] + (dividesByFactorials ? x / (at + 1) : x) * sum;
    }
    return sum;
  };
  return pairwise(evaluate, value, value);
}

const DEFAULT_RELATIVE = 0.01;
const DEFAULT_ABSOLUTE = 1e-6;

const tolerant =
  (holds: (areClose: boolean, x: number, y: number) => boolean) =>
  (
    a: Value,
    b: Value,
    relative?: number,
    absolute = relative === undefined ? DEFAULT_ABSOLUTE : 0,
  ): Value => {
    const areClose = (x: number, y: number): boolean =>
      Math.abs(x - y) <= absolute ||
      Math.abs(x - y) / Math.max(Math.abs(x), Math.abs(y)) <= (relative ?? DEFAULT_RELATIVE);
    return pairwise((x, y) => +holds(x === y || areClose(x, y), x, y), a, b, CHAR);
  };

export const areNearlyEqual = /* @__PURE__ */ tolerant((areClose) => areClose);
export const areClearlyUnequal = /* @__PURE__ */ tolerant((areClose) => !areClose);
export const isNearlyAtMost = /* @__PURE__ */ tolerant((areClose, x, y) => areClose || x < y);
export const isNearlyAtLeast = /* @__PURE__ */ tolerant((areClose, x, y) => areClose || x > y);

export const largestLong = (): Raw => big('9223372036854775807');
export const smallestLong = (): Raw => big('-9223372036854775808');
export const largestUnsignedLong = (): Raw => big('18446744073709551615');
