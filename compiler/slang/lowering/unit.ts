/**
 * The code that goes into one JavaScript module. Each function is lowered once for each set of
 * argument types that it is called with, and again whenever something that it assumed turns out to be
 * too narrow: a callee's results, or the type of a global. All of these only widen, so that ends.
 */
import * as build from '../../ir/builders.ts';
import { Variable, type Expression, type Lambda, type Module, type Type } from '../../ir/nodes.ts';
import { forEachUse } from '../../ir/traversal.ts';
import type { SourceFile } from '../../source/file.ts';
import type { Definition, Foreign, Global, Intrinsic, Local, UserFunction } from '../bindings.ts';
import type { Name } from '../syntax.ts';
import * as types from '../types.ts';
import type { Context } from './context.ts';
import { lowerFunction } from './functions.ts';

/** Past this many copies of a function, calls share one that takes anything. */
const MOST_INSTANCES = 8;
/** Past this many attempts at one function, whatever still changes is taken to be anything. */
const PATIENCE = 12;

/** A callee is lowered inside its caller, unless that is this deep. Then the caller is done again. */
const DEEPEST_LOWERING = 64;

const distinguished = (type: Type): Type =>
  types.isSingle(type) && type !== types.OTHER ? type : types.ANY;

export function globalVariable(name: string): Variable {
  return Object.assign(new Variable(name), { global: true });
}

/** A function, as it is compiled for some arguments. */
export class Instance {
  readonly variable: Variable;
  lambda: Lambda | undefined = undefined;
  /** The types of the values that it returns, which are the top ones. Undefined if it never does. */
  results: Type[] | undefined = undefined;
  /** It may also take values from the real stack, or leave some there. */
  touchesStack = false;
  /** Its one result is always an array that nothing else refers to. */
  returnsNew = true;
  /** Undefined once it can no longer change. */
  callers: Set<Instance> | undefined = new Set();
  readonly memos = new Map<object, unknown>();
  readonly slots = new Map<Local | Global, number>();
  attempts = 0;
  /** The globals that it keeps as its own variables. */
  promoted: ReadonlySet<Global> = new Set();
  /** It only adapts a call, and stays out of tracebacks. */
  isGlue = false;

  /**
   * `operands` are its parameters, and before them any other arguments. `count` is `_NARGS`; if that is
   * used and is not known, it is passed. `lowerBody` stands in for the definition's statements.
   */
  constructor(
    readonly definition: Definition,
    readonly operands: Type[],
    readonly count?: number,
    readonly lowerBody?: (context: Context) => void,
  ) {
    this.variable = globalVariable(definition.name ?? 'top-level');
  }

  /** Each attempt may settle only one more of its loops, so whatever they assign counts as changing. */
  get isHopeless(): boolean {
    return this.attempts >= 2 * PATIENCE;
  }

  /** For the type of a variable that is still changing. */
  generalized(type: Type): Type {
    return this.attempts < PATIENCE ? type : types.ANY | (type & types.UNSET);
  }
}

export interface UnitOptions {
  optimizes: boolean;
  /** Nothing can see the order in which arithmetic is done; see `forwarding.ts`. */
  forwardsValues?: boolean;
  /** The engine compiles loops, so that speed is worth some size. */
  unrollsLoops?: boolean;
  /** Errors note the lines that they pass through, since the program may ask. */
  tracksPlaces: boolean;
  /** Each call keeps a record, with its variables, for the debugger's intrinsics. */
  debugs: boolean;
  /** There may be a limit on the length of a string. */
  checksStrings?: boolean;
  /** What `__FILE__` gives. */
  pathOf(file: SourceFile): string;
}

export abstract class Unit {
  readonly optimizes: boolean;
  readonly debugs: boolean;
  /** The instances that this unit has added to `instances`, and where. */
  readonly copiesMade: [Map<string, Instance>, string, Instance][] = [];
  private readonly stale = new Set<Instance>();
  private readonly active = new Set<Instance>();
  private readonly shared = new Map<
    Global,
    { variable: Variable; type: Type; users: Set<Instance> }
  >();
  private readonly hoisted = new Map<unknown, Variable>();
  private readonly entries = new Map<unknown, Expression>();
  /** What each of the module's own names is bound to. */
  private readonly meanings = new Map<Variable, Expression | Lambda | Instance>();

  constructor(
    readonly options: UnitOptions,
    /** The code that the unit is made for. */
    readonly main: Definition,
    protected readonly instances = new Map<Definition, Map<string, Instance>>(),
  ) {
    this.optimizes = options.optimizes;
    this.debugs = options.debugs;
  }

  /** The `Box` of a global that has one. */
  abstract boxOf(global: Global): Expression | undefined;
  /** A `Callable`; or, for an intrinsic variable, an `Accessor`. */
  abstract referenceTo(binding: UserFunction | Intrinsic): Expression;
  /** The definition that a call from `caller` is sure to reach, if there is one. */
  abstract knownDefinition(callee: UserFunction, caller: Definition): Definition | undefined;
  /** The namespace objects of the modules that a name may be from. */
  abstract modulesOf(binding: Foreign): Expression[];
  /** What a built-in library's code exports under that name. */
  abstract libraryExport(library: string, name: string): Expression;
  /** The text for a name in a `$` string that meant nothing when it was read. */
  abstract lateText(name: Name, context: Context): Expression;
  /** An object of the compiler's own, for code that runs beside it. */
  abstract literal(value: object, name: string): Expression;

  /** A constant of the module. `make` may refer to it, from inside a function. */
  hoist(key: unknown, name: string, make: () => Expression | Lambda): Expression {
    if (!this.hoisted.has(key)) {
      const variable = globalVariable(name);
      this.hoisted.set(key, variable);
      this.meanings.set(variable, make());
    }
    return build.reference(this.hoisted.get(key)!);
  }

  /** A variable of the module, which starts as undefined. */
  cache(key: string, name: string): Variable {
    if (!this.hoisted.has(key)) {
      this.hoisted.set(key, Object.assign(globalVariable(name), { assigned: true }));
    }
    return this.hoisted.get(key)!;
  }

  /** A global that functions use has one type for the whole program, which `assigned` may widen. */
  sharedVariable(
    global: Global,
    user: Instance,
    assigned: Type,
  ): { variable: Variable; type: Type } {
    if (!this.shared.has(global)) {
      const variable = Object.assign(globalVariable(global.name), { assigned: true });
      this.shared.set(global, {
        variable,
        type: global.startsSet ? 0 : types.UNSET,
        users: new Set(),
      });
    }
    const shared = this.shared.get(global)!;
    if (assigned & ~shared.type) {
      shared.type |= assigned;
      this.invalidate(shared.users);
    }
    shared.users.add(user);
    return shared;
  }

  invalidate(instances: Iterable<Instance>): void {
    for (const instance of instances) this.stale.add(instance);
  }

  /** Whether a call with these arguments may have a copy of its own. */
  hasRoomFor(definition: Definition, given: Type[], count?: number): boolean {
    const copies = this.instances.get(definition);
    return (
      !copies || copies.size < MOST_INSTANCES || copies.has(`${count}:${given.map(distinguished)}`)
    );
  }

  /** The copy of a function to call. Its operands may be wider than those given. */
  instanceFor(definition: Definition, given: Type[], count: number | undefined): Instance {
    const copies = this.instances.get(definition) ?? new Map<string, Instance>();
    this.instances.set(definition, copies);
    const operands = this.hasRoomFor(definition, given, count)
      ? given.map(distinguished)
      : given.map(() => types.ANY);
    const key = `${count}:${operands}`;
    if (!copies.has(key)) {
      const instance = new Instance(definition, operands, count);
      copies.set(key, instance);
      this.copiesMade.push([copies, key, instance]);
      this.add(instance);
    }
    this.lower(copies.get(key)!);
    return copies.get(key)!;
  }

  /** It is lowered when it is first called, or else by `finish`. */
  add(instance: Instance): Expression {
    this.meanings.set(instance.variable, instance);
    this.stale.add(instance);
    return build.reference(instance.variable);
  }

  /** An instance that there is one of for `key`. */
  entry(key: unknown, make: () => Instance): Expression {
    if (!this.entries.has(key)) this.entries.set(key, this.add(make()));
    return this.entries.get(key)!;
  }

  /** How to call an instance. */
  calleeOf(instance: Instance): Expression {
    return build.reference(instance.variable);
  }

  lower(instance: Instance): void {
    const { active, stale } = this;
    if (active.has(instance) || active.size >= DEEPEST_LOWERING) return;
    active.add(instance);
    while (stale.has(instance)) {
      // News that spreads through many functions, one at a time, would disturb the top level each time.
      if (active.size === 1 && instance.attempts >= PATIENCE / 2) this.lowerStale();
      stale.delete(instance);
      lowerFunction(this, instance);
    }
    active.delete(instance);
  }

  private lowerStale(): void {
    for (const instance of this.stale) this.lower(instance);
  }

  /** Lowers all that is left, and makes a module of what `main` and `exports` can reach. */
  finish(main: Instance, exports = new Map<string, Variable>()): Module {
    this.lowerStale();
    for (const [, , instance] of this.copiesMade) instance.callers = undefined;
    const module = build.moduleOf(main.lambda!.body, false);
    module.main = main.lambda!;
    module.exports = exports;
    const reached = new Set<Variable>();
    const functions: Module['functions'] = [{ variable: main.variable, lambda: module.main }];
    const reach = (variable: Variable): void => {
      if (!variable.global || reached.has(variable)) return;
      reached.add(variable);
      const meaning = this.meanings.get(variable);
      const value = meaning instanceof Instance ? meaning.lambda : meaning;
      if (value?.kind === 'lambda') {
        functions.push({ variable, lambda: value });
      } else if (value) {
        forEachUse(value, reach);
        module.constants.push(build.bind(variable, value));
      } else if (!variable.imported) {
        module.variables.push(variable);
      }
    };
    exports.forEach(reach);
    for (const { lambda } of functions) forEachUse(lambda, reach);
    module.functions = functions.slice(1).reverse();
    return module;
  }
}
