/** The optimiser for a language with closures, from what its front end made to selected JavaScript. */
import { takeCensus } from '../ir/census.ts';
import type { Semantics } from '../ir/semantics.ts';
import type { Module } from '../ir/nodes.ts';
import { testBaseCasesAtCalls } from './base-cases.ts';
import { removeDeadCode } from './dead-code.ts';
import { separateEntries } from './entries.ts';
import { inline } from './inlining.ts';
import { findLoops } from './loops.ts';
import { trimOrigins } from './origins.ts';
import { specialize } from './specialization.ts';
import { hoistStaticArguments } from './static-arguments.ts';
import { inferTypes } from './types.ts';

/** Most of these need a census, which `removeDeadCode` takes. */
function simplify(module: Module, language: Semantics): void {
  removeDeadCode(module);
  inline(module, language);
  removeDeadCode(module);
  if (hoistStaticArguments(module)) takeCensus(module);
  inline(module, language);
  removeDeadCode(module);
  if (testBaseCasesAtCalls(module)) takeCensus(module);
  findLoops(module);
  language.optimize(module);
  takeCensus(module);
  inline(module, language);
  removeDeadCode(module);
  findLoops(module);
  trimOrigins(module);
}

export function optimizeAndSelect(module: Module, language: Semantics, optimize: boolean): void {
  if (optimize) simplify(module, language);
  separateEntries(module, language);
  if (optimize) language.findPlaces?.(module);
  if (optimize && inferTypes(module, language)) specialize(module, language);
  language.select(module);
}
