/** Operators whose operands are not all raw numbers: on strings, or by the runtime. */
import * as build from '../../ir/builders.ts';
import type { UnaryForm } from '../intrinsics/declaration.ts';
import type { OperationOf } from '../ir/operations.ts';
import { isEquality, isLogical } from '../types/arithmetic.ts';
import * as types from '../types/type.ts';
import { boxed, fromValue, literal, truthValue, type Item } from './items.ts';
import { bothTests, OPERATORS } from './scalars.ts';
import { Site } from './site.ts';

/** Strings and NULL are JavaScript's own, and a structure of a known shape is equal only to itself. */
function byJavaScript(operator: string, left: Item, right: Item): Item | undefined {
  const { test, real } = OPERATORS[operator];
  const both = [left.type, right.type];
  const isIdentity =
    isEquality(operator) &&
    (both.includes(types.NULL) ||
      both.every((type) => types.isWithin(type, types.STRING_OR_NULL)) ||
      both.every(types.hasIdentity));
  const areStrings = both.every((type) => type === types.STRING);
  if (!isIdentity && !(areStrings && (test || operator === '+'))) return undefined;
  const code = build.pureJavascript(real!, [left.code, right.code]);
  return test ? truthValue(code) : { type: types.STRING, code };
}

export function selectBinary(site: Site, operator: string, left: Item, right: Item): Item {
  const own = byJavaScript(operator, left, right);
  if (own) return site.withLengthChecked(own);
  const { type } = site;
  const { runtime, general, test } = OPERATORS[operator];
  const operands = [boxed(left), boxed(right)];
  const spare = (left.isSpare ? 1 : 0) | (right.isSpare ? 2 : 0);
  const list = spare && types.mayBe(type, types.ARRAYS) ? `$0, $1, ${spare}` : '$0, $1';
  const value = site.js(
    general ? `${general}(${list})` : `binary(${runtime}, ${list})`,
    ...operands,
  );
  const item = { ...fromValue(type, value), isSpare: !types.isRaw(type) };
  if (test) {
    const holds = site.js(`${test}($0, $1)`, ...operands);
    return type === types.CHAR ? truthValue(holds) : { ...item, test: holds };
  }
  const areTests = isLogical(operator) && left.test && right.test;
  return areTests ? { ...item, test: bothTests(operator, left.test, right.test) } : item;
}

export function selectUnary(site: Site, form: UnaryForm, operand: Item): Item {
  const { type } = site;
  const value = site.js(
    `unary(${form.runtime}, $0${operand.isSpare ? ', true' : ''})`,
    boxed(operand),
  );
  const item = { ...fromValue(type, value), isSpare: !types.isRaw(type) };
  return form.runtime === 'NOT' && operand.test ? { ...item, test: build.not(operand.test) } : item;
}

/** Given NULL, it does the operation on stand-ins of the same kinds, for the error that that raises. */
export function selectNotNull(
  site: Site,
  { user, types: given }: OperationOf<'not-null'>,
  operand: Item,
): Item {
  const [first, second] = given.map((type) =>
    type === types.NULL ? literal(type, null) : literal(types.numberKindOf(type)!, 0),
  );
  const general = new Site(site.module, site.origin, types.ANY);
  const failure =
    user.op === 'binary'
      ? selectBinary(general, user.operator, first, second)
      : selectUnary(general, (user as OperationOf<'unary'>).form, first);
  return fromValue(
    site.type,
    build.withValue(operand.code, (value) =>
      build.conditional(build.pureJavascript('$0 === null', [value()]), failure.code, value()),
    ),
  );
}

export function selectAreDoubles(hasArray: boolean, operands: Item[]): Item {
  const arrays = operands.flatMap(({ type }, at) =>
    types.mayBe(type, types.ARRAYS) ? `$${at} instanceof NdArray` : [],
  );
  const tests = operands.flatMap((_, at) =>
    at % 2 === 0 ? `meetAsDoubles($${at}, $${at + 1})` : [],
  );
  if (!hasArray) tests.unshift(`(${arrays.join(' || ')})`);
  return truthValue(build.pureJavascript(tests.join(' && '), operands.map(boxed)));
}
