/** Globals that need no evaluation to speak of become `const`s, which engines and linkers see into. */
import { block } from '../ir/builders.ts';
import type { Let, Module, Statement, Variable } from '../ir/nodes.ts';
import { contains, forEachUse, isRemovable } from '../ir/traversal.ts';

const isCall = ({ kind }: Statement): boolean => kind === 'call';
const mayAllocate = (node: Statement): boolean =>
  node.kind === 'operation' && node.operands.length > 0;

/** The bindings of the top level that would have the same value at any time. */
function findTimeless(module: Module, statements: Statement[]): Let[] {
  const fixed = new Set([...module.functions, ...module.constants].map(({ variable }) => variable));
  const passed = new Set(module.functions.flatMap(({ lambda }) => lambda.parameters));
  const varies = (node: Statement): boolean =>
    node.kind === 'reference'
      ? !fixed.has(node.variable) && !(node.variable.imported && !node.variable.assigned)
      : node.kind !== 'constant' && !(node.kind === 'operation' && node.primitive.timeless);

  // After a call, a continuation may run the rest of a program again, which makes new objects.
  const canRepeat = module.reentrant && module.exports.size === 0;
  let repeats = false;
  return statements.filter((statement): statement is Let => {
    repeats ||= canRepeat && contains(statement, isCall);
    if (statement.kind !== 'let') return false;
    const { variable, value } = statement;
    if (variable.assigned || passed.has(variable) || !isRemovable(value)) return false;
    if (contains(value, varies) || (repeats && contains(value, mayAllocate))) return false;
    fixed.add(variable);
    return true;
  });
}

/** Needs closures to have been converted. */
export function hoistConstants(module: Module): void {
  const { body } = module.main;
  if (body.kind !== 'block') return;
  const timeless = findTimeless(module, body.statements);
  // A local goes along with the global that is made from it: `(define d (make-rec (vector 1)))`.
  const promote = (variable: Variable): unknown => (variable.global = true);
  for (const { variable, value } of timeless.toReversed()) {
    if (variable.global) forEachUse(value, promote);
  }
  const hoisted = new Set<Statement>();
  for (const binding of timeless) {
    if (!binding.variable.global) continue;
    hoisted.add(binding);
    module.constants.push(binding);
  }
  module.main.body = block(
    body.statements.filter((statement) => !hoisted.has(statement)),
    body.result,
  );
}
