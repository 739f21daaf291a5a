/**
 * Closures and saved frames hold copies of variables, so an assigned variable that either can see
 * twice lives in a heap cell. Other assigned variables stay plain JavaScript locals.
 */
import * as build from '../ir/builders.ts';
import {
  Variable,
  type Expression,
  type Lambda,
  type Module,
  type Statement,
} from '../ir/nodes.ts';
import { Notes } from '../ir/notes.ts';
import { boundBy, contains, rewrite, walk, walkOwn } from '../ir/traversal.ts';

/**
 * Of the variables that are assigned, or that the top level binds: the function that binds each, and those that are
 * used by another.
 */
function findCaptured(module: Module): { captured: Set<Variable>; owners: Map<Variable, Lambda> } {
  const owners = new Map<Variable, Lambda>();
  const captured = new Set<Variable>();
  const notes = new Notes<Lambda>();
  function visitLambda(lambda: Lambda): void {
    const own = (variable: Variable): void => {
      if (variable.global || !(variable.assigned || lambda === module.main)) return;
      owners.set(variable, lambda);
      notes.set(variable, lambda);
    };
    lambda.parameters.forEach(own);
    walkOwn(lambda.body, (node) => {
      const { kind } = node;
      if (kind === 'reference' || kind === 'assign') {
        if ((notes.get(node.variable) ?? lambda) !== lambda) captured.add(node.variable);
      } else if (kind === 'let') {
        own(node.variable);
      } else if (kind === 'functions') {
        for (const { callable } of node.definitions) visitLambda(callable as Lambda);
      } else if (kind === 'labels' || kind === 'try') {
        boundBy(node).forEach(own);
      }
    });
  }
  visitLambda(module.main);
  return { captured, owners };
}

/** What the top level binds only once need not be captured: `(let ((count 0)) (lambda …))`. */
function promoteToGlobals({ main, reentrant }: Module, captured: Set<Variable>): void {
  if (main.body.kind !== 'block') return;
  for (const statement of main.body.statements) {
    if (statement.kind === 'functions') continue;
    if (reentrant && contains(statement, ({ kind }) => kind === 'call')) return;
    if (statement.kind === 'let' && captured.has(statement.variable)) {
      statement.variable.global = true;
    }
  }
}

export function shareAssignedVariables(module: Module): void {
  const { captured, owners } = findCaptured(module);
  promoteToGlobals(module, captured);

  const calling = new Map<Lambda, boolean>();
  const makesCalls = (lambda: Lambda): boolean => {
    if (!calling.has(lambda)) {
      calling.set(lambda, false);
      walkOwn(lambda.body, ({ kind }) => kind === 'call' && calling.set(lambda, true));
    }
    return calling.get(lambda)!;
  };
  const shared = new Set<Variable>();
  for (const [variable, owner] of owners) {
    if (!variable.assigned || variable.global) continue;
    if (captured.has(variable) || (module.reentrant && makesCalls(owner))) shared.add(variable);
  }
  if (shared.size === 0) return;
  for (const variable of shared) variable.assigned = false;

  module.main.body = rewrite(module.main.body, (node) => {
    if ((node.kind !== 'reference' && node.kind !== 'assign') || !shared.has(node.variable)) {
      return node;
    }
    const cell = build.reference(node.variable);
    if (node.kind === 'reference') return build.javascript('$0.value', [cell]);
    return build.javascript('$0.value = $1', [cell, node.value]);
  });

  const inCell = (value: Expression): Expression => build.pureJavascript('new Shared($0)', [value]);
  const receive = (code: { parameters: Variable[]; body: Expression }): void => {
    const cells: Statement[] = [];
    code.parameters = code.parameters.map((parameter) => {
      if (!shared.has(parameter)) return parameter;
      const received = new Variable(parameter.name);
      cells.push(build.bind(parameter, build.reference(received)));
      return received;
    });
    code.body = build.block(cells, code.body);
  };
  // Parents come first, so the bindings that `receive` adds are visited too.
  walk(module.main.body, (node) => {
    if (node.kind === 'let' && shared.has(node.variable)) node.value = inCell(node.value);
    if (node.kind === 'labels') node.handlers.forEach(receive);
    if (node.kind === 'functions') {
      for (const { callable } of node.definitions) receive(callable as Lambda);
    }
    if (node.kind === 'try' && node.rescue) {
      const code = { parameters: [node.rescue.variable], body: node.rescue.body };
      receive(code);
      node.rescue = { variable: code.parameters[0], body: code.body };
    }
  });
}
