/**
 * Contification, after Kennedy, "Compiling with continuations, continued" (2007): functions that
 * always return to one place become labels, and their calls jumps. Loops stay out of the top level,
 * and top-level functions stay functions, since engines optimise small functions best.
 */
import * as build from '../ir/builders.ts';
import { isOnlyCalled } from '../ir/census.ts';
import { isRecursiveGroup, splitFunctions } from '../ir/groups.ts';
import {
  Label,
  Variable,
  type Block,
  type Call,
  type Expression,
  type Functions,
  type Lambda,
  type Module,
  type Statement,
} from '../ir/nodes.ts';
import {
  calleeOf,
  forEachTail,
  knownTarget,
  replaceChildren,
  replaceTails,
  sizeOf,
} from '../ir/traversal.ts';
import { addCaller } from './origins.ts';

/** Past this many nodes, a function is better left on its own than merged into another. */
const LARGEST_MERGED = 1500;
/** Each merged group nests the rest of its block. */
const MOST_MERGED_IN_BLOCK = 20;

type Counts = Map<Variable, number>;

function lambdasOf({ definitions }: Functions): Lambda[] | undefined {
  const lambdas = definitions.map(({ callable }) => callable);
  return lambdas.every((callable) => callable.kind === 'lambda') ? lambdas : undefined;
}

/** For each member, how many of its references are not tail calls in the given code. */
function otherReferences({ definitions }: Functions, code: Expression[]): Counts {
  const counts = new Map(definitions.map(({ variable }) => [variable, variable.references]));
  for (const root of code) {
    forEachTail(root, (tail) => {
      const callee = calleeOf(tail)!;
      if (counts.has(callee) && knownTarget(tail)) counts.set(callee, counts.get(callee)! - 1);
    });
  }
  return counts;
}

const total = (counts: Counts): number => [...counts.values()].reduce((sum, n) => sum + n, 0);

function jumpsFor(root: Expression, targets: Map<Variable, Label>): Expression {
  return replaceTails(root, (tail) => {
    const label = targets.get(calleeOf(tail)!);
    if (!label || tail.kind !== 'call' || !knownTarget(tail)) return tail;
    calleeOf(tail)!.references--;
    calleeOf(tail)!.calls--;
    return build.jump(label, tail.operands);
  });
}

/** The group as labels around `body`. */
function contify({ definitions }: Functions, body: Expression): Expression {
  const targets = new Map(definitions.map(({ variable }) => [variable, new Label(variable.name)]));
  const handlers = definitions.map(({ variable, callable }) => ({
    label: targets.get(variable)!,
    parameters: (callable as Lambda).parameters,
    body: jumpsFor((callable as Lambda).body, targets),
  }));
  return build.labels(handlers, jumpsFor(body, targets));
}

function loopOnSelf(self: Variable, callable: Lambda): void {
  let loops = false;
  forEachTail(callable.body, (tail) => (loops ||= calleeOf(tail) === self && !!knownTarget(tail)));
  if (!loops) return;
  const label = new Label(self.name);
  const body = jumpsFor(callable.body, new Map([[self, label]]));
  const { parameters } = callable;
  callable.parameters = parameters.map(({ name }) => new Variable(name));
  const start = build.jump(label, build.references(callable.parameters));
  callable.body = build.labels([{ label, parameters, body }], start);
}

/**
 * If a group is entered through one member, and the others are only tail-called, those others
 * become labels inside that member: `even?` and `odd?` make one loop.
 */
function mergeIntoEntry(group: Functions, lambdas: Lambda[]): void {
  const counts = otherReferences(
    group,
    lambdas.map(({ body }) => body),
  );
  const entries = group.definitions.filter(({ variable }) => counts.get(variable)! > 0);
  if (entries.length !== 1 || sizeOf(group, LARGEST_MERGED) > LARGEST_MERGED) return;
  const entry = entries[0].callable as Lambda;
  const others = group.definitions.filter((definition) => definition !== entries[0]);
  for (const part of splitFunctions(others).reverse()) entry.body = contify(part, entry.body);
  group.definitions = entries;
}

/** Needs a census. */
export function findLoops(module: Module): void {
  /** Groups that are entered by a single call, which has not been reached yet. */
  const waiting = new Map<Variable, Functions>();

  function canMerge(group: Functions, atTopLevel: boolean): boolean {
    const isLocal = group.definitions.every(
      ({ variable }) => !variable.global && isOnlyCalled(variable),
    );
    if (!isLocal || !lambdasOf(group) || (atTopLevel && isRecursiveGroup(group))) return false;
    return sizeOf(group, LARGEST_MERGED) <= LARGEST_MERGED;
  }

  /** Returns whether the group stays where it is. */
  function visitGroup(group: Functions, atTopLevel: boolean): boolean {
    replaceChildren(group, visitInside);
    // Alone and global, it neither moves nor takes anything in.
    if (group.definitions.length === 1 && group.definitions[0].variable.global) return true;
    const lambdas = lambdasOf(group);
    if (!lambdas) return true;
    const counts = otherReferences(
      group,
      lambdas.map(({ body }) => body),
    );
    if (total(counts) === 1 && isRecursiveGroup(group) && canMerge(group, atTopLevel)) {
      for (const [variable, count] of counts) if (count === 1) waiting.set(variable, group);
      return false;
    }
    if (lambdas.length > 1) mergeIntoEntry(group, lambdas);
    return true;
  }

  function visitBlock(node: Block, atTopLevel: boolean): Expression {
    const statements: Statement[] = [];
    let hasFunctions = false;
    for (let at = 0; at < node.statements.length; at++) {
      const statement = node.statements[at];
      const { kind } = statement;
      if (kind === 'let') statement.value = visit(statement.value, atTopLevel);
      else if (kind === 'functions' && !visitGroup(statement, atTopLevel)) continue;
      hasFunctions ||= kind === 'functions';
      statements.push(
        kind === 'let' || kind === 'functions' ? statement : visit(statement, atTopLevel),
      );
    }
    let result = visit(node.result, atTopLevel);
    if (!hasFunctions) return build.block(statements, result);
    let after: Statement[] = [];
    let merged = 0;
    for (const statement of statements.reverse()) {
      if (statement.kind === 'functions') {
        if (merged < MOST_MERGED_IN_BLOCK && canMerge(statement, atTopLevel)) {
          const bodies = lambdasOf(statement)!.map(({ body }) => body);
          if (total(otherReferences(statement, [...bodies, result])) === 0) {
            result = contify(statement, build.block(after.reverse(), result));
            after = [];
            merged++;
            continue;
          }
        }
        for (const { variable, callable } of statement.definitions) {
          if (callable.kind === 'lambda') loopOnSelf(variable, callable);
        }
      }
      after.push(statement);
    }
    return build.block(after.reverse(), result);
  }

  const visitInside = (node: Expression): Expression => visit(node, false);
  const visitAtTopLevel = (node: Expression): Expression => visit(node, true);

  function visit(node: Expression, atTopLevel: boolean): Expression {
    const { kind } = node;
    if (kind === 'reference' || kind === 'constant') return node;
    if (kind === 'block') return visitBlock(node, atTopLevel);
    replaceChildren(node, atTopLevel ? visitAtTopLevel : visitInside);
    const group = kind === 'call' && waiting.get(calleeOf(node)!);
    if (!group) return node;
    waiting.delete(calleeOf(node)!);
    // A named let is already part of the procedure around it.
    const { origin } = node as Call;
    for (const lambda of lambdasOf(group)!) {
      if (lambda.origin && lambda.origin.procedure !== origin?.procedure) addCaller(lambda, origin);
    }
    return contify(group, node);
  }

  module.main.body = visit(module.main.body, true);
}
