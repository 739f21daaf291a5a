import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import * as esbuild from 'esbuild';
import { rollup } from 'rollup';
import * as vite from 'vite';
import { describe, expect, onTestFinished, test } from 'vitest';
import webpack from 'webpack';
import cellcEsbuild from '../../dist/esbuild.js';
import cellcRollup from '../../dist/rollup.js';
import cellcVite from '../../dist/vite.js';
import cellcWebpack from '../../dist/webpack.js';
import { copyOf, node, root } from '../support.js';

const APP = `import { squareArea, failWith } from './shape.sld';
import { reading } from './meter.sld';
console.log(squareArea(3), squareArea(4), reading());
try { failWith('stop'); } catch (error) { console.log(error.stack); }
`;

function project(changes = {}) {
  const { folder } = copyOf('modules', { untilTestEnds: true });
  for (const [name, text] of Object.entries({ 'app.mjs': APP, ...changes })) {
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** Each builds `app.mjs` to `out/app.mjs`, and gives the files that the tool would watch. */
const TOOLS = {
  async rollup(folder) {
    const bundle = await rollup({ input: join(folder, 'app.mjs'), plugins: [cellcRollup()] });
    await bundle.write({ file: join(folder, 'out/app.mjs'), sourcemap: true });
    return bundle.watchFiles;
  },

  async vite(folder) {
    const watched = [];
    const lib = { entry: 'app.mjs', formats: ['es'], fileName: () => 'app.mjs' };
    const plugin = cellcVite();
    const load = plugin.load.handler ?? plugin.load;
    plugin.load = function (...given) {
      const addWatchFile = (file) => (watched.push(file), this.addWatchFile(file));
      return load.apply(Object.create(this, { addWatchFile: { value: addWatchFile } }), given);
    };
    await vite.build({
      root: folder,
      logLevel: 'silent',
      plugins: [plugin],
      build: { lib, outDir: 'out', sourcemap: true },
    });
    return watched;
  },

  webpack(folder) {
    const output = { path: join(folder, 'out'), filename: 'app.mjs' };
    const config = {
      context: folder,
      entry: './app.mjs',
      mode: 'none',
      devtool: 'source-map',
      output,
      plugins: [cellcWebpack()],
    };
    return new Promise((resolve, reject) => {
      webpack(config, (error, stats) => {
        const failure = error ?? stats.compilation.errors[0];
        return failure ? reject(failure) : resolve([...stats.compilation.fileDependencies]);
      });
    });
  },

  async esbuild(folder) {
    const watched = [];
    const spy = (build) => ({
      ...build,
      onLoad: (filter, load) =>
        build.onLoad(filter, async (given) => {
          const result = await load(given);
          watched.push(...(result?.watchFiles ?? []));
          return result;
        }),
    });
    const plugins = [{ name: 'cellc', setup: (build) => cellcEsbuild().setup(spy(build)) }];
    const files = { entryPoints: [join(folder, 'app.mjs')], outfile: join(folder, 'out/app.mjs') };
    await esbuild.build({
      ...files,
      bundle: true,
      format: 'esm',
      sourcemap: true,
      logLevel: 'silent',
      plugins,
    });
    return watched;
  },
};

/** The line of `(error what …)` in the fixture. */
const ERROR_LINE = readFileSync(join(root, 'fixtures/modules/shape.sld'), 'utf8')
  .split('(error what')[0]
  .split('\n').length;
const BROKEN = { 'geometry/start.scm': '(define count 0)\n  (let ((x)) x)' };

describe.each(Object.keys(TOOLS))('cellc/%s', (tool) => {
  test('builds an application, with source maps, watched files and types', async () => {
    const folder = project();
    const watched = await TOOLS[tool](folder);
    const { out, err } = await node(['--enable-source-maps', 'out/app.mjs'], { cwd: folder });
    expect(out, err).toMatch(/^9 16 2\n/);
    expect(out).toContain(`shape.sld:${ERROR_LINE}:11`);
    expect(watched).toEqual(
      expect.arrayContaining(
        ['geometry/counter.sld', 'geometry/start.scm'].map((name) => join(folder, name)),
      ),
    );
    expect(readFileSync(join(folder, 'shape.sld.d.ts'), 'utf8')).toContain(
      'squareArea(side: number): number',
    );
  });

  test('fails at the position in the source', async () => {
    await expect(TOOLS[tool](project(BROKEN))).rejects.toThrow(/start\.scm:2:9: malformed let/);
  });
});

test('Rollup and esbuild get the position as data', async () => {
  const folder = project(BROKEN);
  const file = expect.stringMatching(/geometry\/start\.scm$/);
  await expect(TOOLS.rollup(folder)).rejects.toMatchObject({ loc: { file, line: 2, column: 8 } });
  await expect(TOOLS.esbuild(folder)).rejects.toMatchObject({
    errors: expect.arrayContaining([
      expect.objectContaining({ location: expect.objectContaining({ file, line: 2, column: 8 }) }),
    ]),
  });
});

test("Vite's server reloads a library when a file that it includes changes", async () => {
  const folder = project();
  const server = await vite.createServer({
    root: folder,
    logLevel: 'silent',
    plugins: [cellcVite()],
    server: { middlewareMode: true, ws: false },
  });
  onTestFinished(() => server.close());
  const reading = async () => (await server.ssrLoadModule('/meter.sld')).reading();
  expect(await reading()).toBe(0);
  const changedReading = () => {
    writeFileSync(join(folder, 'geometry/start.scm'), '(define count 7)');
    return reading();
  };
  await expect.poll(changedReading, { timeout: 30_000, interval: 300 }).toBe(7);
});

test('TypeScript finds the declarations with no configuration', async () => {
  const user = `import { squareArea } from './shape.sld';\n// @ts-expect-error a side is a number\nsquareArea('2');`;
  const folder = project({ 'user.ts': user });
  await TOOLS.rollup(folder);
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const flags = [
    '--noEmit',
    '--strict',
    '--module',
    'esnext',
    '--moduleResolution',
    'bundler',
    '--lib',
    'es2022',
  ];
  expect(await node([tsc, ...flags, 'user.ts'], { cwd: folder })).toMatchObject({
    status: 0,
    out: '',
  });
});

describe('cellc/register', () => {
  function runIn(folder, entry) {
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(root, join(folder, 'node_modules/cellc'), 'junction');
    return node(['--import', 'cellc/register', entry], { cwd: folder });
  }

  test('imports libraries', async () => {
    const { out, err } = await runIn(project(), 'app.mjs');
    expect(out, err).toMatch(/^9 16 2\n/);
    expect(out).toContain(`shape.sld:${ERROR_LINE}:11`);
  });

  test('runs a program', async () => {
    const folder = project({
      'main.scm':
        '(import (scheme base) (scheme write) (shape))\n(display (square-area 5))\n(car 1)',
    });
    expect(await runIn(folder, 'main.scm')).toMatchObject({
      status: 70,
      out: '25',
      err: expect.stringMatching(/^error: car.*\n.*main.scm:3:1\)?\n$/),
    });
  });

  test('leaves CommonJS its own require', async () => {
    const folder = project({
      'old.cjs': 'console.log(typeof require.cache, typeof require.extensions);',
      'app.mjs': `import './old.cjs';`,
    });
    expect(await runIn(folder, 'app.mjs')).toEqual({ status: 0, out: 'object object\n', err: '' });
  });

  test('compiles source that is too deep for the main thread, and prints no warning', async () => {
    const deep = `(display ${'(let ((x (read))) (when x '.repeat(480)}x${'))'.repeat(480)})`;
    expect(await runIn(project({ 'main.scm': deep }), 'main.scm')).toEqual({
      status: 0,
      out: '#<eof>',
      err: '',
    });
  });

  test('fails at the position in the source', async () => {
    expect((await runIn(project(BROKEN), 'app.mjs')).err).toContain(
      'start.scm:2:9: error: malformed let',
    );
  });
});

test('require gives the function, which is also its own default', async () => {
  const script = `for (const tool of ${JSON.stringify(Object.keys(TOOLS))}) {
    const cellc = require('cellc/' + tool);
    console.log(typeof cellc(), cellc.default === cellc);
  }`;
  expect(await node(['-e', script], { cwd: root })).toMatchObject({
    status: 0,
    out: 'object true\n'.repeat(4),
  });
});

test.for(Object.keys(TOOLS))('%s imports S-Lang', async (tool) => {
  const folder = project({
    'app.mjs': `import { mean } from './statistics.sl';\nconsole.log(mean(new Float64Array([1, 2])));`,
    'statistics.sl': `require ("sums");\ndefine mean (x) { return total (x) / length (x); }\ndefine slsh_main () { message ("main"); }`,
    'sums.sl': 'define total (x) { return sum (x); }',
  });
  expect(await TOOLS[tool](folder)).toContain(join(folder, 'sums.sl'));
  expect(await node(['out/app.mjs'], { cwd: folder })).toMatchObject({ status: 0, out: '1.5\n' });
  expect(readFileSync(join(folder, 'statistics.sl.d.ts'), 'utf8')).toContain(
    'function mean(x: unknown)',
  );
});

test.for(Object.keys(TOOLS))('%s imports Boron', async (tool) => {
  const folder = project({
    'app.mjs': `import { meanOf } from './statistics.b';\nconsole.log(meanOf([1, 2]));`,
    'statistics.b': 'do %sums.b\nmean-of: func [items block!] [div total items size? items]',
    'sums.b': 'total: func [items] [add 0.0 items]',
  });
  expect(await TOOLS[tool](folder)).toContain(join(folder, 'sums.b'));
  expect(await node(['out/app.mjs'], { cwd: folder })).toMatchObject({ status: 0, out: '1.5\n' });
  expect(readFileSync(join(folder, 'statistics.b.d.ts'), 'utf8')).toContain(
    'meanOf(items: unknown[])',
  );
});
