/**
 * A field starts as NULL, so its type is often a number's or an array's with NULL beside it:
 *
 *     variable table = struct { energy };
 *     calibrate (table);
 *     variable inside = where (table.energy > 0.5);
 *
 * An operation that would fail on NULL tests for it first, and can then be done on the other type alone.
 */
import * as ir from '../../ir/builders.ts';
import type { Application, Expression } from '../../ir/nodes.ts';
import type { Operation } from '../../ir/operations.ts';
import { hasEffect } from '../../ir/effects.ts';
import * as types from '../../types/type.ts';
import type { Inference } from './context.ts';

/**
 * The operands of `user`, each checked if that leaves them all numbers or numeric arrays of one kind. The check comes
 * before the later operands, so nothing may be able to see that they were not evaluated.
 */
export function withoutNulls(
  { table }: Inference,
  { operands, span }: Application,
  user: Operation,
): Expression[] {
  const first = operands.findIndex(({ type }) => types.mayBe(type, types.NULL));
  if (first < 0) return operands;
  const narrowed = operands.map(({ type }) => table.without(type, types.NULL));
  if (!narrowed.every(types.numberKindOf) || operands.slice(first + 1).some(hasEffect)) {
    return operands;
  }
  return operands.map((operand, at) => {
    if (narrowed[at] === operand.type) return operand;
    const given = narrowed.with(at, types.NULL);
    return ir.apply({ op: 'not-null', user, types: given }, [operand], span, narrowed[at]);
  });
}
