/** The whole pipeline: text in; code, positions and diagnostics out. */
import standardLibrary from '#standard-library';
import type { GeneratedText } from './emit/generator.ts';
import { emitModule } from './emit/module.ts';
import { resolveOptions, type CompileOptions, type InternalOptions } from './options.ts';
import { runPasses } from './passes/pipeline.ts';
import { schemeLanguage } from './scheme/lowering/language.ts';
import { expandProgram } from './scheme/program.ts';
import { readSource } from './scheme/reading.ts';
import { decodeSource, type Contents } from './source/decoding.ts';
import { CompileError, diagnostic, type Diagnostic } from './source/diagnostics.ts';

export interface Compilation {
  /** Undefined if there was an error, or if only checking was asked for. */
  output: GeneratedText | undefined;
  diagnostics: Diagnostic[];
  /** The other files that were read. */
  files: Set<string>;
}

export function compileSource(
  contents: Contents,
  given: CompileOptions & InternalOptions,
): Compilation {
  const options = resolveOptions(given);
  const result: Compilation = { output: undefined, diagnostics: [], files: new Set() };
  try {
    const file = decodeSource(options.filename, contents, options.limits.sourceSize);
    if (options.stopAfter === 'syntax') return (readSource(file, options.limits), result);

    const { module, closed, doomed } = expandProgram(file, {
      ...options,
      standardLibrary,
      report: result,
    });
    const certain =
      options.unknownNames === 'refuse'
        ? result.diagnostics.filter(({ code }) => code === 'unknown-name')
        : doomed;
    if (options.unknownNames !== 'allow') for (const each of certain) each.severity = 'error';
    if (
      options.stopAfter === 'names' ||
      result.diagnostics.some(({ severity }) => severity === 'error')
    )
      return result;

    runPasses(module, schemeLanguage({ ...options, closed }), { ...options, metered: false });
    result.output = emitModule(module, options.linkage);
  } catch (error) {
    result.diagnostics.push(diagnosticFor(error, options.filename));
  }
  return result;
}

function diagnosticFor(error: unknown, name: string): Diagnostic {
  if (error instanceof CompileError) return error.diagnostic;
  if (!(error instanceof RangeError && /call stack/.test(error.message))) throw error;
  const start = { file: { name, text: '' }, start: 0, end: 0 };
  return diagnostic(
    'error',
    'limit-exceeded',
    "the source is nested too deep for this JavaScript engine's stack",
    start,
  );
}
