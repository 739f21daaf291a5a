/** Source as data, with spans. Syntax from the standard library has none. */
import type { Value } from '../../runtime/scheme/values.ts';
import type { Span } from '../source/file.ts';
import type { Scope } from './scope.ts';

/**
 * An identifier that a macro introduced. Each use of the macro makes new aliases, so a binding of
 * one captures nothing else; where none binds it, it means what `key` means in the macro's `scope`.
 * This is the renaming of Clinger and Rees, "Macros that work" (1991).
 */
export class Alias {
  readonly name: string;

  constructor(
    readonly key: Key,
    readonly scope: Scope,
  ) {
    this.name = nameOf(key);
  }
}

/** Two identifiers bind each other if their keys are the same. */
export type Key = string | Alias;

export function nameOf(key: Key): string {
  return typeof key === 'string' ? key : key.name;
}

interface Node {
  span: Span | undefined;
}

export interface Identifier extends Node {
  kind: 'identifier';
  key: Key;
}

export interface Literal extends Node {
  kind: 'literal';
  value: Value;
}

interface Container extends Node {
  items: Syntax[];
  /** The very value that it stands for: one given to `eval`, or one with a datum label. */
  datum?: Value;
}

export interface List extends Container {
  kind: 'list';
  /** What follows the dot. It is never a list. */
  tail: Syntax | undefined;
}

export interface Vector extends Container {
  kind: 'vector';
}

export type Syntax = Identifier | Literal | List | Vector;

export function identifier(key: Key, span?: Span): Identifier {
  return { kind: 'identifier', key, span };
}

export function literal(value: Value, span?: Span): Literal {
  return { kind: 'literal', value, span };
}

/** `(a . (b))` is `(a b)`, and a list of nothing but a tail is that tail. */
export function list(items: Syntax[], tail?: Syntax, span?: Span): Syntax {
  if (tail?.kind === 'list') return list(items.concat(tail.items), tail.tail, span);
  return tail && items.length === 0 ? tail : { kind: 'list', items, tail, span };
}

export function vector(items: Syntax[], span?: Span): Vector {
  return { kind: 'vector', items, span };
}

export function isProperList(syntax: Syntax | undefined): syntax is List {
  return syntax?.kind === 'list' && !syntax.tail;
}

/** The name of an identifier, whatever it is bound to. */
export function spelling(syntax: Syntax | undefined): string | undefined {
  return syntax?.kind === 'identifier' ? nameOf(syntax.key) : undefined;
}
