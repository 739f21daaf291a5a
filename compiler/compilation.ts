/** What a compilation gives, and the steps that are the same for every language. */
import type { GeneratedText } from './emit/generator.ts';
import {
  resolveOptions,
  type CompileOptions,
  type InternalOptions,
  type ResolvedOptions,
} from './options.ts';
import { decodeSource, type Contents } from './source/decoding.ts';
import { CompileError, type Diagnostic } from './source/diagnostics.ts';
import type { SourceFile, Span } from './source/file.ts';
import { isStackOverflow, stackTooSmall } from './source/limits.ts';

export interface Compilation {
  /** Undefined if there was an error, or if only checking was asked for. */
  output: GeneratedText | undefined;
  /** For a library. */
  declarations: string | undefined;
  exportNames: string[];
  /** The JavaScript modules that the code imports, and where each is asked for. */
  javaScriptImports: Map<string, Span>;
  /** The specifiers of every module that it loads, but the runtime. */
  dependencies: string[];
  /** The directories that libraries were found under. */
  roots: Set<string>;
  diagnostics: Diagnostic[];
  /** The other files that were read, or looked for. */
  files: Set<string>;
}

/** A language's steps, which fill in the result. */
export type Pipeline = (file: SourceFile, options: ResolvedOptions, result: Compilation) => void;

export function compileWith(
  pipeline: Pipeline,
  contents: Contents,
  given: CompileOptions & InternalOptions,
): Compilation {
  const options = resolveOptions(given);
  const result: Compilation = {
    output: undefined,
    declarations: undefined,
    exportNames: [],
    javaScriptImports: new Map(),
    dependencies: [],
    roots: new Set(),
    diagnostics: [],
    files: new Set(),
  };
  try {
    const { filename, limits, language } = options;
    const file = decodeSource(filename, contents, limits.sourceSize, language === 'slang');
    pipeline(file, options, result);
  } catch (error) {
    result.diagnostics.push(diagnosticFor(error, options.filename));
  }
  return result;
}

function diagnosticFor(error: unknown, name: string): Diagnostic {
  if (error instanceof CompileError) return error.diagnostic;
  if (!isStackOverflow(error)) throw error;
  return stackTooSmall(name);
}
