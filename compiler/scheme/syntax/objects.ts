/** Syntax objects: source as data, with spans and scopes. Syntax from the standard library has no spans. */
import { isInterned, symbol, type SchemeSymbol } from '../../../runtime/scheme/data/symbols.ts';
import type { Value } from '../../../runtime/scheme/values.ts';
import type { Span } from '../../source/file.ts';
import { NO_SCOPES, type Key, type ScopeSet } from './scopes.ts';

export interface Identifier {
  readonly kind: 'identifier';
  readonly key: Key;
  readonly name: string;
  readonly scopes: ScopeSet;
  readonly span: Span | undefined;
}

export interface Literal {
  readonly kind: 'literal';
  value: Value;
  readonly span: Span | undefined;
}

/** Scopes are added to it in constant time, and are passed on to its items when those are asked for. */
class Container<Kind> {
  /** The very value that it stands for: one given to `eval`, or one with a datum label. */
  datum: Value | undefined = undefined;

  /** `bareItems` and `bareTail` may lack scopes, and so serve only for what is read as data. */
  constructor(
    readonly kind: Kind,
    public bareItems: Syntax[],
    public bareTail: Syntax | undefined,
    readonly span: Span | undefined,
    private pending: ScopeSet,
  ) {}

  get items(): Syntax[] {
    if (this.pending !== NO_SCOPES) this.propagate();
    return this.bareItems;
  }

  /** What follows the dot of a list. It is never a list. */
  get tail(): Syntax | undefined {
    if (this.bareTail && this.pending !== NO_SCOPES) this.propagate();
    return this.bareTail;
  }

  private propagate(): void {
    const { pending, bareTail } = this;
    const items = (this.bareItems = this.bareItems.slice());
    for (let at = 0; at < items.length; at++) items[at] = withScopes(items[at], pending);
    this.bareTail = bareTail && withScopes(bareTail, pending);
    this.pending = NO_SCOPES;
  }

  adding(scopes: ScopeSet): Container<Kind> {
    const { kind, bareItems, bareTail, span } = this;
    const copy = new Container(kind, bareItems, bareTail, span, scopes.addedTo(this.pending));
    copy.datum = this.datum;
    return copy;
  }
}

export type List = Container<'list'>;
export type Vector = Container<'vector'>;
export type Syntax = Identifier | Literal | List | Vector;

export function identifier(key: Key, scopes = NO_SCOPES, span?: Span): Identifier {
  return { kind: 'identifier', key, name: typeof key === 'string' ? key : key.name, scopes, span };
}

export function literal(value: Value, span?: Span): Literal {
  return { kind: 'literal', value, span };
}

/** `(a . (b))` is `(a b)`, and a list of nothing but a tail is that tail. */
export function list(items: Syntax[], tail?: Syntax, span?: Span): Syntax {
  if (tail?.kind === 'list') return list(items.concat(tail.items), tail.tail, span);
  return tail && items.length === 0 ? tail : new Container('list', items, tail, span, NO_SCOPES);
}

export function vector(items: Syntax[], span?: Span): Vector {
  return new Container('vector', items, undefined, span, NO_SCOPES);
}

/** Adds scopes that are newer than any that the syntax has. */
export function withScopes<Form extends Syntax>(syntax: Form, added: ScopeSet): Form;
export function withScopes(syntax: Syntax, added: ScopeSet): Syntax {
  if (syntax.kind === 'literal') return syntax;
  if (syntax.kind !== 'identifier') return syntax.adding(added);
  const { key, name, scopes, span } = syntax;
  return { kind: 'identifier', key, name, scopes: added.addedTo(scopes), span };
}

/** The same syntax as another object. */
export function copyOf<Form extends Syntax>(syntax: Form): Form {
  return syntax.kind === 'literal' ? { ...syntax } : withScopes(syntax, NO_SCOPES);
}

/** What has no identifier that changes is not copied. */
export function mapIdentifiers(syntax: Syntax, change: (name: Identifier) => Syntax): Syntax {
  if (syntax.kind === 'literal') return syntax;
  if (syntax.kind === 'identifier') return change(syntax);
  const { span, datum } = syntax;
  const items = syntax.items.map((item) => mapIdentifiers(item, change));
  const tail = syntax.tail && mapIdentifiers(syntax.tail, change);
  if (tail === syntax.tail && items.every((item, at) => item === syntax.items[at])) return syntax;
  const copy = syntax.kind === 'vector' ? vector(items, span) : list(items, tail, span);
  return Object.assign(copy, { datum });
}

export function isProperList(syntax: Syntax | undefined): syntax is List {
  return syntax?.kind === 'list' && !syntax.bareTail;
}

/** The name of an identifier, whatever it is bound to. */
export function spelling(syntax: Syntax | undefined): string | undefined {
  return syntax?.kind === 'identifier' ? syntax.name : undefined;
}

/** The name at the head of a list, whatever it is bound to. */
export function headSpelling(syntax: Syntax | undefined): string | undefined {
  return syntax?.kind === 'list' ? spelling(syntax.bareItems[0]) : undefined;
}

export const keyOf = (name: SchemeSymbol): Key => (isInterned(name) ? name.name : name);
export const symbolOf = (key: Key): SchemeSymbol => (typeof key === 'string' ? symbol(key) : key);

/** `bound-identifier=?`: a binding of either would capture the other. */
export function bindEachOther(a: Identifier, b: Identifier): boolean {
  return a.key === b.key && a.scopes === b.scopes;
}

/** A map in which identifiers that bind each other are one key. */
export class IdentifierMap<Entry> {
  size = 0;
  /** A name seldom comes with more than one set of scopes. */
  private readonly byKey = new Map<
    Key,
    Map<ScopeSet, Entry> | { scopes: ScopeSet; entry: Entry }
  >();

  get({ key, scopes }: Identifier): Entry | undefined {
    const found = this.byKey.get(key);
    if (found instanceof Map) return found.get(scopes);
    return found?.scopes === scopes ? found.entry : undefined;
  }

  set(name: Identifier, entry: Entry): void {
    const { key, scopes } = name;
    if (this.get(name) === undefined) this.size++;
    const found = this.byKey.get(key);
    if (!found) this.byKey.set(key, { scopes, entry });
    else if (found instanceof Map) found.set(scopes, entry);
    else {
      this.byKey.set(
        key,
        new Map([
          [found.scopes, found.entry],
          [scopes, entry],
        ]),
      );
    }
  }
}
