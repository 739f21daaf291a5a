import type { Value } from '../../runtime/scheme/values.ts';
import type { Expression, Variable } from '../ir/nodes.ts';
import type { Expander } from './expander.ts';
import type { SchemePrimitive } from './primitives/index.ts';
import type { Body } from './body.ts';
import type { Identifier, Key, List, Syntax } from './syntax.ts';

/** A form that the compiler implements. */
export interface Special {
  kind: 'special';
  name: string;
  /** What it means as an expression. `name` is for a procedure that it makes. */
  expand?(expander: Expander, form: List, scope: Scope, name?: string): Expression;
  /** What it means in a body, if that is something else. */
  define?(body: Body, form: List): void;
  /** Where it may stand, if that is not every body. */
  place?: string;
}

export interface Macro {
  kind: 'macro';
  transform(expander: Expander, form: List, scope: Scope): Syntax;
  /** The form that defined it, for a library that is to be used without its source. */
  definition?: Syntax;
}

export interface VariableBinding {
  kind: 'variable';
  variable: Variable;
  /** The top level that defines it, if one does. Importers may not assign it. */
  home?: Scope | undefined;
}

/** A top-level variable that code compiled at run time can see; `cell` gives the cell for it. */
export interface CellBinding {
  kind: 'cell';
  name: string;
  home: Scope;
  cell(): Expression;
}

/** A procedure of the standard library, which is already compiled. */
export interface Builtin {
  kind: 'builtin';
  name: string;
  /** Its name among the runtime's exports. */
  exported: string;
  primitive?: SchemePrimitive;
  /** Its definition, if a program does better with a copy of its own to inline and specialise. */
  integrable?: { source: string; scope: Scope };
  /** It needs the compiler at run time. */
  evaluates?: boolean;
  /** It is data, such as a record type, and cannot be called. */
  isData?: boolean;
}

export type Binding = Special | Macro | VariableBinding | CellBinding | Builtin;

export class Scope {
  readonly bindings = new Map<Key, Binding>();
  /** In a running program: the LambLisp dictionary that stands for it, once one does. */
  dictionary: Value | undefined = undefined;

  /** A top-level scope holds definitions. Its parent holds its imports. */
  constructor(
    readonly parent?: Scope,
    readonly isTopLevel = false,
  ) {}
}

/** What a key means in a scope; if nothing, its name and the scope where the search ended. */
export function resolve(
  scope: Scope,
  key: Key,
): Binding | { kind: 'free'; name: string; scope: Scope } {
  for (;;) {
    for (let outer: Scope | undefined = scope; outer; outer = outer.parent) {
      const binding = outer.bindings.get(key);
      if (binding) return binding;
    }
    if (typeof key === 'string') return { kind: 'free', name: key, scope };
    ({ scope, key } = key);
  }
}

/** Whether two identifiers mean the same, each in its own scope. */
export function meanTheSame(
  a: Identifier,
  scopeOfA: Scope,
  b: Identifier,
  scopeOfB: Scope,
): boolean {
  const [first, second] = [resolve(scopeOfA, a.key), resolve(scopeOfB, b.key)];
  if (first === second) return true;
  // A keyword such as `else` still matches where its library has not been imported, and a literal
  // still matches after a top-level variable of that name has been mentioned.
  const looseName = (binding: typeof first): string | undefined =>
    binding.kind === 'free' || binding.kind === 'cell' || binding.kind === 'special'
      ? binding.name
      : undefined;
  return looseName(first) !== undefined && looseName(first) === looseName(second);
}

export function topLevelOf(scope: Scope): Scope | undefined {
  let outer: Scope | undefined = scope;
  while (outer && !outer.isTopLevel) outer = outer.parent;
  return outer;
}

export function visibleNames(scope: Scope): string[] {
  const names: string[] = [];
  for (let outer: Scope | undefined = scope; outer; outer = outer.parent) {
    for (const key of outer.bindings.keys()) if (typeof key === 'string') names.push(key);
  }
  return names;
}
