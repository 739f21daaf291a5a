/**
 * A transformer that runs at compile time has its own copy of the program's definitions, and what it
 * prints is dropped. A program could tell that only through state that the two share, so such a
 * macro is left to run time, along with the forms that follow it.
 */
import type { Expression, Statement, Variable } from '../../../ir/nodes.ts';
import { contains, forEachUse, walkOwn } from '../../../ir/traversal.ts';
import type { Expander } from '../expander.ts';
import { port } from '../../primitives/declaration.ts';
import { SchemePrimitive } from '../../primitives/index.ts';

function usesPort(node: Statement): boolean {
  if (node.kind !== 'operation' || !(node.primitive instanceof SchemePrimitive)) return false;
  return node.primitive.parameters.includes(port);
}

/** Literals, arithmetic on them, procedures and macros have no state of their own. */
function mayHoldState(value: Expression): boolean {
  let holds = false;
  walkOwn(value, (node) => {
    if (node.kind === 'call' || (node.kind === 'let' && node.variable.assigned)) holds = true;
    if (node.kind !== 'operation') return;
    const { repeatable, name } = node.primitive;
    holds ||= !repeatable && !['%macro', '%nlambda', '+', '-', '*', '/'].includes(name);
  });
  return holds;
}

/** Every top-level form must have been expanded, and none of its variables may be cells. */
export function sharesState(expander: Expander, transformer: Expression): boolean {
  const reached = new Set<Variable>();
  const codes = [transformer];
  let shares = false;
  for (const code of codes) {
    shares ||= contains(code, usesPort);
    forEachUse(code, (variable) => {
      const value = !reached.has(variable) && expander.definitions.itemOf(variable)?.value();
      if (!value) return;
      reached.add(variable);
      codes.push(value);
      shares ||= variable.assigned || mayHoldState(value);
    });
  }
  return shares;
}
