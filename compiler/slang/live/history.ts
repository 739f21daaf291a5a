/** What each name has meant, for resolving a function as it was when it was defined. */
import type { Binding } from '../analysis/bindings.ts';
import { GLOBAL, Scope, type Namespace } from '../analysis/scope.ts';
import { intrinsicNamed } from '../intrinsics/index.ts';

type Finder = (home: Namespace | undefined, name: string) => Binding | undefined;

class PastScope extends Scope {
  constructor(
    { namespaces, file, statics, privates }: Scope,
    private readonly findIn: Finder,
  ) {
    super(namespaces, file, statics, privates);
  }

  override find(name: string, namespace?: string): Binding | undefined {
    const { findIn, namespaces } = this;
    if (namespace !== undefined) return findIn(namespaces.named.get(namespace), name);
    return (
      findIn(this.privates, name) ?? findIn(this.statics, name) ?? findIn(namespaces.global, name)
    );
  }
}

export class History {
  /** How many declarations there have been. */
  time = 0;
  private readonly entries = new Map<
    string,
    { time: number; home: Namespace; binding: Binding }[]
  >();

  add(binding: Binding, home: Namespace): void {
    const entries = this.entries.get(binding.name) ?? [];
    entries.push({ time: this.time++, home, binding });
    this.entries.set(binding.name, entries);
  }

  scopeAt(time: number, scope: Scope): Scope {
    return new PastScope(scope, (home, name) => {
      const entry = this.entries
        .get(name)
        ?.findLast((each) => each.home === home && each.time < time);
      if (entry || home?.name !== GLOBAL) return entry?.binding;
      // An intrinsic has one reference for each binding, so the present one serves unless it has been replaced.
      const present = home.find(name);
      return present?.kind === 'intrinsic' && !present.library ? present : intrinsicNamed(name);
    });
  }
}
