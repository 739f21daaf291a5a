/** The top level of one JavaScript module: its functions, constants and variables, each made when it is first needed. */
import * as build from '../../ir/builders.ts';
import { Variable, type Expression, type Lambda, type Module } from '../../ir/nodes.ts';
import { forEachUse } from '../../ir/traversal.ts';
import type { Definition, Foreign, Global, Intrinsic, UserFunction } from '../analysis/bindings.ts';
import type { Scope } from '../analysis/scope.ts';
import type { Instance } from '../ir/nodes.ts';
import type { Name } from '../syntax/tree.ts';
import { Ownership } from './ownership.ts';

/** How code reaches what lies outside its module. */
export interface Linker {
  /** The `Box` of a global that has one. */
  boxOf(global: Global, module: ModuleBuilder): Expression;
  /** The namespace objects of the modules that a name may be from. */
  modulesOf(binding: Foreign, module: ModuleBuilder): Expression[];
  /** What a built-in library's code exports under that name. */
  libraryExport(library: string, name: string, module: ModuleBuilder): Expression;
  /** The text for a name in a `$` string that meant nothing when it was read. */
  lateText(name: Name, scope: Scope, module: ModuleBuilder): Expression;
  /** The rest are for code that runs beside the compiler. This gives a `Callable`, or an intrinsic variable's `Accessor`. */
  callableOf?(binding: UserFunction | Intrinsic, module: ModuleBuilder): Expression;
  scopeOf?(scope: Scope, module: ModuleBuilder): Expression;
  /** An instance's function, if an earlier module has it. */
  compiled?(instance: Instance, module: ModuleBuilder): Expression | undefined;
}

export interface SelectionOptions {
  /** The engine compiles loops, so that speed is worth some size. */
  unrollsLoops: boolean;
  /** There may be a limit on the length of a string. */
  checksStrings: boolean;
  /** Code that runs only once. */
  main: Definition;
}

export const globalVariable = (name: string): Variable =>
  Object.assign(new Variable(name), { global: true });

export class ModuleBuilder {
  readonly ownership = new Ownership();
  /** The instances whose functions are in the module, once it is finished. */
  readonly instances = new Map<Variable, Instance>();
  private readonly names = new Map<unknown, Variable>();
  private readonly meanings = new Map<Variable, Expression | Lambda>();
  private readonly unselected = new Map<Variable, Instance>();

  constructor(
    readonly options: SelectionOptions,
    readonly linker: Linker,
    private readonly select: (instance: Instance, module: ModuleBuilder) => Lambda,
  ) {}

  /** A constant. `make` may refer to it, from inside a function. */
  hoist(key: unknown, name: string, make: () => Expression | Lambda): Expression {
    if (!this.names.has(key)) {
      const variable = globalVariable(name);
      this.names.set(key, variable);
      this.meanings.set(variable, make());
    }
    return build.reference(this.names.get(key)!);
  }

  /** A variable, which starts as undefined. */
  variable(key: unknown, name: string): Variable {
    if (!this.names.has(key)) {
      this.names.set(key, Object.assign(globalVariable(name), { assigned: true }));
    }
    return this.names.get(key)!;
  }

  functionOf(instance: Instance): Expression {
    const compiled = this.linker.compiled?.(instance, this);
    if (compiled) return compiled;
    if (!this.names.has(instance)) {
      const variable = globalVariable(instance.routine.definition.name ?? 'top-level');
      this.names.set(instance, variable);
      this.unselected.set(variable, instance);
    }
    return build.reference(this.names.get(instance)!);
  }

  libraryExport(library: string, name: string): Expression {
    return this.linker.libraryExport(library, name, this);
  }

  /** Makes a module of what `main` and `exports` can reach. */
  finish(main: Lambda, exports = new Map<string, Variable>()): Module {
    const module = build.moduleOf(main.body, false);
    module.main = main;
    module.exports = exports;
    const reached = new Set<Variable>();
    const functions: Module['functions'] = [];
    const reach = (variable: Variable): void => {
      if (!variable.global || reached.has(variable)) return;
      reached.add(variable);
      const instance = this.unselected.get(variable);
      if (instance) this.instances.set(variable, instance);
      const value = instance ? this.select(instance, this) : this.meanings.get(variable);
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
    forEachUse(main, reach);
    for (const { lambda } of functions) forEachUse(lambda, reach);
    module.functions = functions.reverse();
    return module;
  }
}
