/**
 * An image holds names and macros as text, where an identifier would lose its scopes. So one that a macro introduced,
 * or that is from `gensym`, is written as a marked name that lists them. Images that are written together share the
 * numbers of their scopes.
 */
import { SchemeSymbol } from '../../../../runtime/scheme/data/symbols.ts';
import { identifier, mapIdentifiers, type Identifier, type Syntax } from '../../syntax/objects.ts';
import { Scope } from '../../syntax/scopes.ts';
import type { Environment } from '../bindings.ts';

/** The library whose text it is from, unless that is the image's own; the scopes since; and its symbol's number. */
type Description = [name: string, library: string | null, scopes: number[], symbol?: number];

/** A noncharacter, which Unicode sets aside for a program's internal use. */
const MARK = '\uffff';

export class NameWriter {
  private readonly numbers = new Map<Scope | SchemeSymbol, number>();

  constructor(private readonly libraryOf: (home: Environment) => string | undefined) {}

  private numberOf(thing: Scope | SchemeSymbol): number {
    if (!this.numbers.has(thing)) this.numbers.set(thing, this.numbers.size);
    return this.numbers.get(thing)!;
  }

  nameFor({ key, name, scopes }: Identifier, own: Environment): string {
    if (key === name && !scopes.isIntroduced) return name;
    const added: number[] = [];
    for (; scopes.isIntroduced; scopes = scopes.older!) {
      added.unshift(this.numberOf(scopes.newest!));
    }
    const home = scopes.environment;
    const description: Description = [
      name,
      (home && home !== own && this.libraryOf(home)) || null,
      added,
    ];
    if (typeof key !== 'string') description.push(this.numberOf(key));
    return MARK + JSON.stringify(description);
  }

  written(syntax: Syntax, own: Environment): Syntax {
    return mapIdentifiers(syntax, (name) => identifier(this.nameFor(name, own)));
  }
}

export class NameReader {
  private readonly scopes: Scope[] = [];
  private readonly symbols: SchemeSymbol[] = [];

  constructor(private readonly topLevelOf: (library: string) => Environment) {}

  identifierFor(text: string, own: Environment): Identifier {
    if (text[0] !== MARK) return own.identifier(text);
    const [name, library, added, symbol] = JSON.parse(text.slice(1)) as Description;
    return identifier(
      symbol === undefined ? name : (this.symbols[symbol] ??= new SchemeSymbol(name)),
      added.reduce(
        (older, number) => (this.scopes[number] ??= new Scope(true)).addedTo(older),
        (library === null ? own : this.topLevelOf(library)).scopes,
      ),
    );
  }

  restored(syntax: Syntax, own: Environment): Syntax {
    return mapIdentifiers(syntax, ({ name }) => this.identifierFor(name, own));
  }
}
