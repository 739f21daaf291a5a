/** Code that is compiled beside a running program reaches the program's objects as `literals[0]` and so on. */
import type { Box } from '../../runtime/slang/index.ts';
import * as build from '../ir/builders.ts';
import type { Expression } from '../ir/nodes.ts';
import type { Foreign, Global, Intrinsic, UserFunction } from './analysis/bindings.ts';
import type { Scope } from './analysis/scope.ts';
import type { Instance } from './ir/nodes.ts';
import type { Linker, ModuleBuilder } from './selection/module.ts';
import type { Name } from './syntax/tree.ts';

export interface RunningProgram {
  boxOf(global: Global): Box;
  referenceTo(binding: UserFunction | Intrinsic): object;
  /** The exports of a JavaScript module, and of a built-in library's code. */
  moduleNamed(specifier: string): object;
  libraryCode(name: string): object | undefined;
}

export class ProcessLinker implements Linker {
  readonly literals: unknown[] = [];

  /** `functions` are those of the instances that earlier modules have. */
  constructor(
    private readonly program: RunningProgram,
    private readonly functions: ReadonlyMap<Instance, object>,
  ) {}

  private literal(value: object, name: string, module: ModuleBuilder): Expression {
    return module.hoist(value, name, () =>
      build.pureJavascript(`literals[${this.literals.push(value) - 1}]`),
    );
  }

  boxOf(global: Global, module: ModuleBuilder): Expression {
    return this.literal(this.program.boxOf(global), global.name, module);
  }

  callableOf(binding: UserFunction | Intrinsic, module: ModuleBuilder): Expression {
    return this.literal(this.program.referenceTo(binding), binding.name, module);
  }

  modulesOf({ specifiers }: Foreign, module: ModuleBuilder): Expression[] {
    return specifiers.map((specifier) =>
      this.literal(this.program.moduleNamed(specifier), 'module', module),
    );
  }

  libraryExport(library: string, name: string, module: ModuleBuilder): Expression {
    return this.literal(
      (this.program.libraryCode(library) as Record<string, object>)[name],
      name,
      module,
    );
  }

  scopeOf(scope: Scope, module: ModuleBuilder): Expression {
    return this.literal(scope, 'scope', module);
  }

  lateText({ name, namespace }: Name, scope: Scope, module: ModuleBuilder): Expression {
    const written = build.constant(namespace === undefined ? name : `${namespace}->${name}`);
    return build.javascript('textOfName($0, $1)', [written, this.scopeOf(scope, module)]);
  }

  compiled(instance: Instance, module: ModuleBuilder): Expression | undefined {
    const code = this.functions.get(instance);
    return code && this.literal(code, instance.routine.definition.name!, module);
  }
}
