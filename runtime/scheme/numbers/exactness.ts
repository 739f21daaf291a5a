/** Exactness, the other properties of numbers, and rounding. */
import { trunc } from '#builtins';
import { fail, wrongType } from '../control/errors.ts';
import type { Value } from '../values.ts';
import { Complex, imaginaryOf, inexactComplex, realOf, rectangular } from './complex.ts';
import { divide, isOdd } from './division.ts';
import { Flonum } from './flonum.ts';
import { addIntegers, floorQuotientOfIntegers, isExactInteger, type Integer } from './integers.ts';
import { denominatorOf, numeratorOf, Ratio, rationalOfDouble, type Rational } from './ratios.ts';
import {
  add,
  checkNumber,
  checkReal,
  compareReals,
  isReal,
  multiply,
  negate,
  subtract,
  toDouble,
  type SchemeNumber,
} from './tower.ts';

export function isInteger(value: Value): boolean {
  return isExactInteger(value) || (value instanceof Flonum && value.flonum % 1 === 0);
}

export function isRational(value: Value): boolean {
  return value instanceof Flonum ? isFinite(value.flonum) : isReal(value);
}

export function isInexact(who: string, value: Value): boolean {
  return realOf(checkNumber(who, value)) instanceof Flonum;
}

function somePart(who: string, value: Value, holds: (part: number) => boolean): boolean {
  const z = value as SchemeNumber;
  return isInexact(who, z) && (holds(toDouble(realOf(z))) || holds(toDouble(imaginaryOf(z))));
}

export function isFiniteNumber(value: Value): boolean {
  return !somePart('finite?', value, (part) => !isFinite(part));
}

export function isInfiniteNumber(value: Value): boolean {
  return somePart('infinite?', value, (part) => Math.abs(part) === Infinity);
}

export function isNotANumber(value: Value): boolean {
  return somePart('nan?', value, isNaN);
}

export function inexact(value: Value): Flonum | Complex {
  const z = checkNumber('inexact', value);
  if (z instanceof Complex) return inexactComplex(toDouble(z.real), toDouble(z.imaginary));
  return z instanceof Flonum ? z : new Flonum(Number(z));
}

export function exact(value: Value): SchemeNumber {
  const z = checkNumber('exact', value);
  if (z instanceof Complex) return rectangular(exact(z.real), exact(z.imaginary));
  if (!(z instanceof Flonum)) return z;
  return isFinite(z.flonum) ? rationalOfDouble(z.flonum) : fail('exact: no exact number for', z);
}

export function absolute(value: Value): SchemeNumber {
  const real = checkReal('abs', value);
  if (real instanceof Flonum) return new Flonum(Math.abs(real.flonum));
  return compareReals(real, 0) < 0 ? negate(real) : real;
}

/** The larger (`sign` 1) or the smaller (-1). It is inexact if either is. */
export function extreme(who: string, sign: number, a: Value, b: Value): SchemeNumber {
  const x = checkReal(who, a);
  const y = checkReal(who, b);
  if (x instanceof Flonum || y instanceof Flonum) {
    return new Flonum((sign > 0 ? Math.max : Math.min)(toDouble(x), toDouble(y)));
  }
  return sign * compareReals(x, y) >= 0 ? x : y;
}

function rationalPart(who: string, part: (of: Rational) => Integer, value: Value): SchemeNumber {
  if (!isRational(value)) wrongType(who, 'a rational number', value);
  if (!(value instanceof Flonum)) return part(value as Rational);
  return new Flonum(Number(part(rationalOfDouble(value.flonum))));
}

export function numerator(value: Value): SchemeNumber {
  return rationalPart('numerator', numeratorOf, value);
}

export function denominator(value: Value): SchemeNumber {
  return rationalPart('denominator', denominatorOf, value);
}

/** Rounds a flonum with `ofDouble`; and a ratio down, or up if `roundsUp` says so. */
function rounding(
  who: string,
  value: Value,
  ofDouble: (value: number) => number,
  roundsUp: (value: Ratio, below: Integer) => boolean,
): Integer | Flonum {
  const real = checkReal(who, value);
  if (real instanceof Flonum) return new Flonum(ofDouble(real.flonum));
  if (!(real instanceof Ratio)) return real as Integer;
  const below = floorQuotientOfIntegers(real.numerator, real.denominator);
  return roundsUp(real, below) ? addIntegers(below, 1) : below;
}

export function floor(value: Value): Integer | Flonum {
  return rounding('floor', value, Math.floor, () => false);
}

export function ceiling(value: Value): Integer | Flonum {
  return rounding('ceiling', value, Math.ceil, () => true);
}

export function truncate(value: Value): Integer | Flonum {
  return rounding('truncate', value, trunc, (ratio) => ratio.numerator < 0);
}

/** Halves go to the even neighbour. */
export function roundDouble(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

export function round(value: Value): Integer | Flonum {
  return rounding('round', value, roundDouble, (ratio, below) => {
    const side = compareReals(multiply(subtract(ratio, below), 2), 1);
    return side > 0 || (side === 0 && isOdd('round', below));
  });
}

/** The simplest rational from `low` to `high`, both positive, by their continued fractions. */
function simplestBetween(low: SchemeNumber, high: SchemeNumber): SchemeNumber {
  const terms: SchemeNumber[] = [];
  while (!isExactInteger(low) && floor(low) === floor(high)) {
    const whole = floor(low);
    terms.push(whole);
    [low, high] = [divide(1, subtract(high, whole)), divide(1, subtract(low, whole))];
  }
  return terms.reduceRight((rest, term) => add(term, divide(1, rest)), ceiling(low));
}

export function rationalize(value: Value, tolerance: Value): SchemeNumber {
  const x = checkReal('rationalize', value);
  const y = absolute(checkReal('rationalize', tolerance));
  if (x instanceof Flonum || y instanceof Flonum) {
    if (isRational(x) && isRational(y)) return inexact(rationalize(exact(x), exact(y)));
    // Within an infinite tolerance, the simplest number is zero.
    return new Flonum(isRational(y) ? toDouble(x) : Math.abs(toDouble(x) / toDouble(y)));
  }
  const low = subtract(x, y);
  const high = add(x, y);
  if (compareReals(low, 0) > 0) return simplestBetween(low, high);
  return compareReals(high, 0) < 0 ? negate(simplestBetween(negate(high), negate(low))) : 0;
}
