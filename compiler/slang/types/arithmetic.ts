/** The type of an operation on numbers, as C has it. */
import type { ScalarOperation } from '../ir/operations.ts';
import type { UnaryForm } from '../intrinsics/declaration.ts';
import * as types from './type.ts';
import type { Type } from './type.ts';

export const isEquality = (operator: string): boolean => operator === '==' || operator === '!=';
export const isComparison = (operator: string): boolean => /^(?:[=!]=|[<>]=?)$/.test(operator);
export const isLogical = (operator: string): boolean => operator === 'and' || operator === 'or';

const ON_INTEGERS_ONLY = ['&', '|', 'xor', 'shl', 'shr'];

const ON_COMPLEX = ['+', '-', '*', '/', '^'];

/** By the runtime's names: the functions that take a complex number to a real one, and to a complex one. */
const COMPLEX_TO_REAL = ['REAL_PART', 'IMAGINARY_PART', 'ABS', 'SQR'];
const COMPLEX_TO_COMPLEX =
  /^(?:NEGATE|MUL2|CONJUGATE|FLOOR|CEIL|ROUND|SQRT|EXP|LOG|LOG10|A?(?:SIN|COS|TAN)H?)$/;

/** `NEVER` if the operator is not defined on them, or is left to the runtime. */
export function binaryKind(operator: string, left: Type, right: Type): Type {
  if (left === types.COMPLEX || right === types.COMPLEX) {
    return isEquality(operator)
      ? types.CHAR
      : ON_COMPLEX.includes(operator)
        ? types.COMPLEX
        : types.NEVER;
  }
  if (isComparison(operator) || isLogical(operator)) return types.CHAR;
  const working = types.promoted(left, right);
  if (!types.mayBe(working, types.FLOATING)) return operator === '^' ? types.DOUBLE : working;
  return ON_INTEGERS_ONLY.includes(operator) ? types.NEVER : working;
}

export function unaryKind({ runtime, result, real }: UnaryForm, kind: Type): Type {
  if (kind === types.COMPLEX) {
    if (COMPLEX_TO_REAL.includes(runtime)) return types.DOUBLE;
    return COMPLEX_TO_COMPLEX.test(runtime) ? kind : types.NEVER;
  }
  if (types.mayBe(kind, types.FLOATING) && !real) return types.NEVER;
  if (result === 'real') return kind === types.FLOAT ? kind : types.DOUBLE;
  return result === 'same' ? kind : result === 'int' ? types.INT : types.CHAR;
}

export function scalarKind(operation: ScalarOperation, [first, second]: Type[]): Type {
  const isOperator = operation.kind === 'binary' || operation.kind === 'unary';
  if (!isOperator && (first === types.COMPLEX || second === types.COMPLEX)) return types.NEVER;
  switch (operation.kind) {
    case 'binary':
      return binaryKind(operation.operator, first, second);
    case 'unary':
      return unaryKind(operation.form, first);
    case 'cast':
      return operation.type;
    case 'function':
    case 'extreme':
      return first === types.FLOAT && second === first ? first : types.DOUBLE;
  }
}
