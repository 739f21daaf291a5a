import { fail, wrongType } from '../control/errors.ts';
import { Values } from '../control/procedures.ts';
import type { Value } from '../values.ts';
import { Complex, imaginaryOf, inexactComplex, realOf, rectangular } from './complex.ts';
import { Flonum } from './flonum.ts';
import { gcdOfIntegers } from './gcd.ts';
import {
  absoluteInteger,
  big,
  floorQuotientOfIntegers,
  isExactInteger,
  isFixnumRange,
  moduloOfIntegers,
  multiplyIntegers,
  negateInteger,
  quotientOfIntegers,
  remainderOfIntegers,
  type Integer,
} from './integers.ts';
import {
  denominatorOf,
  multiplyRationals,
  numeratorOf,
  ratio,
  reducedRatio,
  type Rational,
} from './ratios.ts';
import { rootAndRest } from './square-root.ts';
import { add, checkNumber, multiply, negate, toDouble, type SchemeNumber } from './tower.ts';

function divisionByZero(who: string): never {
  return fail(`${who}: division by zero`);
}

function divideByComplex(a: SchemeNumber, { real, imaginary }: Complex): SchemeNumber {
  if (!(real instanceof Flonum)) {
    const norm = add(multiply(real, real), multiply(imaginary, imaginary));
    return divide(multiply(a, new Complex(real, negate(imaginary))), norm);
  }
  // Smith's method scales by the larger part, so that nothing overflows on the way.
  const p = toDouble(realOf(a));
  const q = toDouble(imaginaryOf(a));
  const r = real.flonum;
  const s = toDouble(imaginary);
  if (Math.abs(r) >= Math.abs(s)) {
    const scale = r + s * (s / r);
    return inexactComplex((p + q * (s / r)) / scale, (q - p * (s / r)) / scale);
  }
  const scale = s + r * (r / s);
  return inexactComplex((p * (r / s) + q) / scale, (q * (r / s) - p) / scale);
}

export function divide(dividend: Value, divisor: Value): SchemeNumber {
  // A quotient of fixnums that is not whole never rounds to a whole number.
  if (
    typeof dividend === 'number' &&
    typeof divisor === 'number' &&
    (dividend / divisor) % 1 === 0
  ) {
    return dividend / divisor + 0;
  }
  const a = checkNumber('/', dividend);
  const b = checkNumber('/', divisor);
  if (b === 0) divisionByZero('/');
  if (isExactInteger(a) && isExactInteger(b)) return ratio(a, b);
  if (b instanceof Complex) return divideByComplex(a, b);
  if (a instanceof Complex) return rectangular(divide(a.real, b), divide(a.imaginary, b));
  if (a instanceof Flonum || b instanceof Flonum) return new Flonum(toDouble(a) / toDouble(b));
  const top = numeratorOf(b as Rational);
  const bottom = denominatorOf(b as Rational);
  const reciprocal = reducedRatio(top < 0 ? negateInteger(bottom) : bottom, absoluteInteger(top));
  return multiplyRationals(a as Rational, reciprocal);
}

/** The exact value of an integer, exact or not. */
function integerValue(who: string, value: Value): Integer {
  if (isExactInteger(value)) return value;
  if (!(value instanceof Flonum) || value.flonum % 1 !== 0) wrongType(who, 'an integer', value);
  return isFixnumRange(value.flonum) ? value.flonum + 0 : big(value.flonum);
}

type IntegerOperation = (a: Integer, b: Integer) => Integer;

function onIntegers(who: string, operate: IntegerOperation, a: Value, b: Value): Integer | Flonum {
  const result = operate(integerValue(who, a), integerValue(who, b));
  return a instanceof Flonum || b instanceof Flonum ? new Flonum(Number(result)) : result;
}

function dividing(who: string, operate: IntegerOperation, a: Value, b: Value): Integer | Flonum {
  integerValue(who, a);
  if (integerValue(who, b) === 0) divisionByZero(who);
  return onIntegers(who, operate, a, b);
}

export function quotient(who: string, a: Value, b: Value): Integer | Flonum {
  if (isExactInteger(a) && isExactInteger(b) && b !== 0) return quotientOfIntegers(a, b);
  return dividing(who, quotientOfIntegers, a, b);
}

export function remainder(who: string, a: Value, b: Value): Integer | Flonum {
  if (isExactInteger(a) && isExactInteger(b) && b !== 0) return remainderOfIntegers(a, b);
  return dividing(who, remainderOfIntegers, a, b);
}

export function modulo(who: string, a: Value, b: Value): Integer | Flonum {
  if (isExactInteger(a) && isExactInteger(b) && b !== 0) return moduloOfIntegers(a, b);
  return dividing(who, moduloOfIntegers, a, b);
}

export function floorQuotient(who: string, a: Value, b: Value): Integer | Flonum {
  return dividing(who, floorQuotientOfIntegers, a, b);
}

export function gcd(a: Value, b: Value): Integer | Flonum {
  if (isExactInteger(a) && isExactInteger(b)) return gcdOfIntegers(a, b);
  return onIntegers('gcd', gcdOfIntegers, a, b);
}

function lcmOfIntegers(a: Integer, b: Integer): Integer {
  if (a === 0 || b === 0) return 0;
  return absoluteInteger(multiplyIntegers(quotientOfIntegers(a, gcdOfIntegers(a, b)), b));
}

export function lcm(a: Value, b: Value): Integer | Flonum {
  return onIntegers('lcm', lcmOfIntegers, a, b);
}

export function isOdd(who: string, value: Value): boolean {
  const integer = integerValue(who, value);
  return typeof integer === 'number' ? (integer & 1) !== 0 : Number(integer & big(1)) !== 0;
}

export function exactIntegerSquareRoot(value: Value): Values {
  if (!isExactInteger(value) || value < 0) {
    wrongType('exact-integer-sqrt', 'an exact integer that is not negative', value);
  }
  return new Values(rootAndRest(value));
}
