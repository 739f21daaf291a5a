/** The first half of a compilation: all that can be known of a program without making any JavaScript. */
import type { Language } from './language.ts';
import type { ResolvedOptions } from './options.ts';
import { decodeSource, type Contents } from './source/decoding.ts';
import { CompileError, type Diagnostic } from './source/diagnostics.ts';
import { isStackOverflow, stackTooSmall } from './source/limits.ts';
import { DiagnosticSink } from './source/sink.ts';
import { SymbolRecorder, type Symbols } from './source/symbols.ts';

export interface Analysis<Program = unknown> {
  /** The language's own record of the resolved program. Undefined if there was an error. */
  program: Program | undefined;
  diagnostics: Diagnostic[];
  /** The other files that were read, or looked for. */
  files: Set<string>;
  /** The directories that libraries were found under. */
  roots: Set<string>;
  /** With the option `recordsSymbols`. A program that has errors has those of its sound parts. */
  symbols: Symbols | undefined;
}

/** What a front end fills in as it goes, so that an error loses none of it. */
export interface Report {
  readonly diagnostics: DiagnosticSink;
  readonly files: Set<string>;
  readonly roots: Set<string>;
  readonly symbols: SymbolRecorder | undefined;
}

/** For code that is compiled while a program runs: the first error is thrown. */
export function strictReport(): Report {
  return {
    diagnostics: new DiagnosticSink(),
    files: new Set(),
    roots: new Set(),
    symbols: undefined,
  };
}

/** The diagnostic for what a step threw. Anything else is a fault in the compiler, and goes on. */
export function diagnosticFor(error: unknown, filename: string): Diagnostic {
  if (error instanceof CompileError) return error.diagnostic;
  if (!isStackOverflow(error)) throw error;
  return stackTooSmall(filename);
}

export function analyze<Program>(
  language: Language<Program>,
  contents: Contents,
  options: ResolvedOptions,
): Analysis<Program> {
  const { filename, limits } = options;
  const diagnostics = new DiagnosticSink(Math.max(limits.errors, 1));
  const symbols = options.recordsSymbols ? new SymbolRecorder() : undefined;
  const report: Report = { diagnostics, files: new Set(), roots: new Set(), symbols };
  let program: Program | undefined;
  try {
    const file = decodeSource(filename, contents, limits.sourceSize, language.allowsAnyBytes);
    if (options.stopAfter === 'syntax') language.checkSyntax(file, options, report);
    else program = language.analyze(file, options, report);
  } catch (error) {
    diagnostics.record(diagnosticFor(error, filename));
  }
  return {
    ...report,
    program: diagnostics.hasErrors ? undefined : program,
    diagnostics: diagnostics.list(),
    symbols: symbols?.finish(),
  };
}
