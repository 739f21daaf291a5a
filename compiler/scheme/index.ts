/** Scheme's descriptor, and what a running program needs to compile more of it. */
import standardLibrary from '#standard-library';
import type { Language } from '../language.ts';
import { expandProgram, type ExpandedProgram } from './analysis/program.ts';
import { compileForMacro } from './in-process.ts';
import { lowerProgram } from './lowering/index.ts';
import { readWithParser } from './primitives/parsed-javascript.ts';
import { readRecovering } from './syntax/reader.ts';

export const scheme: Language<ExpandedProgram> = {
  allowsAnyBytes: false,
  checkSyntax(file, { limits }, { diagnostics }) {
    for (const fault of readRecovering(file, limits).faults) diagnostics.add(fault);
  },
  analyze: (file, options, report) =>
    expandProgram(
      file,
      { ...options, standardLibrary, compileForMacro, readInline: readWithParser },
      report,
    ),
  lower: lowerProgram,
};

export { readWithEngine } from './primitives/inline-javascript.ts';
export { readWithParser };
export { RunningCompiler, type RunningHost, type RunningOptions } from './running/compiler.ts';
export { isComplete, readData, type Datum } from './running/data.ts';
export { standardProcedure, type Globals, type OperandMode } from './running/globals.ts';
