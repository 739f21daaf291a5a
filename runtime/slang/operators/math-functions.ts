/** The unary operators and functions, on real numbers. `intrinsics/elementwise.ts` has their inline forms. */
import { acosh, asinh, atanh, cosh, expm1, imul, log10, log1p, sinh, tanh } from '#builtins';
import { INTEGERS, LEFT, REALS, TRUTHS } from '../arrays/blocks.ts';
import { truncateToInt } from '../values/conversion.ts';
import { exp } from './exponentials.ts';
import { addLongs, multiplyLongs, subtractLongs } from '../values/longs.ts';
import type { UnaryOperator } from './unary-operators.ts';

const realFunction = (name: string, real: (x: number) => number): UnaryOperator => ({
  name,
  result: 'real',
  real,
});

const predicate = (name: string, real: (x: number) => number): UnaryOperator => ({
  name,
  result: 'char',
  real,
});

/** Halves go away from zero. */
export function roundHalfAway(x: number): number {
  return x < 0 ? -Math.round(-x) : Math.round(x);
}

export const NEGATE: UnaryOperator = {
  name: '-',
  result: 'same',
  real: (x) => -x,
  integer: (x) => -x,
  reals(count) {
    for (let at = 0; at < count; at++) REALS[at] = -LEFT[at];
    return REALS;
  },
  integers(count) {
    for (let at = 0; at < count; at++) INTEGERS[at] = -LEFT[at];
    return INTEGERS;
  },
};

export const ABS: UnaryOperator = {
  name: 'abs',
  result: 'same',
  real: Math.abs,
  integer: (x) => (x < 0 ? -x : x),
  reals(count) {
    for (let at = 0; at < count; at++) REALS[at] = Math.abs(LEFT[at]);
    return REALS;
  },
  integers(count) {
    for (let at = 0; at < count; at++) INTEGERS[at] = Math.abs(LEFT[at]);
    return INTEGERS;
  },
};

export const SQR: UnaryOperator = {
  name: 'sqr',
  result: 'same',
  real: (x) => x * x,
  integer: (x) => multiplyLongs(x, x),
  reals(count) {
    for (let at = 0; at < count; at++) REALS[at] = LEFT[at] * LEFT[at];
    return REALS;
  },
  integers(count) {
    for (let at = 0; at < count; at++) INTEGERS[at] = imul(LEFT[at], LEFT[at]);
    return INTEGERS;
  },
};

export const SQRT: UnaryOperator = {
  name: 'sqrt',
  result: 'real',
  real: Math.sqrt,
  reals(count) {
    for (let at = 0; at < count; at++) REALS[at] = Math.sqrt(LEFT[at]);
    return REALS;
  },
};

export const EXP: UnaryOperator = {
  name: 'exp',
  result: 'real',
  real: exp,
  reals(count) {
    for (let at = 0; at < count; at++) REALS[at] = exp(LEFT[at]);
    return REALS;
  },
};

export const MUL2: UnaryOperator = {
  name: 'mul2',
  result: 'same',
  real: (x) => 2 * x,
  integer: (x) => addLongs(x, x),
};

export const COMPLEMENT: UnaryOperator = {
  name: '~',
  result: 'same',
  integer: (x) => subtractLongs(-1, x),
};

export const SIGN: UnaryOperator = {
  name: 'sign',
  result: 'int',
  real: (x) => +(x > 0) - +(x < 0),
};

export const NINT: UnaryOperator = {
  name: 'nint',
  result: 'int',
  real: (x) => truncateToInt(roundHalfAway(x)),
};

export const NOT: UnaryOperator = {
  name: 'not',
  result: 'char',
  real: (x) => +(x === 0),
  reals(count) {
    for (let at = 0; at < count; at++) TRUTHS[at] = +(LEFT[at] === 0);
    return TRUTHS;
  },
};

export const IS_NAN: UnaryOperator = {
  name: 'isnan',
  result: 'char',
  real: (x) => +(x !== x),
  reals(count) {
    for (let at = 0; at < count; at++) TRUTHS[at] = +(LEFT[at] !== LEFT[at]);
    return TRUTHS;
  },
};

export const IS_POSITIVE = /* @__PURE__ */ predicate('_ispos', (x) => +(x > 0));
export const IS_NEGATIVE = /* @__PURE__ */ predicate('_isneg', (x) => +(x < 0));
export const IS_NONNEGATIVE = /* @__PURE__ */ predicate('_isnonneg', (x) => +(x >= 0));
export const IS_INFINITE = /* @__PURE__ */ predicate('isinf', (x) => +(Math.abs(x) === Infinity));

export const SIN = /* @__PURE__ */ realFunction('sin', Math.sin);
export const COS = /* @__PURE__ */ realFunction('cos', Math.cos);
export const TAN = /* @__PURE__ */ realFunction('tan', Math.tan);
export const ASIN = /* @__PURE__ */ realFunction('asin', Math.asin);
export const ACOS = /* @__PURE__ */ realFunction('acos', Math.acos);
export const ATAN = /* @__PURE__ */ realFunction('atan', Math.atan);
export const SINH = /* @__PURE__ */ realFunction('sinh', sinh);
export const COSH = /* @__PURE__ */ realFunction('cosh', cosh);
export const TANH = /* @__PURE__ */ realFunction('tanh', tanh);
export const ASINH = /* @__PURE__ */ realFunction('asinh', asinh);
export const ACOSH = /* @__PURE__ */ realFunction('acosh', acosh);
export const ATANH = /* @__PURE__ */ realFunction('atanh', atanh);
export const EXPM1 = /* @__PURE__ */ realFunction('expm1', expm1);
export const LOG = /* @__PURE__ */ realFunction('log', Math.log);
export const LOG10 = /* @__PURE__ */ realFunction('log10', log10);
export const LOG1P = /* @__PURE__ */ realFunction('log1p', log1p);
export const FLOOR = /* @__PURE__ */ realFunction('floor', Math.floor);
export const CEIL = /* @__PURE__ */ realFunction('ceil', Math.ceil);
export const ROUND = /* @__PURE__ */ realFunction('round', roundHalfAway);
export const REAL_PART = /* @__PURE__ */ realFunction('Real', Number);
export const IMAGINARY_PART = /* @__PURE__ */ realFunction('Imag', () => 0);
export const CONJUGATE = /* @__PURE__ */ realFunction('Conj', Number);
