/**
 * Each operator tries small ints and doubles first, in few enough steps for an engine to inline.
 * They test `constructor`, since after `instanceof` V8 no longer removes a box that is made and dropped.
 */
import type { Operator } from '../core/datatype.ts';
import { scriptError } from './errors.ts';
import { Double, type Int } from './scalars.ts';
import { divideReals } from './types/doubles.ts';
import {
  calculate,
  combineBits,
  highBits,
  LARGEST_SMALL,
  lowBits,
  multiplyInts,
} from './types/integers.ts';
import { typeOf, type Value } from './values.ts';

const isInt = (value: Value): value is Int =>
  typeof value === 'number' || typeof value === 'bigint';

export function operate(operator: Operator, a: Value, b: Value): Value {
  if (isInt(a) && isInt(b)) return calculate(operator, a, b);
  const first = typeOf(a);
  const second = typeOf(b);
  const result = (first.id > second.id ? first : second).operate?.(operator, a, b);
  if (result !== undefined) return result;
  return scriptError(`${operator} operator is unset for types ${first.name} ${second.name}`);
}

export function add(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') {
    const sum = a + b;
    if (sum <= LARGEST_SMALL && sum >= -LARGEST_SMALL) return sum;
  } else if (a?.constructor === Double && b?.constructor === Double) {
    return new Double(a.value + b.value);
  }
  return operate('add', a, b);
}

export function sub(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') {
    const difference = a - b;
    if (difference <= LARGEST_SMALL && difference >= -LARGEST_SMALL) return difference;
  } else if (a?.constructor === Double && b?.constructor === Double) {
    return new Double(a.value - b.value);
  }
  return operate('sub', a, b);
}

/** Far enough from the ends of the small ints for any `step` of the two functions below. */
const ROOMY = 1e15;

/** `add` of a constant from 0 to a billion. It is so short that an engine always inlines it. */
export function plus(a: Value, step: number): Value {
  return typeof a === 'number' && a < ROOMY ? a + step : add(a, step);
}

export function minus(a: Value, step: number): Value {
  return typeof a === 'number' && a > -ROOMY ? a - step : sub(a, step);
}

export function mul(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') {
    // Adding zero turns -0 into 0.
    const product = a * b + 0;
    if (product <= LARGEST_SMALL && product >= -LARGEST_SMALL) return product;
  } else if (a?.constructor === Double && b?.constructor === Double) {
    return new Double(a.value * b.value);
  }
  return isInt(a) && isInt(b) ? multiplyInts(a, b) : operate('mul', a, b);
}

export function div(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number') {
    if (b > 0 && a >= 0) return a <= 0x7fffffff ? (a / b) | 0 : Math.floor(a / b);
  } else if (a?.constructor === Double && b?.constructor === Double) {
    return new Double(divideReals(a.value, b.value));
  }
  return operate('div', a, b);
}

/** An engine takes the remainder of doubles in a slow library call. */
const remainderOf = (a: number, b: number): number => a - Math.floor(a / b) * b;

/** A remainder by less than this still fits in a double with 16 more bits. */
const LARGEST_STEPWISE_DIVISOR = 0x1000000000;

function wideRemainder(a: Value, b: Value): Value {
  const isStepwise = typeof b === 'number' && b > 0 && b < LARGEST_STEPWISE_DIVISOR;
  if (!isStepwise || typeof a !== 'bigint' || highBits(a) < 0) return operate('mod', a, b);
  const low = lowBits(a);
  const upper = remainderOf(highBits(a) * 0x10000 + (low >>> 16), b);
  return remainderOf(upper * 0x10000 + (low & 0xffff), b);
}

export function mod(a: Value, b: Value): Value {
  if (typeof a === 'number' && typeof b === 'number' && b > 0 && a >= 0) {
    return a <= 0x7fffffff ? a % b : remainderOf(a, b);
  }
  return wideRemainder(a, b);
}

const isInt32 = (value: Value): value is number =>
  typeof value === 'number' && (value | 0) === value;

function wideBits(operator: Operator, a: Value, b: Value): Value {
  return isInt(a) && isInt(b) ? combineBits(operator, a, b) : operate(operator, a, b);
}

export function and(a: Value, b: Value): Value {
  return isInt32(a) && isInt32(b) ? a & b : wideBits('and', a, b);
}

export function or(a: Value, b: Value): Value {
  return isInt32(a) && isInt32(b) ? a | b : wideBits('or', a, b);
}

export function xor(a: Value, b: Value): Value {
  return isInt32(a) && isInt32(b) ? a ^ b : wideBits('xor', a, b);
}

/** `and` with a constant that has no more than the low 32 bits. */
export function masked(a: Value, mask: number): Value {
  return isInt(a) ? (lowBits(a) & mask) >>> 0 : operate('and', a, mask);
}
