/** The operations on numbers that have a fast path for fixnums. */
import { divide } from '../../../runtime/scheme/numbers/division.ts';
import * as tower from '../../../runtime/scheme/numbers/tower.ts';
import type { Type } from '../../ir/nodes.ts';
import * as T from '../types.ts';
import {
  exactInteger,
  guarded,
  index,
  integer,
  number,
  real,
  remainingTests,
  type Declaration,
  type Declarations,
  type Use,
} from './declaration.ts';
import * as types from './number-types.ts';

/**
 * Computes `code` into the temporary, and tests that it fits 32 bits. V8 drops this test where it
 * has only seen small integers, and does not drop a comparison with 2^53: on `fib` that doubles the
 * time. The general code settles larger results.
 */
const fits = (code: string): string => `(($t = ${code}) | 0) === $t`;

/** Further tests, and the code for fixnums that pass them. */
type FastPath = (use: Use) => [tests: string[], code: string];

/** The fast path is inline, not in a helper, so that V8 gathers type feedback for this site alone. */
export function withFixnums(fast: FastPath, general: string): (use: Use) => string {
  return (use) => {
    if (use.types.some((type) => !(type & T.FIXNUM))) return general;
    const [conditions, code] = fast(use);
    const tests = [
      ...remainingTests(
        use.types.map(() => index),
        use.types,
      ),
      ...conditions,
    ];
    return use.hot || tests.length === 0 ? guarded(tests, code, general) : general;
  };
}

function signOf({ constant }: Use, at: number): number {
  const value = constant(at);
  return typeof value === 'number' ? Math.sign(value) : 0;
}

function additive(operator: '+' | '-'): FastPath {
  const code = `$0 ${operator} $1`;
  return ({ types: operands }) =>
    operands.every((type) => T.isWithin(type, T.COUNTER)) ? [[], code] : [[fits(code)], '$t'];
}

// `| 0` turns the minus zero of `-1 * 0` into zero.
const multiplicative: FastPath = (use) => [
  [fits('$0 * $1')],
  signOf(use, 0) > 0 || signOf(use, 1) > 0 ? '$t' : '$t | 0',
];

const isInt32 = (at: number): string => `($${at} | 0) === $${at}`;
const hasPositiveDivisor = (use: Use): string[] => (signOf(use, 1) > 0 ? [] : ['$1 > 0']);

function division(gives: (operands: Type[]) => Type, fast: FastPath, general: string): Declaration {
  return { takes: [integer, integer], gives, code: withFixnums(fast, `${general}($who, $0, $1)`) };
}

const truncated: FastPath = (use) => [[isInt32(0), ...hasPositiveDivisor(use)], '$0 / $1 | 0'];
const floored: FastPath = (use) => [hasPositiveDivisor(use), 'Math.floor($0 / $1)'];
const leftOver: FastPath = (use) => [
  ['$0 >= 0', isInt32(0), ...hasPositiveDivisor(use)],
  '$0 % $1',
];

/** `$0 * $1 + $2`, reduced by `$3`. */
function ofProduct(
  reduce: (operands: Type[]) => Type,
  fast: FastPath,
  general: string,
): Declaration {
  return {
    takes: [number, number, number, integer],
    gives: ([a, b, c, modulus]) => reduce([types.sum([types.product([a, b]), c]), modulus]),
    code: withFixnums(fast, `${general}($0, $1, $2, $3)`),
  };
}

// The product is tested too, since an addend could hide that it had been rounded.
const smallProduct: FastPath = (use) => [
  [
    fits('$0 * $1'),
    ...(use.constant(2) === 0 ? [] : [fits('$t + $2')]),
    '$t > 0',
    ...(signOf(use, 3) > 0 ? [] : ['$3 > 0']),
  ],
  '$t % $3',
];

function comparison(operator: string, general: string, fold: Declaration['fold']): Declaration {
  const operand = operator === '===' ? number : real;
  const code = withFixnums(() => [[], `$0 ${operator} $1`], `${general}($0, $1)`);
  return {
    takes: [operand, operand],
    variadic: { kind: 'chain' },
    gives: T.BOOLEAN,
    code,
    operator,
    fold,
  };
}

function signTest(operator: string, general: string): Declaration {
  const ofDouble = `$0 ${operator} 0`;
  const takes = [operator === '===' ? number : real];
  return { takes, gives: T.BOOLEAN, code: withFixnums(() => [[], ofDouble], general), ofDouble };
}

function extreme(operator: string, sign: number, name: string): Declaration {
  return {
    takes: [real, real],
    variadic: { kind: 'fold', least: 1, single: '%real' },
    gives: types.extreme,
    code: withFixnums(
      () => [[], `($0 ${operator} $1 ? $0 : $1)`],
      `extreme($who, ${sign}, $0, $1)`,
    ),
    double: { code: `Math.${name}($0, $1)` },
  };
}

function bitwise(operator: string, identity: number, general: string): Declaration {
  const fast: FastPath = (use) => {
    const isSmall = (at: number): boolean => {
      const value = use.constant(at);
      return typeof value === 'number' && (value | 0) === value;
    };
    const isMask = (at: number): boolean => operator === '&' && isSmall(at) && signOf(use, at) > 0;
    // JavaScript takes any safe integer modulo 2^32, which is right under a mask.
    const tests = isMask(0) || isMask(1) ? [] : [0, 1].filter((at) => !isSmall(at)).map(isInt32);
    return [tests, `$0 ${operator} $1`];
  };
  return {
    takes: [exactInteger, exactInteger],
    variadic: { kind: 'fold', least: 0, identity },
    gives: T.INTEGER,
    code: withFixnums(fast, `${general}($0, $1)`),
  };
}

const shift: FastPath = (use) => {
  const count = use.constant(1);
  if (typeof count !== 'number' || Math.abs(count) > 52) {
    return [[isInt32(0), '$1 <= 0', '$1 > -32'], '$0 >> 0 - $1'];
  }
  if (count > 0) return [[fits(`$0 * ${2 ** count}`)], '$t'];
  return [[], `Math.floor($0 / ${2 ** -count})`];
};

/** Only the low 32 bits of its result are right. JavaScript takes any safe integer modulo 2^32. */
function lowWord(gives: Declaration['gives'], fast: FastPath, general: string): Declaration {
  const code = withFixnums(fast, `${general}($0, $1)`);
  // Even cold code has the fast path, since the general one may need BigInt.
  return { takes: [number, number], gives, code: (use) => code({ ...use, hot: true }) };
}

const lowBitwise = (operator: string, general: string): Declaration =>
  lowWord(T.INTEGER, () => [[], `$0 ${operator} $1`], general);

const lowShift: FastPath = (use) => {
  const count = use.constant(1);
  if (typeof count === 'number' && count < 0) return shift(use);
  return [typeof count === 'number' && count < 32 ? [] : ['$1 >= 0', '$1 < 32'], '$0 << $1'];
};

export const arithmeticPrimitives: Declarations = {
  '+': {
    takes: [number, number],
    variadic: { kind: 'fold', least: 0, identity: 0, single: '%number' },
    gives: types.sum,
    code: withFixnums(additive('+'), 'add($0, $1)'),
    double: { code: '$0 + $1' },
    fold: tower.add,
  },
  '-': {
    takes: [number, number],
    variadic: { kind: 'fold', least: 1, single: '%negate' },
    gives: types.sum,
    code: withFixnums(additive('-'), 'subtract($0, $1)'),
    double: { code: '$0 - $1' },
    fold: tower.subtract,
  },
  '*': {
    takes: [number, number],
    variadic: { kind: 'fold', least: 0, identity: 1 },
    gives: types.product,
    code: withFixnums(multiplicative, 'multiply($0, $1)'),
    double: { code: '$0 * $1' },
    fold: tower.multiply,
  },
  '/': {
    takes: [number, number],
    variadic: { kind: 'fold', least: 1, identity: 1 },
    gives: types.fraction,
    code: withFixnums(
      (use) => [[...hasPositiveDivisor(use), fits('$0 / $1')], '$t'],
      'divide($0, $1)',
    ),
    double: { code: '$0 / $1' },
    fold: divide,
  },
  '%negate': {
    takes: [number],
    gives: types.sameKind,
    code: withFixnums(() => [[], '0 - $0'], 'negate($0)'),
    double: { code: '-$0' },
    fold: tower.negate,
  },
  '%number': { takes: [number], gives: types.sameKind, code: `checkNumber('+', $0)` },
  '%real': { takes: [real], gives: types.sameReal, code: `checkReal('min or max', $0)` },
  square: {
    takes: [number],
    gives: ([a]) => types.product([a, a]),
    code: withFixnums(() => [[fits('$0 * $0')], '$t'], 'square($0)'),
    double: { code: 'squareOf($0)' },
  },
  abs: {
    takes: [real],
    gives: types.sameReal,
    code: withFixnums(() => [[], 'Math.abs($0)'], 'absolute($0)'),
    double: { code: 'Math.abs($0)' },
  },
  max: extreme('>', 1, 'max'),
  min: extreme('<', -1, 'min'),

  '=': comparison('===', 'isEqualNumber', tower.isEqualNumber),
  '<': comparison('<', 'isLess', tower.isLess),
  '>': comparison('>', 'isGreater', tower.isGreater),
  '<=': comparison('<=', 'isAtMost', tower.isAtMost),
  '>=': comparison('>=', 'isAtLeast', tower.isAtLeast),
  'zero?': signTest('===', 'isEqualNumber(checkNumber($who, $0), 0)'),
  'positive?': signTest('>', 'isGreater(checkReal($who, $0), 0)'),
  'negative?': signTest('<', 'isLess(checkReal($who, $0), 0)'),
  'odd?': {
    takes: [integer],
    gives: T.BOOLEAN,
    code: withFixnums(() => [[], '($0 & 1) !== 0'], 'isOdd($who, $0)'),
  },
  'even?': {
    takes: [integer],
    gives: T.BOOLEAN,
    code: withFixnums(() => [[], '($0 & 1) === 0'], '!isOdd($who, $0)'),
  },

  quotient: division(types.quotient, truncated, 'quotient'),
  'truncate-quotient': division(types.quotient, truncated, 'quotient'),
  'floor-quotient': division(types.quotient, floored, 'floorQuotient'),
  remainder: division(types.remainder, leftOver, 'remainder'),
  'truncate-remainder': division(types.remainder, leftOver, 'remainder'),
  modulo: division(types.modulo, leftOver, 'modulo'),
  'floor-remainder': division(types.modulo, leftOver, 'modulo'),

  '%modulo-of-product': ofProduct(types.modulo, smallProduct, 'moduloOfProduct'),
  '%remainder-of-product': ofProduct(types.remainder, smallProduct, 'remainderOfProduct'),
  '%bits-of-product': {
    takes: [number, number, number, exactInteger],
    gives: T.INTEGER,
    code: 'bitsOfProduct($0, $1, $2, $3)',
  },

  '%low-sum': lowWord(types.sum, () => [[], '($0 | 0) + ($1 | 0) | 0'], 'add'),
  '%low-difference': lowWord(types.sum, () => [[], '($0 | 0) - ($1 | 0) | 0'], 'subtract'),
  '%low-product': lowWord(types.product, () => [[], 'imul($0, $1)'], 'multiply'),
  '%low-and': lowBitwise('&', 'bitwiseAnd'),
  '%low-or': lowBitwise('|', 'bitwiseOr'),
  '%low-xor': lowBitwise('^', 'bitwiseXor'),
  '%low-shift': lowWord(T.INTEGER, lowShift, 'arithmeticShift'),
  /** `bitwise-and` with a mask from 0 to 2^32 - 1. */
  '%masked': lowWord(T.COUNTER, () => [[], '($0 & $1) >>> 0'], 'bitwiseAnd'),

  'bitwise-and': bitwise('&', -1, 'bitwiseAnd'),
  'bitwise-ior': bitwise('|', 0, 'bitwiseOr'),
  'bitwise-xor': bitwise('^', 0, 'bitwiseXor'),
  'bitwise-not': {
    takes: [exactInteger],
    gives: T.INTEGER,
    code: withFixnums(() => [[isInt32(0)], '~$0'], 'bitwiseNot($0)'),
  },
  'arithmetic-shift': {
    takes: [exactInteger, exactInteger],
    gives: T.INTEGER,
    code: withFixnums(shift, 'arithmeticShift($0, $1)'),
  },
};
