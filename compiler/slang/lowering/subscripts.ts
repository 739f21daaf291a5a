/** `x[…]`. */
import type { Expression } from '../ir/nodes.ts';
import type { Expression as Syntax } from '../syntax/tree.ts';
import { lowerAll, type Lowering } from './lowering.ts';
import type { StackCode } from './stack.ts';

export interface Subscript {
  /** With `isListed`, their number is not known, and there is just a list of them. */
  indices: Expression[];
  isListed: boolean;
  target: Expression;
}

/** The indices are evaluated before what they index. */
export function lowerSubscript(
  lowering: Lowering,
  node: Extract<Syntax, { kind: 'index' }>,
): Subscript {
  const { code } = lowering;
  const count = code.counting(() => lowerAll(lowering, node.indices));
  const list = typeof count === 'number' ? undefined : code.takeList(count);
  lowering.expression(node.target);
  const values = code.takeMany(list ? 1 : (count as number) + 1);
  const target = values.pop()!;
  code.span = node.span;
  return { indices: list ? [list] : values, isListed: !!list, target };
}

export function readElement(code: StackCode, { indices, isListed, target }: Subscript): Expression {
  return code.applyAll({ op: 'index', isListed }, [...indices, target]);
}

/** The value has been evaluated already, or is not changed by evaluating the rest. */
export function storing(
  code: StackCode,
  { indices, isListed, target }: Subscript,
  value: Expression,
): Expression {
  return code.applyAll({ op: 'store', isListed }, [...indices, target, value]);
}
