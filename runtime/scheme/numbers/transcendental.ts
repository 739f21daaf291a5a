/** Roots, powers, logarithms and trigonometry, with the branch cuts of R7RS. */
import { cosh, hypot, sinh } from '#builtins';
import { fail } from '../control/errors.ts';
import type { Value } from '../values.ts';
import { Complex, imaginaryOf, inexactComplex, realOf, rectangular } from './complex.ts';
import { divide } from './division.ts';
import { absolute, isInexact } from './exactness.ts';
import { Flonum } from './flonum.ts';
import {
  absoluteInteger,
  bitLength,
  isExactInteger,
  multiplyIntegers,
  powerOfInteger,
  quotientOfIntegers,
  remainderOfIntegers,
  shiftInteger,
  type Integer,
} from './integers.ts';
import { denominatorOf, numeratorOf, reducedRatio, type Rational } from './ratios.ts';
import { rootAndRest } from './square-root.ts';
import {
  add,
  checkNumber,
  checkReal,
  compareReals,
  multiply,
  negate,
  subtract,
  toDouble,
  type SchemeNumber,
} from './tower.ts';

const x = (z: SchemeNumber): number => toDouble(realOf(z));
const y = (z: SchemeNumber): number => toDouble(imaginaryOf(z));
const timesI = (z: SchemeNumber): Complex => inexactComplex(-y(z), x(z));
const overI = (z: SchemeNumber): Complex => inexactComplex(y(z), -x(z));

export function magnitude(value: Value): SchemeNumber {
  const z = checkNumber('magnitude', value);
  if (!(z instanceof Complex)) return absolute(z);
  if (z.real instanceof Flonum) return new Flonum(hypot(x(z), y(z)));
  return sqrt(add(multiply(z.real, z.real), multiply(z.imaginary, z.imaginary)));
}

export function angle(value: Value): SchemeNumber {
  const z = checkNumber('angle', value);
  if (z instanceof Complex || z instanceof Flonum) return new Flonum(Math.atan2(y(z), x(z)));
  return compareReals(z, 0) < 0 ? new Flonum(Math.PI) : 0;
}

function exactRoot(value: Integer): Integer | undefined {
  const [root, rest] = rootAndRest(value);
  return rest === 0 ? root : undefined;
}

/** Of a rational that is not negative. It is exact when it can be. */
function rootOfRational(value: Rational): SchemeNumber {
  const top = exactRoot(numeratorOf(value));
  const bottom = top === undefined ? undefined : exactRoot(denominatorOf(value));
  if (top !== undefined && bottom !== undefined) return reducedRatio(top, bottom);
  const root = Math.sqrt(Number(value));
  if (root > 0 && root < Infinity) return new Flonum(root);
  const [scaled] = rootAndRest(multiplyIntegers(numeratorOf(value), denominatorOf(value)));
  return new Flonum(toDouble(divide(scaled, denominatorOf(value))));
}

function rootOfComplex(z: Complex): SchemeNumber {
  const radius = magnitude(z);
  if (!(radius instanceof Flonum)) {
    const real = sqrt(divide(add(radius, z.real), 2));
    if (!(real instanceof Flonum)) return rectangular(real, divide(z.imaginary, multiply(real, 2)));
  }
  const larger = Math.sqrt((toDouble(radius) + Math.abs(x(z))) / 2);
  if (larger === 0) return inexactComplex(0, 0);
  if (x(z) >= 0) return inexactComplex(larger, y(z) / (2 * larger));
  return inexactComplex(Math.abs(y(z)) / (2 * larger), y(z) < 0 ? -larger : larger);
}

export function sqrt(value: Value): SchemeNumber {
  if (typeof value === 'number' && value >= 0) {
    const root = Math.sqrt(value);
    return root === Math.floor(root) && root * root === value ? root : new Flonum(root);
  }
  const z = checkNumber('sqrt', value);
  if (z instanceof Complex) return rootOfComplex(z);
  if (compareReals(z, 0) < 0) return rectangular(0, sqrt(negate(z)));
  return z instanceof Flonum ? new Flonum(Math.sqrt(z.flonum)) : rootOfRational(z as Rational);
}

export function exp(value: Value): SchemeNumber {
  const z = checkNumber('exp', value);
  const size = Math.exp(x(z));
  if (!(z instanceof Complex)) return new Flonum(size);
  return inexactComplex(size * Math.cos(y(z)), size * Math.sin(y(z)));
}

/** Works on integers that are too large for a double. */
function logOfInteger(value: Integer): number {
  const excess = Math.max(0, bitLength(value) - 1000);
  return Math.log(Number(shiftInteger(value, -excess))) + excess * Math.LN2;
}

export function log(value: Value, base?: Value): SchemeNumber {
  const z = checkNumber('log', value);
  if (base !== undefined) return divide(log(z), log(base));
  if (z instanceof Complex || compareReals(z, 0) < 0) {
    return inexactComplex(x(log(magnitude(z))), toDouble(angle(z)));
  }
  const near = Math.log(toDouble(z));
  if (z instanceof Flonum || isFinite(near)) return new Flonum(near);
  const rational = z as Rational;
  return new Flonum(logOfInteger(numeratorOf(rational)) - logOfInteger(denominatorOf(rational)));
}

export function sin(value: Value): SchemeNumber {
  const z = checkNumber('sin', value);
  if (!(z instanceof Complex)) return new Flonum(Math.sin(x(z)));
  return inexactComplex(Math.sin(x(z)) * cosh(y(z)), Math.cos(x(z)) * sinh(y(z)));
}

export function cos(value: Value): SchemeNumber {
  const z = checkNumber('cos', value);
  if (!(z instanceof Complex)) return new Flonum(Math.cos(x(z)));
  return inexactComplex(Math.cos(x(z)) * cosh(y(z)), -Math.sin(x(z)) * sinh(y(z)));
}

export function tan(value: Value): SchemeNumber {
  const z = checkNumber('tan', value);
  return z instanceof Complex ? divide(sin(z), cos(z)) : new Flonum(Math.tan(x(z)));
}

const isBeyondOne = (z: SchemeNumber): boolean => z instanceof Complex || Math.abs(x(z)) > 1;

export function asin(value: Value): SchemeNumber {
  const z = checkNumber('asin', value);
  if (!isBeyondOne(z)) return new Flonum(Math.asin(x(z)));
  return overI(log(add(timesI(z), sqrt(subtract(1, multiply(z, z))))));
}

export function acos(value: Value): SchemeNumber {
  const z = checkNumber('acos', value);
  return isBeyondOne(z) ? subtract(new Flonum(Math.PI / 2), asin(z)) : new Flonum(Math.acos(x(z)));
}

export function atan(value: Value, across?: Value): SchemeNumber {
  if (across !== undefined) {
    return new Flonum(Math.atan2(x(checkReal('atan', value)), x(checkReal('atan', across))));
  }
  const z = checkNumber('atan', value);
  if (!(z instanceof Complex)) return new Flonum(Math.atan(x(z)));
  return divide(overI(subtract(log(add(1, timesI(z))), log(subtract(1, timesI(z))))), 2);
}

function powerBySquaring(base: SchemeNumber, exponent: Integer): SchemeNumber {
  if (!(base instanceof Complex)) {
    return reducedRatio(
      powerOfInteger(numeratorOf(base as Rational), exponent),
      powerOfInteger(denominatorOf(base as Rational), exponent),
    );
  }
  const isExact = !isInexact('expt', base);
  const isUnit = base.real === 0 && (base.imaginary === 1 || base.imaginary === -1);
  // The parts grow by at least half a bit for each power, and no engine holds 2^30 bits.
  if (isExact && !isUnit && exponent >= 0x80000000) fail('expt: the result is too large');
  let result: SchemeNumber = isExact ? 1 : new Flonum(1);
  for (let square: SchemeNumber = base; exponent !== 0;) {
    if (remainderOfIntegers(exponent, 2) !== 0) result = multiply(result, square);
    exponent = quotientOfIntegers(exponent, 2);
    if (exponent !== 0) square = multiply(square, square);
  }
  return result;
}

export function expt(first: Value, second: Value): SchemeNumber {
  if (isExactInteger(first) && typeof second === 'number' && second >= 0) {
    return powerOfInteger(first, second);
  }
  const base = checkNumber('expt', first);
  const exponent = checkNumber('expt', second);
  if (isExactInteger(exponent) && !(base instanceof Flonum)) {
    if (base === 0 && exponent < 0) fail('expt: division by zero');
    const power = powerBySquaring(base, absoluteInteger(exponent));
    return exponent < 0 ? divide(1, power) : power;
  }
  if (!(base instanceof Complex || exponent instanceof Complex)) {
    if (x(base) === 1) return new Flonum(1);
    const isReal = !(x(base) < 0) || !(Math.abs(x(exponent) % 1) > 0);
    if (isReal) return new Flonum(Math.pow(x(base), x(exponent)));
  }
  if (x(base) === 0 && y(base) === 0 && x(exponent) > 0) return new Flonum(0);
  return exp(multiply(exponent, log(base)));
}
