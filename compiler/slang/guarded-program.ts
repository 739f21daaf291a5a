/** The module of a program that is compiled ahead of time behind guards; see `analysis/guards/`. */
import * as build from '../ir/builders.ts';
import type { Expression, Module, Variable } from '../ir/nodes.ts';
import { SLANG_EVALUATOR_SPECIFIER, type ResolvedOptions } from '../options.ts';
import { AHEAD, EVALUATOR } from './analysis/guards/operations.ts';
import type { Program } from './analysis/program.ts';
import { ModuleLinker, selectProgram } from './closed-program.ts';
import type { PublicFunction } from './exports.ts';
import { scriptModules, scriptText } from './script.ts';
import { globalVariable, type ModuleBuilder } from './selection/module.ts';
import type { Name } from './syntax/tree.ts';
import type { TypedProgram } from './typed-program.ts';

class GuardedLinker extends ModuleLinker {
  /** `isLinked` says that it imports its libraries. `makeAhead` gives the module's `CompiledAhead`. */
  constructor(
    private readonly isLinked: boolean,
    private readonly makeAhead: () => Expression,
  ) {
    super(isLinked);
  }

  /** Functions that may never run are compiled too, so a library that is not linked is loaded only when it is used. */
  private lateExport(library: string, name: string, module: ModuleBuilder): Expression {
    const variable = module.variable(`${library} ${name}`, name);
    const found = build.javascript(`libraryCode($0).${name}`, [build.constant(library)]);
    const isUnset = build.javascript('$0 === undefined', [build.reference(variable)]);
    const loading = build.block([build.assign(variable, found)], build.reference(variable));
    return build.conditional(isUnset, loading, build.reference(variable));
  }

  ahead(module: ModuleBuilder): Expression {
    return module.hoist(AHEAD, 'ahead', this.makeAhead);
  }

  override libraryExport(library: string, name: string, module: ModuleBuilder): Expression {
    if (library !== AHEAD && library !== EVALUATOR) {
      return this.isLinked
        ? super.libraryExport(library, name, module)
        : this.lateExport(library, name, module);
    }
    const template = library === AHEAD ? `$0.${name}` : `$0.directive('${name}')`;
    return module.hoist(`${library} ${name}`, name, () =>
      build.pureJavascript(template, [this.ahead(module)]),
    );
  }

  override lateText({ name }: Name, _: unknown, module: ModuleBuilder): Expression {
    return build.javascript('$0.lateText($1)', [this.ahead(module), build.constant(name)]);
  }
}

export function selectGuardedProgram(
  program: Program,
  typed: TypedProgram,
  options: ResolvedOptions,
): { module: Module; exports: PublicFunction[] } {
  const specifier = options.runtimeExpression ? undefined : SLANG_EVALUATOR_SPECIFIER;
  const opener = build.imported('openEvaluator', specifier);
  const linker = new GuardedLinker(!options.runtimeExpression, () =>
    build.pureJavascript('new CompiledAhead($0, $1, $2)', [
      scriptText(program, options),
      scriptModules(program, options),
      build.reference(opener),
    ]),
  );
  const { module, exports, builder } = selectProgram(typed, options, linker);
  const ahead = linker.ahead(builder);

  // The top level has returned by the time that the evaluator goes on with its file, so a traceback has it only once.
  const topLevel = globalVariable('top-level');
  module.functions.push({ variable: topLevel, lambda: module.main });
  module.main = build.lambda(
    'main',
    [],
    build.javascript('$0.run($1)', [ahead, build.reference(topLevel)]),
  );

  for (const { binding } of typed.exports) {
    const variable: Variable = globalVariable(`${binding.name}-export`);
    const loops = build.constant(Number(program.guards!.looping.has(binding)));
    const callable = build.reference(module.exports.get(binding.name)!);
    module.constants.push(
      build.bind(variable, build.pureJavascript('$0.exported($1, $2)', [ahead, callable, loops])),
    );
    module.exports.set(binding.name, variable);
  }
  return { module, exports };
}
