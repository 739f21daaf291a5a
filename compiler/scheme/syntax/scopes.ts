/**
 * Scopes and their sets, after Flatt, "Binding as sets of scopes" (2016). A binding form makes a scope and adds it to
 * the syntax that it encloses. A macro use makes one and adds it to the identifiers that the macro introduces. A name is
 * bound for one set of scopes, and a reference means the binding whose set is the largest subset of its own.
 *
 * One thing differs from the paper. A set is a list in the order that its scopes were added, and only the subsets that
 * leave out its newest scopes count: a binder captures just the references that had its scopes when it was bound. That
 * is what R6RS's marks do. No reference is ambiguous, use-site scopes are not needed, and resolution is a walk along
 * the list.
 */
import type { SchemeSymbol } from '../../../runtime/scheme/data/symbols.ts';
import type { Binding, Environment } from '../analysis/bindings.ts';

/** A name, or a symbol from `gensym`, which is like no other whatever its name. */
export type Key = string | SchemeSymbol;

/** Equal sets are one object, so a set can hold the names that are bound for it. */
export class ScopeSet {
  bindings: Map<Key, Binding> | undefined = undefined;
  /** The environment whose own source text has just these scopes, if there is one. */
  environment: Environment | undefined = undefined;
  /** One of the scopes is a macro use's. */
  readonly isIntroduced: boolean;
  /** The latest call of `addedTo`, since the items of a list mostly have the same scopes. */
  private lastBase: ScopeSet | undefined = undefined;
  private lastUnion: ScopeSet | undefined = undefined;

  constructor(
    readonly newest: Scope | undefined,
    readonly older: ScopeSet | undefined,
  ) {
    this.isIntroduced = older !== undefined && (older.isIntroduced || newest!.isMacroUse);
  }

  /** The union with a set whose scopes are all older. */
  addedTo(base: ScopeSet): ScopeSet {
    if (!base.older) return this;
    if (!this.older) return base;
    if (!this.older.older) return this.newest!.addedTo(base);
    if (this.lastBase === base) return this.lastUnion!;
    const waiting: ScopeSet[] = [this];
    let rest = this.older;
    for (; rest.older && rest.lastBase !== base; rest = rest.older) waiting.push(rest);
    let union = rest.older ? rest.lastUnion! : base;
    for (let at = waiting.length - 1; at >= 0; at--) {
      const set = waiting[at];
      set.lastBase = base;
      set.lastUnion = union = set.newest!.addedTo(union);
    }
    return union;
  }
}

/** What the reader gives an identifier. Nothing is bound for it. */
export const NO_SCOPES = /* @__PURE__ */ new ScopeSet(undefined, undefined);

export class Scope {
  /** The sets in which this scope is the newest: the one that has no other, and the rest, of which there are seldom many. */
  private alone: ScopeSet | undefined = undefined;
  private first: ScopeSet | undefined = undefined;
  private second: ScopeSet | undefined = undefined;
  private others: Map<ScopeSet, ScopeSet> | undefined = undefined;

  constructor(readonly isMacroUse = false) {}

  addedTo(older: ScopeSet): ScopeSet {
    if (!older.older) return (this.alone ??= new ScopeSet(this, older));
    if ((this.first ??= new ScopeSet(this, older)).older === older) return this.first;
    if ((this.second ??= new ScopeSet(this, older)).older === older) return this.second;
    let set = (this.others ??= new Map()).get(older);
    if (!set) this.others.set(older, (set = new ScopeSet(this, older)));
    return set;
  }
}
