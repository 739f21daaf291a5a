/** Operators by name, and the functions of one number. On arrays, all of them can be fused. */
import type { Declarations, UnaryForm } from './declaration.ts';

const real = (runtime: string, code: string): { unary: UnaryForm } => ({
  unary: { runtime, result: 'real', real: code },
});

const same = (runtime: string, code: string, integer = code): { unary: UnaryForm } => ({
  unary: { runtime, result: 'same', real: code, integer },
});

const test = (runtime: string, code: string): { unary: UnaryForm } => ({
  unary: { runtime, result: 'char', real: code },
});

export const PREFIX_OPERATORS: Record<string, UnaryForm> = {
  '-': same('NEGATE', '-$0').unary,
  '~': { runtime: 'COMPLEMENT', result: 'same', integer: '~$0' },
  not: test('NOT', '$0 === 0').unary,
};

export const ELEMENTWISE: Declarations = {
  chs: { unary: PREFIX_OPERATORS['-'] },
  abs: same('ABS', 'Math.abs($0)'),
  sqr: same('SQR', '$0 * $0', 'imul($0, $0)'),
  mul2: same('MUL2', '2 * $0'),
  sign: { unary: { runtime: 'SIGN', result: 'int', real: '($0 > 0) - ($0 < 0)' } },
  nint: { unary: { runtime: 'NINT', result: 'int', real: 'truncateToInt(roundHalfAway($0))' } },
  _ispos: test('IS_POSITIVE', '$0 > 0'),
  _isneg: test('IS_NEGATIVE', '$0 < 0'),
  _isnonneg: test('IS_NONNEGATIVE', '$0 >= 0'),
  isnan: test('IS_NAN', '$0 !== $0'),
  isinf: test('IS_INFINITE', 'Math.abs($0) === Infinity'),
  sqrt: real('SQRT', 'Math.sqrt($0)'),
  sin: real('SIN', 'Math.sin($0)'),
  cos: real('COS', 'Math.cos($0)'),
  tan: real('TAN', 'Math.tan($0)'),
  asin: real('ASIN', 'Math.asin($0)'),
  acos: real('ACOS', 'Math.acos($0)'),
  atan: real('ATAN', 'Math.atan($0)'),
  sinh: real('SINH', 'sinh($0)'),
  cosh: real('COSH', 'cosh($0)'),
  tanh: real('TANH', 'tanh($0)'),
  asinh: real('ASINH', 'asinh($0)'),
  acosh: real('ACOSH', 'acosh($0)'),
  atanh: real('ATANH', 'atanh($0)'),
  exp: real('EXP', 'exp($0)'),
  expm1: real('EXPM1', 'expm1($0)'),
  log: real('LOG', 'Math.log($0)'),
  log10: real('LOG10', 'log10($0)'),
  log1p: real('LOG1P', 'log1p($0)'),
  floor: real('FLOOR', 'Math.floor($0)'),
  ceil: real('CEIL', 'Math.ceil($0)'),
  round: real('ROUND', 'roundHalfAway($0)'),
  Real: real('REAL_PART', '$0'),
  Imag: real('IMAGINARY_PART', '0'),
  Conj: real('CONJUGATE', '$0'),
  _op_plus: { operator: '+' },
  _op_minus: { operator: '-' },
  _op_times: { operator: '*' },
  _op_divide: { operator: '/' },
  _op_mod: { operator: 'mod' },
  _op_pow: { operator: '^' },
  _op_eqs: { operator: '==' },
  _op_neqs: { operator: '!=' },
  _op_lt: { operator: '<' },
  _op_le: { operator: '<=' },
  _op_gt: { operator: '>' },
  _op_ge: { operator: '>=' },
  _op_and: { operator: 'and' },
  _op_or: { operator: 'or' },
  _op_band: { operator: '&' },
  _op_bor: { operator: '|' },
  _op_xor: { operator: 'xor' },
  _op_shl: { operator: 'shl' },
  _op_shr: { operator: 'shr' },
};
