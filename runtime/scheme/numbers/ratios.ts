import { Flonum } from './flonum.ts';
import { gcdOfIntegers } from './gcd.ts';
import {
  absoluteInteger,
  addIntegers,
  big,
  bitLength,
  isFixnumRange,
  multiplyIntegers,
  negateInteger,
  quotientOfIntegers,
  remainderOfIntegers,
  shiftInteger,
  type Integer,
} from './integers.ts';
import { Compound, toDouble, type SchemeNumber } from './tower.ts';

export type Rational = Integer | Ratio;

export const numeratorOf = (value: Rational): Integer =>
  value instanceof Ratio ? value.numerator : value;
export const denominatorOf = (value: Rational): Integer =>
  value instanceof Ratio ? value.denominator : 1;

/** From parts that are already in lowest terms, with the sign on top. */
export function reducedRatio(numerator: Integer, denominator: Integer): Rational {
  return denominator === 1 ? numerator : new Ratio(numerator, denominator);
}

/** The denominator is not zero. */
export function ratio(numerator: Integer, denominator: Integer): Rational {
  const common = gcdOfIntegers(numerator, denominator);
  const divisor = denominator < 0 ? negateInteger(common) : common;
  return reducedRatio(
    quotientOfIntegers(numerator, divisor),
    quotientOfIntegers(denominator, divisor),
  );
}

/** The exact value of a finite double. */
export function rationalOfDouble(value: number): Rational {
  if (Math.floor(value) === value && isFixnumRange(value)) return value + 0;
  let exponent = 0;
  for (; Math.floor(value) !== value; exponent++) value *= 2;
  return reducedRatio(isFixnumRange(value) ? value + 0 : big(value), shiftInteger(1, exponent));
}

const SIGNIFICAND_BITS = 53;
const SMALLEST_EXPONENT = -1074;

/** Rounds once, to even, even where the parts are too large for doubles or the result is tiny. */
function nearestDouble(numerator: Integer, denominator: Integer): number {
  if (typeof numerator === 'number' && typeof denominator === 'number') {
    return numerator / denominator;
  }
  const magnitude = absoluteInteger(numerator);
  const scale = bitLength(magnitude) - bitLength(denominator) - SIGNIFICAND_BITS;
  for (let exponent = Math.max(scale, SMALLEST_EXPONENT); ; exponent++) {
    const top = shiftInteger(magnitude, Math.max(0, -exponent));
    const bottom = shiftInteger(denominator, Math.max(0, exponent));
    const digits = quotientOfIntegers(top, bottom);
    if (typeof digits !== 'number') continue;
    const twice = multiplyIntegers(remainderOfIntegers(top, bottom), 2);
    const rounded = twice > bottom || (twice === bottom && digits % 2 === 1) ? digits + 1 : digits;
    const half = exponent >> 1;
    return (numerator < 0 ? -rounded : rounded) * Math.pow(2, half) * Math.pow(2, exponent - half);
  }
}

/** In lowest terms, with a denominator above 1. The arithmetic is from Knuth, TAOCP 4.5.1. */
export class Ratio extends Compound {
  readonly isReal = true;

  constructor(
    readonly numerator: Integer,
    readonly denominator: Integer,
  ) {
    super();
  }

  print(): string {
    return this.numerator + '/' + this.denominator;
  }

  eqv(other: unknown): boolean {
    return (
      other instanceof Ratio &&
      this.numerator === other.numerator &&
      this.denominator === other.denominator
    );
  }

  add(a: SchemeNumber, b: SchemeNumber): SchemeNumber {
    if (a instanceof Flonum || b instanceof Flonum) return new Flonum(toDouble(a) + toDouble(b));
    const left = denominatorOf(a as Rational);
    const right = denominatorOf(b as Rational);
    const common = gcdOfIntegers(left, right);
    const leftOnly = quotientOfIntegers(left, common);
    const sum = addIntegers(
      multiplyIntegers(numeratorOf(a as Rational), quotientOfIntegers(right, common)),
      multiplyIntegers(numeratorOf(b as Rational), leftOnly),
    );
    const shared = gcdOfIntegers(sum, common);
    return reducedRatio(
      quotientOfIntegers(sum, shared),
      multiplyIntegers(leftOnly, quotientOfIntegers(right, shared)),
    );
  }

  multiply(a: SchemeNumber, b: SchemeNumber): SchemeNumber {
    if (a instanceof Flonum || b instanceof Flonum) return new Flonum(toDouble(a) * toDouble(b));
    return multiplyRationals(a as Rational, b as Rational);
  }

  negate(): Ratio {
    return new Ratio(negateInteger(this.numerator), this.denominator);
  }

  compare(a: SchemeNumber, b: SchemeNumber): number {
    if (a instanceof Flonum) return -this.compare(b, a);
    if (b instanceof Flonum) {
      // Rounding keeps order, so only doubles that are equal leave the question open.
      const difference = toDouble(a) - b.flonum;
      if (!isFinite(b.flonum)) return -b.flonum;
      if (difference !== 0) return difference;
      b = rationalOfDouble(b.flonum);
    }
    const left = multiplyIntegers(numeratorOf(a as Rational), denominatorOf(b as Rational));
    const right = multiplyIntegers(numeratorOf(b as Rational), denominatorOf(a as Rational));
    return left < right ? -1 : left > right ? 1 : 0;
  }

  valueOf(): number {
    return nearestDouble(this.numerator, this.denominator);
  }
}

export function multiplyRationals(a: Rational, b: Rational): Rational {
  const left = gcdOfIntegers(numeratorOf(a), denominatorOf(b));
  const right = gcdOfIntegers(numeratorOf(b), denominatorOf(a));
  return reducedRatio(
    multiplyIntegers(
      quotientOfIntegers(numeratorOf(a), left),
      quotientOfIntegers(numeratorOf(b), right),
    ),
    multiplyIntegers(
      quotientOfIntegers(denominatorOf(a), right),
      quotientOfIntegers(denominatorOf(b), left),
    ),
  );
}
