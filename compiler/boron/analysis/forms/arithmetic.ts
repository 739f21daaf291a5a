/** The types of arithmetic and comparison. */
import { intOf } from '../../../../runtime/boron/scalars.ts';
import { constant } from '../builders.ts';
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

/** `0xFF` is a value that prints in hexadecimal, but to arithmetic it is 255. */
function plainInt(operand: Expression): Expression {
  if (operand.kind !== 'literal' || operand.isHeld) return operand;
  const int = intOf(operand.site.block.items[operand.site.index]);
  return typeof int === 'number' ? constant(int) : operand;
}

/** A constant that has no more than the low 32 bits. */
export function isMask(operand: Expression): boolean {
  return (
    operand.kind === 'constant' &&
    typeof operand.value === 'number' &&
    operand.value >>> 0 === operand.value
  );
}

const operator: Form = (call, native) => {
  const { name } = native;
  const first = call.args[0].value(false);
  const b = plainInt(call.args[1].value(false));
  // With a block of no numbers, the first operand is the result.
  const a = isWithin(b.type, INT) ? plainInt(first) : first;
  if (areReal(a, b) && isRealOperator(name)) {
    return nativeCall(call, native, [a, b], ofType(DOUBLE));
  }
  const mayBeHosts = call.walker.program.running?.hasOperators && (a.type | b.type) & types.OTHER;
  const isMasked = name === 'and' && isWithin(a.type | b.type, INT) && (isMask(a) || isMask(b));
  const type = mayBeHosts ? types.DATA : resultType(name, a.type, b.type) & (isMasked ? SMALL : -1);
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
