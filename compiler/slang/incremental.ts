/**
 * Compiles the statements and functions of a program that is running, and links them into this process. Each global is
 * in a box, and each function behind a `Callable`, since later text may use them.
 */
import type * as Runtime from '../../runtime/slang/index.ts';
import { linkInProcess, type LinkedCode } from '../backend.ts';
import type { ParsedTemplates } from '../emit/module-scope.ts';
import * as build from '../ir/builders.ts';
import type { Expression } from '../ir/nodes.ts';
import { plainCalls } from '../passes/conventions.ts';
import type { SourceFile, Span } from '../source/file.ts';
import { Global, reaches, type Definition, type Intrinsic } from './analysis/bindings.ts';
import { startInference, type Instances } from './analysis/inference/index.ts';
import * as ir from './ir/builders.ts';
import type { Instance, Routine } from './ir/nodes.ts';
import { callDirectly } from './lowering/direct-calls.ts';
import { entriesOf, entryBlueprint } from './lowering/entries.ts';
import { rethrowsForCaller, withCleanup } from './lowering/exceptions.ts';
import type { Lowering } from './lowering/lowering.ts';
import { Routines } from './lowering/stack-effects.ts';
import { lowerStatements } from './lowering/statements.ts';
import { ProcessLinker, type RunningProgram } from './process-linker.ts';
import { makeCallable } from './selection/callables.ts';
import { selectInstance } from './selection/functions.ts';
import { ModuleBuilder } from './selection/module.ts';
import { classifier, VALUE_TYPES } from './types/of-values.ts';
import type { Type } from './types/type.ts';

/** Past this many sets of argument types, calls through a reference share one entry. */
const MOST_ENTRIES = 6;
/** The types of more arguments than this are not looked at. */
const MOST_TYPED = 10;

/** A program that evaluates many short texts makes them as it runs. To store each would cost more than it saves. */
const SHORT_TEXT = 1000;
const MOST_STORED_TEXTS = 200;

export interface CompilerHost extends RunningProgram {
  /** All that compiled code may import. */
  readonly runtime: typeof Runtime;
  readonly optimizes: boolean;
  /** A host has limits on the program. */
  readonly isMetered: boolean;
  debugs(): boolean;
  pathOf(file: SourceFile): string;
  /** Runs the compiler, and turns its refusal into an error that the program can catch. */
  compiling<Result>(work: () => Result): Result;
  /** `link` is given a name for the code. `isTransient` code is one statement, which leaves no function behind. */
  named(isTransient: boolean, link: (name: string) => LinkedCode): LinkedCode;
}

/** The literals of a text that are to be read from boxes: by their start and end, as in `"4 7"`, the index of the box. */
export type Literals = Map<string, number>;

export interface CompiledStatement {
  run: () => void;
  /** For tracebacks, if it was compiled by itself. */
  code?: LinkedCode['code'];
}

/** What has been compiled since a function was last redefined. */
interface Generation {
  routines: Routines;
  instances: Instances;
  compiled: Map<Instance, object>;
}

export class IncrementalCompiler {
  private current: Generation | undefined;
  private readonly literals: Global[] = [];
  private shortTexts = 0;
  private hasLooseRethrow = false;
  private readonly templates: ParsedTemplates = new Map();

  private readonly kindOf: (value: Runtime.Value) => number;

  constructor(private readonly host: CompilerHost) {
    this.kindOf = classifier(host.runtime);
  }

  /** A function has been redefined, and any code so far may have assumed the old one. */
  forgetFunctions(): void {
    this.current = undefined;
  }

  private generation(): Generation {
    if (this.current) return this.current;
    const { optimizes, pathOf } = this.host;
    const debugs = this.host.debugs();
    const routines = new Routines({
      optimizes,
      tracksPlaces: true,
      expectsErrors: optimizes && !debugs && !this.hasLooseRethrow,
      debugs,
      makesCallables: false,
      pathOf,
      hasBox: () => true,
      // Code that may load more must see the definitions which that makes.
      knownDefinition: (callee, caller) =>
        debugs || reaches(caller, ({ loadsCode }) => loadsCode) ? undefined : callee.definition,
    });
    const instances = startInference({
      speculates: optimizes && !debugs,
      isClosed: false,
      keepsRanks: false,
      keepsOperators: false,
    });
    return (this.current = { routines, instances, compiled: new Map() });
  }

  /** If the work fails half way, the routines and instances so far are of no more use. */
  private guarded<Result>(work: () => Result): Result {
    try {
      return this.host.compiling(work);
    } catch (error) {
      this.forgetFunctions();
      throw error;
    }
  }

  /** Compiles the routines that `lower` gives, and gives the value that `select` makes of their instances. */
  private compile(
    main: Definition,
    lower: (routines: Routines) => Routine[],
    select = (module: ModuleBuilder, [instance]: Instance[]): Expression =>
      module.functionOf(instance),
  ): [value: unknown, code?: LinkedCode['code']] {
    const { host } = this;
    const { routines, instances, compiled } = this.generation();
    const linker = new ProcessLinker(host, compiled);
    const builder = new ModuleBuilder(
      { unrollsLoops: true, checksStrings: host.isMetered, main },
      linker,
      selectInstance,
    );
    const module = this.guarded(() => {
      const lowered = lower(routines);
      routines.settle();
      const roots = lowered.map((routine) => instances.instanceFor(routine, []));
      instances.settle();
      for (const routine of lowered) instances.forget(routine);
      return builder.finish(build.lambda('main', [], select(builder, roots)));
    });

    const fresh = [...builder.instances].filter(
      ([, { routine }]) => !routine.isGlue && routine.definition.name !== undefined,
    );
    const variables = fresh.map(([variable]) => variable);
    const counted = module.functions
      .filter(({ variable }) => variables.includes(variable))
      .map(({ lambda }) => lambda);
    module.main.body = build.arrayOf([module.main.body, ...build.references(variables)]);
    const isTransient = fresh.length === 0 && main.name === undefined;
    const isShort = isTransient && main.span.file.text.length <= SHORT_TEXT;
    const isStored = !isShort || this.shortTexts++ < MOST_STORED_TEXTS;
    const linked = host.named(isTransient, (name) =>
      linkInProcess(
        { module, convention: plainCalls(new Set(counted)) },
        {
          name,
          runtime: host.runtime,
          literals: linker.literals,
          optimize: host.optimizes,
          metering: host.isMetered ? {} : undefined,
          store: isStored ? host.runtime.state.codeStore : undefined,
          templates: this.templates,
        },
      ),
    );
    const [value, ...functions] = linked.main() as [unknown, ...object[]];
    fresh.forEach(([, instance], at) => compiled.set(instance, functions[at]));
    return isTransient ? [value, linked.code] : [value];
  }

  /** `&f` for an intrinsic. `place` is where it is asked for. */
  intrinsic(binding: Intrinsic, place: Definition): Runtime.Reference {
    return this.compile(
      place,
      (routines) => entriesOf(routines, binding, place),
      (module, entries) => makeCallable(module, binding, entries),
    )[0] as Runtime.Reference;
  }

  private typeOf(value: Runtime.Value): Type {
    return VALUE_TYPES[this.kindOf(value)];
  }

  /** The globals of a loop that nothing else can see while it runs. */
  private promotable(top: Definition): Global[] {
    const { host } = this;
    if (!top.hasLoop || !host.optimizes || host.debugs()) return [];
    if (reaches(top, ({ loadsCode, callsUnknown }) => loadsCode || callsUnknown)) return [];
    const isSeen = (global: Global): boolean =>
      global.isShared &&
      (!!host.runtime.state.hasOverloads ||
        reaches(top, (each) => each !== top && each.globals.has(global)));
    return [...top.globals].filter(
      (global) => !global.isBoxed && !global.isFrozen && !isSeen(global),
    );
  }

  /** A loop takes such globals into variables of its own, with the types that they have now. */
  topLevel(top: Definition, literals?: Literals): CompiledStatement {
    const promoted = this.promotable(top);
    const found: Literals = new Map();
    const lowerBody = (lowering: Lowering): void => {
      const { code, variables } = lowering;
      for (const global of promoted) {
        const { value } = this.host.boxOf(global);
        if (value === undefined) continue;
        variables.write(
          global,
          code.apply({ op: 'box-contents', global, type: this.typeOf(value) }),
        );
      }
      const storeAll = (): void => {
        for (const global of promoted) {
          const contents = code.apply({ op: 'contents', slot: variables.slotOf(global) });
          code.run('writeBox', code.apply({ op: 'box', global }), contents);
        }
      };
      withCleanup(lowering, () => lowerStatements(lowering, top.body), storeAll, true);
    };
    const blueprint = {
      definition: top,
      promoted: new Set(promoted),
      lowerBody: promoted.length > 0 ? lowerBody : undefined,
      variableAt: ({ start, end }: Span) => {
        const place = `${start} ${end}`;
        const index = found.get(place) ?? literals?.get(place);
        if (index === undefined) return undefined;
        literals!.delete(place);
        found.set(place, index);
        return this.literal(index);
      },
    };
    const [run, code] = this.compile(top, (routines) => [routines.add(blueprint)]);
    return { run: run as () => void, ...(code && { code }) };
  }

  literal(index: number): Global {
    return (this.literals[index] ??= new Global('literal'));
  }

  /** With no `operands`, it takes any arguments. */
  private entryFor(
    definition: Definition,
    operands: Type[] | undefined,
    count: number,
  ): Runtime.StackEntry {
    const blueprint = entryBlueprint(definition.name!, definition, (lowering) => {
      const { code } = lowering;
      code
        .takeMany(operands?.length ?? 0)
        .forEach((popped, at) =>
          code.push(ir.apply({ op: 'assume', type: operands![at] }, [popped], code.span)),
        );
      callDirectly(lowering, definition, operands ? count : lowering.count, lowering.qualifiers);
    });
    return this.compile(definition, (routines) => [
      routines.add(blueprint),
    ])[0] as Runtime.StackEntry;
  }

  /** It compiles the function when it is called, for the types of the arguments. */
  entry(definition: Definition): Runtime.StackEntry {
    const { stack } = this.host.runtime;
    const { parameters, usesCount } = definition;
    if (!this.hasLooseRethrow && rethrowsForCaller(definition)) {
      this.hasLooseRethrow = true;
      this.forgetFunctions();
    }
    let entries = new Map<number, Runtime.StackEntry>();
    let madeFor = this.generation();
    return (count, qualifiers) => {
      if (madeFor !== this.current) [entries, madeFor] = [new Map(), this.generation()];
      const taken = usesCount ? Math.max(count, parameters.length) : parameters.length;
      let key = -1;
      if (taken <= MOST_TYPED && taken <= stack.length && (!usesCount || count === taken)) {
        // A digit, from 1 to 31, for each argument.
        key = 0;
        for (let at = stack.length - taken; at < stack.length; at++) {
          key = key * 32 + this.kindOf(stack[at]) + 1;
        }
      }
      let entry = entries.get(key);
      if (!entry) {
        if (entries.size >= MOST_ENTRIES) key = -1;
        const operands =
          key < 0
            ? undefined
            : stack.slice(stack.length - taken).map((value) => this.typeOf(value));
        entries.set(key, (entry = entries.get(key) ?? this.entryFor(definition, operands, count)));
      }
      entry(count, qualifiers);
    };
  }
}
