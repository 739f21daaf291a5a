/**
 * R7RS makes an unbound variable an error when it is evaluated, and real programs have them in code
 * that never runs. So the compiler warns, and the code raises an error if it is reached.
 */
import * as build from '../ir/builders.ts';
import {
  NEVER,
  type Expression,
  type Lambda,
  type Module,
  type Statement,
  type Variable,
} from '../ir/nodes.ts';
import { calleeOf } from '../ir/traversal.ts';
import type { Diagnostic } from '../source/diagnostics.ts';
import { closestSpelling, pastedCharacterHint } from '../source/spelling.ts';
import type { Expander } from './expander.ts';
import { any } from './primitives/declaration.ts';
import { SchemePrimitive } from './primitives/index.ts';
import { visibleNames, type Scope } from './scope.ts';
import { nameOf, type Identifier } from './syntax.ts';

const UNBOUND = new SchemePrimitive('unbound', { takes: [any], gives: NEVER, code: 'unbound($0)' });

/** Forms of other dialects, and what to write instead. */
const FOREIGN_SYNTAX = new Map([
  ['library', 'R6RS libraries are not supported; R7RS has define-library'],
  ['module', 'R7RS has define-library'],
  ['define-module', 'R7RS has define-library'],
  ['use-modules', 'R7RS has import'],
  ['require', 'R7RS has import and include'],
  ['syntax-case', 'there is no syntax-case; there are syntax-rules and er-macro-transformer'],
]);

/** Past this many, no more time is spent on hints. */
const MOST_HINTS = 50;

function hintFor(
  expander: Expander,
  name: string,
  scope: Scope,
): { hint?: string | undefined; isSyntax?: boolean } {
  if (expander.diagnostics.length > MOST_HINTS) return {};
  const instead = FOREIGN_SYNTAX.get(name);
  if (instead) return { hint: instead };
  const provider = expander.world.providerOf(expander, name);
  if (provider) {
    return {
      hint: `${provider.library} has it; add that to the imports`,
      isSyntax: provider.isSyntax,
    };
  }
  const close = closestSpelling(name, visibleNames(scope));
  return { hint: pastedCharacterHint(name) ?? (close && `did you mean ${close}?`) };
}

export function unknownName(
  expander: Expander,
  identifier: Identifier,
  scope: Scope,
  isOperator = false,
): Expression {
  const name = nameOf(identifier.key);
  const { hint, isSyntax } = hintFor(expander, name, scope);
  const message = `${name} is not defined`;
  // What follows it would make no sense as the operands of a call.
  if (isSyntax && isOperator) expander.refuse('unknown-name', message, identifier, hint);
  const failure = build.operation(UNBOUND, [build.constant(name)], expander.origin(identifier));
  expander.unknownNames.set(
    failure,
    expander.warn('unknown-name', message, expander.spanOf(identifier), hint),
  );
  return failure;
}

/** The name, if the node is what `unknownName` made. */
export function unknownNameIn(node: Expression): string | undefined {
  const operand = node.kind === 'operation' && node.primitive === UNBOUND && node.operands[0];
  return operand && operand.kind === 'constant' ? (operand.value as string) : undefined;
}

/** The uses of unknown names that every run reaches, unless it ends sooner. */
export function unavoidable(
  module: Module,
  unknownNames: Map<Expression, Diagnostic>,
): Diagnostic[] {
  const found: Diagnostic[] = [];
  if (unknownNames.size === 0) return found;
  const functions = new Map<Variable | undefined, Lambda>();
  const pending: Statement[] = [module.main.body];
  for (const node of pending) {
    const use = unknownNames.get(node as Expression);
    if (use) found.push(use);
    if (node.kind === 'functions') {
      for (const { variable, callable } of node.definitions) {
        if (callable.kind === 'lambda') functions.set(variable, callable);
      }
    }
    if (node.kind === 'block') {
      for (const statement of [...node.statements, node.result]) pending.push(statement);
    }
    if (node.kind === 'let' || node.kind === 'assign') pending.push(node.value);
    if (node.kind === 'if') pending.push(node.test);
    if (node.kind === 'call') pending.push(node.callee);
    if (node.kind === 'call' || node.kind === 'operation') {
      for (const operand of node.operands) pending.push(operand);
    }
    const target = functions.get(calleeOf(node));
    if (target) pending.push(target.body);
    functions.delete(calleeOf(node));
  }
  return found;
}
