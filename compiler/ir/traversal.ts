import type { Callable, Expression, Label, Lambda, Statement, Variable } from './nodes.ts';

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
      for (const operand of node.operands) visit(operand);
      if (node.onUnwind) visit(node.onUnwind);
      return;
    case 'operation':
    case 'jump':
      for (const operand of node.operands) visit(operand);
      return;
    case 'if':
      visit(node.test);
      visit(node.consequent);
      return visit(node.alternative);
    case 'block':
      for (const statement of node.statements) visit(statement);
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

/** Visits a statement and everything in it, parents first. */
export function walk(root: Statement, visit: (node: Statement) => void): void {
  const descend = (node: Statement): void => {
    visit(node);
    forEachChild(node, descend);
  };
  descend(root);
}

/** The same, without going into the functions that it defines. */
export function walkOwn(root: Statement, visit: (node: Statement) => void): void {
  const descend = (node: Statement): void => {
    visit(node);
    if (node.kind !== 'functions') forEachChild(node, descend);
  };
  descend(root);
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
      node.operands = node.operands.map((operand) => replace(operand));
      return;
    case 'operation':
    case 'jump':
      node.operands = node.operands.map((operand) => replace(operand));
      return;
    case 'if':
      node.test = replace(node.test);
      node.consequent = replace(node.consequent);
      node.alternative = replace(node.alternative);
      return;
    case 'block':
      node.statements = node.statements.map((statement) => {
        if (statement.kind !== 'let' && statement.kind !== 'functions') return replace(statement);
        replaceChildren(statement, replace);
        return statement;
      });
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
  replaceTails(root, (tail) => (visit(tail), tail));
}

export function forEachLambda(root: Statement, visit: (lambda: Lambda) => void): void {
  walk(root, (node) => {
    if (node.kind !== 'functions') return;
    for (const { callable } of node.definitions) if (callable.kind === 'lambda') visit(callable);
  });
}

/** Visits each variable that is read or assigned, however often. */
export function forEachUse(root: Statement | Callable, visit: (variable: Variable) => void): void {
  if (root.kind === 'dispatch') return root.clauses.forEach(({ target }) => visit(target));
  walk(root.kind === 'lambda' ? root.body : root, (node) => {
    if (node.kind === 'reference' || node.kind === 'assign') visit(node.variable);
    if (node.kind !== 'functions') return;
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
    if (node.kind === 'reference' || node.kind === 'assign') {
      if (!node.variable.global) free.add(node.variable);
    } else {
      for (const variable of boundBy(node)) bound.push(variable);
    }
  });
  for (const variable of bound) free.delete(variable);
  return free;
}

/** The labels outside `root` that it jumps to. */
export function freeLabels(root: Statement): Set<Label> {
  const bound = new Set<Label>();
  const free = new Set<Label>();
  walkOwn(root, (node) => {
    if (node.kind === 'labels') for (const { label } of node.handlers) bound.add(label);
    if (node.kind === 'jump' && !bound.has(node.label)) free.add(node.label);
  });
  return free;
}

/** Whether `holds` is true of a statement or of anything in it, functions included. */
export function contains(root: Statement, holds: (node: Statement) => boolean): boolean {
  let found = false;
  const descend = (node: Statement): void => {
    if (!(found ||= holds(node))) forEachChild(node, descend);
  };
  descend(root);
  return found;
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
      return [node.test, node.consequent, node.alternative].every(isRemovable);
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
  const target = calleeOf(node)?.definition;
  if (node.kind !== 'call' || target?.kind !== 'lambda' || target.entry !== 'known') return;
  return target.parameters.length === node.operands.length ? target : undefined;
}
