/** `EXIT_BLOCK` and the user blocks. Of those with one name, the one that was last passed is in force. */
import * as ir from '../ir/builders.ts';
import type { StatementOf } from '../syntax/tree.ts';
import { branch } from './control.ts';
import type { Lowering } from './lowering.ts';

export function passHandler(lowering: Lowering, node: StatementOf<'handler'>): void {
  const { variables } = lowering;
  const index = lowering.handlersNamed(node.name).indexOf(node);
  variables.set(variables.register(node.name), ir.integer(index));
}

/** The block is lowered where it is run, since it shares the function's variables and can return. */
export function runHandler(lowering: Lowering, name: string, otherwise?: () => void): void {
  const { code, variables } = lowering;
  const handlers = lowering.handlersNamed(name);
  const inForce = variables.valueIn(variables.register(name));
  const from = (at: number): void => {
    if (at === handlers.length) return otherwise?.();
    branch(
      code,
      code.service('isSame', inForce, ir.integer(at)),
      () => lowering.statement(handlers[at].body),
      () => from(at + 1),
    );
  };
  from(0);
}
