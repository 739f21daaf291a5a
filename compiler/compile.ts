/** The whole compiler: text in; code, positions, declarations and diagnostics out. */
import { compileBoron } from './boron/pipeline.ts';
import { compileWith, type Compilation, type Pipeline } from './compilation.ts';
import type { CompileOptions, InternalOptions } from './options.ts';
import { compileScheme } from './scheme/pipeline.ts';
import { compileSLang } from './slang/pipeline.ts';
import type { Contents } from './source/decoding.ts';

export type { Compilation };

const PIPELINES = { scheme: compileScheme, slang: compileSLang, boron: compileBoron };

const anyLanguage: Pipeline = (file, options, result) =>
  PIPELINES[options.language](file, options, result);

export function compileSource(
  contents: Contents,
  options: CompileOptions & InternalOptions,
): Compilation {
  return compileWith(anyLanguage, contents, options);
}
