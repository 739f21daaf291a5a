import type { Span } from '../../source/file.ts';
import * as types from '../types/type.ts';
import type { Type } from '../types/type.ts';
import type {
  Application,
  Constant,
  ConstantValue,
  Expression,
  Read,
  Slot,
  Statement,
  Temporary,
  Write,
} from './nodes.ts';
import type { Operation, OperationOf } from './operations.ts';

export const constant = (type: Type, value: ConstantValue): Constant => ({
  kind: 'constant',
  type,
  value,
});
export const integer = (value: number): Constant => constant(types.INT, value);
export const string = (bytes: string): Constant => constant(types.STRING, bytes);
export const boolean = (holds: boolean): Constant => constant(types.CHAR, Number(holds));
export const NULL = constant(types.NULL, null);
export const OMITTED = constant(types.OTHER, undefined);

export const use = (temporary: Temporary, type = types.ANY): Expression => ({
  kind: 'temporary',
  type,
  temporary,
});

export const read = (slot: Slot, span: Span): Read => ({
  kind: 'read',
  type: types.ANY,
  slot,
  isChecked: true,
  span,
});

export const write = (slot: Slot, value: Expression | undefined): Write => ({
  kind: 'write',
  slot,
  value,
  form: types.ANY,
});

export const effect = (value: Expression): Statement => ({ kind: 'effect', value });

export function apply(
  operation: Operation,
  operands: Expression[],
  span: Span,
  type = types.ANY,
): Application {
  return { kind: 'operation', type, operation, operands, span };
}

export function isOperation<Op extends Operation['op']>(
  node: Expression,
  op: Op,
): node is Application & { operation: OperationOf<Op> } {
  return node.kind === 'operation' && node.operation.op === op;
}

/** It costs nothing, and gives the same whenever it is evaluated. */
export const isAtomic = ({ kind }: Expression): boolean =>
  kind === 'constant' || kind === 'temporary' || kind === 'data-type';

/** The value of a constant that is an `Integer_Type` or the result of a test. */
export function integerOf(node: Expression): number | undefined {
  const isInteger =
    node.kind === 'constant' && (node.type === types.INT || node.type === types.CHAR);
  return isInteger ? (node.value as number) : undefined;
}

/** The operand as a test, or as the opposite one. */
export function truth(operand: Expression, span: Span, isNegated = false): Expression {
  const known = integerOf(operand);
  if (known !== undefined) return boolean((known !== 0) !== isNegated);
  if (!isOperation(operand, 'truth')) return apply({ op: 'truth', isNegated }, [operand], span);
  return {
    ...operand,
    operation: { op: 'truth', isNegated: isNegated !== operand.operation.isNegated },
  };
}

export function choice(
  test: Expression,
  consequent: Expression,
  alternative: Expression,
  type = types.ANY,
): Expression {
  return { kind: 'choice', type, operands: [test, consequent, alternative] };
}
