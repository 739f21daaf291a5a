import type { Call, Functions, Module, Variable } from './nodes.ts';
import { boundBy, walk } from './traversal.ts';

export function resetCounts(variable: Variable): void {
  variable.references = variable.calls = 0;
}

/** A call with the wrong number of operands is a reference like any other. */
export function countCall({ callee, operands }: Call): void {
  if (callee.kind !== 'reference') return;
  const target = callee.variable.definition;
  if (target?.kind !== 'lambda' || target.parameters.length === operands.length) {
    callee.variable.calls++;
  }
}

export function noteDefinitions({ definitions }: Functions): void {
  for (let at = 0; at < definitions.length; at++) {
    definitions[at].variable.definition = definitions[at].callable;
  }
}

/** Sets each variable's `references`, `calls` and `definition`. */
export function takeCensus(module: Module): void {
  // A binding is visited before any reference to it.
  walk(module.main.body, (node) => {
    switch (node.kind) {
      case 'reference':
      case 'assign':
        node.variable.references++;
        return;
      case 'let':
        return resetCounts(node.variable);
      case 'call':
        return countCall(node);
      case 'labels':
      case 'try':
        return boundBy(node).forEach(resetCounts);
      case 'functions':
        boundBy(node).forEach(resetCounts);
        noteDefinitions(node);
        for (const { callable } of node.definitions) {
          if (callable.kind === 'lambda') continue;
          for (const { target } of callable.clauses) target.references++;
        }
    }
  });
  for (const variable of module.exports.values()) variable.references++;
}

/** After a census: nothing is done with the variable but to call it. */
export function isOnlyCalled(variable: Variable): boolean {
  return variable.references === variable.calls;
}
