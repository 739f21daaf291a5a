/**
 * Gives each inner loop of the top level a function of its own.
 *
 * The top level runs once, so V8 can optimise it only by replacing it as it runs. Code that is compiled
 * that way loads and checks the module's constants at each use, and takes every variable for one of any
 * type. A function that is called many times has neither cost.
 */
import * as build from '../ir/builders.ts';
import { isLoop } from '../ir/groups.ts';
import { Variable, type Expression, type Module, type Statement } from '../ir/nodes.ts';
import {
  contains,
  forEachChild,
  forEachUse,
  freeLabels,
  freeVariables,
  replaceChildren,
  walk,
} from '../ir/traversal.ts';

/** A loop that uses fewer of the module's names has little to gain. */
const LEAST_NAMES = 4;

/** A loop, with the label that ends it. */
function isWholeLoop(node: Statement): boolean {
  return node.kind === 'labels' && (isLoop(node.handlers) || isWholeLoop(node.body));
}

function countReads(root: Statement): Map<Variable, number> {
  const counts = new Map<Variable, number>();
  walk(root, (node) => {
    if (node.kind === 'reference') counts.set(node.variable, (counts.get(node.variable) ?? 0) + 1);
  });
  return counts;
}

/** The variables that may be read before the code has assigned to them. */
function readOnEntry(root: Statement): Set<Variable> {
  const read = new Set<Variable>();
  const assigned = new Set<Variable>();
  const visit = (node: Statement): void => {
    if (node.kind === 'reference' && !assigned.has(node.variable)) read.add(node.variable);
    if (node.kind !== 'block') return forEachChild(node, visit);
    const own: Variable[] = [];
    forEachChild(node, (child) => {
      visit(child);
      if (child.kind !== 'assign' || assigned.has(child.variable)) return;
      assigned.add(child.variable);
      own.push(child.variable);
    });
    for (const variable of own) assigned.delete(variable);
  };
  visit(root);
  return read;
}

function isWorthwhile(loop: Expression): boolean {
  let names = 0;
  forEachUse(loop, (variable) => (names += +variable.global));
  return names >= LEAST_NAMES && freeLabels(loop).size === 0;
}

/** The first variable that the loop changes comes back as its result, and others through the module. */
function outline(module: Module, loop: Expression, allReads: Map<Variable, number>): Expression {
  const [ownReads, onEntry] = [countReads(loop), readOnEntry(loop)];
  const free = [...freeVariables(loop)];
  const isShared = (variable: Variable): boolean =>
    onEntry.has(variable) || ownReads.get(variable) !== allReads.get(variable);
  const parameters = free.filter(isShared);
  const [first, ...others] = parameters.filter((variable) =>
    contains(loop, (node) => node.kind === 'assign' && node.variable === variable),
  );
  const carriers = others.map((variable) =>
    Object.assign(new Variable(`${variable.name}-after`), { global: true }),
  );
  module.variables.push(...carriers);

  const locals = free
    .filter((variable) => !isShared(variable))
    .map((variable) => build.bind(variable, build.constant(undefined)));
  const saving = others.map((variable, at) =>
    build.assign(carriers[at], build.reference(variable)),
  );
  const body = build.block(
    [...locals, loop, ...saving],
    first ? build.reference(first) : build.constant(undefined),
  );
  const variable = Object.assign(new Variable('inner-loop'), { global: true });
  module.functions.push({ variable, lambda: build.lambda('inner-loop', parameters, body) });

  const call = build.call(build.reference(variable), build.references(parameters));
  const restoring = others.map((each, at) => build.assign(each, build.reference(carriers[at])));
  return build.block(
    [first ? build.assign(first, call) : call, ...restoring],
    build.constant(undefined),
  );
}

/** For a language with no closures, whose loops have no value. */
export function outlineInnerLoops(module: Module): void {
  const reads = countReads(module.main.body);
  const visit = (node: Expression, isInLoop: boolean): Expression => {
    // A handler may look at variables that the loop had changed when it threw.
    if (node.kind === 'try') return node;
    if (isInLoop && isWholeLoop(node) && isWorthwhile(node)) return outline(module, node, reads);
    const turns = node.kind === 'labels' && isLoop(node.handlers);
    replaceChildren(node, (child) => visit(child, isInLoop || turns));
    return node;
  };
  module.main.body = visit(module.main.body, false);
}
