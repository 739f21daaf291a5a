/**
 * Fusion: an expression on numeric arrays of known type becomes one loop, with no array in between.
 *
 *     sum (sqr ((y - model) / sigma))      fused sum of sqr (($0 - $1) / $2), on y, model and sigma
 *     a[k, *] = b[i] * c[[1:]]             fused store in $0 of $2[$1] * $3, on a view of a, i, b and a view of c
 *
 * The operands are evaluated first, in their order, and the loop reads them afterwards. So an operation stays out of its
 * parent's loop if a later operand might change the arrays that it reads.
 */
import * as ir from '../ir/builders.ts';
import { hasEffect, isEffect } from '../ir/effects.ts';
import type { Application, Expression } from '../ir/nodes.ts';
import type { Formula, Fused } from '../ir/operations.ts';
import { operandsOf } from '../ir/traversal.ts';
import * as types from '../types/type.ts';

/** A larger expression is cut in two, so that a loop's operands stay in registers, more or less. */
const MOST_OPERANDS = 16;
const MOST_OPERATORS = 48;

function shifted(formula: Formula, by: number): Formula {
  switch (formula.kind) {
    case 'constant':
      return formula;
    case 'operand':
      return { kind: 'operand', index: formula.index + by };
    case 'gather':
      return { ...formula, source: formula.source + by, position: shifted(formula.position, by) };
    case 'apply':
      return { ...formula, operands: formula.operands.map((operand) => shifted(operand, by)) };
  }
}

export function hasGather(formula: Formula): boolean {
  return (
    formula.kind === 'gather' || (formula.kind === 'apply' && formula.operands.some(hasGather))
  );
}

const isRange = (node: Expression): boolean =>
  ir.isOperation(node, 'integer-range') ||
  (ir.isOperation(node, 'range') && !node.operation.isCounted);
const isInteger = ({ type }: Expression): boolean => types.isWithin(type, types.INTEGERS);

export const isView = (node: Expression): boolean =>
  ir.isOperation(node, 'slice') && !!node.operation.isView;

/** Whether these indices, and then their target, give a range of a numeric array, or of one of its rows or columns. */
export function isLine(operands: Expression[]): boolean {
  const indices = operands.slice(0, -1);
  if (!types.rawElementOf(operands.at(-1)!.type)) return false;
  if (indices.length === 1) return isRange(indices[0]);
  const isArray = ({ type }: Expression): boolean => types.isWithin(type, types.ARRAYS);
  return indices.length === 2 && indices.some(isInteger) && indices.some(isArray);
}

/** `a[i]`, for a numeric array and an array of integers. */
export function isGather(node: Expression): boolean {
  if (!ir.isOperation(node, 'slice') || node.operands.length !== 2) return false;
  const [index, target] = node.operands;
  return (
    types.rawElementOf(index.type) === types.INT &&
    !!types.rawElementOf(target.type) &&
    !isRange(index) &&
    !target.type.mayBeRange
  );
}

/** For an operand that is only read. */
function shareIfConstant(node: Expression): void {
  const isConstant =
    ir.isOperation(node, 'array') &&
    types.rawElementOf(node.type) &&
    node.operands.every((item) => item.kind === 'constant' && typeof item.value === 'number');
  if (isConstant) (node as Application).operation = { op: 'array', isShared: true };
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
      const { formula, operators, consumer } = part.operation;
      if (
        consumer === 'elementwise' &&
        part.operands.length < MOST_OPERANDS &&
        operators < MOST_OPERATORS
      ) {
        this.operators += operators;
        return shifted(formula, operands.push(...part.operands) - part.operands.length);
      }
    }
    if (isUndisturbed && ir.isOperation(part, 'slice')) {
      if (isLine(part.operands)) part.operation = { op: 'slice', isView: true };
      else if (isGather(part)) {
        const [index, target] = part.operands;
        const position = this.add(index, !hasEffect(target));
        this.operators++;
        return { kind: 'gather', position, source: operands.push(target) - 1 };
      }
    }
    shareIfConstant(part);
    return { kind: 'operand', index: operands.push(part) - 1 };
  }

  /** Puts the loop in the place of the node's operation. */
  replace(node: Application, formula: Formula, consumer: Fused['consumer']): void {
    node.operands = this.operands;
    node.operation = { op: 'fused', formula, operators: this.operators, consumer };
  }
}

/** Whether a value that is made by a loop could be written straight into the store's target. */
export function mayFuseStore(node: Expression): boolean {
  if (!ir.isOperation(node, 'store') || node.operation.isListed) return false;
  const [kind, given] = node.operands.slice(-2).map(({ type }) => types.rawElementOf(type));
  const losesFraction =
    kind && given && types.mayBe(given, types.FLOATING) && !types.mayBe(kind, types.FLOATING);
  return !!given && !losesFraction && isLine(node.operands.slice(0, -1)) && !hasEffect(node);
}

function fuseStore(node: Application): void {
  const [target, value] = node.operands.slice(-2);
  const loop = new Loop();
  const view = ir.apply(
    { op: 'slice', isView: true },
    node.operands.slice(0, -1),
    node.span,
    target.type,
  );
  loop.operands.push(view);
  const scalar = { kind: 'cast', type: target.type.element! } as const;
  loop.replace(node, { kind: 'apply', scalar, operands: [loop.add(value, true)] }, 'store');
}

/** Fuses from the leaves up, in place. Gives whether evaluating the expression may change an array. */
export function fuseExpression(node: Expression): boolean {
  const lastEffect = operandsOf(node).map(fuseExpression).lastIndexOf(true);
  if (node.kind !== 'operation') return lastEffect >= 0;
  const { operation } = node;
  if (operation.op === 'elementwise' || operation.op === 'reduce') {
    const loop = new Loop();
    const parts = node.operands.map((part, at) => loop.add(part, at >= lastEffect));
    if (operation.op === 'reduce') loop.replace(node, parts[0], operation.reduction);
    else {
      loop.operators++;
      loop.replace(
        node,
        { kind: 'apply', scalar: operation.scalar, operands: parts },
        'elementwise',
      );
    }
  } else if (isGather(node) && lastEffect < 1) {
    const loop = new Loop();
    loop.replace(node, loop.add({ ...node }, true), 'elementwise');
  } else if (operation.op === 'slice') {
    node.operands.slice(0, -1).forEach(shareIfConstant);
  } else if (mayFuseStore(node)) {
    const value = node.operands.at(-1)!;
    if (ir.isOperation(value, 'fused') || ir.isOperation(value, 'slice')) fuseStore(node);
  }
  return lastEffect >= 0 || isEffect(node);
}
