/** Generic addition, subtraction, multiplication and comparison. */
import type { Cell } from '../../core/cell.ts';
import { wrongType } from '../control/errors.ts';
import type { Value } from '../values.ts';
import { Flonum } from './flonum.ts';
import {
  addIntegers,
  isExactInteger,
  multiplyIntegers,
  negateInteger,
  subtractIntegers,
  type Integer,
} from './integers.ts';

export type SchemeNumber = Integer | Flonum | Compound;

/**
 * A ratio or a complex number. Each brings its own arithmetic, which takes numbers of its level
 * or below, so a program that cannot make one does not link it.
 */
export abstract class Compound implements Cell {
  abstract readonly isReal: boolean;
  abstract print(): string;
  abstract eqv(other: unknown): boolean;
  abstract add(a: SchemeNumber, b: SchemeNumber): SchemeNumber;
  abstract multiply(a: SchemeNumber, b: SchemeNumber): SchemeNumber;
  abstract negate(): SchemeNumber;
  /** Negative, zero or positive; NaN where the two are unordered. */
  abstract compare(a: SchemeNumber, b: SchemeNumber): number;
  /** The nearest double. A complex number gives NaN, which sends compiled code to its slow path. */
  abstract valueOf(): number;
}

export function isNumber(value: unknown): value is SchemeNumber {
  return isExactInteger(value) || value instanceof Flonum || value instanceof Compound;
}

export function isReal(value: unknown): value is SchemeNumber {
  return value instanceof Compound ? value.isReal : isNumber(value);
}

export function checkNumber(who: string, value: Value): SchemeNumber {
  return isNumber(value) ? value : wrongType(who, 'a number', value);
}

export function checkReal(who: string, value: Value): SchemeNumber {
  return isReal(value) ? value : wrongType(who, 'a real number', value);
}

export function toDouble(real: SchemeNumber): number {
  return real instanceof Flonum ? real.flonum : Number(real);
}

/** The operand whose arithmetic serves both. */
function leader(who: string, a: Value, b: Value): Compound | undefined {
  if (a instanceof Compound && b instanceof Compound) return a.isReal ? b : a;
  checkNumber(who, a);
  checkNumber(who, b);
  return a instanceof Compound ? a : b instanceof Compound ? b : undefined;
}

/** The double of a fixnum or flonum; undefined for anything else. */
function quickDouble(value: Value): number | undefined {
  return typeof value === 'number' ? value : (value as Flonum).flonum;
}

export function add(a: Value, b: Value): SchemeNumber {
  if (isExactInteger(a) && isExactInteger(b)) return addIntegers(a, b);
  const x = quickDouble(a);
  const y = quickDouble(b);
  return x !== undefined && y !== undefined ? new Flonum(x + y) : addMixed('+', a, b);
}

function addMixed(who: string, a: Value, b: Value): SchemeNumber {
  return (
    leader(who, a, b)?.add(a as SchemeNumber, b as SchemeNumber) ??
    new Flonum(toDouble(a as SchemeNumber) + toDouble(b as SchemeNumber))
  );
}

export function subtract(a: Value, b: Value): SchemeNumber {
  if (isExactInteger(a) && isExactInteger(b)) return subtractIntegers(a, b);
  const x = quickDouble(a);
  const y = quickDouble(b);
  if (x !== undefined && y !== undefined) return new Flonum(x - y);
  return addMixed('-', checkNumber('-', a), negate(b));
}

export function multiply(a: Value, b: Value): SchemeNumber {
  if (isExactInteger(a) && isExactInteger(b)) return multiplyIntegers(a, b);
  const x = quickDouble(a);
  const y = quickDouble(b);
  return x !== undefined && y !== undefined ? new Flonum(x * y) : multiplyMixed(a, b);
}

function multiplyMixed(a: Value, b: Value): SchemeNumber {
  return (
    leader('*', a, b)?.multiply(a as SchemeNumber, b as SchemeNumber) ??
    new Flonum(toDouble(a as SchemeNumber) * toDouble(b as SchemeNumber))
  );
}

export function square(value: Value): SchemeNumber {
  return multiply(checkNumber('square', value), value);
}

export function negate(value: Value): SchemeNumber {
  const number = checkNumber('-', value);
  if (number instanceof Flonum) return new Flonum(-number.flonum);
  return number instanceof Compound ? number.negate() : negateInteger(number);
}

/** JavaScript compares bigints with doubles exactly, so comparisons stay transitive. */
function compare(who: string, a: Value, b: Value): number {
  if (isExactInteger(a) && isExactInteger(b)) return a === b ? 0 : a < b ? -1 : 1;
  const compound = leader(who, a, b);
  if (compound) {
    if (who !== '=' && !compound.isReal) checkReal(who, compound);
    return compound.compare(a as SchemeNumber, b as SchemeNumber);
  }
  const x = a instanceof Flonum ? a.flonum : (a as Integer);
  const y = b instanceof Flonum ? b.flonum : (b as Integer);
  return x < y ? -1 : x > y ? 1 : x >= y ? 0 : NaN;
}

export function compareReals(a: SchemeNumber, b: SchemeNumber): number {
  return compare('<', a, b);
}

export function isEqualNumber(a: Value, b: Value): boolean {
  const x = quickDouble(a);
  const y = quickDouble(b);
  return x !== undefined && y !== undefined ? x === y : compare('=', a, b) === 0;
}

export function isLess(a: Value, b: Value): boolean {
  const x = quickDouble(a);
  const y = quickDouble(b);
  return x !== undefined && y !== undefined ? x < y : compare('<', a, b) < 0;
}

export function isGreater(a: Value, b: Value): boolean {
  const x = quickDouble(a);
  const y = quickDouble(b);
  return x !== undefined && y !== undefined ? x > y : compare('>', a, b) > 0;
}

export function isAtMost(a: Value, b: Value): boolean {
  const x = quickDouble(a);
  const y = quickDouble(b);
  return x !== undefined && y !== undefined ? x <= y : compare('<=', a, b) <= 0;
}

export function isAtLeast(a: Value, b: Value): boolean {
  const x = quickDouble(a);
  const y = quickDouble(b);
  return x !== undefined && y !== undefined ? x >= y : compare('>=', a, b) >= 0;
}
