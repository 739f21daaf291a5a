/** The plugins that give a runtime its host. */
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';
import { virtualModules } from './virtual-modules.mjs';

/** With `isGated`, the host is behind the gate of `runtime/host/gated/`; with `isLimited`, limits hold too. */
function hostModules(target, { isGated, isLimited }) {
  const system = target === 'node' ? 'system/node' : 'system/memory';
  const modules = {
    '#host': isGated ? 'gated/host' : target,
    '#system': isGated ? 'gated/system' : system,
    '#plain-host': target,
    '#plain-system': system,
    '#limits': isLimited ? 'gated/limits' : 'unlimited',
    '#embedding': `embedding/${target}`,
    '#builtins': target === 'es5' ? 'es5-builtins' : 'builtins',
    '#codecs': `codecs/${target}`,
    '#zlib': target === 'node' ? 'zlib/node' : 'zlib/portable',
  };
  return Object.fromEntries(
    Object.entries(modules).map(([id, name]) => [id, resolve(`runtime/host/${name}.ts`)]),
  );
}

/** The package builds tables as it loads, so it goes in a function, which a bundle that does not use it drops. */
async function lazySha1(path) {
  const { outputFiles } = await build({
    entryPoints: [path],
    bundle: true,
    write: false,
    globalName: 'hashes',
  });
  const license = readFileSync('node_modules/@noble/hashes/LICENSE', 'utf8');
  return `let loaded;
function loadSha1() {
/*! This function includes:\n\n@noble/hashes\n\n${license}*/
${outputFiles[0].text}return hashes.sha1;
}
export function sha1(bytes) { return (loaded ??= loadSha1())(bytes); }`;
}

export function host(target, options = {}) {
  const modules = hostModules(target, options);
  return {
    name: 'host',
    resolveId: { filter: { id: /^#/ }, handler: (id) => modules[id] ?? null },
    load: { filter: { id: /host[\\/]codecs[\\/]browser-sha1\.ts$/ }, handler: lazySha1 },
  };
}

const THREAD = '#boron-thread';
/** A thread has its own text, for the threads that it starts. */
const OWN_TEXT =
  "export default process.getBuiltinModule('node:worker_threads').workerData.program;";

/** Boron's whole runtime as one script, so that any bundle can start a thread with no file to load. */
async function threadText() {
  const ownText = {
    name: 'own-text',
    setup(bundler) {
      bundler.onResolve({ filter: /^#boron-thread$/ }, () => ({ path: THREAD, namespace: 'own' }));
      bundler.onLoad({ filter: /./, namespace: 'own' }, () => ({ contents: OWN_TEXT }));
    },
  };
  const { outputFiles } = await build({
    entryPoints: ['runtime/boron/thread-program.ts'],
    bundle: true,
    minify: true,
    write: false,
    platform: 'node',
    plugins: [ownText],
  });
  return outputFiles[0].text;
}

let thread;

export const threadProgram = (target) =>
  virtualModules(/#boron-thread/, async () => {
    const text = target === 'node' ? await (thread ??= threadText()) : '';
    return `export default ${JSON.stringify(text)};`;
  });
