/** Boron's descriptor, and what a running program needs of its compiler. */
import type { Value } from '../../runtime/boron/values.ts';
import { strictReport } from '../analysis.ts';
import type { LoweredCode } from '../backend.ts';
import { camelCase } from '../emit/names.ts';
import type { Language } from '../language.ts';
import { BORON_RUNTIME_SPECIFIER, scriptLinkage, type ResolvedOptions } from '../options.ts';
import { refuse } from '../source/diagnostics.ts';
import type { SourceFile } from '../source/file.ts';
import { DEFAULT_LIMITS } from '../source/limits.ts';
import { DiagnosticSink } from '../source/sink.ts';
import { analyzeProgram, type AnalyzedProgram } from './analysis/fixpoint.ts';
import type { RunningScript } from './analysis/program.ts';
import { generate } from './generation.ts';
import { describeExport } from './lowering/exports.ts';
import { readSource } from './syntax/reader.ts';

export type { RunningScript };
export { isComplete } from './syntax/reader.ts';

export const boron: Language<AnalyzedProgram> = {
  allowsAnyBytes: false,

  checkSyntax(file, { limits: { nesting } }, { diagnostics }) {
    readSource(file, { atoms: new Map(), nesting, diagnostics });
  },

  analyze: (file, options, report) =>
    analyzeProgram(file, options, report, {
      exportName: options.describesExports ? camelCase : undefined,
    }),

  lower: (analyzed, options) => ({
    ...generate(analyzed),
    exports: analyzed.exports.map(describeExport),
    linkage: scriptLinkage(options, BORON_RUNTIME_SPECIFIER),
  }),
};

/** The values that some text stands for, with no word bound. The first fault is thrown. */
export function readValues(file: SourceFile): Value[] {
  const { nesting } = DEFAULT_LIMITS;
  return readSource(file, { atoms: new Map(), nesting, diagnostics: new DiagnosticSink() }).items;
}

/**
 * More text for a script that has run already. The first fault is thrown. The top level gives the
 * text's value, and takes the script for the first of its literals.
 */
export function compileForScript(
  file: SourceFile,
  options: ResolvedOptions,
  running: RunningScript,
): LoweredCode {
  const lowered = generate(analyzeProgram(file, options, strictReport(), { running }));
  for (const span of lowered.javaScriptImports.values()) {
    refuse(
      'unsupported',
      'js-import must be compiled ahead of time',
      span,
      'the host can define it',
    );
  }
  return lowered;
}
