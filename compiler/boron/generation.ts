/** The second half of a compilation: lowering, selection, and Boron's own pass. */
import type { LoweredCode } from '../backend.ts';
import { plainCalls } from '../passes/conventions.ts';
import { outlineInnerLoops } from '../passes/outlining.ts';
import type { AnalyzedProgram } from './analysis/fixpoint.ts';
import { lowerProgram, type LoweredModule } from './lowering/module.ts';
import { selectJavaScript } from './selection/select.ts';

export function generate(analyzed: AnalyzedProgram): LoweredCode & LoweredModule {
  const lowered = lowerProgram(analyzed);
  const { module } = lowered;
  selectJavaScript(module);
  const convention = plainCalls(new Set(module.functions.map(({ lambda }) => lambda)));
  if (analyzed.program.options.optimize) outlineInnerLoops(module);
  return { ...lowered, convention };
}
