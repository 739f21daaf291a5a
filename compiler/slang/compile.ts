/** From an analysed S-Lang program to a module in the IR. */
import type { Module } from '../ir/nodes.ts';
import type { ResolvedOptions } from '../options.ts';
import type { Span } from '../source/file.ts';
import type { Program } from './analysis/program.ts';
import { selectProgram } from './closed-program.ts';
import { deferredModule } from './deferred.ts';
import { isExportable, type PublicFunction } from './exports.ts';
import { selectGuardedProgram } from './guarded-program.ts';
import { typeProgram } from './typed-program.ts';

export interface LoweredProgram {
  module: Module;
  exports: PublicFunction[];
  javaScriptImports: Map<string, Span>;
}

function moduleOf(
  program: Program,
  options: ResolvedOptions,
): Pick<LoweredProgram, 'module' | 'exports'> {
  const exported = options.describesExports
    ? program.publicFunctions().filter(({ name }) => isExportable(name))
    : [];
  if (program.dynamism.reason && !program.guards) return deferredModule(program, exported, options);
  const typed = typeProgram(program, exported, options.optimize);
  return program.guards
    ? selectGuardedProgram(program, typed, options)
    : selectProgram(typed, options);
}

export function lowerProgram(program: Program, options: ResolvedOptions): LoweredProgram {
  const { module, exports } = moduleOf(program, options);
  module.dependencies = [...program.modules.keys()];
  return { module, exports, javaScriptImports: program.modules };
}
