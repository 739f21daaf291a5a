/**
 * What compiled code calls for an operator when it does not know the operands' types. Each deals with
 * bare numbers itself, and is small enough for the engine to inline.
 */
import { checkAllocation } from '#limits';
import { imul } from '#builtins';
import { isTrue } from '../values/conversion.ts';
import { operate } from './operations.ts';
import {
  AT_LEAST,
  AT_MOST,
  EQUAL,
  GREATER,
  LESS,
  MINUS,
  MOD,
  OVER,
  PLUS,
  TIMES,
  UNEQUAL,
  type Operator,
} from './operators.ts';
import { CHAR, DataType, DOUBLE, INT } from '../values/types.ts';
import { boxBoolean, boxDouble, isInt, Scalar, unbox, type Value } from '../values/values.ts';

/** The number in a double, or in an integer that C would make an `int`. */
function plainNumber(value: Value): number | undefined {
  if (typeof value === 'number') return value;
  const isPlain = value instanceof Scalar && (value.type === DOUBLE || value.type.rank < INT.rank);
  return isPlain ? (value.value as number) : undefined;
}

const isDouble = (value: Value): boolean =>
  value instanceof Scalar ? value.type === DOUBLE : !isInt(value);

/** The next most common operands are whole doubles and characters. */
export function binary(operator: Operator, a: Value, b: Value, spare?: number): Value {
  const x = plainNumber(a);
  const y = plainNumber(b);
  if (x === undefined || y === undefined) return operate(operator, a, b, spare);
  const { kind, real, integer } = operator;
  if (kind === 'comparison' || kind === 'logical') return boxBoolean(real!(x, y) === 1);
  if (kind !== 'power' && !isDouble(a) && !isDouble(b)) return (integer ?? real!)(x, y) | 0;
  return real ? boxDouble(real(x, y)) : operate(operator, a, b);
}

const isWhole = (value: Value): boolean => value instanceof Scalar && value.type === DOUBLE;

/** Of two that are not both bare numbers: whether one is a whole double, and the other is that or bare. */
function areReal(a: Value, b: Value): boolean {
  return (typeof a === 'number' || isWhole(a)) && (typeof b === 'number' || isWhole(b));
}

const realOf = unbox as (value: Value) => number;

export function add(a: Value, b: Value, spare?: number): Value {
  if (typeof a === 'number' && typeof b === 'number') {
    return (a | 0) === a && (b | 0) === b ? (a + b) | 0 : boxDouble(a + b);
  }
  if (typeof a === 'string' && typeof b === 'string') {
    checkAllocation(a.length + b.length);
    return a + b;
  }
  return areReal(a, b) ? boxDouble(realOf(a) + realOf(b)) : binary(PLUS, a, b, spare);
}

export function subtract(a: Value, b: Value, spare?: number): Value {
  if (typeof a !== 'number' || typeof b !== 'number') {
    return areReal(a, b) ? boxDouble(realOf(a) - realOf(b)) : binary(MINUS, a, b, spare);
  }
  return (a | 0) === a && (b | 0) === b ? (a - b) | 0 : boxDouble(a - b);
}

export function multiply(a: Value, b: Value, spare?: number): Value {
  if (typeof a !== 'number' || typeof b !== 'number') {
    return areReal(a, b) ? boxDouble(realOf(a) * realOf(b)) : binary(TIMES, a, b, spare);
  }
  return (a | 0) === a && (b | 0) === b ? imul(a, b) : boxDouble(a * b);
}

export function divide(a: Value, b: Value, spare?: number): Value {
  if (typeof a !== 'number' || typeof b !== 'number' || b === 0) return binary(OVER, a, b, spare);
  return (a | 0) === a && (b | 0) === b ? (a / b) | 0 : boxDouble(a / b);
}

export function modulo(a: Value, b: Value, spare?: number): Value {
  return isInt(a) && isInt(b) && b !== 0 ? (a % b) | 0 : binary(MOD, a, b, spare);
}

/** `x++` and `x--`, which keep the type of a small integer. */
export function increment(value: Value, amount: 1 | -1): Value {
  if (!(value instanceof Scalar) || value.type.rank >= INT.rank) return add(value, amount);
  return new Scalar(value.type, value.type.wrap((value.value as number) + amount));
}

// Comparisons in a test.

function holds(operator: Operator, a: Value, b: Value): boolean {
  if (a instanceof DataType && b instanceof DataType) {
    if (operator === EQUAL || operator === UNEQUAL) return (a === b) === (operator === EQUAL);
  }
  const result = binary(operator, a, b);
  return result instanceof Scalar && result.type === CHAR ? result.value !== 0 : isTrue(result);
}

const areAlike = (a: Value, b: Value): boolean =>
  typeof a === 'number' ? typeof b === 'number' : typeof a === 'string' && typeof b === 'string';

export function isEqual(a: Value, b: Value): boolean {
  return areAlike(a, b) ? a === b : holds(EQUAL, a, b);
}

export function isUnequal(a: Value, b: Value): boolean {
  return areAlike(a, b) ? a !== b : holds(UNEQUAL, a, b);
}

export function isLess(a: Value, b: Value): boolean {
  return typeof a === 'number' && typeof b === 'number' ? a < b : holds(LESS, a, b);
}

export function isAtMost(a: Value, b: Value): boolean {
  return typeof a === 'number' && typeof b === 'number' ? a <= b : holds(AT_MOST, a, b);
}

export function isGreater(a: Value, b: Value): boolean {
  return typeof a === 'number' && typeof b === 'number' ? a > b : holds(GREATER, a, b);
}

export function isAtLeast(a: Value, b: Value): boolean {
  return typeof a === 'number' && typeof b === 'number' ? a >= b : holds(AT_LEAST, a, b);
}
