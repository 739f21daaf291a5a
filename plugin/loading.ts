/** A source file as Node's loader wants it. The result is plain data, so another process can make it. */
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { sourceMapOf } from '../compiler/emit/source-map.ts';
import type { Diagnostic } from '../compiler/source/diagnostics.ts';
import { compileModule, pathOf } from './modules.ts';

export interface LoadedSource {
  /** A module with its source map inline. Undefined if a diagnostic is an error. */
  source?: string;
  diagnostics: Diagnostic[];
  /** The directories that its libraries were found under. */
  roots: string[];
}

export function loadSource(id: string, searchPath: string[]): LoadedSource {
  const compilation = compileModule(id, { searchPath, isImported: true });
  const { output, diagnostics, declarations } = compilation;
  const roots = [...compilation.roots];
  if (!output) return { diagnostics, roots };
  const map = sourceMapOf(output);
  map.sources = map.sources.map((name) => pathToFileURL(resolve(name)).href);
  const inline = Buffer.from(JSON.stringify(map)).toString('base64');
  return {
    source: `${output.code}//# sourceMappingURL=data:application/json;base64,${inline}\n`,
    // A library's facade has the same source as its implementation, which does the warning.
    diagnostics: diagnostics.filter(
      ({ file }) => declarations === undefined && file === pathOf(id),
    ),
    roots,
  };
}
