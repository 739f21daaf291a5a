/**
 * Each call that may unwind saves the variables that are live across it, so a block with thousands of
 * both would make quadratic code. There the long-lived ones go in an array, which is saved instead.
 *
 *   const a = f(fuel);           const kept = keep([], 0, f(fuel));
 *   const b = g(fuel);           const kept1 = keep(kept, 1, g(fuel));
 *   return [a, b];               return [kept1[0], kept1[1]];
 */
import * as build from '../ir/builders.ts';
import { Variable, type Block, type Expression, type Module, type Statement } from '../ir/nodes.ts';
import { contains, forEachChild, replaceChildren } from '../ir/traversal.ts';
import { lambdasOf } from './effects.ts';

/** A variable is long-lived if it is live across more calls than this. */
const LONG_LIFE = 8;
/** A block may have this many such variables, and keep them all as they are. */
const MOST_SAVED = 48;

const isLong = (node: Statement): node is Block =>
  node.kind === 'block' && node.statements.length > MOST_SAVED;

function findSpilled(body: Expression): Set<Variable> {
  const spilled = new Set<Variable>();
  const blocks: Block[] = [];
  /** How many calls come before each variable's binding. */
  const births = new Map<Variable, number>();
  const longLived = new Set<Variable>();
  let calls = 0;
  const visit = (node: Statement): void => {
    if (node.kind !== 'functions') forEachChild(node, visit);
    if (node.kind === 'call' && node.unwinds) calls++;
    else if (isLong(node)) blocks.push(node);
    else if (node.kind === 'let' && !node.variable.global) births.set(node.variable, calls);
    else if (node.kind === 'reference' || node.kind === 'assign') {
      const life = calls - (births.get(node.variable) ?? calls);
      if (life > LONG_LIFE) longLived.add(node.variable);
    }
  };
  visit(body);
  for (const { statements } of blocks) {
    const own = statements.flatMap((each) =>
      each.kind === 'let' && longLived.has(each.variable) ? each.variable : [],
    );
    if (own.length > MOST_SAVED) for (const variable of own) spilled.add(variable);
  }
  return spilled;
}

function spill(body: Expression, spilled: Set<Variable>): Expression {
  /** `array` is the latest name for the block's array. */
  const places = new Map<Variable, { holder: { array: Variable | undefined }; index: number }>();

  function visitBlock(node: Block): Expression {
    const holder = { array: undefined as Variable | undefined };
    const statements: Statement[] = [];
    let index = 0;
    for (const statement of node.statements) {
      if (statement.kind === 'let') statement.value = visit(statement.value);
      const isBinding = statement.kind === 'let' || statement.kind === 'functions';
      statements.push(isBinding ? statement : visit(statement));
      if (statement.kind !== 'let' || !spilled.has(statement.variable)) continue;
      const keeping = build.javascript('keep($0, $1, $2)', [
        holder.array ? build.reference(holder.array) : build.javascript('[]'),
        build.constant(index),
        build.reference(statement.variable),
      ]);
      statements.push(build.bind((holder.array = new Variable('kept')), keeping));
      places.set(statement.variable, { holder, index: index++ });
    }
    return build.block(statements, visit(node.result));
  }

  function visit(node: Expression): Expression {
    if (node.kind === 'block') return visitBlock(node);
    replaceChildren(node, visit);
    const place =
      (node.kind === 'reference' || node.kind === 'assign') && places.get(node.variable);
    if (!place) return node;
    const element = [build.reference(place.holder.array!), build.constant(place.index)];
    return node.kind === 'assign'
      ? build.javascript('$0[$1] = $2', [...element, node.value])
      : build.javascript('$0[$1]', element);
  }

  return visit(body);
}

/** Needs statement form. Where a call can return twice, no variable here is assigned: those are in cells. */
export function spillLongLivedVariables(module: Module): void {
  for (const lambda of lambdasOf(module)) {
    if (!lambda.unwinds || !contains(lambda.body, isLong)) continue;
    const spilled = findSpilled(lambda.body);
    if (spilled.size > 0) lambda.body = spill(lambda.body, spilled);
  }
}
