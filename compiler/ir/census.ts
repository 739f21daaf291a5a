import type { Module, Variable } from './nodes.ts';
import { boundBy, calleeOf, walk } from './traversal.ts';

/** Sets each variable's `references`, `calls` and `definition`. */
export function takeCensus(module: Module): void {
  const reset = (variable: Variable): void => {
    variable.references = variable.calls = 0;
    variable.definition = undefined;
  };
  // A binding is visited before any reference to it.
  walk(module.main.body, (node) => {
    if (node.kind === 'reference' || node.kind === 'assign') {
      node.variable.references++;
    } else if (node.kind === 'call') {
      const callee = calleeOf(node);
      const target = callee?.definition;
      const miscounted =
        target?.kind === 'lambda' && target.parameters.length !== node.operands.length;
      if (callee && !miscounted) callee.calls++;
    } else {
      boundBy(node).forEach(reset);
      if (node.kind !== 'functions') return;
      for (const { variable, callable } of node.definitions) {
        variable.definition = callable;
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
