/** Chooses how an operator is done: on raw numbers, in a fused loop, or by the runtime. */
import * as build from '../../ir/builders.ts';
import type { Type } from '../../ir/nodes.ts';
import type { UnaryForm } from '../intrinsics/declaration.ts';
import * as types from '../types.ts';
import type { Context } from './context.ts';
import { elementKind, fuse } from './fusion.ts';
import { boxed, fromValue, truthValue, type Item } from './items.ts';
import {
  bothTests,
  isLogical,
  OPERATORS,
  rawBinary,
  rawUnary,
  resultKind,
  unaryKind,
} from './scalars.ts';

const NUMERIC = types.NUMBERS | types.arrayOf(types.NUMBERS);
const TEXTUAL = types.STRING | types.arrayOf(types.STRING);
const SYNONYMS: Record<string, string | undefined> = { '<<': 'shl', '>>': 'shr' };

const numbersIn = (type: Type): Type[] =>
  types.kindsOf((type | types.elementOf(type)) & types.NUMBERS);

/** A result of these kinds is an array if an operand is. */
function shaped(kinds: Type, operands: Type[]): Type {
  const mayBeScalar = operands.every((type) => type & ~types.ARRAYS);
  const mayBeArray = operands.some((type) => type & types.ARRAYS);
  return (mayBeScalar ? kinds : 0) | (mayBeArray ? types.arrayOf(kinds) : 0) || types.ANY;
}

function resultType(operator: string, left: Type, right: Type): Type {
  // Only a comparison for equality can succeed with NULL, and that is a scalar.
  const equality = /^[=!]=$/.test(operator) && (left | right) & types.NULL ? types.CHAR : 0;
  const [a, b] = [left & ~types.NULL, right & ~types.NULL];
  if (types.isWithin(a | b, TEXTUAL)) {
    return shaped(operator === '+' ? types.STRING : types.CHAR, [a, b]) | equality;
  }
  if (!types.isWithin(a | b, NUMERIC)) return types.ANY;
  const kinds = numbersIn(a).flatMap((x) => numbersIn(b).map((y) => resultKind(operator, x, y)));
  return (
    shaped(
      kinds.reduce((all, kind) => all | kind, 0),
      [a, b],
    ) | equality
  );
}

/** Beside a double, any number is as good as a double. */
function asDoubleBeside(item: Item, other: Item): Item {
  const isMixed = types.isWithin(item.type, types.NUMBERS) && !types.isRaw(item.type);
  if (!isMixed || elementKind(other) !== types.DOUBLE) return item;
  return { type: types.DOUBLE, code: build.pureJavascript('asDouble($0)', [item.code]) };
}

function onStrings(operator: string, left: Item, right: Item): Item | undefined {
  const { test, real } = OPERATORS[operator];
  const apply = (a = left.code, b = right.code): Item['code'] =>
    build.pureJavascript(real!, [a, b]);
  if (/^[=!]=$/.test(operator)) {
    if (left.type === types.NULL || right.type === types.NULL) return truthValue(apply());
    if (types.isWithin(left.type | right.type, types.STRING | types.NULL)) {
      return truthValue(apply());
    }
  }
  if (left.type !== types.STRING || right.type !== types.STRING) return undefined;
  return test
    ? truthValue(apply())
    : operator === '+'
      ? { type: types.STRING, code: apply() }
      : undefined;
}

function general(context: Context, operator: string, left: Item, right: Item): Item {
  const { runtime, general: own, test } = OPERATORS[operator];
  const type = resultType(operator, left.type, right.type);
  const operands = [boxed(left), boxed(right)];
  const spare = (left.isSpare ? 1 : 0) | (right.isSpare ? 2 : 0);
  const list = spare && type & types.ARRAYS ? `$0, $1, ${spare}` : '$0, $1';
  const value = context.js(own ? `${own}(${list})` : `binary(${runtime}, ${list})`, ...operands);
  const item = { ...fromValue(type, value), isSpare: !types.isRaw(type) };
  if (test) {
    const holds = context.js(`${test}($0, $1)`, ...operands);
    return type === types.CHAR ? truthValue(holds) : { ...item, test: holds };
  }
  const areTests = isLogical(operator) && left.test && right.test;
  return areTests ? { ...item, test: bothTests(operator, left.test, right.test) } : item;
}

export function binaryOperation(
  context: Context,
  written: string,
  first: Item,
  second: Item,
): Item {
  if (written === '#') {
    return {
      type: types.ARRAYS,
      code: context.js('innerProduct($0, $1)', boxed(first), boxed(second)),
    };
  }
  const operator = SYNONYMS[written] ?? written;
  const [left, right] = [asDoubleBeside(first, second), asDoubleBeside(second, first)];
  const [a, b] = [elementKind(left), elementKind(right)];
  if (!a || !b || !resultKind(operator, a, b)) {
    const item = onStrings(operator, left, right);
    return item ? context.withLengthChecked(item) : general(context, operator, left, right);
  }
  if (types.isRaw(left.type) && types.isRaw(right.type)) {
    return rawBinary(operator, left, right, context.origin);
  }
  return fuse(context, operator, [left, right], (x, y) => rawBinary(operator, x, y));
}

export function unaryOperation(context: Context, form: UnaryForm, given: Item): Item {
  const isMixed =
    types.isWithin(given.type, types.NUMBERS & ~types.FLOAT) && form.result === 'real';
  const operand = isMixed ? asDoubleBeside(given, { ...given, type: types.DOUBLE }) : given;
  const kind = elementKind(operand);
  if (kind && unaryKind(form, kind)) {
    if (types.isRaw(operand.type)) return rawUnary(form, operand);
    return fuse(context, form.runtime, [operand], (x) => rawUnary(form, x));
  }
  const kinds = numbersIn(operand.type).reduce((all, each) => all | unaryKind(form, each), 0);
  const type = types.isWithin(operand.type, NUMERIC) ? shaped(kinds, [operand.type]) : types.ANY;
  const value = context.js(
    `unary(${form.runtime}, $0${operand.isSpare ? ', true' : ''})`,
    boxed(operand),
  );
  const item = { ...fromValue(type, value), isSpare: !types.isRaw(type) };
  return form.runtime === 'NOT' && operand.test ? { ...item, test: build.not(operand.test) } : item;
}
