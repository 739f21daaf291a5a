/** Loads `bootstrap.ts`, with a compiler that has no standard library. */
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const STAND_INS = {
  '#compiled-library': 'export {}',
  '#scheme-runtime': "export * as default from '../runtime/index.ts'",
};

const withoutLibrary = {
  name: 'without-library',
  setup(bundler) {
    const filter = new RegExp(`^(?:${Object.keys(STAND_INS).join('|')})$`);
    bundler.onResolve({ filter }, ({ path }) => ({ path, namespace: 'stand-in' }));
    bundler.onLoad({ filter, namespace: 'stand-in' }, ({ path }) => ({
      contents: STAND_INS[path],
      resolveDir: fileURLToPath(new URL('.', import.meta.url)),
    }));
  },
};

async function load() {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL('bootstrap.ts', import.meta.url))],
    bundle: true,
    write: false,
    format: 'esm',
    platform: 'node',
    plugins: [withoutLibrary],
  });
  const source = `${outputFiles[0].text}//# sourceURL=bootstrap`;
  return import(`data:text/javascript;base64,${Buffer.from(source).toString('base64')}`);
}

let loaded;

export const ownSource = () => (loaded ??= load());
