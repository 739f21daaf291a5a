/** Operators on raw numbers, as C has them. A fused loop uses the same for its elements. */
import * as build from '../../ir/builders.ts';
import type { Expression, Origin } from '../../ir/nodes.ts';
import type { UnaryForm } from '../intrinsics/declaration.ts';
import type { ScalarOperation } from '../ir/operations.ts';
import { binaryKind, isLogical, scalarKind, unaryKind } from '../types/arithmetic.ts';
import * as types from '../types/type.ts';
import { selectComplex } from './complex.ts';
import { cast, constantOf, truthValue, WRAPPINGS, type Item } from './items.ts';

interface Forms {
  /** The runtime's `Operator`, and its function for operands of unknown type, if it has one. */
  runtime: string;
  general?: string;
  /** For a comparison: the runtime's test of operands of unknown type. */
  test?: string;
  real?: string;
  /** For 32-bit integers and for longs, before wrapping. */
  integer?: string;
  long?: string;
}

export const OPERATORS: Readonly<Record<string, Forms>> = {
  '+': { runtime: 'PLUS', general: 'add', real: '$0 + $1', long: 'addLongs($0, $1)' },
  '-': { runtime: 'MINUS', general: 'subtract', real: '$0 - $1', long: 'subtractLongs($0, $1)' },
  '*': {
    runtime: 'TIMES',
    general: 'multiply',
    real: '$0 * $1',
    integer: 'imul($0, $1)',
    long: 'multiplyLongs($0, $1)',
  },
  '/': { runtime: 'OVER', general: 'divide', real: '$0 / $1', long: 'divideLongs($0, $1)' },
  mod: { runtime: 'MOD', general: 'modulo', real: '$0 % $1', long: 'remainderOfLongs($0, $1)' },
  '^': { runtime: 'POWER', real: 'pow($0, $1)' },
  '&': { runtime: 'BIT_AND', integer: '$0 & $1', long: 'andLongs($0, $1)' },
  '|': { runtime: 'BIT_OR', integer: '$0 | $1', long: 'orLongs($0, $1)' },
  xor: { runtime: 'XOR', integer: '$0 ^ $1', long: 'xorLongs($0, $1)' },
  shl: { runtime: 'SHIFT_LEFT', integer: '$0 << $1', long: 'shiftLongLeft($0, $1)' },
  shr: { runtime: 'SHIFT_RIGHT', integer: '$0 >> $1', long: 'shiftLongRight($0, $1)' },
  and: { runtime: 'AND' },
  or: { runtime: 'OR' },
  '==': { runtime: 'EQUAL', test: 'isEqual', real: '$0 === $1' },
  '!=': { runtime: 'UNEQUAL', test: 'isUnequal', real: '$0 !== $1' },
  '<': { runtime: 'LESS', test: 'isLess', real: '$0 < $1' },
  '<=': { runtime: 'AT_MOST', test: 'isAtMost', real: '$0 <= $1' },
  '>': { runtime: 'GREATER', test: 'isGreater', real: '$0 > $1' },
  '>=': { runtime: 'AT_LEAST', test: 'isAtLeast', real: '$0 >= $1' },
};

const FUNCTIONS = {
  atan2: 'Math.atan2($0, $1)',
  hypot: 'hypotenuse($0, $1)',
  _diff: 'Math.abs($0 - $1)',
};

const applied = (template: string, ...operands: Expression[]): Expression =>
  build.pureJavascript(template, operands);

export function isNonzero(item: Item): Expression {
  const value = constantOf(item);
  if (value !== undefined) return build.constant(value !== 0);
  return item.test ?? applied('$0 !== 0', item.code);
}

/** 1 for a number that is not zero, and otherwise 0. */
export function truthBit(item: Item): Expression {
  return item.test ? item.code : truthValue(isNonzero(item)).code;
}

/** Both sides are evaluated. With no branch, a fused loop's speed does not depend on its data. */
export function bothTests(operator: string, left: Expression, right: Expression): Expression {
  return applied(`(+$0 ${operator === 'and' ? '&' : '|'} +$1) !== 0`, left, right);
}

function rawBinary(operator: string, left: Item, right: Item, origin: Origin | undefined): Item {
  const { test, real, integer = real, long } = OPERATORS[operator];
  if (isLogical(operator)) {
    return {
      ...truthValue(bothTests(operator, isNonzero(left), isNonzero(right))),
      code: applied(operator === 'and' ? '$0 & $1' : '$0 | $1', truthBit(left), truthBit(right)),
    };
  }
  const type = test
    ? types.promoted(left.type, right.type)
    : binaryKind(operator, left.type, right.type);
  const [a, b] = [cast(left, type), cast(right, type)];
  if (test) return truthValue(applied(real!, a.code, b.code));
  const known = constantOf(b);
  if (types.mayBe(type, types.FLOATING)) {
    const code =
      operator === '^' && known === 2 ? applied('$0 * $0', a.code) : applied(real!, a.code, b.code);
    return { type, code: type === types.FLOAT ? applied('fround($0)', code) : code };
  }
  const mayBeZero = (operator === '/' || operator === 'mod') && !known;
  const second = mayBeZero ? build.javascript('$0 || divideByZero()', [b.code], origin) : b.code;
  const unsigned = type === types.UINT && operator === 'shr' ? '$0 >>> $1' : integer!;
  const code = applied(types.mayBe(type, types.LONGS) ? long! : unsigned, a.code, second);
  const isInRange = type === types.INT && integer !== real;
  return { type, code: isInRange ? code : applied(WRAPPINGS.get(type)!, code) };
}

function rawUnary(form: UnaryForm, operand: Item): Item {
  const type = unaryKind(form, operand.type);
  if (form.runtime === 'NOT' && operand.test) return truthValue(build.not(operand.test));
  if (form.integer && types.mayBe(type, types.INTEGERS)) {
    const template = types.mayBe(type, types.LONGS) ? `${form.runtime}.integer($0)` : form.integer;
    return { type, code: applied(WRAPPINGS.get(type)!, applied(template, operand.code)) };
  }
  const code = applied(form.real!, cast(operand, types.DOUBLE).code);
  if (form.result === 'char') return truthValue(code);
  return { type, code: type === types.FLOAT ? applied('fround($0)', code) : code };
}

/** `origin` is what a division by zero is blamed on. */
export function selectScalar(scalar: ScalarOperation, operands: Item[], origin?: Origin): Item {
  if (operands.some(({ type }) => type === types.COMPLEX)) return selectComplex(scalar, operands);
  const [first, second] = operands;
  switch (scalar.kind) {
    case 'binary':
      return rawBinary(scalar.operator, first, second, origin);
    case 'unary':
      return rawUnary(scalar.form, first);
    case 'cast':
      return cast(first, scalar.type);
    case 'function': {
      const type = scalarKind(scalar, [first.type, second.type]);
      const [a, b] = operands.map((operand) => cast(operand, types.DOUBLE).code);
      return cast({ type: types.DOUBLE, code: applied(FUNCTIONS[scalar.name], a, b) }, type);
    }
    case 'extreme': {
      // `_min` and `_max` pass over a NaN.
      const type = scalarKind(scalar, [first.type, second.type]);
      const template = `$1 ${scalar.better} $0 || $0 !== $0 ? $1 : $0`;
      return { type, code: applied(template, cast(first, type).code, cast(second, type).code) };
    }
  }
}
