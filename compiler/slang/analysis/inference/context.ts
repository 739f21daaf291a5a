/** What the rules for operations are given. */
import * as ir from '../../ir/builders.ts';
import type { Application, Expression } from '../../ir/nodes.ts';
import type { Operation } from '../../ir/operations.ts';
import type { TypeTable } from '../../types/table.ts';
import type { Type } from '../../types/type.ts';
import type { Cells } from './cells.ts';
import type { Flow } from './flow.ts';
import type { Instances, TypedInstance } from './instances.ts';

/** The instance that is being inferred, and the rest of the program. */
export interface Inference {
  readonly instance: TypedInstance;
  readonly instances: Instances;
  readonly cells: Cells;
  readonly table: TypeTable;
  readonly flow: Flow;
}

/** An operation whose operands have their types, with its own. It may become another operation, on other operands. */
export function typed(
  node: Application,
  type: Type,
  operation: Operation = node.operation,
  operands: Expression[] = node.operands,
): Application {
  return ir.apply(operation, operands, node.span, type);
}

export function arrayType(
  { table, instances }: Inference,
  element: Type,
  rank: number | undefined,
): Type {
  return table.arrayOf(element, instances.options.keepsRanks ? rank : undefined);
}
