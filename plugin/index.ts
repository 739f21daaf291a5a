/** `cellc`: the compiler as a library. */
import { compileSource } from '../compiler/compile.ts';
import { sourceMapOf, type SourceMap } from '../compiler/emit/source-map.ts';
import type { CompileOptions } from '../compiler/options.ts';
import type { Diagnostic } from '../compiler/source/diagnostics.ts';
import type { BuildOptions, BuildResult } from './build.ts';

export type { BuildOptions, BuildResult, CompileOptions, Diagnostic };

export interface CompileResult {
  /** An ES module that imports cellc's runtime. Undefined if a diagnostic is an error. */
  code: string | undefined;
  map: SourceMap | undefined;
  /** For a library: the text of its `.d.ts`. */
  declarations: string | undefined;
  diagnostics: Diagnostic[];
}

/** Compiles a program or a library. It reads other files only through `options.readFile`. */
export function compile(source: string | Uint8Array, options: CompileOptions = {}): CompileResult {
  const { output, declarations, diagnostics } = compileSource(source, options);
  return { code: output?.code, map: output && sourceMapOf(output), declarations, diagnostics };
}

/** Does what `cellc build` does. It rejects if a file cannot be read or written. */
export async function build(options: BuildOptions): Promise<BuildResult> {
  const { buildFiles } = await import('./build.ts');
  return buildFiles(options);
}
