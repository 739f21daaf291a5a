import { readFileSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import esbuild from 'rollup-plugin-esbuild';
import { standardLibrary } from './build/standard-library.mjs';

const { dependencies, version } = JSON.parse(readFileSync('package.json', 'utf8'));
const RUNTIME = resolve('runtime') + sep;

const isPackage = (id) =>
  id.startsWith('node:') || Object.keys(dependencies).some((name) => id === name);

function host(name) {
  return {
    name: 'host',
    resolveId: (id) => (id === '#host' ? resolve(`runtime/host/${name}.ts`) : null),
  };
}

const packageVersion = {
  name: 'version',
  resolveId: (id) => (id === '#version' ? '\0version' : null),
  load: (id) => (id === '\0version' ? `export default ${JSON.stringify(version)};` : null),
};

/** Code outside the runtime shares the one instance of it that compiled programs import. */
const sharedRuntime = {
  name: 'shared-runtime',
  resolveId(id, importer) {
    const isRuntime =
      importer && id.startsWith('.') && resolve(importer, '..', id).startsWith(RUNTIME);
    return isRuntime ? { id: 'cellc/internal/runtime', external: true } : null;
  },
};

function bundle(input, output, plugins, external = isPackage) {
  return {
    input,
    output: { generatedCode: 'es2015', ...output },
    external,
    plugins: [
      ...plugins,
      packageVersion,
      standardLibrary(),
      nodeResolve(),
      esbuild({ target: 'es2022', sourceMap: false }),
    ],
    onwarn(warning) {
      if (warning.code !== 'CIRCULAR_DEPENDENCY') throw new Error(warning.message);
    },
  };
}

export default [
  bundle('runtime/index.ts', { file: 'dist/runtime/node.js' }, [host('node')]),
  bundle('embed/scheme-evaluator.ts', { file: 'dist/evaluator.js' }, [sharedRuntime], () => false),
  bundle(
    'cli/main.ts',
    {
      dir: 'dist',
      format: 'cjs',
      entryFileNames: 'cli.cjs',
      chunkFileNames: 'cli-[name].cjs',
      banner: (chunk) => (chunk.isEntry ? '#!/usr/bin/env node' : ''),
    },
    [host('node')],
  ),
];
