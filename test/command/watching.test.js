/** `--watch` and the plugin redo only what an edit touches, and write what a fresh build would. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rollup } from 'rollup';
import { expect, onTestFinished, test } from 'vitest';
import { build } from '../../dist/index.js';
import cellcRollup from '../../dist/rollup.js';
import { cli, folderWith, node } from '../support.js';
import { COUNTING } from './cached-project.js';
import { startCounting } from './counting.cjs';

const library = (name, body, imports = '') =>
  `(define-library (${name}) (export ${name}) (import (scheme base) ${imports})\n${body})`;
const adding = (name, n) => `(begin (define (${name} x) (+ (car x) ${n})))`;

const FILES = {
  'left.sld': library('left', adding('left', 1)),
  'right.sld': library('right', '(include "right-body.scm")'),
  'right-body.scm': adding('right', 2),
  'one.scm': "(import (scheme base) (scheme write) (left)) (display (left '(10)))",
  'two.scm': "(import (scheme base) (scheme write) (right)) (display (right '(20)))",
};

const filesIn = (folder) =>
  Object.fromEntries(
    readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]),
  );

/** `edit` gives the work of the next build, and the files that it wrote. */
async function watching(files, inputs, flags = [], options = {}) {
  const cwd = folderWith(files);
  const words = ['--require', COUNTING, cli, 'build', ...inputs, '-o', 'out/', '--watch', ...flags];
  const child = spawn(process.execPath, words, {
    cwd,
    env: { ...process.env, COUNTS_CALLS: '1' },
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  onTestFinished(() => child.kill());
  let err = '';
  child.stderr.on('data', (data) => (err += data));
  const out = join(cwd, 'out');
  const inodes = () => readdirSync(out).map((name) => `${name} ${statSync(join(out, name)).ino}`);

  async function nextBuild() {
    await expect.poll(() => err, { timeout: 60_000 }).toContain('watching');
    const said = err;
    err = '';
    child.send('count');
    return { ...(await once(child, 'message'))[0], said };
  }

  async function edit(name, text) {
    const before = inodes();
    writeFileSync(join(cwd, 'saving'), text);
    renameSync(join(cwd, 'saving'), join(cwd, name));
    const work = await nextBuild();
    const written = inodes().filter((each) => !before.includes(each));
    return { ...work, written: written.map((each) => each.split(' ')[0]) };
  }

  async function expectSameAsFresh() {
    const input = inputs.map((name) => join(cwd, name));
    await build({ input, output: join(cwd, 'fresh/'), ...options });
    expect(filesIn(out)).toEqual(filesIn(join(cwd, 'fresh')));
  }

  const output = async (name) => (await node([join(out, name)])).out;
  await nextBuild();
  return { edit, expectSameAsFresh, output };
}

test('--watch leaves alone the bundles that an edit does not touch', async () => {
  const { edit, expectSameAsFresh, output } = await watching(
    FILES,
    ['one.scm', 'two.scm'],
    ['--minify'],
    { minify: true },
  );
  const ofTwo = { compiled: 1, linked: 1 };
  expect(await edit('right-body.scm', adding('right', 3))).toMatchObject({
    ...ofTwo,
    parsedByRollup: 1,
    minified: 1,
    written: expect.not.arrayContaining(['one.mjs', 'one.mjs.map']),
  });
  expect(await output('two.mjs')).toBe('23');
  expect(await edit('right-body.scm', adding('right', 3))).toMatchObject({
    compiled: 0,
    linked: 0,
    written: [],
  });
  expect(await edit('right-body.scm', `; Moved down.\n${adding('right', 3)}`)).toMatchObject({
    ...ofTwo,
    minified: 0,
  });
  await expectSameAsFresh();
});

test('--watch --no-bundle compiles only a library and those that import it', async () => {
  const { edit, expectSameAsFresh, output } = await watching(
    FILES,
    ['one.scm', 'two.scm'],
    ['--no-bundle'],
    { bundle: false },
  );
  const work = await edit('left.sld', library('left', adding('left', 5)));
  // The third is the library's facade for JavaScript.
  expect(work).toMatchObject({ compiled: 3, written: ['left.mjs', 'left.mjs.map'] });
  expect(work.parsedByRollup).toBeLessThanOrEqual(3);
  expect(await output('one.mjs')).toBe('15');
  await expectSameAsFresh();
});

test('--watch compiles nothing for an edit of JavaScript, and looks for its imports again', async () => {
  const main = (name) =>
    `(import (scheme base) (scheme write) (cellc js)) (js-import "./${name}.mjs" n) (display n)`;
  const { edit, expectSameAsFresh, output } = await watching(
    {
      'a.scm': main('m'),
      'm.mjs': 'import other from "./other.cjs"; export const n = other.n;',
      'other.cjs': 'exports.n = 1;',
    },
    ['a.scm'],
  );
  expect(await edit('other.cjs', 'exports.n = 2;')).toMatchObject({ compiled: 0, linked: 1 });
  expect(await output('a.mjs')).toBe('2');
  await expectSameAsFresh();
  for (let turn = 0; turn < 2; turn++) {
    expect((await edit('a.scm', main('absent'))).said).toContain('cannot find the JavaScript');
  }
  await edit('a.scm', main('m'));
  await expectSameAsFresh();
});

test('the plugin compiles again only the modules whose inputs have changed', async () => {
  const cwd = folderWith({
    ...FILES,
    'twice.b': 'twice: func [n] [mul n 2]',
    'app.mjs': `import './one.scm'; import './two.scm';
      import { twice } from './twice.b'; console.log('', twice(4));`,
  });
  const plugins = [cellcRollup({ target: 'node' })];
  const work = startCounting();
  async function rebuild() {
    const bundle = await rollup({ input: join(cwd, 'app.mjs'), plugins });
    await bundle.write({ file: join(cwd, 'out.mjs') });
    expect(bundle.watchFiles).toContain(join(cwd, 'right-body.scm'));
    return [work().compiled, (await node(['out.mjs'], { cwd })).out];
  }
  expect(await rebuild()).toEqual([5, '1122 8\n']);
  expect(await rebuild()).toEqual([0, '1122 8\n']);
  writeFileSync(join(cwd, 'right-body.scm'), adding('right', 3));
  expect(await rebuild()).toEqual([2, '1123 8\n']);
  writeFileSync(join(cwd, 'twice.b'), 'twice: func [n] [mul n 3]');
  expect(await rebuild()).toEqual([1, '1123 12\n']);
});
