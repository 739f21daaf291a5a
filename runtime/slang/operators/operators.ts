/** What each binary operator does with real numbers. */
import { imul } from '#builtins';
import { INTEGERS, LEFT, REALS, RIGHT, TRUTHS, type Loop } from '../arrays/blocks.ts';
import { divideByZero } from '../control/errors.ts';
import * as longs from '../values/longs.ts';
import { pow } from './power.ts';
import type { Raw } from '../values/values.ts';

/** An integer result is wrapped by the caller. */
export interface Operator {
  symbol: string;
  /** A comparison or a logical operator gives `Char_Type`; a power is never an integer. */
  kind: 'arithmetic' | 'comparison' | 'logical' | 'power';
  /** An operator on bits has none. */
  real?: (a: number, b: number) => number;
  /** For 32-bit integers, and for longs, where that differs from `real`. */
  integer?: (a: number, b: number) => number;
  long?: (a: Raw, b: Raw) => Raw;
  /** The same as `real` and `integer`. With a loop of its own an operator runs several times as fast. */
  reals?: Loop;
  integers?: Loop;
}

export const PLUS: Operator = {
  symbol: '+',
  kind: 'arithmetic',
  real: (a, b) => a + b,
  long: longs.addLongs,
  reals(count) {
    for (let at = 0; at < count; at++) REALS[at] = LEFT[at] + RIGHT[at];
    return REALS;
  },
  integers(count) {
    for (let at = 0; at < count; at++) INTEGERS[at] = LEFT[at] + RIGHT[at];
    return INTEGERS;
  },
};

export const MINUS: Operator = {
  symbol: '-',
  kind: 'arithmetic',
  real: (a, b) => a - b,
  long: longs.subtractLongs,
  reals(count) {
    for (let at = 0; at < count; at++) REALS[at] = LEFT[at] - RIGHT[at];
    return REALS;
  },
  integers(count) {
    for (let at = 0; at < count; at++) INTEGERS[at] = LEFT[at] - RIGHT[at];
    return INTEGERS;
  },
};

export const TIMES: Operator = {
  symbol: '*',
  kind: 'arithmetic',
  real: (a, b) => a * b,
  integer: imul,
  long: longs.multiplyLongs,
  reals(count) {
    for (let at = 0; at < count; at++) REALS[at] = LEFT[at] * RIGHT[at];
    return REALS;
  },
  integers(count) {
    for (let at = 0; at < count; at++) INTEGERS[at] = imul(LEFT[at], RIGHT[at]);
    return INTEGERS;
  },
};

export const OVER: Operator = {
  symbol: '/',
  kind: 'arithmetic',
  real: (a, b) => a / b,
  integer: (a, b) => (a / (b || divideByZero())) | 0,
  long: (a, b) => longs.divideLongs(a, b || divideByZero()),
  reals(count) {
    for (let at = 0; at < count; at++) REALS[at] = LEFT[at] / RIGHT[at];
    return REALS;
  },
  integers(count) {
    for (let at = 0; at < count; at++) {
      INTEGERS[at] = (LEFT[at] / (RIGHT[at] || divideByZero())) | 0;
    }
    return INTEGERS;
  },
};

/** The processor's integer division is far quicker than the remainder of doubles. */
function remainder(a: number, b: number): number {
  return (a | 0) === a && (b | 0) === b
    ? (a | 0) % (b | 0 || divideByZero())
    : a % (b || divideByZero());
}

export const MOD: Operator = {
  symbol: 'mod',
  kind: 'arithmetic',
  real: (a, b) => a % b,
  integer: remainder,
  long: (a, b) => longs.remainderOfLongs(a, b || divideByZero()),
  integers(count) {
    for (let at = 0; at < count; at++) INTEGERS[at] = remainder(LEFT[at], RIGHT[at]) | 0;
    return INTEGERS;
  },
};

export const POWER: Operator = {
  symbol: '^',
  kind: 'power',
  real: pow,
  reals(count) {
    for (let at = 0; at < count; at++) REALS[at] = pow(LEFT[at], RIGHT[at]);
    return REALS;
  },
};

export const BIT_AND: Operator = {
  symbol: '&',
  kind: 'arithmetic',
  integer: (a, b) => a & b,
  long: longs.andLongs,
  integers(count) {
    for (let at = 0; at < count; at++) INTEGERS[at] = LEFT[at] & RIGHT[at];
    return INTEGERS;
  },
};

export const BIT_OR: Operator = {
  symbol: '|',
  kind: 'arithmetic',
  integer: (a, b) => a | b,
  long: longs.orLongs,
};

export const XOR: Operator = {
  symbol: 'xor',
  kind: 'arithmetic',
  integer: (a, b) => a ^ b,
  long: longs.xorLongs,
};

export const SHIFT_LEFT: Operator = {
  symbol: 'shl',
  kind: 'arithmetic',
  integer: (a, b) => a << b,
  long: longs.shiftLongLeft,
};

export const SHIFT_RIGHT: Operator = {
  symbol: 'shr',
  kind: 'arithmetic',
  integer: (a, b) => (a < 0 ? a >> b : a >>> b),
  long: longs.shiftLongRight,
};

export const EQUAL: Operator = {
  symbol: '==',
  kind: 'comparison',
  real: (a, b) => +(a === b),
  reals(count) {
    for (let at = 0; at < count; at++) TRUTHS[at] = +(LEFT[at] === RIGHT[at]);
    return TRUTHS;
  },
};

export const UNEQUAL: Operator = {
  symbol: '!=',
  kind: 'comparison',
  real: (a, b) => +(a !== b),
  reals(count) {
    for (let at = 0; at < count; at++) TRUTHS[at] = +(LEFT[at] !== RIGHT[at]);
    return TRUTHS;
  },
};

export const LESS: Operator = {
  symbol: '<',
  kind: 'comparison',
  real: (a, b) => +(a < b),
  reals(count) {
    for (let at = 0; at < count; at++) TRUTHS[at] = +(LEFT[at] < RIGHT[at]);
    return TRUTHS;
  },
};

export const AT_MOST: Operator = {
  symbol: '<=',
  kind: 'comparison',
  real: (a, b) => +(a <= b),
  reals(count) {
    for (let at = 0; at < count; at++) TRUTHS[at] = +(LEFT[at] <= RIGHT[at]);
    return TRUTHS;
  },
};

export const GREATER: Operator = {
  symbol: '>',
  kind: 'comparison',
  real: (a, b) => +(a > b),
  reals(count) {
    for (let at = 0; at < count; at++) TRUTHS[at] = +(LEFT[at] > RIGHT[at]);
    return TRUTHS;
  },
};

export const AT_LEAST: Operator = {
  symbol: '>=',
  kind: 'comparison',
  real: (a, b) => +(a >= b),
  reals(count) {
    for (let at = 0; at < count; at++) TRUTHS[at] = +(LEFT[at] >= RIGHT[at]);
    return TRUTHS;
  },
};

export const AND: Operator = {
  symbol: 'and',
  kind: 'logical',
  real: (a, b) => +(a !== 0 && b !== 0),
  reals(count) {
    for (let at = 0; at < count; at++) TRUTHS[at] = +(LEFT[at] !== 0) & +(RIGHT[at] !== 0);
    return TRUTHS;
  },
};

export const OR: Operator = {
  symbol: 'or',
  kind: 'logical',
  real: (a, b) => +(a !== 0 || b !== 0),
  reals(count) {
    for (let at = 0; at < count; at++) TRUTHS[at] = +(LEFT[at] !== 0) | +(RIGHT[at] !== 0);
    return TRUTHS;
  },
};
