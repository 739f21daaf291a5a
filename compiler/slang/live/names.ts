/** The names of a running program: what each means, and the `Box` or `Callable` that it stands for. */
import type * as Runtime from '../../../runtime/slang/index.ts';
import type { Span } from '../../source/file.ts';
import {
  Global,
  UserFunction,
  type Binding,
  type Definition,
  type Intrinsic,
} from '../analysis/bindings.ts';
import { declare } from '../analysis/declaring.ts';
import {
  GLOBAL,
  isNamespaceName,
  isPredefined,
  Namespaces,
  splitName,
  type Scope,
} from '../analysis/scope.ts';
import { definitionKindOf, isVariable } from '../intrinsics/index.ts';
import { declareLibrary } from '../libraries/index.ts';

/** Code that was compiled ahead of time is told of each of these before it happens. */
export interface NameWatcher {
  declaring(name: string): void;
  /** The program gets a reference to it. */
  exposing(binding: Binding): void;
  /** Something changes that may alter the meaning of any name. */
  upsetting(): void;
}

export interface NamesHost {
  readonly runtime: typeof Runtime;
  referenceToIntrinsic(binding: Intrinsic): Runtime.Reference;
  /** A function has been replaced. */
  forgetFunctions(): void;
}

/** What a name that is given as a string stands for. */
export interface Meaning {
  reference: Runtime.Reference | undefined;
  isVariable: boolean;
  /** For a function that is written in S-Lang. */
  signature: Pick<Definition, 'parameters' | 'usesCount' | 'usesQualifiers'> | undefined;
}

export class LiveNames {
  readonly namespaces: Namespaces;
  /** Goes up whenever a name may have come to mean something else. */
  generation = 0;
  watcher: NameWatcher | undefined = undefined;
  private readonly objects = new Map<Binding, Runtime.Reference>();

  /** It shares the definitions of a frozen `parent`. If it `isClosed`, it may define nothing. */
  constructor(
    private readonly host: NamesHost,
    private readonly parent?: LiveNames,
    isClosed = false,
  ) {
    this.namespaces = new Namespaces(parent?.namespaces, isClosed);
  }

  /** The scope that a file starts in, when it is loaded into `namespace`, or into none. */
  scopeOf(file: string, namespace = ''): Scope {
    if (namespace && !this.namespaces.named.has(namespace)) this.watcher?.declaring(namespace);
    return this.namespaces.scopeOf(file, namespace);
  }

  private objectOf(binding: Binding): Runtime.Reference | undefined {
    return this.objects.get(binding) ?? this.parent?.objectOf(binding);
  }

  /** Makes an object that compiled code already has the one that a binding stands for. */
  adopt(binding: Global | UserFunction, object: Runtime.Reference): void {
    this.objects.set(binding, object);
  }

  boxOf(global: Global): Runtime.Box {
    if (!this.objectOf(global)) {
      this.adopt(global, new this.host.runtime.Box(global.name, undefined));
    }
    return this.objectOf(global) as Runtime.Box;
  }

  referenceTo(binding: UserFunction): Runtime.Callable;
  referenceTo(binding: UserFunction | Intrinsic): Runtime.Reference;
  referenceTo(binding: UserFunction | Intrinsic): Runtime.Reference {
    const { runtime } = this.host;
    if (!this.objectOf(binding)) {
      const isOwn = binding.kind === 'function';
      this.objects.set(
        binding,
        isOwn
          ? new runtime.Callable(binding.name, runtime.doNothing)
          : this.host.referenceToIntrinsic(binding),
      );
    }
    return this.objectOf(binding)!;
  }

  private expose(binding: Binding | undefined): Runtime.Reference | undefined {
    if (!binding || binding.kind === 'local' || binding.kind === 'foreign') return undefined;
    this.watcher?.exposing(binding);
    if (binding.kind !== 'global') return this.referenceTo(binding);
    binding.isBoxed = true;
    return this.boxOf(binding);
  }

  /** `written` may have a namespace in it. */
  has(scope: Scope, written: string): boolean {
    return scope.findWritten(written) !== undefined;
  }

  meaningOf(scope: Scope, written: string): Meaning | undefined {
    const binding = scope.findWritten(written);
    if (!binding) return undefined;
    const reference = this.expose(binding);
    const signature = binding.kind === 'function' ? binding.definition : undefined;
    return { reference, isVariable: isVariable(binding), signature };
  }

  /** For `__get_reference`. */
  referenceNamed(scope: Scope, written: string): Runtime.Reference | undefined {
    return this.expose(scope.findReferent(written));
  }

  /** The function of that name in the namespace `Global`, for the program's own machinery to call. */
  publicFunction(name: string): Runtime.Callable | undefined {
    const binding = this.namespaces.global.find(name);
    return binding?.kind === 'function' ? this.referenceTo(binding) : undefined;
  }

  /** What `is_defined` gives. */
  kindOf(scope: Scope, written: string): number {
    const binding = scope.findPublic(written);
    if (binding?.kind !== 'global' || !binding.isConstant) return definitionKindOf(binding);
    // A type exists only once its `typedef` has run.
    return binding.startsSet || this.boxOf(binding).value !== undefined
      ? definitionKindOf(binding)
      : 0;
  }

  visibleNames(scope: Scope): string[] {
    return scope.names();
  }

  /** Each name in a namespace, with what `is_defined` gives for it. The empty name means the scope's own. */
  namesIn(scope: Scope, name: string): [name: string, kind: number][] | undefined {
    const namespace = name === '' ? scope.statics : this.namespaces.named.get(name);
    return namespace?.names().map((each) => [each, definitionKindOf(namespace.find(each))]);
  }

  namespaceNames(): string[] {
    return [...this.namespaces.named.keys()];
  }

  /** The scope after `implements`, or undefined if another file has done that. */
  implementing(scope: Scope, name: string): Scope | undefined {
    this.watcher?.declaring(name);
    this.generation++;
    return scope.implementing(name || GLOBAL);
  }

  /** The scope after `use_namespace`, or undefined if there is no such namespace. */
  using(scope: Scope, name: string): Scope | undefined {
    this.generation++;
    return scope.using(name || GLOBAL);
  }

  /** Gives false if the name is taken. */
  defineConstant(name: string, make: () => Runtime.Value): boolean {
    const { global } = this.namespaces;
    if (global.find(name)) return false;
    this.watcher?.declaring(name);
    const binding = new Global(name, true);
    this.boxOf(binding).value = make();
    binding.startsSet = true;
    global.bindings.set(name, binding);
    this.generation++;
    return true;
  }

  declareLibrary(name: string, namespace: string): void {
    const { namespaces } = this;
    declareLibrary(name, namespaces.obtain(namespace || GLOBAL), namespaces, (binding) =>
      this.watcher?.declaring(binding.name),
    );
    this.generation++;
  }

  importModule(specifier: string, namespace: string): void {
    this.watcher?.upsetting();
    this.namespaces.obtain(namespace || GLOBAL).modules.unshift(specifier);
    this.generation++;
  }

  /** For `autoload`. Gives the function, unless it has a definition already. */
  declareAutoloaded(written: string, span: Span): Runtime.Callable | undefined {
    const [name, namespace] = splitName(written);
    this.watcher?.declaring(name);
    const binding = declare(
      this.namespaces.obtain(namespace || GLOBAL),
      new UserFunction(name),
      span,
    );
    if (binding.definition) return undefined;
    binding.varies = true;
    this.generation++;
    return this.referenceTo(binding);
  }

  /** Gives the binding that is there, if it is this program's own and of the same kind. Code that has it then sees the change. */
  private declareForHost<Kind extends Global | UserFunction>(
    written: string,
    make: (name: string) => Kind,
  ): Kind {
    const parts = written.split('->');
    if (parts.length > 2 || !parts.every(isNamespaceName)) {
      throw new TypeError(`${written} is not a name in S-Lang`);
    }
    const { namespaces } = this;
    const { bindings } = parts.length > 1 ? namespaces.obtain(parts[0]) : namespaces.global;
    const fresh = make(parts.at(-1)!);
    if (bindings.get(fresh.name)?.kind !== fresh.kind) bindings.set(fresh.name, fresh);
    this.generation++;
    return bindings.get(fresh.name) as Kind;
  }

  /** For a host, which may replace any name. */
  hostVariable(written: string, isConstant = false): Runtime.Box {
    return this.boxOf(this.declareForHost(written, (name) => new Global(name, isConstant)));
  }

  /** The same. The host is to set what it invokes. */
  hostFunction(written: string): Runtime.Callable {
    const binding = this.declareForHost(written, (name) => new UserFunction(name));
    if (binding.definition) this.host.forgetFunctions();
    binding.definition = undefined;
    binding.varies = true;
    const callable = this.referenceTo(binding);
    callable.arity = undefined;
    return callable;
  }

  /** Readies all for being shared. Gives the boxes that are now to refuse a value; `$1` and its kin stay scratch space. */
  freeze(): Runtime.Box[] {
    const boxes: Runtime.Box[] = [];
    for (const { bindings } of this.namespaces.all()) {
      for (const binding of bindings.values()) {
        if (binding.kind === 'function') this.referenceTo(binding);
        if (binding.kind !== 'global') continue;
        const box = this.boxOf(binding);
        binding.isFrozen = true;
        if (!binding.name.startsWith('$') || !isPredefined(binding.name)) boxes.push(box);
      }
    }
    return boxes;
  }
}
