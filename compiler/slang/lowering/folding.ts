/**
 * Operators, folded where their operands are constant. That is what settles the stack effect of
 *
 *     if (_NARGS == 2) scale = ();
 *
 * for a call whose number of arguments is known.
 */
import type { UnaryForm } from '../intrinsics/declaration.ts';
import * as ir from '../ir/builders.ts';
import type { Expression } from '../ir/nodes.ts';
import * as types from '../types/type.ts';
import type { StackCode } from './stack.ts';

const SYNONYMS: Record<string, string | undefined> = { '<<': 'shl', '>>': 'shr' };

const FOLDS: Record<string, ((a: number, b: number) => Expression) | undefined> = {
  '+': (a, b) => ir.integer((a + b) | 0),
  '-': (a, b) => ir.integer((a - b) | 0),
  '==': (a, b) => ir.boolean(a === b),
  '!=': (a, b) => ir.boolean(a !== b),
  '<': (a, b) => ir.boolean(a < b),
  '<=': (a, b) => ir.boolean(a <= b),
  '>': (a, b) => ir.boolean(a > b),
  '>=': (a, b) => ir.boolean(a >= b),
  and: (a, b) => ir.boolean(a !== 0 && b !== 0),
  or: (a, b) => ir.boolean(a !== 0 || b !== 0),
};

function folded(operator: string, left: Expression, right: Expression): Expression | undefined {
  const [a, b] = [ir.integerOf(left), ir.integerOf(right)];
  return a === undefined || b === undefined ? undefined : FOLDS[operator]?.(a, b);
}

export function binary(
  code: StackCode,
  written: string,
  left: Expression,
  right: Expression,
): Expression {
  if (written === '#') return code.service('innerProduct', left, right);
  const operator = SYNONYMS[written] ?? written;
  return folded(operator, left, right) ?? code.apply({ op: 'binary', operator }, left, right);
}

export function matches(code: StackCode, subject: Expression, candidate: Expression): Expression {
  return folded('==', subject, candidate) ?? code.apply({ op: 'matches' }, subject, candidate);
}

export function unary(code: StackCode, form: UnaryForm, operand: Expression): Expression {
  const known = ir.integerOf(operand);
  if (form.runtime === 'NOT' && known !== undefined) return ir.boolean(known === 0);
  if (form.runtime === 'NEGATE' && operand.kind === 'constant') {
    const { type, value } = operand;
    if (type === types.INT) return ir.integer(-known! | 0);
    if (types.mayBe(type, types.FLOATING)) return ir.constant(type, -value!);
  }
  return code.apply({ op: 'unary', form }, operand);
}
