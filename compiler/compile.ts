/** The whole compiler, for a file of any language: text in; code, positions, declarations and diagnostics out. */
import { analyze, type Analysis } from './analysis.ts';
import { compileWith, type Compilation } from './compilation.ts';
import { LANGUAGES } from './languages.ts';
import { resolveOptions, type CompileOptions, type InternalOptions } from './options.ts';
import type { Contents } from './source/decoding.ts';

export type { Compilation };

export function compileSource(
  contents: Contents,
  options: CompileOptions & InternalOptions,
): Compilation {
  return compileWith(LANGUAGES[resolveOptions(options).language], contents, options);
}

export function analyzeSource(
  contents: Contents,
  given: CompileOptions & InternalOptions,
): Analysis {
  const options = resolveOptions(given);
  return analyze(LANGUAGES[options.language], contents, options);
}
