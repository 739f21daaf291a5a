/** A whole program as one module. Nothing can see its names, so they are plain JavaScript ones. */
import * as build from '../ir/builders.ts';
import type { Expression, Module, Reference, Variable } from '../ir/nodes.ts';
import { SLANG_LIBRARY_PREFIX, type ResolvedOptions } from '../options.ts';
import { jumpToHandlers } from '../passes/throws.ts';
import type { Foreign, Global } from './analysis/bindings.ts';
import { publicFunction, wrapperOf, type PublicFunction } from './exports.ts';
import { makeCallable } from './selection/callables.ts';
import { mergeAndNameCopies } from './selection/copies.ts';
import { selectInstance } from './selection/functions.ts';
import { NOTHING } from './selection/items.ts';
import { ModuleBuilder, type Linker } from './selection/module.ts';
import { THROWING } from './selection/throwing.ts';
import type { Name } from './syntax/tree.ts';
import type { TypedProgram } from './typed-program.ts';

export class ModuleLinker implements Linker {
  private readonly imports = new Map<string, Variable>();

  /** Without `importsLibraries`, the runtime that the code is given has `libraryCode`. */
  constructor(private readonly importsLibraries: boolean) {}

  private imported(key: string, make: () => Variable): Expression {
    if (!this.imports.has(key)) this.imports.set(key, make());
    return build.reference(this.imports.get(key)!);
  }

  boxOf(global: Global, module: ModuleBuilder): Expression {
    return module.hoist(global, global.name, () =>
      build.pureJavascript('new Box($0, $1)', [build.constant(global.name), NOTHING]),
    );
  }

  modulesOf({ specifiers }: Foreign): Expression[] {
    return specifiers.map((specifier) =>
      this.imported(specifier, () =>
        build.imported('*', specifier, specifier.replace(/^.*[/:]|\.\w+$/g, '')),
      ),
    );
  }

  libraryExport(library: string, name: string, module: ModuleBuilder): Expression {
    const key = `${library} ${name}`;
    if (this.importsLibraries) {
      return this.imported(key, () => build.imported(name, SLANG_LIBRARY_PREFIX + library));
    }
    return module.hoist(key, name, () =>
      build.pureJavascript(`libraryCode($0).${name}`, [build.constant(library)]),
    );
  }

  lateText({ name }: Name, _scope: unknown, _module: ModuleBuilder): Expression {
    return build.javascript("environmentValue($0) ?? ''", [build.constant(name)]);
  }
}

export function selectProgram(
  { top, exports }: TypedProgram,
  options: ResolvedOptions,
  linker: Linker = new ModuleLinker(!options.runtimeExpression),
): { module: Module; exports: PublicFunction[]; builder: ModuleBuilder } {
  const builder = new ModuleBuilder(
    { unrollsLoops: options.target !== 'es5', checksStrings: false, main: top.routine.definition },
    linker,
    selectInstance,
  );
  const variables = exports.map(
    ({ binding, entries }) =>
      [binding.name, (makeCallable(builder, binding, entries) as Reference).variable] as const,
  );
  const module = builder.finish(selectInstance(top, builder), new Map(variables));
  mergeAndNameCopies(module, builder.instances);
  if (options.optimize) jumpToHandlers(module, THROWING);
  const described = exports.map(({ binding, results }) => publicFunction(binding, results));
  module.wrappers = new Map(described.map((each) => [each.name, wrapperOf(each)]));
  return { module, exports: described, builder };
}
