/**
 * The evaluator's side of code that was compiled ahead of time; see `analysis/guards/`. It declares what that code has
 * declared, and lets text that is compiled now use its variables and call its functions. Text that would do more makes
 * it take over: from then on each function is parsed again when it is needed, and compiled as any other.
 */
import type * as Runtime from '../../../runtime/slang/index.ts';
import type { SourceFile } from '../../source/file.ts';
import { Definition, Global, UserFunction, type Binding } from '../analysis/bindings.ts';
import { OLD_LOAD_PATH } from '../analysis/changes.ts';
import type { ChangeRow, FunctionRow, GlobalRow, Table } from '../analysis/guards/table.ts';
import { Resolver, type Observer } from '../analysis/resolver.ts';
import { GLOBAL, Scope } from '../analysis/scope.ts';
import { intrinsicNamed, needsCompiler } from '../intrinsics/index.ts';
import { mayEvaluate } from '../libraries/calls.ts';
import { declareLibrary } from '../libraries/index.ts';
import type { Script } from '../script.ts';
import { Parser } from '../syntax/parser.ts';
import { guessedConditions } from '../syntax/preprocessor.ts';
import { findStatements } from '../syntax/subexpressions.ts';
import type { Expression, StatementOf } from '../syntax/tree.ts';
import { History } from './history.ts';
import type { LiveNames, NameWatcher } from './names.ts';
import type { Settings } from './program.ts';

interface TakeoverHost {
  readonly runtime: typeof Runtime;
  install(binding: UserFunction): void;
  forgetFunctions(): void;
  loadFile(name: string, namespace: string): void;
}

type Origin = Extract<ChangeRow, { kind: 'definition' | 'autoload' }>;

export class Takeover implements NameWatcher {
  private readonly table: Table;
  private readonly watchedNames: Set<string>;
  private readonly bindings: (Global | UserFunction | undefined)[] = [];
  private readonly rows = new Map<Binding | undefined, GlobalRow | FunctionRow>();
  /** Where each function has its code from, and the time in the history when it got that. */
  private readonly origins = new Map<UserFunction, [Origin, time: number]>();
  private readonly history = new History();
  /** How much of the log has been taken in. */
  private logged = 0;

  constructor(
    private readonly ahead: Runtime.CompiledAhead,
    private readonly script: Script,
    private readonly names: LiveNames,
    private readonly settings: Settings,
    private readonly host: TakeoverHost,
  ) {
    this.table = script.table!;
    this.watchedNames = new Set(this.table.names);
    names.watcher = this;
  }

  scopeOf(index: number): Scope {
    const [file, statics, privates] = this.table.scopes[index];
    const { namespaces } = this.names;
    return new Scope(namespaces, file, namespaces.withKey(statics), namespaces.withKey(privates));
  }

  /** Until the takeover a function has no definition, so it is called through its `Callable`. */
  private bindingAt(index: number): Global | UserFunction {
    if (this.bindings[index]) return this.bindings[index];
    const [row, object] = [this.table.bindings[index], this.ahead.objects[index]];
    const binding =
      row.kind === 'function'
        ? Object.assign(new UserFunction(row.name), { varies: true })
        : Object.assign(new Global(row.name, row.isConstant), {
            isShared: row.isShared,
            isBoxed: row.isReferred,
            startsSet: row.isConstant,
          });
    if (object !== null) this.names.adopt(binding, object as Runtime.Reference);
    this.rows.set(binding, row);
    return (this.bindings[index] = binding);
  }

  catchUp(): void {
    const { log } = this.ahead;
    for (; this.logged < log.length; this.logged += 2) {
      for (let at = log[this.logged]; at < log[this.logged + 1]; at++) {
        this.apply(this.table.changes[at]);
      }
      this.names.generation++;
    }
  }

  private apply(change: ChangeRow): void {
    const { settings, history } = this;
    const { namespaces } = this.names;
    switch (change.kind) {
      case 'name': {
        const [home, binding] = [
          namespaces.withKey(this.table.homes[change.home]),
          this.bindingAt(change.binding),
        ];
        home.bindings.set(binding.name, binding);
        return history.add(binding, home);
      }
      case 'definition':
      case 'autoload':
        return void this.origins.set(this.bindingAt(change.binding) as UserFunction, [
          change,
          history.time,
        ]);
      case 'library':
        return declareLibrary(
          change.name,
          namespaces.obtain(change.namespace || GLOBAL),
          namespaces,
          (binding, home) => history.add(binding, home),
        );
      case 'module':
        return void namespaces.obtain(change.namespace || GLOBAL).modules.unshift(change.specifier);
      case 'feature':
        return void settings.features.add(change.key);
      case 'namespace':
        return void (namespaces.obtain(change.name).owner ??= change.owner);
      case 'load-path':
        settings.loadPath = change.directories.flatMap((each) =>
          each === OLD_LOAD_PATH ? settings.loadPath : each,
        );
        return;
      case 'auto-declare':
        settings.autoDeclare = change.setting;
    }
  }

  upsetting(): void {
    const { ahead, names, host } = this;
    if (!ahead.isValid) return;
    ahead.publishShared();
    ahead.isValid = false;
    names.watcher = undefined;
    names.generation++;
    host.forgetFunctions();
    for (const [binding, [origin, time]] of this.origins) {
      // The text that is being resolved may have defined it anew.
      if (binding.definition) continue;
      const callable = names.referenceTo(binding);
      if (origin.kind === 'autoload') {
        host.runtime.loadOnFirstCall(callable, () => host.loadFile(origin.file, origin.namespace));
        continue;
      }
      // The resolver looks at the definition only of a function that varies, so reading one reads no other.
      binding.varies = false;
      defineLazily(binding, () => this.readAgain(origin, time));
      callable.arity = origin.arity;
      callable.invoke = (count, qualifiers) => {
        host.install(binding);
        callable.invoke(count, qualifiers);
      };
    }
  }

  /** Its names mean what they did when it was defined. */
  private readAgain(
    { place, answers }: Extract<Origin, { kind: 'definition' }>,
    time: number,
  ): Definition {
    const { sources, features, limits, isUtf8 } = this.script;
    const conditions = guessedConditions({ isUtf8, features }, () => false);
    const parser = new Parser(sources[place.source], conditions, limits.nesting, {
      from: place.from,
      answers,
    });
    const node = parser.next() as StatementOf<'define'>;
    const scope = this.scopeOf(place.scope);
    const top = new Definition(undefined, node.span, scope);
    const resolver = new Resolver(this.history.scopeAt(time, scope), top, {
      declaresOnAssignment: () => false,
    });
    return resolver.resolveFunction(node, node.body!);
  }

  declaring(name: string): void {
    if (this.watchedNames.has(name) || intrinsicNamed(name)) this.upsetting();
  }

  providing(key: string): void {
    if (this.table.features.includes(key)) this.upsetting();
  }

  /** A file that is read again has the private names that it had. */
  reading({ name }: SourceFile): void {
    const compiled = this.script.sources.slice(0, this.table.compiledSources);
    if (this.ahead.isValid && compiled.some((file) => file.name === name)) this.upsetting();
  }

  exposing(binding: Binding): void {
    const row = this.rows.get(binding);
    const isHarmless =
      binding.kind === 'intrinsic'
        ? !needsCompiler(binding)
        : row?.kind === 'function'
          ? row.isCallable && !(row.takesArguments && row.loops)
          : !row?.isCopied && !row?.isFolded;
    if (!isHarmless) this.upsetting();
  }

  /** Whether the code was compiled on the assumption that no one uses this intrinsic. */
  private isAssumedAbsent(name: string): boolean {
    const dependsOnPlaces =
      name === '__get_exception_info' || name === '__add_binary' || name === '__add_unary';
    // Code that tracks places also does its arithmetic in the order that it is written, which an operator can see.
    return name === '_$' || (dependsOnPlaces && !this.table.tracksPlaces);
  }

  /** `top` has what the statement has mentioned so far. */
  private mayCallOut(node: Expression, top: Definition): boolean {
    if (node.kind === 'name') {
      return top.callees.size > 0 || top.loadsCode || node.binding?.kind === 'foreign';
    }
    if (node.kind === 'integer' || node.kind === 'real' || node.kind === 'string') return false;
    return (
      this.table.hasHooks ||
      node.kind === 'dereference' ||
      (node.kind === 'call' && top.callsUnknown)
    );
  }

  /** Watches the resolver go through a top-level statement, which `conclude` then readies the compiled code for. */
  inspection(
    top: Definition,
  ): (Omit<Observer, 'declaresOnAssignment'> & { conclude(): void }) | undefined {
    if (!this.ahead.isValid) return undefined;
    const { rows } = this;
    // A copy is fresh when the statement starts, and may not be once that has called compiled code.
    let [readsShared, hasCalled, readsLate] = [false, false, false];
    /** Mentions of functions that would be faster if they were compiled for the types of their arguments. */
    const slowCalls = new Set<Expression>();
    const inspect = (node: Expression, within: Definition): void => {
      if (node.kind === 'call' && node.operands.every(({ kind }) => kind === 'string')) {
        slowCalls.delete(node.callee);
      }
      if (node.kind === 'reference' && node.target.kind === 'name' && node.target.binding) {
        this.exposing(node.target.binding);
      }
      if (within === top) hasCalled ||= this.mayCallOut(node, top);
      if (node.kind !== 'name') return;
      const { binding } = node;
      const row = rows.get(binding);
      // Compiled code may call a function, at a time when nothing can take over and no copy is fresh.
      const isInFunction = within !== top;
      if (!binding) {
        if (isInFunction) this.declaring(node.name);
      } else if (binding.kind === 'intrinsic') {
        if (
          this.isAssumedAbsent(node.name) ||
          (isInFunction && (needsCompiler(binding) || mayEvaluate(node)))
        ) {
          this.upsetting();
        }
      } else if (row?.kind === 'function') {
        if (!row.isCallable) this.upsetting();
        if (row.takesArguments && (row.loops || within.hasLoop || isInFunction)) {
          slowCalls.add(node);
        }
      } else if (row?.isCopied) {
        if (isInFunction && !row.isConstant) this.upsetting();
        readsShared ||= row.isShared;
        readsLate ||= row.isShared && hasCalled && !row.isConstant;
      }
    };
    return {
      inspect,
      declared: ({ name, binding }, _, home) => {
        if (rows.has(binding)) this.upsetting();
        else if (home?.name) this.declaring(name);
      },
      written: (variable) => this.exposing(variable),
      conclude: () => {
        if (!this.ahead.isValid) return;
        const mayGoStale = readsLate || (readsShared && hasCalled && top.hasLoop);
        const [statement] = top.body;
        const own = statement.kind === 'define' ? (statement.definition?.body ?? []) : top.body;
        const asksForPlaces =
          findStatements(own, (each) => each.kind === 'try' && !!each.target).length > 0;
        if (asksForPlaces && !this.table.tracksPlaces) this.upsetting();
        else if (mayGoStale || slowCalls.size > 0) this.upsetting();
        else if (readsShared) this.ahead.publishShared();
      },
    };
  }
}

function defineLazily(binding: UserFunction, read: () => Definition): void {
  const set = (value: Definition | undefined): Definition | undefined => {
    Object.defineProperty(binding, 'definition', { value, writable: true });
    return value;
  };
  Object.defineProperty(binding, 'definition', { get: () => set(read()), set });
}
