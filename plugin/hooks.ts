/** The module hooks that `register.ts` installs. They run on Node's loader thread. */
import { writeSync } from 'node:fs';
import type { LoadHook, ResolveHook } from 'node:module';
import { resolve as resolvePath } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { sourceMapOf } from '../compiler/emit/source-map.ts';
import { renderDiagnostic } from '../compiler/source/render.ts';
import { compileModule, internalModule, isSource } from './modules.ts';

/** A library is found from the file that first asked for it, and its own imports may be too. */
const roots = new Set<string>();

export const resolve: ResolveHook = (specifier, context, next) => {
  const internal = internalModule(specifier, 'node');
  return next(internal ? pathToFileURL(internal).href : specifier, context);
};

export const load: LoadHook = (url, context, next) => {
  if (!url.startsWith('file:') || !isSource(url)) return next(url, context);
  const path = fileURLToPath(url);
  const compilation = compileModule(path + new URL(url).search, {
    searchPath: [...roots],
    isImported: true,
  });
  const { output, diagnostics, declarations } = compilation;
  for (const root of compilation.roots) roots.add(root);
  if (!output) throw new SyntaxError(diagnostics.map(renderDiagnostic).join('\n'));
  for (const warning of diagnostics) {
    if (declarations === undefined && warning.file === path) {
      writeSync(2, `${renderDiagnostic(warning)}\n`);
    }
  }
  const map = sourceMapOf(output);
  map.sources = map.sources.map((name) => pathToFileURL(resolvePath(name)).href);
  const inline = Buffer.from(JSON.stringify(map)).toString('base64');
  const source = `${output.code}//# sourceMappingURL=data:application/json;base64,${inline}\n`;
  return { format: 'module', source, shortCircuit: true };
};
