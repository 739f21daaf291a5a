/** The module hooks that `register.ts` installs. They never wait, so they suit either of Node's ways. */
import type { LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { STACK_FLAG, STACK_TOO_SMALL } from '../compiler/source/limits.ts';
import { renderDiagnostic } from '../compiler/source/render.ts';
import { writeStandardStream } from '../runtime/host/node.ts';
import { loadSource, type LoadedSource } from './loading.ts';
import { internalModule, isSource, ownFile } from './modules.ts';

/** A library is found from the file that first asked for it, and its own imports may be too. */
const roots = new Set<string>();

function loadOnDeepStack(id: string): LoadedSource {
  const { execFileSync } = process.getBuiltinModule('node:child_process');
  const output = execFileSync(process.execPath, [STACK_FLAG, ownFile('./deep-compilation.js')], {
    input: JSON.stringify([id, [...roots]]),
    // The user's own options may load hooks, or start a debugger.
    env: { ...process.env, NODE_OPTIONS: '' },
    maxBuffer: Infinity,
  });
  return JSON.parse(String(output));
}

export const resolve: ResolveHook = (specifier, context, next) => {
  const internal = internalModule(specifier, 'node');
  return internal
    ? { url: pathToFileURL(internal).href, shortCircuit: true }
    : next(specifier, context);
};

export const load: LoadHook = (url, context, next) => {
  if (!url.startsWith('file:') || !isSource(url)) return next(url, context);
  const id = fileURLToPath(url) + new URL(url).search;
  let loaded = loadSource(id, [...roots]);
  if (loaded.diagnostics.some(({ message }) => message === STACK_TOO_SMALL)) {
    loaded = loadOnDeepStack(id);
  }
  const { source, diagnostics } = loaded;
  for (const root of loaded.roots) roots.add(root);
  if (source === undefined) throw new SyntaxError(diagnostics.map(renderDiagnostic).join('\n'));
  for (const warning of diagnostics) writeStandardStream(2, `${renderDiagnostic(warning)}\n`);
  return { format: 'module', source, shortCircuit: true };
};
