/** The Rollup plugins that give a runtime its host. */
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';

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
  };
  return Object.fromEntries(
    Object.entries(modules).map(([id, name]) => [id, resolve(`runtime/host/${name}.ts`)]),
  );
}

const LIBRARIES = ['fflate', '@noble/hashes'];

/** The libraries build tables as they load, so they go in a function, which an unused bundle drops. */
async function lazyCodecs(path) {
  const { outputFiles } = await build({
    entryPoints: [path],
    bundle: true,
    write: false,
    globalName: 'codecs',
  });
  const licenses = LIBRARIES.map(
    (name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8')}`,
  );
  const exports = ['sha1', 'deflate', 'inflate'].map(
    (name) => `export function ${name}(bytes) { return (loaded ??= loadCodecs()).${name}(bytes); }`,
  );
  return `let loaded;
function loadCodecs() {
/*! This function includes:\n\n${licenses.join('\n')}*/
${outputFiles[0].text}return codecs;
}
${exports.join('\n')}`;
}

export function host(target, options = {}) {
  const modules = hostModules(target, options);
  const codecs = modules['#codecs'];
  return {
    name: 'host',
    resolveId: (id) => modules[id] ?? null,
    load: (id) => (id === codecs && target === 'browser' ? lazyCodecs(codecs) : null),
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

export function threadProgram(target) {
  return {
    name: 'thread-program',
    resolveId: (id) => (id === THREAD ? `\0${THREAD}` : null),
    async load(id) {
      if (id !== `\0${THREAD}`) return null;
      return `export default ${JSON.stringify(target === 'node' ? await threadText() : '')};`;
    },
  };
}
