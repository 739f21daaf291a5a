import { block, javascript } from '../ir/builders.ts';
import type { Expression, Module } from '../ir/nodes.ts';
import { walk } from '../ir/traversal.ts';

/** Spends a step in every function and handler, so that no computation goes on unmetered. */
export function meter(module: Module): void {
  const metered = (code: { body: Expression }): void => {
    code.body = block([javascript('spendStep()')], code.body);
  };
  walk(module.main.body, (node) => {
    if (node.kind === 'labels') node.handlers.forEach(metered);
    if (node.kind !== 'functions') return;
    for (const { callable } of node.definitions) if (callable.kind === 'lambda') metered(callable);
  });
}
