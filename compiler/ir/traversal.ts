/**
 * Ways through the IR. Most of a compilation is spent here, and much of it before the engine has optimised anything,
 * so the inner loops use no iterators and make no closures.
 */
import type {
  Callable,
  Definition,
  Expression,
  Label,
  Lambda,
  Statement,
  Variable,
} from './nodes.ts';

function visitAll(nodes: Statement[], visit: (child: Statement) => void): void {
  for (let at = 0; at < nodes.length; at++) visit(nodes[at]);
}

/** Visits the expressions directly inside a statement, function bodies included, in order. */
export function forEachChild(node: Statement, visit: (child: Statement) => void): void {
  switch (node.kind) {
    case 'constant':
    case 'reference':
      return;
    case 'let':
    case 'assign':
      return visit(node.value);
    case 'call':
      visit(node.callee);
      visitAll(node.operands, visit);
      if (node.onUnwind) visit(node.onUnwind);
      return;
    case 'operation':
    case 'jump':
      visitAll(node.operands, visit);
      return;
    case 'if':
      visit(node.test);
      visit(node.consequent);
      return visit(node.alternative);
    case 'block':
      visitAll(node.statements, visit);
      return visit(node.result);
    case 'functions':
      for (const { callable } of node.definitions) {
        if (callable.kind === 'lambda') visit(callable.body);
      }
      return;
    case 'labels':
      visit(node.body);
      for (const handler of node.handlers) visit(handler.body);
      return;
    case 'try':
      visit(node.body);
      if (node.rescue) visit(node.rescue.body);
      if (node.cleanup) visit(node.cleanup);
  }
}

/** How far a search goes. */
const enum Reach {
  /** It does not go into the functions that the code defines. */
  Own = 1,
  /** It ends at the first node for which the visitor gives true. */
  First = 2,
}

type Visitor = (node: Statement) => unknown;

function searchAll(nodes: Statement[], visit: Visitor, reach: number): boolean {
  for (let at = 0; at < nodes.length; at++) if (search(nodes[at], visit, reach)) return true;
  return false;
}

function searchDefinitions(definitions: Definition[], visit: Visitor, reach: number): boolean {
  for (let at = 0; at < definitions.length; at++) {
    const { callable } = definitions[at];
    if (callable.kind === 'lambda' && search(callable.body, visit, reach)) return true;
  }
  return false;
}

/** Visits parents first, in the order of `forEachChild`, and says whether it ended early. */
function search(node: Statement, visit: Visitor, reach: number): boolean {
  if (visit(node) === true && (reach & Reach.First) !== 0) return true;
  switch (node.kind) {
    case 'reference':
    case 'constant':
      return false;
    case 'operation':
    case 'jump':
      return searchAll(node.operands, visit, reach);
    case 'let':
    case 'assign':
      return search(node.value, visit, reach);
    case 'block':
      return searchAll(node.statements, visit, reach) || search(node.result, visit, reach);
    case 'if':
      return (
        search(node.test, visit, reach) ||
        search(node.consequent, visit, reach) ||
        search(node.alternative, visit, reach)
      );
    case 'call':
      return (
        search(node.callee, visit, reach) ||
        searchAll(node.operands, visit, reach) ||
        (node.onUnwind !== undefined && search(node.onUnwind, visit, reach))
      );
    case 'functions':
      return (reach & Reach.Own) === 0 && searchDefinitions(node.definitions, visit, reach);
    default:
      return searchAll(partsOf(node), visit, reach);
  }
}

function partsOf(node: Statement): Statement[] {
  const parts: Statement[] = [];
  forEachChild(node, (part) => void parts.push(part));
  return parts;
}

/** Visits a statement and everything in it, parents first. */
export function walk(root: Statement, visit: (node: Statement) => void): void {
  search(root, visit, 0);
}

/** The same, without going into the functions that it defines. */
export function walkOwn(root: Statement, visit: (node: Statement) => void): void {
  search(root, visit, Reach.Own);
}

/** Other nodes may share the array, so it is copied if anything in it changes. */
function replaceAll<Node extends Statement>(
  nodes: Node[],
  replace: (child: Expression) => Expression,
): Node[] {
  let result = nodes;
  for (let at = 0; at < nodes.length; at++) {
    const node: Statement = nodes[at];
    const { kind } = node;
    if (kind === 'let' || kind === 'functions') {
      replaceChildren(node, replace);
      continue;
    }
    const replacement = replace(node);
    if (replacement === node) continue;
    if (result === nodes) result = nodes.slice();
    result[at] = replacement as Node;
  }
  return result;
}

/** Replaces each expression directly inside a statement, in place. */
export function replaceChildren(node: Statement, replace: (child: Expression) => Expression): void {
  switch (node.kind) {
    case 'constant':
    case 'reference':
      return;
    case 'let':
    case 'assign':
      node.value = replace(node.value);
      return;
    case 'call':
      node.callee = replace(node.callee);
      node.operands = replaceAll(node.operands, replace);
      return;
    case 'operation':
    case 'jump':
      node.operands = replaceAll(node.operands, replace);
      return;
    case 'if':
      node.test = replace(node.test);
      node.consequent = replace(node.consequent);
      node.alternative = replace(node.alternative);
      return;
    case 'block':
      node.statements = replaceAll(node.statements, replace);
      node.result = replace(node.result);
      return;
    case 'functions':
      for (const { callable } of node.definitions) {
        if (callable.kind === 'lambda') callable.body = replace(callable.body);
      }
      return;
    case 'labels':
      node.body = replace(node.body);
      for (const handler of node.handlers) handler.body = replace(handler.body);
      return;
    case 'try':
      node.body = replace(node.body);
      if (node.rescue) node.rescue.body = replace(node.rescue.body);
      if (node.cleanup) node.cleanup = replace(node.cleanup);
  }
}

/** Rewrites a tree in place, children first. */
export function rewrite(root: Expression, change: (node: Expression) => Expression): Expression {
  const descend = (node: Expression): Expression => {
    replaceChildren(node, descend);
    return change(node);
  };
  return descend(root);
}

/** Replaces, in place, each expression that gives its value directly to `root`'s context. */
export function replaceTails(
  root: Expression,
  replace: (tail: Expression) => Expression,
): Expression {
  switch (root.kind) {
    case 'if':
      root.consequent = replaceTails(root.consequent, replace);
      root.alternative = replaceTails(root.alternative, replace);
      return root;
    case 'block':
      root.result = replaceTails(root.result, replace);
      return root;
    case 'labels':
      root.body = replaceTails(root.body, replace);
      for (const handler of root.handlers) handler.body = replaceTails(handler.body, replace);
      return root;
    default:
      return replace(root);
  }
}

export function forEachTail(root: Expression, visit: (tail: Expression) => void): void {
  switch (root.kind) {
    case 'if':
      forEachTail(root.consequent, visit);
      return forEachTail(root.alternative, visit);
    case 'block':
      return forEachTail(root.result, visit);
    case 'labels':
      forEachTail(root.body, visit);
      for (const handler of root.handlers) forEachTail(handler.body, visit);
      return;
    default:
      return visit(root);
  }
}

export function tailsOf(root: Expression): Set<Statement> {
  const tails = new Set<Statement>();
  forEachTail(root, (tail) => tails.add(tail));
  return tails;
}

/** Visits each function that the code defines, before those inside it. */
export function forEachDefinition(
  root: Statement,
  visit: (variable: Variable, lambda: Lambda) => void,
): void {
  walk(root, (node) => {
    if (node.kind !== 'functions') return;
    for (const { variable, callable } of node.definitions) {
      if (callable.kind === 'lambda') visit(variable, callable);
    }
  });
}

export function forEachLambda(root: Statement, visit: (lambda: Lambda) => void): void {
  forEachDefinition(root, (_variable, lambda) => visit(lambda));
}

/** Visits each variable that is read or assigned, however often. */
export function forEachUse(root: Statement | Callable, visit: (variable: Variable) => void): void {
  if (root.kind === 'dispatch') return root.clauses.forEach(({ target }) => visit(target));
  walk(root.kind === 'lambda' ? root.body : root, (node) => {
    const { kind } = node;
    if (kind === 'reference' || kind === 'assign') visit(node.variable);
    if (kind !== 'functions') return;
    for (const { callable } of node.definitions) {
      if (callable.kind === 'dispatch') forEachUse(callable, visit);
    }
  });
}

/** The variables that a node itself binds. */
export function boundBy(node: Statement): Variable[] {
  switch (node.kind) {
    case 'let':
      return [node.variable];
    case 'functions': {
      const bound: Variable[] = [];
      for (const { variable, callable } of node.definitions) {
        bound.push(variable);
        if (callable.kind === 'lambda') for (const each of callable.parameters) bound.push(each);
      }
      return bound;
    }
    case 'labels':
      return node.handlers.flatMap((handler) => handler.parameters);
    case 'try':
      return node.rescue ? [node.rescue.variable] : NONE;
    default:
      return NONE;
  }
}

const NONE: Variable[] = [];

/** The local variables that are used in `root` and bound outside it, in order of first use. */
export function freeVariables(root: Statement): Set<Variable> {
  const bound: Variable[] = [];
  const free = new Set<Variable>();
  walk(root, (node) => {
    const { kind } = node;
    if (kind === 'reference' || kind === 'assign') {
      if (!node.variable.global) free.add(node.variable);
    } else if (kind === 'let') {
      bound.push(node.variable);
    } else if (kind === 'functions' || kind === 'labels' || kind === 'try') {
      for (const variable of boundBy(node)) bound.push(variable);
    }
  });
  for (let at = 0; at < bound.length; at++) free.delete(bound[at]);
  return free;
}

/** The labels outside `root` that it jumps to. */
export function freeLabels(root: Statement): Set<Label> {
  const bound = new Set<Label>();
  const free = new Set<Label>();
  walkOwn(root, (node) => {
    const { kind } = node;
    if (kind === 'labels') for (const { label } of node.handlers) bound.add(label);
    if (kind === 'jump' && !bound.has(node.label)) free.add(node.label);
  });
  return free;
}

/** Whether `holds` is true of a statement or of anything in it, functions included. */
export function contains(root: Statement, holds: (node: Statement) => boolean): boolean {
  return search(root, holds, Reach.First);
}

/** The number of nodes; it stops counting soon after `limit`. */
export function sizeOf(root: Statement, limit: number): number {
  let size = 0;
  contains(root, () => ++size > limit);
  return size;
}

/** Evaluating it has no effect, cannot fail and always ends. */
export function isRemovable(node: Statement): boolean {
  switch (node.kind) {
    case 'constant':
    case 'functions':
      return true;
    case 'reference':
      return !node.variable.early;
    case 'let':
      return isRemovable(node.value);
    case 'operation':
      return node.primitive.removable && node.operands.every(isRemovable);
    case 'if':
      return (
        isRemovable(node.test) && isRemovable(node.consequent) && isRemovable(node.alternative)
      );
    case 'block':
      return node.statements.every(isRemovable) && isRemovable(node.result);
    default:
      return false;
  }
}

/** Its value is the same whenever it is evaluated, and costs nothing. */
export function isAtomic(node: Expression): boolean {
  return node.kind === 'constant' || (node.kind === 'reference' && !node.variable.assigned);
}

/** No later operand of the same operation can change its value. */
export function isSettled(node: Expression): boolean {
  return isAtomic(node) || (node.kind === 'reference' && node.variable.steady);
}

/** The variable that a call calls, if it calls one. */
export function calleeOf(node: Statement): Variable | undefined {
  return node.kind === 'call' && node.callee.kind === 'reference'
    ? node.callee.variable
    : undefined;
}

/** The function that a call is known to enter, with the right number of operands. */
export function knownTarget(node: Statement): Lambda | undefined {
  if (node.kind !== 'call') return undefined;
  const target = calleeOf(node)?.definition;
  if (target?.kind !== 'lambda' || target.entry !== 'known') return;
  return target.parameters.length === node.operands.length ? target : undefined;
}
