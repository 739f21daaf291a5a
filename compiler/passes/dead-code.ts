/** Drops bindings, handlers and values that nothing uses, and keeps recursive groups minimal. */
import { block, labels } from '../ir/builders.ts';
import { splitFunctions } from '../ir/groups.ts';
import type { Expression, Functions, Label, Module, Statement, Variable } from '../ir/nodes.ts';
import { isRemovable, replaceChildren } from '../ir/traversal.ts';

export function removeDeadCode(module: Module): void {
  const live = new Set<Variable | Label>(module.exports.values());

  /** For the members of open groups that nothing has used yet: what to do if something does. */
  const dormant = new Map<Variable | Label, () => void>();

  function use(key: Variable | Label): void {
    if (live.has(key)) return;
    live.add(key);
    dormant.get(key)?.();
    dormant.delete(key);
  }

  /** Sweeps the members that are live, until no more become so. */
  function sweepGroup<Member>(
    members: Member[],
    keyOf: (member: Member) => Variable | Label,
    sweepMember: (member: Member) => void,
  ): Member[] {
    const reached: Member[] = [];
    for (const member of members) {
      if (live.has(keyOf(member))) reached.push(member);
      else if (members.length > 1) dormant.set(keyOf(member), () => reached.push(member));
    }
    for (const member of reached) sweepMember(member);
    return members.filter((member) => live.has(keyOf(member)));
  }

  function sweepFunctions({ definitions }: Functions): Functions[] {
    const kept = sweepGroup(
      definitions,
      ({ variable }) => variable,
      ({ callable }) => {
        if (callable.kind === 'lambda') callable.body = sweep(callable.body);
        else for (const { target } of callable.clauses) use(target);
      },
    );
    return splitFunctions(kept);
  }

  /** Adds what is left of it to `kept`, last first. */
  function sweepStatement(node: Statement, kept: Statement[]): void {
    if (node.kind === 'functions') {
      for (const group of sweepFunctions(node).reverse()) kept.push(group);
    } else if (node.kind === 'let' && live.has(node.variable)) {
      node.value = sweep(node.value);
      kept.push(node);
    } else {
      const unused = node.kind === 'let' ? node.value : node;
      if (!isRemovable(unused)) kept.push(sweep(unused));
    }
  }

  // Blocks are swept backwards, so that every use has been seen when its binding is reached.
  function sweep(node: Expression): Expression {
    if (node.kind === 'block') {
      const result = sweep(node.result);
      const kept: Statement[] = [];
      for (let at = node.statements.length - 1; at >= 0; at--) {
        sweepStatement(node.statements[at], kept);
      }
      return block(kept.reverse(), result);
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
    if (node.kind === 'reference' || node.kind === 'assign') use(node.variable);
    if (node.kind === 'jump') use(node.label);
    replaceChildren(node, sweep);
    return node;
  }

  module.main.body = sweep(module.main.body);
}
