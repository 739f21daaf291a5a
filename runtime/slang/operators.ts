/** What each binary operator does with real numbers. */
import { imul } from '#builtins';
import { divideByZero } from './errors.ts';
import * as longs from './longs.ts';
import { pow } from './power.ts';
import type { Raw } from './values.ts';

/** Every type but the longs is exact as a double, so one loop serves them all, a block at a time. */
export type Loop = (out: Float64Array, a: Float64Array, b: Float64Array, count: number) => void;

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
  reals(out, a, b, count) {
    for (let at = 0; at < count; at++) out[at] = a[at] + b[at];
  },
};

export const MINUS: Operator = {
  symbol: '-',
  kind: 'arithmetic',
  real: (a, b) => a - b,
  long: longs.subtractLongs,
  reals(out, a, b, count) {
    for (let at = 0; at < count; at++) out[at] = a[at] - b[at];
  },
};

export const TIMES: Operator = {
  symbol: '*',
  kind: 'arithmetic',
  real: (a, b) => a * b,
  integer: imul,
  long: longs.multiplyLongs,
  reals(out, a, b, count) {
    for (let at = 0; at < count; at++) out[at] = a[at] * b[at];
  },
  integers(out, a, b, count) {
    for (let at = 0; at < count; at++) out[at] = imul(a[at], b[at]);
  },
};

export const OVER: Operator = {
  symbol: '/',
  kind: 'arithmetic',
  real: (a, b) => a / b,
  integer: (a, b) => (a / (b || divideByZero())) | 0,
  long: (a, b) => longs.divideLongs(a, b || divideByZero()),
  reals(out, a, b, count) {
    for (let at = 0; at < count; at++) out[at] = a[at] / b[at];
  },
  integers(out, a, b, count) {
    for (let at = 0; at < count; at++) out[at] = (a[at] / (b[at] || divideByZero())) | 0;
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
  integers(out, a, b, count) {
    for (let at = 0; at < count; at++) out[at] = remainder(a[at], b[at]) | 0;
  },
};

export const POWER: Operator = {
  symbol: '^',
  kind: 'power',
  real: pow,
  reals(out, a, b, count) {
    for (let at = 0; at < count; at++) out[at] = pow(a[at], b[at]);
  },
};

export const BIT_AND: Operator = {
  symbol: '&',
  kind: 'arithmetic',
  integer: (a, b) => a & b,
  long: longs.andLongs,
  integers(out, a, b, count) {
    for (let at = 0; at < count; at++) out[at] = a[at] & b[at];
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
  reals(out, a, b, count) {
    for (let at = 0; at < count; at++) out[at] = +(a[at] === b[at]);
  },
};

export const UNEQUAL: Operator = {
  symbol: '!=',
  kind: 'comparison',
  real: (a, b) => +(a !== b),
  reals(out, a, b, count) {
    for (let at = 0; at < count; at++) out[at] = +(a[at] !== b[at]);
  },
};

const lessLoop: Loop = (out, a, b, count) => {
  for (let at = 0; at < count; at++) out[at] = +(a[at] < b[at]);
};

const atMostLoop: Loop = (out, a, b, count) => {
  for (let at = 0; at < count; at++) out[at] = +(a[at] <= b[at]);
};

export const LESS: Operator = {
  symbol: '<',
  kind: 'comparison',
  real: (a, b) => +(a < b),
  reals: lessLoop,
};

export const AT_MOST: Operator = {
  symbol: '<=',
  kind: 'comparison',
  real: (a, b) => +(a <= b),
  reals: atMostLoop,
};

export const GREATER: Operator = {
  symbol: '>',
  kind: 'comparison',
  real: (a, b) => +(a > b),
  reals: (out, a, b, count) => lessLoop(out, b, a, count),
};

export const AT_LEAST: Operator = {
  symbol: '>=',
  kind: 'comparison',
  real: (a, b) => +(a >= b),
  reals: (out, a, b, count) => atMostLoop(out, b, a, count),
};

export const AND: Operator = {
  symbol: 'and',
  kind: 'logical',
  real: (a, b) => +(a !== 0 && b !== 0),
  reals(out, a, b, count) {
    for (let at = 0; at < count; at++) out[at] = +(a[at] !== 0) & +(b[at] !== 0);
  },
};

export const OR: Operator = {
  symbol: 'or',
  kind: 'logical',
  real: (a, b) => +(a !== 0 || b !== 0),
  reals(out, a, b, count) {
    for (let at = 0; at < count; at++) out[at] = +(a[at] !== 0) | +(b[at] !== 0);
  },
};
