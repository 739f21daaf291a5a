import { readFileSync } from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { dts } from 'rollup-plugin-dts';
import esbuild from 'rollup-plugin-esbuild';
import { es5Runtime } from './build/es5-runtime.mjs';
import {
  codeCache,
  foldableFunctions,
  lazyChildProcess,
  licenses,
  withoutAugmentations,
} from './build/finishing.mjs';
import { host, threadProgram } from './build/hosts.mjs';
import { libraryEntries, linkableTwins, oneRuntime } from './build/libraries.mjs';
import { plotFont } from './build/plot-font.mjs';
import { standardLibrary } from './build/standard-library.mjs';

const { dependencies, version } = JSON.parse(readFileSync('package.json', 'utf8'));
const RUNTIME = resolve('runtime') + sep;
const SLANG_RUNTIME = resolve('runtime/slang/index.ts');
const BORON_RUNTIME = resolve('runtime/boron/index.ts');
const LANGUAGES = ['scheme', 'slang', 'boron'];
const TOOLS = ['vite', 'rollup', 'webpack', 'esbuild'];

const isNode = (id) => id.startsWith('node:');
const isPackage = (id) => isNode(id) || id in dependencies;

const packageVersion = {
  name: 'version',
  resolveId: (id) => (id === '#version' ? '\0version' : null),
  load: (id) => (id === '\0version' ? `export default ${JSON.stringify(version)};` : null),
};

/** Code outside a runtime shares the one instance of it that compiled programs import. The S-Lang and Boron compilers copy the parts that they need. */
const sharedRuntime = {
  name: 'shared-runtime',
  resolveId(id, importer) {
    const path = importer && id.startsWith('.') ? resolve(importer, '..', id) : '';
    if (path === SLANG_RUNTIME) return { id: 'cellc/internal/slang', external: true };
    const isShared =
      path.startsWith(RUNTIME) &&
      ![SLANG_RUNTIME, BORON_RUNTIME].some((own) => path.startsWith(dirname(own))) &&
      !importer.startsWith(RUNTIME);
    return isShared ? { id: 'cellc/internal/runtime', external: true } : null;
  },
};

function bundle(input, output, plugins, external = isNode) {
  const common = [
    packageVersion,
    standardLibrary(),
    nodeResolve({ preferBuiltins: true }),
    esbuild({ target: 'es2022', sourceMap: false, loaders: { '.json': 'json' } }),
  ];
  return {
    input,
    output: { generatedCode: 'es2015', ...output },
    external,
    plugins: [...plugins, ...common],
    onwarn(warning) {
      if (warning.code !== 'CIRCULAR_DEPENDENCY') throw new Error(warning.message);
    },
  };
}

const entries = (paths) =>
  Object.fromEntries(paths.map((path) => [path.split('/').pop(), `${path}.ts`]));
const PUBLIC = ['plugin/index', 'runtime/public', ...TOOLS.map((tool) => `plugin/${tool}`)];
const chunks = { dir: 'dist', chunkFileNames: '[name]-shared.js' };

const runtimes = (input, prefix, options) => [
  ...['node', 'browser'].map((target) =>
    bundle(input, { file: `dist/runtime/${prefix}${target}.js` }, [
      host(target),
      threadProgram(target),
      foldableFunctions(),
    ]),
  ),
  bundle(input, { file: `dist/runtime/${prefix}es5.js` }, [
    host('es5'),
    threadProgram('es5'),
    es5Runtime(options),
  ]),
];

/** A chunk for each language, so that a bundler can leave out the others. */
const embedding = (target) =>
  bundle(
    {
      index: 'embed/index.ts',
      repl: 'embed/repl.ts',
      ...(target === 'node' ? { terminal: 'cli/repl.ts' } : { listing: 'embed/listing.ts' }),
      ...Object.fromEntries(LANGUAGES.map((name) => [name, `embed/${name}/interpreter.ts`])),
    },
    {
      dir: `dist/embed/${target}`,
      chunkFileNames: '[name]-shared.js',
      hoistTransitiveImports: false,
      minifyInternalExports: false,
    },
    [host(target, { isGated: true, isLimited: true }), threadProgram(target), licenses()],
  );

/** One of the bundles that `cli/launcher.ts` opens. */
const commandPart = (input, name) =>
  bundle(input, { file: `dist/${name}.cjs`, format: 'cjs' }, [
    host('node', { isGated: true }),
    threadProgram('node'),
    lazyChildProcess(),
    commonjs(),
    foldableFunctions(),
    licenses(),
  ]);

export default [
  ...runtimes('runtime/index.ts', '', { hasShallowErrors: true }),
  ...runtimes(SLANG_RUNTIME, 'slang-', { hasShallowErrors: false }),
  ...runtimes(BORON_RUNTIME, 'boron-', { hasShallowErrors: false }),
  bundle('embed/slang/index.ts', { file: 'dist/slang-evaluator.js' }, [
    sharedRuntime,
    host('browser'),
    licenses(),
  ]),
  bundle(
    libraryEntries(),
    {
      dir: 'dist/libraries',
      chunkFileNames: '[name]-of-libraries.js',
      minifyInternalExports: false,
    },
    [plotFont(), oneRuntime(), commonjs(), licenses(), linkableTwins()],
  ),
  ...['node', 'browser'].map(embedding),
  bundle('runtime/public.ts', { file: 'dist/public.js' }, [host('browser')]),
  bundle('embed/scheme-evaluator.ts', { file: 'dist/evaluator.js' }, [sharedRuntime, licenses()]),
  bundle(
    entries([
      ...PUBLIC.filter((path) => path.startsWith('plugin')),
      'plugin/register',
      'plugin/hooks',
      'cli/building',
    ]),
    chunks,
    [sharedRuntime, host('browser')],
    isPackage,
  ),
  commandPart('cli/main.ts', 'command'),
  ...LANGUAGES.map((name) => commandPart(`cli/languages/${name}.ts`, `command-${name}`)),
  bundle(
    'cli/launcher.ts',
    { file: 'dist/cli.cjs', format: 'cjs', banner: '#!/usr/bin/env node' },
    [codeCache()],
  ),
  {
    input: { ...entries(PUBLIC), embed: 'embed/index.ts' },
    output: { dir: 'dist', chunkFileNames: '[name]-shared.d.ts' },
    external: isPackage,
    plugins: [dts(), withoutAugmentations()],
  },
];
