/**
 * Arithmetic on values of unknown type that are likely to be arrays of doubles gets a fused loop, behind a test:
 *
 *     sum (t.x * gain + y)      let x = t.x; x, gain and y are doubles, or arrays of them ? one loop : three calls
 *
 * The loop takes each such operand as a spread, which is an array or one number for every position. So one loop serves
 * whichever of them turn out to be arrays.
 */
import * as ir from '../../ir/builders.ts';
import { hasEffect } from '../../ir/effects.ts';
import { Temporary, type Application, type Expression } from '../../ir/nodes.ts';
import type { OperationOf, ScalarOperation } from '../../ir/operations.ts';
import * as types from '../../types/type.ts';
import { typed, type Inference } from './context.ts';
import { reduction } from './intrinsics.ts';
import { numeric } from './operators.ts';

const FEWEST_OPERATORS = 2;
/** Within this, fusion makes a single loop, in which some operand is an array. */
const MOST_PARTS = 24;
const MOST_LEAVES = 14;

const REDUCTIONS = ['sum', 'sumsq', 'min', 'max', 'where', 'any', 'all'];

function isReduction(node: Expression): boolean {
  if (!ir.isOperation(node, 'intrinsic') || node.operands.length !== 1) return false;
  const { binding, isListed } = node.operation;
  return !binding.library && !isListed && REDUCTIONS.includes(binding.name);
}

export const isOperator = (node: Expression): node is Application =>
  ['binary', 'unary', 'elementwise'].some(
    (op) => node.kind === 'operation' && node.operation.op === op,
  );

/** Whether an operation would be part of the same loop as its operands. */
export const joinsOperands = (node: Expression): boolean => isOperator(node) || isReduction(node);

const partsOf = (node: Expression): Expression[] =>
  isOperator(node) ? [node, ...node.operands.flatMap(partsOf)] : [node];
const isDoubtful = (leaf: Expression): boolean => !types.numberKindOf(leaf.type);
const isArray = ({ type }: Expression): boolean => types.isWithin(type, types.ARRAYS);
const isRealFunction = (node: Expression): boolean =>
  ir.isOperation(node, 'unary') && node.operation.form.result === 'real';

/** Arrays are likely in a reduction, beside another array, and in a formula such as `a * exp (-x / b)`. */
function isWorthGuarding(root: Application): boolean {
  const parts = isReduction(root) ? partsOf(root.operands[0]) : partsOf(root);
  const leaves = parts.filter((part) => !isOperator(part));
  const operators = parts.length - leaves.length + Number(isReduction(root));
  if (operators < FEWEST_OPERATORS || parts.length > MOST_PARTS || leaves.length > MOST_LEAVES) {
    return false;
  }
  const doubtful = leaves.filter(isDoubtful);
  const mayBeDoubles = ({ type }: Expression): boolean =>
    types.mayBe(type, types.DOUBLE) || types.mayBe(type.element ?? type, types.DOUBLE);
  if (doubtful.length === 0 || !doubtful.every(mayBeDoubles) || leaves.some(hasEffect)) {
    return false;
  }
  if (!leaves.some(({ type }) => types.mayBe(type, types.ARRAYS))) return false;
  return (
    isReduction(root) ||
    leaves.some(isArray) ||
    (operators > FEWEST_OPERATORS && parts.some(isRealFunction))
  );
}

class Guard {
  readonly temporaries: Temporary[] = [];
  readonly values: Expression[] = [];
  /** Two by two: the operands of which one at least must be of doubles, and the other may be an `Integer_Type`. */
  readonly pairs: Expression[] = [];

  constructor(private readonly inference: Inference) {}

  /** A copy of the expression, whose leaves are evaluated beforehand. */
  held(node: Expression): Expression {
    if (isOperator(node)) {
      return { ...node, operands: node.operands.map((each) => this.held(each)) };
    }
    if (ir.isAtomic(node) || (node.kind === 'read' && !node.isChecked)) return node;
    const temporary = new Temporary('operand', true);
    this.temporaries.push(temporary);
    this.values.push(node);
    return ir.use(temporary, node.type);
  }

  /** A copy of that for doubles, unless an operator is not defined on them. */
  forDoubles(node: Expression): Expression | undefined {
    if (!isOperator(node)) return node;
    const { operation, span } = node;
    const isUnknown = node.operands.map((operand) => !isOperator(operand) && isDoubtful(operand));
    const operands = node.operands.map((operand, at) =>
      isUnknown[at]
        ? ir.apply({ op: 'spread' }, [operand], span, types.arrayOf(types.DOUBLE))
        : this.forDoubles(operand),
    );
    if (!operands.every((operand) => operand !== undefined)) return undefined;
    const unknown = node.operands.filter((_, at) => isUnknown[at]);
    if (unknown.length > 0) {
      const meetsDouble = operands.some(
        ({ type }, at) => !isUnknown[at] && types.numberKindOf(type) === types.DOUBLE,
      );
      const other =
        meetsDouble || isRealFunction(node) ? ir.constant(types.DOUBLE, 0.5) : unknown.at(-1)!;
      this.pairs.push(unknown[0], other);
    }
    const scalar: ScalarOperation =
      operation.op === 'binary'
        ? { kind: 'binary', operator: operation.operator }
        : operation.op === 'unary'
          ? { kind: 'unary', form: operation.form }
          : (operation as OperationOf<'elementwise'>).scalar;
    return numeric(this.inference, node, scalar, operands);
  }
}

/** The typed expression, or one that tests its operands first. */
export function guardIfLikely(inference: Inference, root: Expression): Expression {
  const { options } = inference.instances;
  const { name, hasLoop } = inference.instance.routine.definition;
  const mayGuard = options.speculates && options.keepsOperators && (name !== undefined || hasLoop);
  if (!mayGuard || root.kind !== 'operation' || !joinsOperands(root) || !isWorthGuarding(root)) {
    return root;
  }
  const guard = new Guard(inference);
  const formula = guard.held(isReduction(root) ? root.operands[0] : root);
  let fast = guard.forDoubles(formula);
  let general = formula;
  if (ir.isOperation(root, 'intrinsic')) {
    fast &&= reduction(inference, { ...root, operands: [fast] }, root.operation.binding.name);
    general = { ...root, operands: [formula] };
  }
  if (!fast) return root;
  const hasArray = partsOf(formula).some(isArray);
  const test = ir.apply({ op: 'are-doubles', hasArray }, guard.pairs, root.span, types.CHAR);
  const { temporaries, values } = guard;
  const choice = ir.choice(test, fast, general, root.type);
  return typed(root, root.type, { op: 'holding', temporaries }, [...values, choice]);
}
