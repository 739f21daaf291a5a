/** The words of contexts. All that have one name count as one. */
import { FactSet, TypeFact, type Inference } from './facts.ts';
import type { LooseWords } from './loose-words.ts';
import type { Traits } from './traits.ts';
import * as types from './types.ts';

/** JavaScript can assign to the words of a context, so only types that are checked on use are kept. */
const CHECKED_ON_USE = types.CALLABLE | types.CONTEXT | types.BLOCK | types.BITSET;

export class Fields {
  /** The names that some context is seen to have. */
  readonly names: FactSet<string>;
  /** Those that a copy of some context may be given, which its own copies then bind. */
  readonly added: FactSet<string>;
  private readonly values = new Map<string, TypeFact>();

  constructor(
    private readonly inference: Inference,
    private readonly traits: Traits,
    private readonly loose: LooseWords,
  ) {
    this.names = new FactSet(inference);
    this.added = new FactSet(inference);
  }

  private factFor(key: string): TypeFact {
    let fact = this.values.get(key);
    if (!fact) this.values.set(key, (fact = new TypeFact(this.inference)));
    return fact;
  }

  declare(key: string, isAdded: boolean): void {
    this.names.add(key);
    if (isAdded) this.added.add(key);
  }

  mayInclude(key: string): boolean {
    const { names, traits, loose } = this;
    return names.has(key) || traits.has('names') || (traits.has('extends') && loose.has(key));
  }

  store(key: string, known: types.Known): void {
    if (known.type & types.OWN_FUNCTION) this.traits.add('shares');
    for (const callee of known.callees ?? []) {
      if (callee.kind !== 'function') continue;
      callee.isField.raise();
      callee.isShared.raise();
    }
    this.names.add(key);
    const isKept = types.isWithin(known.type, CHECKED_ON_USE);
    this.factFor(key).learn(isKept ? known : types.widened(known, types.DATA));
  }

  valueOf(key: string): types.Known {
    const { traits, loose } = this;
    const stored = this.factFor(key).assumed;
    const isOpen =
      loose.writable.has(key) || (traits.has('sets') && (loose.has(key) || traits.has('names')));
    return isOpen ? types.widened(stored, traits.anything) : stored;
  }
}
