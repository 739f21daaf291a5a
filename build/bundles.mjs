/** Every bundle of JavaScript in `dist/`, as options for Rolldown. */
import { dirname, resolve, sep } from 'node:path';
import { lazyChildProcess, linkedHalves } from './command.mjs';
import { topLevelConstants } from './constants.mjs';
import { manifest, NODE_MODULES, PACKAGES, PLUGIN_ENTRIES } from './entries.mjs';
import { es5Runtime } from './es5-runtime.mjs';
import { digestOfSources } from './freshness.mjs';
import { host, threadProgram } from './hosts.mjs';
import { libraryEntries, linkableLibraries, oneRuntime, packageChunk } from './libraries.mjs';
import { licenses } from './licenses.mjs';
import { plotFont } from './plot-font.mjs';
import { runtimeIndex } from './runtime-index.mjs';
import {
  CODE_FILE,
  IMAGES_FILE,
  importedLibrary,
  includedLibrary,
  libraryImages,
  linkableLibrary,
} from './standard-library.mjs';
import { virtualModules } from './virtual-modules.mjs';

const RUNTIME = resolve('runtime') + sep;
const SLANG_RUNTIME = resolve('runtime/slang/index.ts');
const BORON_RUNTIME = resolve('runtime/boron/index.ts');
const NODE_HOST = resolve('runtime/host/node.ts');
const LANGUAGES = ['scheme', 'slang', 'boron'];

const packageVersion = virtualModules(
  /#version/,
  () => `export default ${JSON.stringify(manifest.version)};`,
);

/**
 * Code outside a runtime shares the one instance of it that compiled programs import. The S-Lang and Boron compilers
 * copy the parts that they need, as the plugin does with the few functions of Node's host that it calls.
 */
const sharedRuntime = {
  name: 'shared-runtime',
  resolveId: {
    filter: { id: /^\..*\/runtime\// },
    handler(id, importer) {
      const path = resolve(importer, '..', id);
      if (path === SLANG_RUNTIME) return { id: 'cellc/internal/slang', external: true };
      const isShared =
        path !== NODE_HOST &&
        ![SLANG_RUNTIME, BORON_RUNTIME].some((own) => path.startsWith(dirname(own))) &&
        !importer.startsWith(RUNTIME);
      return isShared ? { id: 'cellc/internal/runtime', external: true } : null;
    },
  },
};

const sharedLibrary = importedLibrary('./', { sharesRuntime: true });

function bundle(input, output, plugins, { external = NODE_MODULES, withFunctions } = {}) {
  return {
    input,
    external,
    platform: 'neutral',
    resolve: { mainFields: ['module', 'main'] },
    transform: { target: 'es2022' },
    experimental: { attachDebugInfo: 'none' },
    makeAbsoluteExternalsRelative: false,
    checks: { pluginTimings: false },
    plugins: [topLevelConstants({ withFunctions }), ...plugins, packageVersion],
    output: {
      comments: { legal: true, annotation: true, jsdoc: false },
      generatedCode: { symbols: false },
      minify: false,
      ...output,
    },
    onwarn(warning) {
      throw new Error(warning.message);
    },
  };
}

const runtimes = (input, prefix, options) => [
  ...['node', 'browser'].map((target) =>
    bundle(
      input,
      { file: `dist/runtime/${prefix}${target}.js` },
      [host(target), threadProgram(target), includedLibrary(), runtimeIndex],
      { withFunctions: true },
    ),
  ),
  bundle(input, { file: `dist/runtime/${prefix}es5.js` }, [
    host('es5'),
    threadProgram('es5'),
    includedLibrary(),
    es5Runtime(options),
    runtimeIndex,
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
      minifyInternalExports: false,
    },
    [
      host(target, { isGated: true, isLimited: true }),
      threadProgram(target),
      importedLibrary('../../'),
      licenses(),
    ],
  );

/** What `cli/bundles.ts` opens. */
const commandPart = (input, output, plugins) =>
  bundle(
    input,
    output,
    [
      host('node', { isGated: true }),
      threadProgram('node'),
      importedLibrary('./'),
      ...plugins,
      licenses(),
    ],
    { withFunctions: true },
  );

/** The compiler's entry imports the other, so all that they share stays in that one. */
const commandLanguage = (name) => ({
  ...commandPart(
    {
      [`command-${name}`]: `cli/languages/${name}.ts`,
      [`command-${name}-compiler`]: `cli/compilers/${name}.ts`,
    },
    { dir: 'dist', entryFileNames: '[name].cjs', format: 'esm', minifyInternalExports: false },
    [linkedHalves()],
  ),
  preserveEntrySignatures: 'allow-extension',
});

export const BUNDLES = [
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
      codeSplitting: { groups: [{ name: packageChunk }] },
      minifyInternalExports: false,
    },
    [plotFont(), oneRuntime(), licenses(), linkableLibraries()],
  ),
  bundle('#compiled-library', { file: `dist/${CODE_FILE}` }, [linkableLibrary(), licenses()], {
    withFunctions: true,
  }),
  bundle('#images', { file: `dist/${IMAGES_FILE}` }, [libraryImages(), licenses()]),
  ...['node', 'browser'].map(embedding),
  bundle('runtime/public.ts', { file: 'dist/public.js' }, [host('browser')]),
  bundle('embed/scheme-evaluator.ts', { file: 'dist/evaluator.js' }, [
    sharedRuntime,
    sharedLibrary,
    licenses(),
  ]),
  bundle(
    {
      ...PLUGIN_ENTRIES,
      compiler: 'compiler/compile.ts',
      register: 'plugin/register.ts',
      hooks: 'plugin/hooks.ts',
      'deep-compilation': 'plugin/deep-compilation.ts',
      building: 'cli/building.ts',
    },
    { dir: 'dist', chunkFileNames: '[name]-shared.js' },
    [sharedRuntime, sharedLibrary, host('browser')],
    { external: PACKAGES },
  ),
  commandPart('cli/main.ts', { file: 'dist/command.cjs', format: 'cjs', strict: true }, [
    lazyChildProcess(),
  ]),
  ...LANGUAGES.map(commandLanguage),
  bundle(
    'cli/launcher.ts',
    { file: 'dist/cli.cjs', format: 'cjs', strict: true, banner: '#!/usr/bin/env node' },
    [virtualModules(/#build/, () => `export default '${digestOfSources()}';`)],
  ),
];
