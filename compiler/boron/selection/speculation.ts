/**
 * Arithmetic on values that are probably doubles, such as fields that start as one. A whole expression is
 * done on bare numbers after one check of its operands, so that only its result needs a box.
 */
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import { op, runtime, type Speculation } from '../lowering/operations.ts';

export const isSpeculation = ({ primitive }: ir.Operation): boolean =>
  primitive.name === 'speculate';

/** An expression on bare doubles, and on any values. */
interface Both {
  readonly real: ir.Expression;
  readonly general: ir.Expression;
}

function expand(node: ir.Operation, bindings: ir.Statement[], checks: ir.Expression[]): Both {
  const { operator, general, operands } = node.primitive as Speculation;
  const parts = node.operands.map((operand, position): Both => {
    if (operand.kind === 'operation' && isSpeculation(operand)) {
      return expand(operand, bindings, checks);
    }
    const { form, name } = operands[position];
    const variable = new ir.Variable(name);
    const use = (): ir.Expression => build.reference(variable);
    bindings.push(build.bind(variable, operand));
    if (form === 'small') return { real: use(), general: use() };
    if (form === 'double') return { real: use(), general: op('box', [use()]) };
    checks.push(op('isBoxedDouble', [use()]));
    return { real: op('unbox', [use()]), general: use() };
  });
  return {
    real: op(
      operator,
      parts.map((part) => part.real),
      node.origin,
    ),
    general: runtime(
      general,
      parts.map((part) => part.general),
      node.origin,
    ),
  };
}

/** At least one operand, at some depth, is of a type that is not known. */
export function fuse(formula: ir.Operation): ir.Expression {
  const bindings: ir.Statement[] = [];
  const checks: ir.Expression[] = [];
  const { real, general } = expand(formula, bindings, checks);
  const holds = checks.reduce((all, check) => build.conditional(all, check, build.constant(false)));
  return build.block(bindings, build.conditional(holds, op('box', [real]), general));
}
