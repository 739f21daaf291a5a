/**
 * An image holds names and macros as text, where an alias would lose its identity and its scope.
 * So each is written as a marked number, which stands for an entry of a table.
 */
import { topLevelOf, type Scope } from './scope.ts';
import { Alias, type Key, type Syntax } from './syntax.ts';

/** The name that it renames, and the library of its macro unless that is the image's own. */
export type AliasEntry = [string, string?];

/** A noncharacter, which Unicode sets aside for a program's internal use. */
const MARK = '\uffff';

function withKeys(syntax: Syntax, change: (key: Key) => Key): Syntax {
  if (syntax.kind === 'literal') return syntax;
  if (syntax.kind === 'identifier') return { ...syntax, key: change(syntax.key) };
  const items = syntax.items.map((item) => withKeys(item, change));
  if (syntax.kind === 'vector') return { ...syntax, items };
  return { ...syntax, items, tail: syntax.tail && withKeys(syntax.tail, change) };
}

export class AliasWriter {
  readonly entries: AliasEntry[] = [];
  private readonly names = new Map<Alias, string>();

  /** `homeOf` gives the name of the other library, if any, that has a scope. */
  constructor(private readonly homeOf: (scope: Scope) => string | undefined) {}

  nameFor(key: Key): string {
    if (typeof key === 'string') return key;
    if (!this.names.has(key)) {
      const inner = this.nameFor(key.key);
      const home = this.homeOf(topLevelOf(key.scope) ?? key.scope);
      this.names.set(key, MARK + this.entries.length);
      this.entries.push(home === undefined ? [inner] : [inner, home]);
    }
    return this.names.get(key)!;
  }

  written(syntax: Syntax): Syntax {
    return withKeys(syntax, (key) => this.nameFor(key));
  }
}

export class AliasReader {
  private readonly aliases = new Map<Key, Alias>();

  constructor(entries: AliasEntry[], scopeOf: (home: string | undefined) => Scope) {
    entries.forEach(([inner, home], index) =>
      this.aliases.set(MARK + index, new Alias(this.keyFor(inner), scopeOf(home))),
    );
  }

  keyFor(name: Key): Key {
    return this.aliases.get(name) ?? name;
  }

  restored(syntax: Syntax): Syntax {
    return this.aliases.size === 0 ? syntax : withKeys(syntax, (key) => this.keyFor(key));
  }
}
