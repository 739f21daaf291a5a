import type { Language } from '../ir/language.ts';
import type { Module } from '../ir/nodes.ts';
import { testBaseCasesAtCalls } from './base-cases.ts';
import { convertClosures } from './closures.ts';
import { removeDeadCode } from './dead-code.ts';
import { analyzeEffects } from './effects.ts';
import { separateEntries } from './entries.ts';
import { hoistConstants } from './hoisting.ts';
import { inline } from './inlining.ts';
import { findLoops } from './loops.ts';
import { meter } from './metering.ts';
import { trimOrigins } from './origins.ts';
import { shareAssignedVariables } from './shared-variables.ts';
import { specialize } from './specialization.ts';
import { spillLongLivedVariables } from './spilling.ts';
import { toStatementForm } from './statement-form.ts';
import { hoistStaticArguments } from './static-arguments.ts';
import { inferTypes } from './types.ts';
import { addResumption } from './unwinding.ts';

export interface PassOptions {
  optimize: boolean;
  /** Count calls and loop turns, so that the code can be stopped. */
  metered: boolean;
  /** Metered code may also give way to the event loop. */
  pauses?: boolean;
}

function simplify(module: Module, language: Language): void {
  removeDeadCode(module);
  inline(module, language);
  removeDeadCode(module);
  hoistStaticArguments(module);
  inline(module, language);
  removeDeadCode(module);
  testBaseCasesAtCalls(module);
  findLoops(module);
  language.optimize(module);
  inline(module, language);
  removeDeadCode(module);
  findLoops(module);
  trimOrigins(module);
}

/** Takes a module from what a front end made to what the emitter takes. */
export function runPasses(module: Module, language: Language, options: PassOptions): void {
  if (options.optimize) simplify(module, language);
  separateEntries(module, language);
  if (options.optimize) {
    inferTypes(module, language);
    specialize(module, language);
  }
  language.select(module);
  if (options.metered) meter(module, options.pauses);
  shareAssignedVariables(module);
  convertClosures(module);
  hoistConstants(module);
  if (language.unwinds) analyzeEffects(module, options.optimize);
  toStatementForm(module);
  if (!language.unwinds) return;
  spillLongLivedVariables(module);
  addResumption(module);
}
