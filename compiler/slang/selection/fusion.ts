/**
 * Fusion: an expression on numeric arrays of known type becomes one loop, with no array in between.
 *
 *     sum (sqr ((y - model) / sigma))      fused sum of sqr (($0 - $1) / $2), on y, model and sigma
 *
 * The operands are evaluated first, in their order, and the loop reads them afterwards. So an operation stays out of its
 * parent's loop if a later operand might change the arrays that it reads.
 */
import * as ir from '../ir/builders.ts';
import { isEffect } from '../ir/effects.ts';
import type { Application, Expression, Statement } from '../ir/nodes.ts';
import type { Formula } from '../ir/operations.ts';
import { expressionsOf, forEachStatement, operandsOf } from '../ir/traversal.ts';
import * as types from '../types/type.ts';

/** A larger expression is cut in two, so that a loop's operands stay in registers, more or less. */
const MOST_OPERANDS = 16;
const MOST_OPERATORS = 48;

function shifted(formula: Formula, by: number): Formula {
  if (formula.kind === 'operand') return { kind: 'operand', index: formula.index + by };
  if (formula.kind === 'constant') return formula;
  return { ...formula, operands: formula.operands.map((operand) => shifted(operand, by)) };
}

/** A run of a numeric array need not be copied for a loop that only reads it. */
function mayBeView({ operands, type }: Application): boolean {
  const element = types.rawElementOf(type);
  const leading = operands.slice(0, -2);
  const last = operands.at(-2)!;
  return (
    !!element &&
    !types.mayBe(element, types.LONGS) &&
    (ir.isOperation(last, 'integer-range') || ir.isOperation(last, 'range')) &&
    leading.every((index) => types.isWithin(index.type, types.INTEGERS))
  );
}

/** The operands of a loop, as its parts are added to it. */
class Loop {
  readonly operands: Expression[] = [];
  operators = 0;

  /** With `isUndisturbed`, nothing can change an array between this part and the loop. */
  add(part: Expression, isUndisturbed: boolean): Formula {
    const { operands } = this;
    if (part.kind === 'constant' && typeof part.value === 'number') return part;
    if (isUndisturbed && ir.isOperation(part, 'fused')) {
      const { formula, operators, reduction } = part.operation;
      if (!reduction && part.operands.length < MOST_OPERANDS && operators < MOST_OPERATORS) {
        this.operators += operators;
        return shifted(formula, operands.push(...part.operands) - part.operands.length);
      }
    }
    if (isUndisturbed && ir.isOperation(part, 'slice') && mayBeView(part)) {
      part.operation = { op: 'slice', isView: true };
    }
    return { kind: 'operand', index: operands.push(part) - 1 };
  }
}

/** Fuses from the leaves up, in place. Gives whether evaluating the expression may change an array. */
function fuseExpression(node: Expression): boolean {
  const lastEffect = operandsOf(node).map(fuseExpression).lastIndexOf(true);
  if (node.kind !== 'operation') return lastEffect >= 0;
  const { operation } = node;
  if (operation.op !== 'elementwise' && operation.op !== 'reduce') {
    return lastEffect >= 0 || isEffect(node);
  }
  const loop = new Loop();
  const parts = node.operands.map((part, at) => loop.add(part, at >= lastEffect));
  node.operands = loop.operands;
  node.operation =
    operation.op === 'reduce'
      ? {
          op: 'fused',
          formula: parts[0],
          operators: loop.operators,
          reduction: operation.reduction,
        }
      : {
          op: 'fused',
          formula: { kind: 'apply', scalar: operation.scalar, operands: parts },
          operators: loop.operators + 1,
          reduction: undefined,
        };
  return lastEffect >= 0;
}

/** Afterwards there is no `elementwise` or `reduce`. */
export function fuse(body: Statement[]): void {
  forEachStatement(body, (statement) => expressionsOf(statement).forEach(fuseExpression));
}
