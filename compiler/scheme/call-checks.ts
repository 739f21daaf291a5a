import { takeCensus } from '../ir/census.ts';
import type { Module } from '../ir/nodes.ts';
import { calleeOf, walk } from '../ir/traversal.ts';
import type { Expander } from './expander.ts';
import { describeCounts } from './lowering/language.ts';

/** Warns of calls that give one of the program's procedures the wrong number of arguments. */
export function checkCalls(expander: Expander, module: Module): void {
  takeCensus(module);
  walk(module.main.body, (node) => {
    const target = calleeOf(node)?.definition;
    if (!target || node.kind !== 'call' || !node.origin) return;
    const count = node.operands.length;
    const clauses =
      target.kind === 'dispatch'
        ? target.clauses
        : [{ required: target.parameters.length, rest: false }];
    if (clauses.some(({ required, rest }) => (rest ? count >= required : count === required))) {
      return;
    }
    expander.warn(
      'wrong-argument-count',
      `${target.name} takes ${describeCounts(clauses)}, not ${count}`,
      node.origin.span,
    );
  });
}
