/** What the program as a whole may do, and so what a value of unknown origin may be. */
import { FactSet, Flag, type Inference } from './facts.ts';
import { DATA, FUNCTION, LOADED_FUNCTION, OWN_FUNCTION, type Known, type Type } from './types.ts';

/** The traits of `runtime/boron/declarations.ts` that something in the program has, and these. */
export type Trait =
  | 'runs'
  | 'sets'
  | 'fetches'
  | 'names'
  | 'imports'
  | 'loads'
  | 'defines'
  | 'copies'
  | 'breaks'
  | 'returns'
  | 'catches'
  /** It may run a block, or look up a word, that could have come from anywhere. */
  | 'evaluates'
  /** A function may be in a series, or wherever else values of unknown origin come from. */
  | 'escapes'
  /** A context or a slot may hold a function. */
  | 'shares'
  /** `append` may give a context a new word. */
  | 'extends';

/** Whether a built-in function with this trait uses the bindings of words that it is given. */
export const usesBindings = (trait: string): boolean =>
  trait === 'runs' || trait === 'sets' || trait === 'defines' || trait === 'resolves';

export class Traits {
  private readonly own: FactSet<string>;
  private readonly seen = new Set<string>();
  private readonly open: Flag;

  constructor(inference: Inference) {
    this.own = new FactSet(inference);
    this.open = new Flag(inference);
  }

  /** Code that the compiler has not seen may run, and may reach every global and built-in word. */
  get isOpen(): boolean {
    return this.open.isRaised;
  }

  has(trait: Trait): boolean {
    return this.open.isRaised || this.own.has(trait);
  }

  /** Leaves out what only unseen code may do. */
  hasOwn(trait: Trait): boolean {
    return this.own.has(trait);
  }

  add(trait: Trait): void {
    const { seen } = this;
    if (seen.has(trait)) return;
    seen.add(trait);
    this.own.add(trait);
    if (trait === 'loads') this.open.raise();
    // What `load` gives is only data until something evaluates it.
    if (seen.has('imports') && seen.has('evaluates')) this.add('loads');
    if (trait === 'defines' || (seen.has('fetches') && seen.has('shares'))) this.add('escapes');
  }

  addAll(declared: readonly string[]): void {
    for (const trait of declared) this.add(trait as Trait);
  }

  /** The type of a value of unknown origin. */
  get anything(): Type {
    return DATA | (this.own.has('escapes') ? FUNCTION : 0) | (this.isOpen ? LOADED_FUNCTION : 0);
  }

  /** For a value that goes where the compiler cannot follow it. */
  lose({ type, callees }: Known): void {
    if (!(type & OWN_FUNCTION)) return;
    this.add('escapes');
    for (const callee of callees ?? []) if (callee.kind === 'function') callee.isShared.raise();
  }
}
