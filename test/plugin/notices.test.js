import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import * as esbuild from 'esbuild';
import { rollup } from 'rollup';
import { minify } from 'terser';
import * as vite from 'vite';
import { expect, test } from 'vitest';
import webpack from 'webpack';
import cellcEsbuild from '../../dist/esbuild.js';
import cellcRollup from '../../dist/rollup.js';
import cellcVite from '../../dist/vite.js';
import cellcWebpack from '../../dist/webpack.js';
import { built, folderWith, node, root } from '../support.js';

const FILES = {
  'plot.sl': 'require ("chips"); () = curve ([1, 2], [3, 4]);',
  'sum.b': 'probe checksum "a"',
  'pack.sl': 'require ("zlib"); () = zlib_deflate ("a");',
  'plain.b': 'probe decompress compress "a"',
  'both.mjs': `import './plot.sl'; import './sum.b'; import './pack.sl';`,
};

const OF_PLOTS = [
  'd3-scale/LICENSE',
  '@expo-google-fonts/arimo/LICENSE_FONT',
  'dejavu-fonts-ttf/LICENSE',
];
const ALL = [...OF_PLOTS, '@noble/hashes/LICENSE', 'pako/LICENSE'];

/** The build writes what is not ASCII as an escape. */
const squeezed = (text) => text.replace(/\\u[\da-f]{4}|[^!-~]/g, '');

/** Those of the licences whose whole text is in the folder `out`, source maps aside. */
function licensesIn(folder) {
  const written = readdirSync(join(folder, 'out'))
    .filter((name) => !name.endsWith('.map'))
    .map((name) => squeezed(readFileSync(join(folder, 'out', name), 'utf8')))
    .join();
  return ALL.filter((name) =>
    written.includes(squeezed(readFileSync(join(root, 'node_modules', name), 'utf8'))),
  );
}

test.for([
  ['plot.sl', OF_PLOTS],
  ['sum.b', ['@noble/hashes/LICENSE']],
  ['pack.sl', ['pako/LICENSE']],
  ['plain.b', []],
])('--minify keeps the licences of what %s uses', async ([name, expected]) => {
  const folder = folderWith(FILES);
  const output = join(folder, 'out/app.mjs');
  await built({ input: join(folder, name), output, target: 'browser', minify: true });
  expect(licensesIn(folder)).toEqual(expected);
});

test.for([false, true])(
  'imported JavaScript keeps its notices once (minify: %s)',
  async (minify) => {
    const folder = folderWith({
      'main.b': 'print js-call js-import "./used.mjs" "f" []\ndiv 1 0',
      'used.mjs': `/*! first */\nconst unused = 1;\n/** @license second */\nexport const f = () => '/*! text */';\n// plain`,
    });
    const code = await built({
      input: join(folder, 'main.b'),
      output: join(folder, 'a.mjs'),
      minify,
    });
    expect(code.match(/first \*\/|@license second|\/\*! text/g).sort()).toEqual([
      '/*! text',
      '@license second',
      'first */',
    ]);
    expect(await node(['a.mjs'], { cwd: folder })).toMatchObject({
      status: 1,
      out: '/*! text */\n',
    });
  },
);

/** Each builds and minifies `entry` into the folder `out`. Rollup has no minifier of its own. */
const TOOLS = {
  vite: (entry, outDir) =>
    vite.build({
      configFile: false,
      logLevel: 'silent',
      plugins: [cellcVite()],
      build: { outDir, assetsDir: '', sourcemap: true, rolldownOptions: { input: entry } },
    }),

  async rollup(entry, dir) {
    const terser = {
      renderChunk: (code) => minify(code, { compress: false, format: { comments: false } }),
    };
    const bundle = await rollup({ input: entry, plugins: [cellcRollup(), terser] });
    await bundle.write({ dir });
  },

  async webpack(entry, path) {
    const config = { entry, mode: 'production', output: { path }, plugins: [cellcWebpack()] };
    expect((await promisify(webpack)(config)).compilation.errors).toEqual([]);
  },

  esbuild: (entry, outdir) =>
    esbuild.build({
      entryPoints: [entry],
      outdir,
      bundle: true,
      minify: true,
      plugins: [cellcEsbuild()],
    }),
};

test.for(Object.keys(TOOLS))('%s keeps the licences when it minifies', async (tool) => {
  const folder = folderWith(FILES);
  await TOOLS[tool](join(folder, 'both.mjs'), join(folder, 'out'));
  expect(licensesIn(folder)).toEqual(ALL);
});

test("Vite's bundle has no licence of unused code, and still ends with its map", async () => {
  const folder = folderWith({ ...FILES, 'app.mjs': `import './plot.sl'; import './plain.b';` });
  const { output } = await TOOLS.vite(join(folder, 'app.mjs'), join(folder, 'out'));
  expect(licensesIn(folder)).toEqual(OF_PLOTS);
  expect(output[0].code).toMatch(/\*\/\n+\/\/# sourceMappingURL=\S+\s*$/);
});
