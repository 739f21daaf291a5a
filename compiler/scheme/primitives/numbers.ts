import { inexact } from '../../../runtime/scheme/numbers/exactness.ts';
import * as T from '../types.ts';
import { withFixnums } from './arithmetic.ts';
import {
  any,
  exactInteger,
  index,
  integer,
  number,
  predicate,
  real,
  string,
  type Declaration,
  type Declarations,
} from './declaration.ts';
import * as types from './number-types.ts';

const radix = { ...index, name: 'radix' };
const unchanged = (general: string): Declaration['code'] => withFixnums(() => [[], '$0'], general);
const property = (code: string): Declaration => ({ takes: [number], gives: T.BOOLEAN, code });

function rounding(general: string, ofDouble: string): Declaration {
  return {
    takes: [real],
    gives: types.rounded,
    code: unchanged(`${general}($0)`),
    double: { code: `${ofDouble}($0)` },
  };
}

/** A `partial` function is complex for some reals, where JavaScript's gives NaN. */
function transcendental(name: string, partial = false): Declaration {
  const gives = partial ? T.INEXACT : types.inexact;
  return {
    takes: [number],
    gives,
    code: `${name}($0, $1)`,
    double: { code: `Math.${name}($0)`, partial },
  };
}

function multiple(name: string, identity: number): Declaration {
  const variadic = { kind: 'fold', least: 0, identity } as const;
  return { takes: [integer, integer], variadic, gives: types.anyInteger, code: `${name}($0, $1)` };
}

export const numberPrimitives: Declarations = {
  'number?': predicate('isNumber($0)', T.NUMBER),
  'complex?': predicate('isNumber($0)', T.NUMBER),
  'real?': predicate('isReal($0)', T.REAL),
  'rational?': predicate('isRational($0)', T.REAL, T.RATIONAL),
  'integer?': predicate('isInteger($0)', T.INTEGER | T.FLONUM, T.INTEGER),
  'exact-integer?': predicate('isExactInteger($0)', T.INTEGER),
  'exact?': property('!isInexact($who, $0)'),
  'inexact?': property('isInexact($who, $0)'),
  'finite?': property('isFiniteNumber($0)'),
  'infinite?': property('isInfiniteNumber($0)'),
  'nan?': { ...property('isNotANumber($0)'), ofDouble: '$0 !== $0' },

  exact: {
    takes: [number],
    gives: ([a]) =>
      (a & T.EXACT) | (a & T.FLONUM ? T.RATIONAL : 0) | (a & T.INEXACT_COMPLEX ? T.EXACT : 0),
    code: unchanged('exact($0)'),
    ofDouble: '($t = $0 | 0) === $0 ? $t : exact(new Flonum($0))',
  },
  inexact: {
    takes: [number],
    gives: types.inexact,
    code: 'inexact($0)',
    double: { code: '+$0' },
    fold: inexact,
  },
  floor: rounding('floor', 'Math.floor'),
  ceiling: rounding('ceiling', 'Math.ceil'),
  truncate: rounding('truncate', 'trunc'),
  round: rounding('round', 'roundDouble'),
  numerator: { takes: [real], gives: types.rounded, code: 'numerator($0)' },
  denominator: { takes: [real], gives: T.INTEGER | T.FLONUM, code: 'denominator($0)' },
  rationalize: { takes: [real, real], gives: T.REAL, code: 'rationalize($0, $1)' },
  gcd: multiple('gcd', 0),
  lcm: multiple('lcm', 1),
  'exact-integer-sqrt': {
    takes: [exactInteger],
    gives: T.OTHER,
    code: 'exactIntegerSquareRoot($0)',
  },

  sqrt: { ...transcendental('sqrt', true), gives: types.root },
  expt: { takes: [number, number], gives: types.power, code: 'expt($0, $1)' },
  exp: transcendental('exp'),
  log: { ...transcendental('log', true), optional: [number] },
  sin: transcendental('sin'),
  cos: transcendental('cos'),
  tan: transcendental('tan'),
  asin: transcendental('asin', true),
  acos: transcendental('acos', true),
  atan: { ...transcendental('atan'), optional: [real] },

  'make-rectangular': { takes: [real, real], gives: T.NUMBER, code: 'makeRectangular($0, $1)' },
  'make-polar': { takes: [real, real], gives: T.NUMBER, code: 'makePolar($0, $1)' },
  'real-part': { takes: [number], gives: types.part, code: 'realPart($0)' },
  'imag-part': { takes: [number], gives: types.imaginaryPart, code: 'imaginaryPart($0)' },
  magnitude: { takes: [number], gives: types.size, code: 'magnitude($0)' },
  angle: { takes: [number], gives: T.UNIT | T.FLONUM, code: 'angle($0)' },

  'number->string': {
    takes: [number],
    optional: [radix],
    gives: T.STRING,
    code: 'numberToString($0, $1)',
  },
  'string->number': {
    takes: [string],
    optional: [radix],
    gives: T.NUMBER | T.FALSE,
    code: 'parseNumber($0.toString(), $1)',
  },

  'bit-count': { takes: [exactInteger], gives: T.COUNTER, code: 'bitCount($0)' },
  'integer-length': { takes: [exactInteger], gives: T.COUNTER, code: 'integerLength($0)' },

  '%random-state': {
    takes: [any],
    gives: T.VECTOR,
    code: 'randomState(printed($0, true))',
    timeless: true,
  },
  '%default-random-state': { takes: [], gives: T.VECTOR, code: 'defaultRandomState()' },
  '%unpredictable-state': { takes: [], gives: T.VECTOR, code: 'unpredictableState()' },
  '%random-below': { takes: [any, exactInteger], gives: T.INTEGER, code: 'randomBelow($0, $1)' },
  '%random-real': { takes: [any], gives: T.FLONUM, code: 'randomDouble($0)', unboxed: true },
};
