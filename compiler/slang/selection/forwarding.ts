/**
 * An array that is computed for just one later expression is never made: its formula joins that expression's loop.
 *
 *     variable model = a * x + b;          check that the operands agree;
 *     return sum (sqr (y - model));        return sum (sqr (y - (a * x + b)));
 *
 * The operands are still evaluated, and their shapes compared, where they were written. So only the arithmetic moves.
 */
import * as ir from '../ir/builders.ts';
import { isEffect } from '../ir/effects.ts';
import {
  Temporary,
  type Application,
  type Expression,
  type Slot,
  type Statement,
} from '../ir/nodes.ts';
import { bodiesOf, expressionsOf, forEachStatement, operandsOf } from '../ir/traversal.ts';
import * as types from '../types/type.ts';
import { fuseExpression, isGather, isLine, isView, mayFuseStore } from './fusion.ts';

/** A use is sought among this many of the statements that follow. */
const FARTHEST_USE = 12;

type Place = Slot | Temporary;
type Definition = Extract<Statement, { kind: 'write' | 'let' }>;

/** Where a value is used: as an operand of `user`. */
interface Use {
  user: Application;
  at: number;
}

const placeOf = (node: Expression): Place | undefined =>
  node.kind === 'read' ? node.slot : node.kind === 'temporary' ? node.temporary : undefined;
const definedBy = (node: Definition): Place => (node.kind === 'write' ? node.slot : node.temporary);

/** Whether the operation itself may run the program's code or change an array. A container's own indexing may. */
function disturbs(node: Expression): boolean {
  if (node.kind !== 'operation') return false;
  const { op } = node.operation;
  if (op === 'index') return types.mayBe(node.operands.at(-1)!.type, types.OTHER);
  if (op === 'service') return node.operation.service !== 'imaginary';
  return op === 'store' || op === 'set-field' || isEffect(node);
}

/** Whether the loop could fail half way, on an index or by dividing integers. */
function mayFail(node: Expression): boolean {
  if (!ir.isOperation(node, 'elementwise')) return isGather(node);
  const { scalar } = node.operation;
  const divides =
    scalar.kind === 'binary' &&
    (scalar.operator === '/' || scalar.operator === 'mod') &&
    types.mayBe(node.type.element!, types.INTEGERS);
  return (divides && !ir.integerOf(node.operands[1])) || node.operands.some(mayFail);
}

/** The use, if it is an operand of a loop; `blocked` if it is some other, or if something disturbing comes first. */
function useIn(node: Expression, place: Place): Use | 'blocked' | undefined {
  if (placeOf(node) === place) return 'blocked';
  const operands = operandsOf(node);
  for (let at = 0; at < operands.length; at++) {
    if (node.kind === 'operation' && placeOf(operands[at]) === place) {
      const { op } = node.operation;
      const isFused =
        op === 'elementwise' ||
        op === 'reduce' ||
        (at === operands.length - 1 && mayFuseStore(node));
      return isFused ? { user: node, at } : 'blocked';
    }
    const use = useIn(operands[at], place);
    if (use) return use;
  }
  return disturbs(node) ? 'blocked' : undefined;
}

/** `inputs` has the slots that each definition's formula reads, with those of the formulas that may join it. */
function useAmong(
  later: Statement[],
  definition: Definition,
  inputs: Map<Place, Set<Place>>,
): Use | undefined {
  const read = new Set<Place>();
  const note = (node: Expression): void => {
    const place = placeOf(node);
    if (place) for (const input of [place, ...(inputs.get(place) ?? [])]) read.add(input);
    operandsOf(node).forEach(note);
  };
  note(definition.value!);
  if (read.has(definedBy(definition))) return undefined;
  inputs.set(definedBy(definition), read);
  for (const node of later) {
    if (!['let', 'write', 'effect', 'return', 'if'].includes(node.kind)) return undefined;
    for (const value of expressionsOf(node)) {
      const use = useIn(value, definedBy(definition));
      if (use) return use === 'blocked' ? undefined : use;
    }
    if (node.kind === 'if' || node.kind === 'return') return undefined;
    if (node.kind !== 'write') continue;
    if (read.has(node.slot) || node.slot === definedBy(definition)) return undefined;
  }
}

function isForwardable(node: Statement): node is Definition {
  if (node.kind === 'let') {
    const { temporary, value } = node;
    const isPart = ir.isOperation(value, 'slice') && (isLine(value.operands) || isGather(value));
    return temporary.isUsedOnce && (isPart || ir.isOperation(value, 'elementwise'));
  }
  if (node.kind !== 'write' || !node.value || !ir.isOperation(node.value, 'elementwise')) {
    return false;
  }
  return !mayFail(node.value);
}

/** Groups are no scopes, so their statements are put in their place. */
function flatten(body: Statement[]): void {
  if (!body.some(({ kind }) => kind === 'group')) return;
  const flattened = (nodes: Statement[]): Statement[] =>
    nodes.flatMap((node) => (node.kind === 'group' ? flattened(node.body) : [node]));
  for (const node of flattened(body.splice(0))) body.push(node);
}

/** The definitions to forward: those of a place whose every use is the only one that its definition reaches. */
function findUses(body: Statement[]): Map<Statement, Use> {
  const uses = new Map<Statement, Use>();
  const unexplained = new Map<Place, number>();
  const count = (place: Place | undefined, by: number): unknown =>
    place && unexplained.set(place, (unexplained.get(place) ?? 0) + by);
  const search = (nodes: Statement[]): void => {
    flatten(nodes);
    const inputs = new Map<Place, Set<Place>>();
    nodes.forEach((node, at) => {
      bodiesOf(node).forEach(search);
      const use =
        isForwardable(node) && useAmong(nodes.slice(at + 1, at + 1 + FARTHEST_USE), node, inputs);
      if (!use) return;
      uses.set(node, use);
      count(definedBy(node), -1);
    });
  };
  search(body);
  if (uses.size === 0) return uses;
  const visit = (node: Expression): void => {
    count(ir.isOperation(node, 'contents') ? node.operation.slot : placeOf(node), 1);
    operandsOf(node).forEach(visit);
  };
  forEachStatement(body, (node) => expressionsOf(node).forEach(visit));
  for (const node of uses.keys()) {
    if (unexplained.get(definedBy(node as Definition)) !== 0) uses.delete(node);
  }
  return uses;
}

/** Evaluates an operand now, unless it is cheap and will give the same later. */
function settled(node: Expression, statements: Statement[]): Expression {
  if (ir.isAtomic(node) || (node.kind === 'read' && !node.isChecked)) return node;
  if (isView(node) || ir.isOperation(node, 'integer-range')) {
    const { operands } = node as Application;
    return {
      ...(node as Application),
      operands: operands.map((operand) => settled(operand, statements)),
    };
  }
  const temporary = new Temporary('operand', true);
  statements.push({ kind: 'let', temporary, value: node });
  return ir.use(temporary, node.type);
}

function forward(node: Definition, { user, at }: Use, statements: Statement[]): void {
  const value = node.value as Application;
  value.operands = value.operands.map((operand) => settled(operand, statements));
  user.operands[at] = value;
  if (node.kind === 'let' || !ir.isOperation(value, 'fused')) return;
  const arrays = value.operands.filter(({ type }) => types.mayBe(type, types.ARRAYS));
  if (arrays.length === 1 && arrays[0].kind !== 'operation') return;
  const check = ir.apply(
    { ...value.operation, consumer: 'shape' },
    [...value.operands],
    value.span,
    types.NULL,
  );
  statements.push(ir.effect(check));
}

/** Afterwards there is no `elementwise` or `reduce`. */
export function fuse(body: Statement[]): void {
  const uses = findUses(body);
  const rewrite = (nodes: Statement[]): void => {
    for (const node of nodes.splice(0)) {
      expressionsOf(node).forEach(fuseExpression);
      bodiesOf(node).forEach(rewrite);
      if (uses.has(node)) forward(node as Definition, uses.get(node)!, nodes);
      else nodes.push(node);
    }
  };
  rewrite(body);
}
