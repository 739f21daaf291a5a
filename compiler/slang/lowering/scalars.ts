/** Operators on raw numbers, as C has them. A fused loop uses the same for its elements. */
import * as build from '../../ir/builders.ts';
import type { Expression, Origin, Type } from '../../ir/nodes.ts';
import type { UnaryForm } from '../intrinsics/declaration.ts';
import * as types from '../types.ts';
import { cast, constantOf, literal, truthValue, WRAPPINGS, type Item } from './items.ts';

interface Forms {
  /** The runtime's `Operator`, and its function for operands of unknown type, if it has one. */
  runtime: string;
  general?: string;
  /** For a comparison: the runtime's test of operands of unknown type, and the value of constants. */
  test?: string;
  holds?(a: number, b: number): boolean;
  real?: string;
  /** For 32-bit integers and for longs, before wrapping. */
  integer?: string;
  long?: string;
}

const comparison = (runtime: string, test: string, real: string, holds: Forms['holds']): Forms => ({
  runtime,
  test,
  real,
  holds,
});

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
  '==': comparison('EQUAL', 'isEqual', '$0 === $1', (a, b) => a === b),
  '!=': comparison('UNEQUAL', 'isUnequal', '$0 !== $1', (a, b) => a !== b),
  '<': comparison('LESS', 'isLess', '$0 < $1', (a, b) => a < b),
  '<=': comparison('AT_MOST', 'isAtMost', '$0 <= $1', (a, b) => a <= b),
  '>': comparison('GREATER', 'isGreater', '$0 > $1', (a, b) => a > b),
  '>=': comparison('AT_LEAST', 'isAtLeast', '$0 >= $1', (a, b) => a >= b),
};

export const isLogical = (operator: string): boolean => operator === 'and' || operator === 'or';

/** The type of the result for two kinds of number, or 0 if the operator is not defined on them. */
export function resultKind(operator: string, left: Type, right: Type): Type {
  const { test, real } = OPERATORS[operator];
  if (test || isLogical(operator)) return types.CHAR;
  const working = types.promoted(left, right);
  if (working & types.FLOATING) return real ? working : 0;
  return operator === '^' ? types.DOUBLE : working;
}

export function isNonzero(item: Item): Expression {
  const value = constantOf(item);
  if (value !== undefined) return build.constant(value !== 0);
  return item.test ?? build.pureJavascript('$0 !== 0', [item.code]);
}

/** 1 for a number that is not zero, and otherwise 0. */
export function truthBit(item: Item): Expression {
  return item.test ? item.code : truthValue(isNonzero(item)).code;
}

/** Both sides are evaluated. With no branch, a fused loop's speed does not depend on its data. */
export function bothTests(operator: string, left: Expression, right: Expression): Expression {
  if (left.kind === 'constant' && right.kind === 'constant') {
    return build.constant(
      operator === 'and' ? left.value && right.value : left.value || right.value,
    );
  }
  return build.pureJavascript(`(+$0 ${operator === 'and' ? '&' : '|'} +$1) !== 0`, [left, right]);
}

export function rawBinary(operator: string, left: Item, right: Item, origin?: Origin): Item {
  const { test, holds, real, integer = real, long } = OPERATORS[operator];
  if (isLogical(operator)) {
    const item = truthValue(bothTests(operator, isNonzero(left), isNonzero(right)));
    if (!item.test) return item;
    const bits = [truthBit(left), truthBit(right)];
    return {
      ...item,
      code: build.pureJavascript(operator === 'and' ? '$0 & $1' : '$0 | $1', bits),
    };
  }
  const type = test
    ? types.promoted(left.type, right.type)
    : resultKind(operator, left.type, right.type);
  const [a, b] = [cast(left, type), cast(right, type)];
  const apply = (template: string, second = b.code): Expression =>
    build.pureJavascript(template, [a.code, second]);
  const [x, y] = [constantOf(a), constantOf(b)] as (number | undefined)[];
  if (test) {
    return truthValue(
      x === undefined || y === undefined ? apply(real!) : build.constant(holds!(x, y)),
    );
  }
  if (type & types.FLOATING) {
    const code =
      operator === '^' && y === 2 ? build.pureJavascript('$0 * $0', [a.code]) : apply(real!);
    return { type, code: type === types.FLOAT ? build.pureJavascript('fround($0)', [code]) : code };
  }
  if (type === types.INT && x !== undefined && y !== undefined && /^[-+]$/.test(operator)) {
    return literal(type, (operator === '+' ? x + y : x - y) | 0);
  }
  const mayBeZero = (operator === '/' || operator === 'mod') && !y;
  const second = mayBeZero ? build.javascript('$0 || divideByZero()', [b.code], origin) : b.code;
  const unsigned = type === types.UINT && operator === 'shr' ? '$0 >>> $1' : integer!;
  const code = apply(type & types.LONGS ? long! : unsigned, second);
  const isInRange = type === types.INT && integer !== real;
  return { type, code: isInRange ? code : build.pureJavascript(WRAPPINGS[type], [code]) };
}

/** The type of the result for one kind of number, or 0 if the function is not defined on it. */
export function unaryKind({ result, real }: UnaryForm, kind: Type): Type {
  if (kind & types.FLOATING && !real) return 0;
  if (result === 'real') return kind === types.FLOAT ? kind : types.DOUBLE;
  return result === 'same' ? kind : result === 'int' ? types.INT : types.CHAR;
}

export function rawUnary(form: UnaryForm, operand: Item): Item {
  const type = unaryKind(form, operand.type);
  const apply = (template: string, code: Expression): Expression =>
    build.pureJavascript(template, [code]);
  const value = constantOf(operand) as number | undefined;
  if (form.runtime === 'NEGATE' && value !== undefined && type & (types.INT | types.FLOATING)) {
    return literal(type, type === types.INT ? -value | 0 : -value);
  }
  if (form.runtime === 'NOT' && operand.test) return truthValue(build.not(operand.test));
  if (form.integer && type & types.INTEGERS) {
    const template = type & types.LONGS ? `${form.runtime}.integer($0)` : form.integer;
    return { type, code: apply(WRAPPINGS[type], apply(template, operand.code)) };
  }
  const code = apply(form.real!, cast(operand, types.DOUBLE).code);
  if (form.result === 'char') return truthValue(code);
  return { type, code: type === types.FLOAT ? apply('fround($0)', code) : code };
}
