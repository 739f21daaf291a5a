/** What names mean, and the environments that they are bound in. */
import type { Value } from '../../../runtime/scheme/values.ts';
import type { Expression, Variable } from '../../ir/nodes.ts';
import type { CompileError } from '../../source/diagnostics.ts';
import type { Span } from '../../source/file.ts';
import type { Resource } from '../primitives/declaration.ts';
import type { SchemePrimitive } from '../primitives/index.ts';
import type { JavaScriptImport } from '../primitives/javascript-imports.ts';
import {
  identifier,
  withScopes,
  type Identifier,
  type List,
  type Syntax,
} from '../syntax/objects.ts';
import { NO_SCOPES, Scope, type Key, type ScopeSet } from '../syntax/scopes.ts';
import type { Body } from './body.ts';
import type { Expander } from './expander.ts';
import type { MacroUse } from './macros/use.ts';

/** A form that the compiler implements. */
export interface Special {
  kind: 'special';
  name: string;
  /** What it means as an expression. `name` is for a procedure that it makes. */
  expand?(expander: Expander, form: List, environment: Environment, name?: string): Expression;
  /** What it means in a body, if that is something else. */
  define?(body: Body, form: List): void;
  /** Where it may stand, if that is not every body. */
  place?: string;
}

export interface Macro {
  kind: 'macro';
  transform(use: MacroUse): Syntax;
  /** The form that defined it, for a library that is to be used without its source. */
  definition?: Syntax;
  /** Set if it stands in for a definition that failed. */
  fault?: CompileError;
}

export interface VariableBinding {
  kind: 'variable';
  variable: Variable;
  /** The top level that defines it, if one does. Importers may not assign it. */
  home?: Environment | undefined;
}

/** A top-level variable that code compiled at run time can see; `cell` gives the cell for it. */
export interface CellBinding {
  kind: 'cell';
  name: string;
  home: Environment;
  cell(): Expression;
  /** Set if it is from `js-import`. */
  javaScript?: JavaScriptImport;
}

/** A procedure of the standard library, which is already compiled. */
export interface Builtin {
  kind: 'builtin';
  name: string;
  /** Its name among the runtime's exports. */
  exported: string;
  primitive?: SchemePrimitive;
  /** Its definition, if a program does better with a copy of its own to inline and specialise. */
  integrable?: { source: string; home: Environment } | undefined;
  /** What it needs besides its arguments. */
  reaches?: readonly Resource[] | undefined;
  /** It is data, such as a record type, and cannot be called. */
  isData?: boolean | undefined;
}

export type Binding = Special | Macro | VariableBinding | CellBinding | Builtin;

/** Each use repeats the fault, which is reported only once. */
export function faultyBinding(fault: CompileError): Macro {
  return {
    kind: 'macro',
    fault,
    transform() {
      throw fault;
    },
  };
}

export function lookUp(key: Key, scopes: ScopeSet): Binding | undefined {
  for (let subset: ScopeSet | undefined = scopes; subset; subset = subset.older) {
    const binding = subset.bindings?.get(key);
    if (binding) return binding;
  }
  return undefined;
}

export const resolve = ({ key, scopes }: Identifier): Binding | undefined => lookUp(key, scopes);

/** The binding for exactly these scopes: the one that a definition of the identifier would replace. */
export const ownBinding = ({ key, scopes }: Identifier): Binding | undefined =>
  scopes.bindings?.get(key);

export function setBinding({ key, scopes }: Identifier, binding: Binding | undefined): void {
  if (binding) (scopes.bindings ??= new Map()).set(key, binding);
  else scopes.bindings?.delete(key);
}

/**
 * Where a form stands: the binding form or top level around it. Identifiers resolve without it. It lists what was
 * bound there, and has the scopes for text that arrives with none, as from `include` or `define-macro`.
 */
export class Environment {
  /** The scopes of source text that stands directly in it. */
  readonly scopes: ScopeSet;
  /** In a running program: the LambLisp dictionary that stands for it, once one does. */
  dictionary: Value | undefined = undefined;
  /** Just its own scope. */
  private readonly added: ScopeSet;
  /** The names bound here that a macro introduced. */
  private introduced: Identifier[] | undefined = undefined;

  /** A top level holds definitions, and its parent holds its imports. A transformer's code is a phase above its parent's. */
  constructor(
    readonly parent: Environment | undefined,
    readonly span?: Span | undefined,
    readonly kind: 'local' | 'top-level' | 'transformer' = 'local',
  ) {
    const scope = new Scope();
    this.scopes = scope.addedTo(parent?.scopes ?? NO_SCOPES);
    this.added = scope.addedTo(NO_SCOPES);
    this.scopes.environment = this;
  }

  get isTopLevel(): boolean {
    return this.kind === 'top-level';
  }

  get topLevel(): Environment | undefined {
    return topLevelOf(this.scopes);
  }

  /** What its own source text binds. */
  get bindings(): Map<Key, Binding> {
    return (this.scopes.bindings ??= new Map());
  }

  /** Adds its scope to syntax that stands in `outer`, along with those of the environments between. */
  enter<Form extends Syntax>(syntax: Form, outer = this.parent): Form {
    return withScopes(syntax, this.scopesSince(outer));
  }

  enterAll<Form extends Syntax>(forms: Form[], outer = this.parent): Form[] {
    const added = this.scopesSince(outer);
    return forms.map((form) => withScopes(form, added));
  }

  private scopesSince(outer: Environment | undefined): ScopeSet {
    if (outer === this) return NO_SCOPES;
    if (outer === this.parent) return this.added;
    return this.added.addedTo(this.parent!.scopesSince(outer));
  }

  /** Makes syntax that has no scopes mean what it would if it were written here. */
  adopt<Form extends Syntax>(syntax: Form): Form {
    return withScopes(syntax, this.scopes);
  }

  identifier(key: Key, span?: Span): Identifier {
    return identifier(key, this.scopes, span);
  }

  lookUp(key: Key): Binding | undefined {
    return lookUp(key, this.scopes);
  }

  bind(name: Identifier, binding: Binding): void {
    if (name.scopes !== this.scopes && !ownBinding(name)) (this.introduced ??= []).push(name);
    setBinding(name, binding);
  }

  /** What is bound here: first the names that the source has, and then those that macros introduced. */
  entries(): [Identifier, Binding][] {
    const names = [...this.bindings.keys()].map((key) => this.identifier(key));
    return [...names, ...(this.introduced ?? [])].flatMap((name): [Identifier, Binding][] => {
      const binding = ownBinding(name);
      return binding ? [[name, binding]] : [];
    });
  }
}

/** The innermost top level among the scopes. For an identifier's, that is the one whose text it was written in. */
export function topLevelOf(scopes: ScopeSet): Environment | undefined {
  let subset: ScopeSet | undefined = scopes;
  while (subset && !subset.environment?.isTopLevel) subset = subset.older;
  return subset?.environment;
}

/** Whether `syntax` is the auxiliary keyword `name`, such as `else`, under whatever name it was imported. */
export function isKeyword(syntax: Syntax | undefined, name: string): boolean {
  if (syntax?.kind !== 'identifier') return false;
  const binding = resolve(syntax);
  return binding ? binding.kind === 'special' && binding.name === name : syntax.key === name;
}

/**
 * A keyword such as `else` still matches where its library has not been imported, and a literal still matches after a
 * top-level variable of that name has been mentioned.
 */
function looseName(name: Identifier, binding: Binding | undefined): Key | undefined {
  if (!binding) return name.key;
  return binding.kind === 'cell' || binding.kind === 'special' ? binding.name : undefined;
}

/** `free-identifier=?` */
export function meanTheSame(a: Identifier, b: Identifier): boolean {
  const [first, second] = [resolve(a), resolve(b)];
  if (first && first === second) return true;
  const name = looseName(a, first);
  return name !== undefined && name === looseName(b, second);
}

export function visibleNames(scopes: ScopeSet): string[] {
  const names: string[] = [];
  for (let subset: ScopeSet | undefined = scopes; subset; subset = subset.older) {
    for (const key of subset.bindings?.keys() ?? []) if (typeof key === 'string') names.push(key);
  }
  return names;
}
