/**
 * Drops bindings, handlers and values that nothing uses, and keeps recursive groups minimal. It meets every use that is
 * left, so it takes a census on its way.
 */
import { block, labels } from '../ir/builders.ts';
import { countCall, noteDefinitions, resetCounts } from '../ir/census.ts';
import { splitFunctions } from '../ir/groups.ts';
import type {
  Block,
  Definition,
  Expression,
  Functions,
  Handler,
  Label,
  Labels,
  Module,
  Statement,
  Variable,
} from '../ir/nodes.ts';
import { Notes } from '../ir/notes.ts';
import { isRemovable, replaceChildren } from '../ir/traversal.ts';

class Sweeper {
  private readonly live = new Notes<true>();
  private readonly liveLabels = new Set<Label>();
  /** For the members of open groups that nothing has used yet: what to do if something does. */
  private readonly dormant = new Map<Variable | Label, () => void>();

  use(variable: Variable): void {
    if (!this.live.get(variable)) {
      this.live.set(variable, true);
      resetCounts(variable);
      if (variable.definition) this.dormant.get(variable)?.();
    }
    variable.references++;
  }

  private useLabel(label: Label): void {
    if (this.liveLabels.has(label)) return;
    this.liveLabels.add(label);
    this.dormant.get(label)?.();
  }

  private isLive(member: Definition | Handler): boolean {
    return 'label' in member ? this.liveLabels.has(member.label) : !!this.live.get(member.variable);
  }

  private sweepMember(member: Definition | Handler): void {
    const code = 'label' in member ? member : member.callable;
    if ('clauses' in code) return code.clauses.forEach(({ target }) => this.use(target));
    code.body = this.sweep(code.body);
    const { parameters } = code;
    for (let at = 0; at < parameters.length; at++) {
      if (!this.live.get(parameters[at])) resetCounts(parameters[at]);
    }
  }

  /** Sweeps the members that are live, until no more become so. */
  private sweepGroup<Member extends Definition | Handler>(members: Member[]): Member[] {
    if (members.length === 1) {
      if (!this.isLive(members[0])) return [];
      this.sweepMember(members[0]);
      return members;
    }
    const reached: Member[] = [];
    for (const member of members) {
      const key = 'label' in member ? member.label : member.variable;
      if (this.isLive(member)) reached.push(member);
      else this.dormant.set(key, () => reached.push(member));
    }
    for (const member of reached) this.sweepMember(member);
    return members.filter((member) => this.isLive(member));
  }

  /** Adds what is left of it to `kept`, last first. */
  private sweepFunctions(node: Functions, kept: Statement[]): void {
    const groups = splitFunctions(this.sweepGroup(node.definitions));
    for (let at = groups.length - 1; at >= 0; at--) kept.push(groups[at]);
  }

  /** It is swept backwards, so that every use has been seen when its binding is reached. */
  private sweepBlock({ statements, result }: Block): Expression {
    for (let at = 0; at < statements.length; at++) {
      const node = statements[at];
      if (node.kind === 'functions') noteDefinitions(node);
    }
    const last = this.sweep(result);
    const kept: Statement[] = [];
    for (let at = statements.length - 1; at >= 0; at--) {
      const node = statements[at];
      const { kind } = node;
      if (kind === 'functions') this.sweepFunctions(node, kept);
      else if (kind === 'let' && this.live.get(node.variable)) {
        node.value = this.sweep(node.value);
        kept.push(node);
      } else {
        const unused = kind === 'let' ? node.value : node;
        if (!isRemovable(unused)) kept.push(this.sweep(unused));
      }
    }
    return block(kept.reverse(), last);
  }

  private sweepLabels(node: Labels): Expression {
    const body = this.sweep(node.body);
    const handlers = this.sweepGroup(node.handlers);
    return handlers.length > 0 ? labels(handlers, body) : body;
  }

  readonly sweep = (node: Expression): Expression => {
    const { kind } = node;
    if (kind === 'reference' || kind === 'assign') this.use(node.variable);
    if (kind === 'reference' || kind === 'constant') return node;
    if (kind === 'block') return this.sweepBlock(node);
    if (kind === 'labels') return this.sweepLabels(node);
    if (kind === 'jump') this.useLabel(node.label);
    replaceChildren(node, this.sweep);
    if (kind === 'call') countCall(node);
    return node;
  };
}

export function removeDeadCode(module: Module): void {
  const sweeper = new Sweeper();
  for (const variable of module.exports.values()) sweeper.use(variable);
  module.main.body = sweeper.sweep(module.main.body);
}
