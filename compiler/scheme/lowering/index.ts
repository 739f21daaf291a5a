/** From the resolved program to IR in which every operation has its JavaScript. */
import type { LoweredProgram } from '../../language.ts';
import type { ResolvedOptions } from '../../options.ts';
import { linkageFor } from '../selection/linkage.ts';
import { UNWINDING_CALLS } from '../../passes/conventions.ts';
import { optimizeAndSelect } from '../../passes/optimizer.ts';
import type { ExpandedProgram } from '../analysis/program.ts';
import { addJavaScriptExports, facadeOf } from './exports/facade.ts';
import { describeExports } from './exports/interface.ts';
import { schemeSemantics } from './semantics.ts';

export function lowerProgram(program: ExpandedProgram, options: ResolvedOptions): LoweredProgram {
  const { closed, file, javaScriptImports } = program;
  const exports = program.exports && describeExports(program.module, program.exports);
  const module =
    exports && options.separate
      ? facadeOf(program.module, exports, file)
      : addJavaScriptExports(program.module, exports);
  optimizeAndSelect(module, schemeSemantics({ ...options, closed }), options.optimize);
  const linkage = linkageFor(program, options);
  return { module, convention: UNWINDING_CALLS, linkage, exports, javaScriptImports };
}
