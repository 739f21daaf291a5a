/** Namespaces, and which of them a file sees. */
import { Global, type Binding } from './bindings.ts';
import { intrinsicNamed, intrinsicNames } from '../intrinsics/index.ts';
import type { Visibility } from '../syntax/tree.ts';

export const GLOBAL = 'Global';

/** These are variables of `Global` that no one has declared. */
export const isPredefined = (name: string): boolean => /^(\$\d|_UNIX)$/.test(name);

/** `name` and `namespace->name`, as a string may have them. */
export function splitName(written: string): [name: string, namespace: string | undefined] {
  const arrow = written.indexOf('->');
  return arrow < 0 ? [written, undefined] : [written.slice(arrow + 2), written.slice(0, arrow)];
}

/** What `require` and `provide` know a feature by. */
export const featureKey = (feature: string, namespace: string): string =>
  `${namespace || GLOBAL}.${feature}`;

const isHidden = (key: string): boolean => key.startsWith('[');

export class Namespace {
  readonly bindings = new Map<string, Binding>();
  /** The JavaScript modules that have been imported into it, the latest first. */
  readonly modules: string[] = [];
  /** The built-in libraries that have been loaded into it. */
  readonly libraries = new Set<string>();
  /** The file that implements it. */
  owner: string | undefined = undefined;

  /** A file's own has no name. */
  readonly name: string;

  /** `key` is its name, or what tells it from other files' own. It has all that `parent` has, and may hide that. */
  constructor(
    readonly key: string,
    private readonly parent?: Namespace,
    /** Nothing may be declared in it. */
    readonly isClosed = false,
  ) {
    this.name = isHidden(key) ? '' : key;
    if (!parent) return;
    this.modules.push(...parent.modules);
    for (const library of parent.libraries) this.libraries.add(library);
    this.owner = parent.owner;
  }

  private inherited(name: string): Binding | undefined {
    const { parent } = this;
    if (!parent || isPredefined(name)) return undefined;
    return parent.bindings.get(name) ?? parent.inherited(name);
  }

  find(name: string): Binding | undefined {
    const own = this.bindings.get(name) ?? this.inherited(name);
    if (own || this.name !== GLOBAL) return own;
    const binding = isPredefined(name) ? new Global(name) : intrinsicNamed(name);
    if (binding) this.bindings.set(name, binding);
    return binding;
  }

  names(): string[] {
    const predefined = [...'0123456789'].map((digit) => `$${digit}`);
    const builtIn = this.name === GLOBAL ? [...intrinsicNames(), ...predefined, '_UNIX'] : [];
    return [...new Set([...builtIn, ...(this.parent?.names() ?? []), ...this.bindings.keys()])];
  }
}

/** All of one program's namespaces. */
export class Namespaces {
  readonly named = new Map<string, Namespace>();
  readonly global: Namespace;
  private readonly hidden = new Map<string, Namespace>();

  constructor(
    parent?: Namespaces,
    private readonly isClosed = false,
  ) {
    for (const table of parent ? (['named', 'hidden'] as const) : []) {
      for (const [key, each] of parent![table]) {
        this[table].set(key, new Namespace(key, each, isClosed));
      }
    }
    this.global = this.obtain(GLOBAL);
  }

  all(): Namespace[] {
    return [...this.named.values(), ...this.hidden.values()];
  }

  obtain(name: string): Namespace {
    if (!this.named.has(name)) this.named.set(name, new Namespace(name, undefined, this.isClosed));
    return this.named.get(name)!;
  }

  /** What a file keeps to itself lasts from one loading of it into a namespace to the next. */
  hiddenIn(file: string, namespace: string, visibility: Visibility): Namespace {
    return this.withKey(JSON.stringify([file, namespace, visibility]));
  }

  withKey(key: string): Namespace {
    if (!isHidden(key)) return this.obtain(key);
    if (!this.hidden.has(key)) this.hidden.set(key, new Namespace(key, undefined, this.isClosed));
    return this.hidden.get(key)!;
  }

  /** The scope that a file starts in, when it is loaded into `namespace`, or into none. */
  scopeOf(file: string, namespace = ''): Scope {
    const statics = namespace ? this.obtain(namespace) : this.hiddenIn(file, '', 'static');
    return new Scope(this, file, statics, this.hiddenIn(file, namespace, 'private'));
  }
}

export const isNamespaceName = (name: string): boolean =>
  /^[A-Za-z_$\x80-\uffff][\w$\x80-\uffff]*$/.test(name);

export class Scope {
  constructor(
    readonly namespaces: Namespaces,
    readonly file: string,
    readonly statics: Namespace,
    readonly privates: Namespace,
  ) {}

  /** What `current_namespace` gives. */
  get namespace(): string {
    return this.statics.name;
  }

  private get visible(): Namespace[] {
    return [this.privates, this.statics, this.namespaces.global];
  }

  find(name: string, namespace?: string): Binding | undefined {
    if (namespace !== undefined) return this.namespaces.named.get(namespace)?.find(name);
    return this.privates.find(name) ?? this.statics.find(name) ?? this.namespaces.global.find(name);
  }

  /** For a name that is given as a string, perhaps with `->` in it. */
  findWritten(written: string): Binding | undefined {
    return this.find(...splitName(written));
  }

  /** `is_defined` sees neither private nor static names, unless it is given the namespace. */
  findPublic(written: string): Binding | undefined {
    const [name, namespace = GLOBAL] = splitName(written);
    return this.find(name, namespace);
  }

  /** For `__get_reference`. */
  findReferent(written: string): Binding | undefined {
    return this.findWritten(written.replace(/^&/, ''));
  }

  /** A name that is not defined may be an export of a JavaScript module. */
  findForeign(name: string, namespace?: string): Binding | undefined {
    const searched =
      namespace === undefined ? this.visible : [this.namespaces.named.get(namespace)];
    const specifiers = [...new Set(searched.flatMap((each) => each?.modules ?? []))];
    return specifiers.length > 0 ? { kind: 'foreign', name, specifiers } : undefined;
  }

  names(): string[] {
    return this.visible.flatMap((namespace) => namespace.names());
  }

  /** Where a declaration goes. In a named namespace, the default is static. */
  homeOf(visibility: Visibility | undefined): Namespace {
    if (visibility === 'private') return this.privates;
    const isStatic = visibility ? visibility === 'static' : this.statics.name !== '';
    return isStatic ? this.statics : this.namespaces.global;
  }

  /** The scope after `implements (name)`, or undefined if another file has done that. */
  implementing(name: string): Scope | undefined {
    const namespace = this.namespaces.obtain(name);
    if (name === GLOBAL || (namespace.owner ??= this.file) !== this.file) return undefined;
    return this.namespaces.scopeOf(this.file, name);
  }

  /** The scope after `use_namespace (name)`, or undefined if there is no such namespace. */
  using(name: string): Scope | undefined {
    const namespace = this.namespaces.named.get(name);
    return namespace && new Scope(this.namespaces, this.file, namespace, this.privates);
  }
}
