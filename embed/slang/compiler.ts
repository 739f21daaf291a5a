/** Compiles a session's statements and functions, and runs the result in this process. */
import { linkInProcess } from '../../compiler/emit/linking.ts';
import * as build from '../../compiler/ir/builders.ts';
import type { Expression, Type } from '../../compiler/ir/nodes.ts';
import { meterPlainCalls } from '../../compiler/passes/metering.ts';
import { toStatementForm } from '../../compiler/passes/statement-form.ts';
import {
  Definition,
  reaches,
  type Foreign,
  type Global,
  type Intrinsic,
  type UserFunction,
} from '../../compiler/slang/bindings.ts';
import { callDirectly } from '../../compiler/slang/lowering/calls.ts';
import type { Context } from '../../compiler/slang/lowering/context.ts';
import { withCleanup } from '../../compiler/slang/lowering/exceptions.ts';
import { stackEntry } from '../../compiler/slang/lowering/functions.ts';
import { intrinsicReference } from '../../compiler/slang/lowering/intrinsic-references.ts';
import { fromValue, widenedContents } from '../../compiler/slang/lowering/items.ts';
import { lowerStatements } from '../../compiler/slang/lowering/statements.ts';
import { Instance, Unit } from '../../compiler/slang/lowering/unit.ts';
import { writeVariable } from '../../compiler/slang/lowering/variables.ts';
import type { Name } from '../../compiler/slang/syntax.ts';
import * as types from '../../compiler/slang/types.ts';
import * as runtime from '../../runtime/slang/index.ts';
import { compiling, type Session } from './session.ts';

/** Past this many sets of argument types, calls through a reference share one entry. */
const MOST_ENTRIES = 6;
/** The types of more arguments than this are not looked at. */
const MOST_TYPED = 10;

type Compiled = (...operands: unknown[]) => unknown;

function elementKindOf(type: runtime.DataType): Type {
  return type.rank ? 1 << (type.rank - 1) : type === runtime.STRING ? types.STRING : types.OTHER;
}

function kindOf(value: runtime.Value): Type {
  if (value instanceof runtime.NdArray) return types.arrayOf(elementKindOf(value.element));
  if (value === null) return types.NULL;
  const type = runtime.typeOf(value);
  if (type.isStruct) return types.STRUCT;
  return type === runtime.LIST
    ? types.LIST
    : type === runtime.ASSOC
      ? types.ASSOC
      : elementKindOf(type);
}

/** Each global is in a box, and each function behind a `Callable`, since later text may use them. */
class SessionUnit extends Unit {
  readonly literals: unknown[] = [];

  constructor(
    private readonly session: Session,
    private readonly compiled: Map<Instance, Compiled>,
    main: Definition,
    instances: Map<Definition, Map<string, Instance>>,
  ) {
    const { script, pathOf } = session;
    super(
      {
        optimizes: script.optimize,
        unrollsLoops: true,
        tracksPlaces: true,
        debugs: session.debugger.isOn,
        checksStrings: session.isEmbedded,
        pathOf,
      },
      main,
      instances,
    );
  }

  literal(value: object, name: string): Expression {
    return this.hoist(value, name, () =>
      build.pureJavascript(`literals[${this.literals.push(value) - 1}]`),
    );
  }

  boxOf(global: Global): Expression {
    return this.literal(this.session.boxOf(global), global.name);
  }

  referenceTo(binding: UserFunction | Intrinsic): Expression {
    return this.literal(this.session.referenceTo(binding), binding.name);
  }

  /** Code that may load more must see the definitions which that makes. */
  knownDefinition(callee: UserFunction, caller: Definition): Definition | undefined {
    return this.debugs || reaches(caller, ({ loadsCode }) => loadsCode)
      ? undefined
      : callee.definition;
  }

  modulesOf({ specifiers }: Foreign): Expression[] {
    return specifiers.map((specifier) =>
      this.literal(this.session.modules.get(specifier) as object, 'module'),
    );
  }

  libraryExport(library: string, name: string): Expression {
    return this.literal((this.session.libraryCode(library) as Record<string, object>)[name], name);
  }

  lateText({ name, namespace }: Name, context: Context): Expression {
    const written = build.constant(namespace === undefined ? name : `${namespace}->${name}`);
    return context.js(
      'textOfName($0, $1)',
      written,
      this.literal(context.definition.scope, 'scope'),
    );
  }

  override calleeOf(instance: Instance): Expression {
    const compiled = this.compiled.get(instance);
    return compiled ? this.literal(compiled, instance.variable.name) : super.calleeOf(instance);
  }
}

export class Compiler {
  private instances = new Map<Definition, Map<string, Instance>>();
  private compiled = new Map<Instance, Compiled>();

  /** `linked` has all that compiled code may import. */
  constructor(
    private readonly session: Session,
    private readonly linked: object,
  ) {}

  /** A function has been redefined, and any of these may have assumed the old one. */
  forgetFunctions(): void {
    this.instances = new Map();
    this.compiled = new Map();
  }

  /** Gives the value of what `make` lowers. */
  private instantiate(main: Definition, make: (unit: Unit) => Expression): unknown {
    const { session, instances, compiled } = this;
    const unit = new SessionUnit(session, compiled, main, instances);
    const root = new Instance(main, []);
    try {
      root.lambda = build.lambda(
        'main',
        [],
        compiling(() => make(unit)),
      );
      const module = compiling(() => unit.finish(root));
      const emitted = new Set(module.functions.map(({ variable }) => variable));
      const fresh = unit.copiesMade
        .map(([, , instance]) => instance)
        .filter(({ variable }) => emitted.has(variable));
      module.main.body = build.arrayOf([
        module.main.body,
        ...build.references(fresh.map(({ variable }) => variable)),
      ]);
      if (session.isEmbedded) {
        const calls = new Set(fresh.map(({ lambda }) => lambda));
        meterPlainCalls(module, (lambda) => calls.has(lambda));
      }
      toStatementForm(module);

      // Only one statement of each load runs at a time, so they can share a name in stack traces.
      const isTransient = fresh.length === 0 && main.name === undefined;
      const { codeNames } = session;
      const name = isTransient ? `cellc:statement-${session.loads.length}` : codeNames.next();
      const linked = linkInProcess(module, name, this.linked, unit.literals);
      codeNames.registry[name] = linked.code;
      const [value, ...functions] = linked.main() as [unknown, ...Compiled[]];
      fresh.forEach((instance, at) => compiled.set(instance, functions[at]));
      return value;
    } finally {
      for (const [copies, key, instance] of unit.copiesMade) {
        if (!compiled.has(instance)) copies.delete(key);
      }
    }
  }

  intrinsic(binding: Intrinsic): runtime.Reference {
    const { file, scope } = this.session.load;
    const place = new Definition(binding.name, { file, start: 0, end: 0 }, scope);
    return this.instantiate(place, (unit) =>
      intrinsicReference(unit, binding, place),
    ) as runtime.Reference;
  }

  /** The globals of a loop that nothing else can see while it runs. */
  private promotable(top: Definition): Global[] {
    const { script, debugger: watcher } = this.session;
    if (!top.hasLoop || !script.optimize || watcher.isOn) return [];
    if (reaches(top, ({ loadsCode, callsUnknown }) => loadsCode || callsUnknown)) return [];
    const isSeen = (global: Global): boolean =>
      global.isShared &&
      (!!runtime.state.hasOverloads ||
        reaches(top, (each) => each !== top && each.globals.has(global)));
    return [...top.globals].filter(
      (global) => !global.isBoxed && !global.isFrozen && !isSeen(global),
    );
  }

  /** A loop takes such globals into variables of its own, with the types that they have now. */
  topLevel(top: Definition): () => void {
    const promoted = this.promotable(top);
    const lowerBody = (context: Context): void => {
      const boxOf = (global: Global): Expression => context.unit.boxOf(global)!;
      for (const global of promoted) {
        const { value } = this.session.boxOf(global);
        if (value !== undefined) {
          writeVariable(
            context,
            global,
            fromValue(kindOf(value), context.js('$0.value', boxOf(global))),
          );
        }
      }
      const storeAll = (): void => {
        for (const global of promoted) {
          const slot = context.slotOf(global);
          const variable = context.variables[slot];
          context.ownership.noteRead(build.reference(variable), variable);
          const value =
            widenedContents(variable, context.flow?.get(slot) ?? types.UNSET, types.ANY) ??
            build.reference(variable);
          context.emit(context.js('$0.value = $1', boxOf(global), value));
        }
      };
      withCleanup(context, () => lowerStatements(context, top.body), storeAll, top);
    };
    const instance = new Instance(top, [], undefined, promoted.length > 0 ? lowerBody : undefined);
    instance.promoted = new Set(promoted);
    return this.instantiate(top, (unit) => unit.add(instance)) as () => void;
  }

  /** With no `kinds`, it takes any arguments. */
  private entryFor(
    definition: Definition,
    kinds: Type[] | undefined,
    count: number,
  ): runtime.StackEntry {
    const lower = (context: Context): void => {
      const popped = context.takeMany(kinds?.length ?? 0);
      popped.forEach(({ code }, at) => context.push(fromValue(kinds![at], code)));
      callDirectly(context, definition, kinds ? count : context.count.code, context.qualifiers);
    };
    return this.instantiate(definition, (unit) =>
      unit.add(stackEntry(definition.name!, definition, lower)),
    ) as runtime.StackEntry;
  }

  entry(definition: Definition): runtime.StackEntry {
    const { stack } = runtime;
    const { parameters, usesCount } = definition;
    let entries = new Map<number, runtime.StackEntry>();
    let madeFor = this.instances;
    return (count, qualifiers) => {
      if (madeFor !== this.instances) [entries, madeFor] = [new Map(), this.instances];
      const taken = usesCount ? Math.max(count, parameters.length) : parameters.length;
      let key = -1;
      if (taken <= MOST_TYPED && taken <= stack.length && (!usesCount || count === taken)) {
        // A digit, from 1 to 31, for each argument.
        key = 0;
        for (let at = stack.length - taken; at < stack.length; at++) {
          key = key * 32 + (32 - Math.clz32(kindOf(stack[at])));
        }
      }
      let entry = entries.get(key);
      if (!entry) {
        if (entries.size >= MOST_ENTRIES) key = -1;
        const kinds = key < 0 ? undefined : stack.slice(stack.length - taken).map(kindOf);
        entries.set(key, (entry = entries.get(key) ?? this.entryFor(definition, kinds, count)));
      }
      entry(count, qualifiers);
    };
  }
}
