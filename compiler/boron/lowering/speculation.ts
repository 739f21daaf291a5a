/**
 * Arithmetic on values that are probably doubles, such as fields that start as one. A whole expression is
 * done on bare numbers after one check of its operands, so that only its result needs a box.
 */
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import { DOUBLE, SMALL } from '../types.ts';
import { fromRaw, reading, type Lowered } from './values.ts';

/** At least one of its operands is of a type that is not known. */
export interface Formula {
  readonly operands: Lowered[];
  /** The operation on bare doubles, and on any values. */
  real(operands: ir.Expression[]): ir.Expression;
  general(operands: ir.Expression[]): ir.Expression;
}

interface Both {
  readonly real: ir.Expression;
  readonly general: ir.Expression;
}

function expand(formula: Formula, bindings: ir.Statement[], checks: ir.Expression[]): Both {
  const parts = formula.operands.map((operand): Both => {
    const inner = operand.formula?.();
    if (inner) return expand(inner, bindings, checks);
    const variable = new ir.Variable('operand');
    const use = (): ir.Expression => build.reference(variable);
    const isBare = operand.type === DOUBLE;
    bindings.push(build.bind(variable, operand.emit(isBare ? 'raw' : 'boxed')));
    if (isBare || operand.type === SMALL) {
      return { real: use(), general: isBare ? fromRaw(use(), 'boxed') : use() };
    }
    checks.push(reading('$0?.constructor === Double', [use()]));
    return { real: reading('$0.value', [use()]), general: use() };
  });
  return {
    real: formula.real(parts.map(({ real }) => real)),
    general: formula.general(parts.map(({ general }) => general)),
  };
}

/** A formula with nothing inside it gains nothing: the runtime's function makes the same check. */
export function speculated(formula: Formula): ir.Expression {
  if (!formula.operands.some((operand) => operand.formula?.())) {
    return formula.general(formula.operands.map((operand) => operand.emit('boxed')));
  }
  const bindings: ir.Statement[] = [];
  const checks: ir.Expression[] = [];
  const { real, general } = expand(formula, bindings, checks);
  const holds = checks.reduce((all, check) => build.conditional(all, check, build.constant(false)));
  return build.block(bindings, build.conditional(holds, fromRaw(real, 'boxed'), general));
}
