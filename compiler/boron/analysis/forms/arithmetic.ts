/** The types of arithmetic and comparison. */
import { nativeCall, type Form } from '../natives.ts';
import type { Expression } from '../tree.ts';
import * as types from '../types.ts';
import { DOUBLE, INT, isWithin, LOGIC, NUMBER, ofType, SMALL, type Type } from '../types.ts';

/** The operators that work on doubles. */
export const isRealOperator = (name: string): boolean =>
  name !== 'and' && name !== 'or' && name !== 'xor';

export const isNumber = ({ type }: Expression): boolean => type !== 0 && isWithin(type, NUMBER);

/** They are numbers, and one is surely a double. */
export const areReal = (a: Expression, b: Expression): boolean =>
  isNumber(a) && isNumber(b) && (a.type === DOUBLE || b.type === DOUBLE);

function resultType(name: string, a: Type, b: Type): Type {
  if (a === 0 || b === 0) return 0;
  const type = a | b;
  if (isWithin(type, INT)) {
    return (name === 'mod' && b === SMALL) || (name === 'div' && type === SMALL) ? SMALL : INT;
  }
  if (type === LOGIC) return LOGIC;
  return isWithin(type, NUMBER) ? NUMBER : NUMBER | types.CHAR | LOGIC | types.BITSET | types.OTHER;
}

const operator: Form = (call, native) => {
  const { name } = native;
  const a = call.args[0].value(false);
  const b = call.args[1].value(false);
  if (areReal(a, b) && isRealOperator(name)) {
    return nativeCall(call, native, [a, b], ofType(DOUBLE));
  }
  const mayBeHosts = call.walker.program.running?.hasOperators && (a.type | b.type) & types.OTHER;
  const type = mayBeHosts ? types.DATA : resultType(name, a.type, b.type);
  const result = nativeCall(call, native, [a, b], ofType(type));
  if (a.isLikelyDouble || b.isLikelyDouble || a.type === DOUBLE || b.type === DOUBLE) {
    result.isLikelyDouble = true;
  }
  return result;
};

/** For a function that only looks at its arguments. Only `same?` sees the bindings of words. */
function giving(type: Type): Form {
  return (call, native) => {
    const operands = call.args.map((argument) => argument.value(native.name === 'same?'));
    return nativeCall(call, native, operands, ofType(type));
  };
}

const signed: Form = (call, native) => {
  const value = call.args[0].value();
  const keepsType = value.type === DOUBLE || value.type === SMALL;
  return keepsType ? nativeCall(call, native, [value], value) : undefined;
};

const extreme: Form = (call, native) => {
  const operands = call.args.map((argument) => argument.value());
  return nativeCall(call, native, operands, types.unionOf(operands));
};

const each = (names: string, form: Form): Record<string, Form> =>
  Object.fromEntries(names.split(' ').map((name) => [name, form]));

export const ARITHMETIC_FORMS: Record<string, Form> = {
  ...each('add sub mul div mod and or xor', operator),
  ...each('same? equal? eq? ne? lt? gt? le? ge? zero? not', giving(LOGIC)),
  ...each('sqrt cos sin', giving(DOUBLE)),
  ...each('abs negate', signed),
  ...each('minimum maximum', extreme),
};
