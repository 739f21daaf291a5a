/**
 * A word is *loose* if it is in a block that the evaluator may see: one that is a value, or one that a
 * guard may hand over. Only through loose words can anything happen that the compiler has not seen.
 */
import type { Builtin } from '../builtins.ts';
import type { SourceBlock } from '../syntax/blocks.ts';
import { FactSet, type Inference } from './facts.ts';
import type { Scope } from './scopes.ts';
import type { Traits } from './traits.ts';

export class LooseWords {
  readonly names: FactSet<string>;
  /** The names of those that are seen to be assigned to. */
  readonly writable: FactSet<string>;
  /** The names of get-words. If one holds a function, that may go anywhere. */
  readonly fetched: FactSet<string>;
  /** The built-in words that they may be bound to. */
  readonly linked: FactSet<Builtin>;
  /** For each block: from which item on its words are known to be loose. */
  readonly looseFrom = new Map<SourceBlock, number>();
  /** The same, for a block that only guards hand over, in a program that is open. */
  readonly guardedFrom = new Map<SourceBlock, number>();
  /** For each block that exists at run time although it is compiled in place: its first item there. */
  readonly materialized = new Map<SourceBlock, number>();

  constructor(
    inference: Inference,
    private readonly traits: Traits,
  ) {
    this.names = new FactSet(inference);
    this.writable = new FactSet(inference);
    this.fetched = new FactSet(inference);
    this.linked = new FactSet(inference);
  }

  has(key: string): boolean {
    return this.traits.isOpen || this.names.has(key);
  }

  materialize(block: SourceBlock, from = 0): void {
    if (from < (this.materialized.get(block) ?? Infinity)) this.materialized.set(block, from);
  }

  /** Materializes the specification of each context that a scope is, or lies in. */
  materializeContexts(scope: Scope): void {
    for (let at = scope; at.kind !== 'script'; at = at.outer) {
      if (at.kind === 'context') this.materialize(at.block);
    }
  }
}
