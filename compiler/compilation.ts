/** A whole compilation, for one language: analysis, lowering, and the back end. */
import { analyze, diagnosticFor, type Analysis } from './analysis.ts';
import { generateCode } from './backend.ts';
import { emitDeclarations } from './emit/declarations.ts';
import type { GeneratedText } from './emit/generator.ts';
import type { Language } from './language.ts';
import { resolveOptions, type CompileOptions, type InternalOptions } from './options.ts';
import type { Contents } from './source/decoding.ts';
import type { Span } from './source/file.ts';

export interface Compilation extends Omit<Analysis, 'program'> {
  /** Undefined if there was an error, or if only checking was asked for. */
  output: GeneratedText | undefined;
  /** For a library. */
  declarations: string | undefined;
  exportNames: string[];
  /** The JavaScript modules that the code imports, and where each is asked for. */
  javaScriptImports: Map<string, Span>;
  /** The specifiers of every module that it loads, but the runtime. */
  dependencies: string[];
}

export function compileWith(
  language: Language,
  contents: Contents,
  given: CompileOptions & InternalOptions,
): Compilation {
  const options = resolveOptions(given);
  const { program, ...analysis } = analyze(language, contents, options);
  const withoutCode: Compilation = {
    ...analysis,
    output: undefined,
    declarations: undefined,
    exportNames: [],
    javaScriptImports: new Map(),
    dependencies: [],
  };
  if (program === undefined || options.stopAfter) return withoutCode;
  try {
    const lowered = language.lower(program, options);
    const { module, linkage, exports, javaScriptImports } = lowered;
    return {
      ...analysis,
      output: generateCode(lowered, linkage, options),
      declarations: exports && emitDeclarations(exports),
      exportNames: exports?.map(({ name }) => name) ?? [],
      javaScriptImports,
      dependencies: module.dependencies,
    };
  } catch (error) {
    analysis.diagnostics.push(diagnosticFor(error, options.filename));
    return withoutCode;
  }
}
