/** The type of an operation on raw numbers, as C has it. */
import type { ScalarOperation } from '../ir/operations.ts';
import type { UnaryForm } from '../intrinsics/declaration.ts';
import * as types from './type.ts';
import type { Type } from './type.ts';

export const isEquality = (operator: string): boolean => operator === '==' || operator === '!=';
export const isComparison = (operator: string): boolean => /^(?:[=!]=|[<>]=?)$/.test(operator);
export const isLogical = (operator: string): boolean => operator === 'and' || operator === 'or';

const ON_INTEGERS_ONLY = ['&', '|', 'xor', 'shl', 'shr'];

/** `NEVER` if the operator is not defined on them. */
export function binaryKind(operator: string, left: Type, right: Type): Type {
  if (isComparison(operator) || isLogical(operator)) return types.CHAR;
  const working = types.promoted(left, right);
  if (!types.mayBe(working, types.FLOATING)) return operator === '^' ? types.DOUBLE : working;
  return ON_INTEGERS_ONLY.includes(operator) ? types.NEVER : working;
}

export function unaryKind({ result, real }: UnaryForm, kind: Type): Type {
  if (types.mayBe(kind, types.FLOATING) && !real) return types.NEVER;
  if (result === 'real') return kind === types.FLOAT ? kind : types.DOUBLE;
  return result === 'same' ? kind : result === 'int' ? types.INT : types.CHAR;
}

export function scalarKind(operation: ScalarOperation, [first, second]: Type[]): Type {
  switch (operation.kind) {
    case 'binary':
      return binaryKind(operation.operator, first, second);
    case 'unary':
      return unaryKind(operation.form, first);
    case 'cast':
      return operation.type;
    case 'extreme':
      return first === types.FLOAT && second === first ? first : types.DOUBLE;
  }
}
