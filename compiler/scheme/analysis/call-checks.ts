import { noteDefinitions } from '../../ir/census.ts';
import type { Module } from '../../ir/nodes.ts';
import { calleeOf, walk } from '../../ir/traversal.ts';
import type { Faults } from './faults.ts';
import { describeCounts } from '../primitives/calls.ts';

/** Warns of calls that give one of the program's procedures the wrong number of arguments. */
export function checkCalls(faults: Faults, module: Module): void {
  walk(module.main.body, (node) => {
    const { kind } = node;
    if (kind === 'functions') noteDefinitions(node);
    if (kind !== 'call') return;
    const target = calleeOf(node)?.definition;
    if (!target || !node.origin) return;
    const count = node.operands.length;
    const clauses =
      target.kind === 'dispatch'
        ? target.clauses
        : [{ required: target.parameters.length, rest: false }];
    if (clauses.some(({ required, rest }) => (rest ? count >= required : count === required))) {
      return;
    }
    if (faults.isDamaged(target.origin?.span)) return;
    faults.warn(
      'wrong-argument-count',
      `${target.name} takes ${describeCounts(clauses)}, not ${count}`,
      node.origin.span,
    );
  });
}
