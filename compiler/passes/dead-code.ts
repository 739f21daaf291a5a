/** Drops bindings, handlers and values that nothing uses, and keeps recursive groups minimal. */
import { block, labels } from '../ir/builders.ts';
import { splitFunctions } from '../ir/groups.ts';
import type { Expression, Functions, Label, Module, Statement, Variable } from '../ir/nodes.ts';
import { isRemovable, replaceChildren } from '../ir/traversal.ts';

export function removeDeadCode(module: Module): void {
  const live = new Set<Variable | Label>(module.exports.values());

  /** Sweeps the members that are live, until no more become so. */
  function sweepGroup<Member>(
    members: Member[],
    keyOf: (member: Member) => Variable | Label,
    sweepMember: (member: Member) => void,
  ): Member[] {
    const swept = new Set<Member>();
    for (let before = -1; before !== swept.size;) {
      before = swept.size;
      for (const member of members) {
        if (swept.has(member) || !live.has(keyOf(member))) continue;
        swept.add(member);
        sweepMember(member);
      }
    }
    return members.filter((member) => swept.has(member));
  }

  function sweepFunctions({ definitions }: Functions): Functions[] {
    const kept = sweepGroup(
      definitions,
      ({ variable }) => variable,
      ({ callable }) => {
        if (callable.kind === 'lambda') callable.body = sweep(callable.body);
        else for (const { target } of callable.clauses) live.add(target);
      },
    );
    return splitFunctions(kept);
  }

  function sweepStatement(node: Statement): Statement[] {
    if (node.kind === 'functions') return sweepFunctions(node);
    if (node.kind === 'let' && live.has(node.variable)) {
      node.value = sweep(node.value);
      return [node];
    }
    const unused = node.kind === 'let' ? node.value : node;
    return isRemovable(unused) ? [] : [sweep(unused)];
  }

  // Blocks are swept backwards, so that every use has been seen when its binding is reached.
  function sweep(node: Expression): Expression {
    if (node.kind === 'block') {
      const result = sweep(node.result);
      const statements = node.statements.toReversed().map(sweepStatement).reverse().flat();
      return block(statements, result);
    }
    if (node.kind === 'labels') {
      const body = sweep(node.body);
      const handlers = sweepGroup(
        node.handlers,
        ({ label }) => label,
        (handler) => (handler.body = sweep(handler.body)),
      );
      return handlers.length > 0 ? labels(handlers, body) : body;
    }
    if (node.kind === 'reference' || node.kind === 'assign') live.add(node.variable);
    if (node.kind === 'jump') live.add(node.label);
    replaceChildren(node, sweep);
    return node;
  }

  module.main.body = sweep(module.main.body);
}
