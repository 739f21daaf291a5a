import { chmodSync, lstatSync, readFileSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { build } from '../../dist/index.js';
import { built, folderWith, node } from '../support.js';

const FILES = {
  'store.sld': `(define-library (store) (export add! items size) (import (scheme base))
    (begin (define all '())
           (define (add! item) (set! all (cons item all)))
           (define (items) all)
           (define (size) (length all))))`,
  'writer.sld': `(define-library (writer) (export put) (import (scheme base) (store))
    (begin (define (put n) (add! (cons n (string-append "n" (number->string n 2)))))))`,
  'reader.sld': `(define-library (reader) (export latest) (import (scheme base) (store))
    (begin (define (latest) (let ((item (car (items)))) (and (pair? item) (cdr item))))))`,
  'digest.sl': 'require ("chksum"); define digest (s) { return eval ("md5sum (`$s`)"$); }',
  'twice.b': 'twice: func [n] [mul n 2]',
  'one.scm': '(display 1)',
  'two.scm': '(display (sqrt -4))',
};

function buildInto(folder, name, options) {
  const output = join(folder, 'out');
  return built({ input: join(folder, name), output, bundle: false, ...options });
}

test.for([
  ['mjs', 'esm', ['writer.sld', 'reader.sld', 'twice.b', 'store.sld']],
  ['cjs', 'cjs', ['twice.b', 'reader.sld', 'writer.sld']],
])(
  'builds of .%s modules into one folder share its runtime',
  async ([extension, format, names]) => {
    const folder = folderWith(FILES);
    for (const name of names) {
      await buildInto(folder, name, { format, minify: name === 'writer.sld' });
    }
    const script = `import { put } from './out/writer.${extension}';
    import { latest } from './out/reader.${extension}';
    import { size } from './out/store.${extension}';
    import { twice } from './out/twice.${extension}';
    put(twice(3)); console.log(latest(), size());`;
    expect(await node(['--input-type=module', '-e', script], { cwd: folder })).toEqual({
      status: 0,
      out: 'n110 1\n',
      err: '',
    });
  },
);

test("a later build keeps an earlier one's evaluator and libraries", async () => {
  const folder = folderWith(FILES);
  await buildInto(folder, 'digest.sl');
  await buildInto(folder, 'one.scm');
  const script = `import { digest } from './out/digest.mjs'; console.log(digest('a'));`;
  expect(await node(['--input-type=module', '-e', script], { cwd: folder })).toMatchObject({
    out: '0cc175b9c0f1b6a831c399e269772661\n',
  });
});

test('the runtime forgets a module that is gone, and does not change target under one', async () => {
  const folder = folderWith(FILES);
  const runtime = () => readFileSync(join(folder, 'out/cellc-runtime.mjs'), 'utf8');
  await buildInto(folder, 'one.scm');
  const alone = runtime();
  await buildInto(folder, 'two.scm');
  expect(await node(['out/one.mjs'], { cwd: folder })).toMatchObject({ out: '1' });
  const shared = runtime();
  await expect(buildInto(folder, 'one.scm', { target: 'browser' })).rejects.toThrow(
    /two\.mjs was built for the node target/,
  );
  expect(runtime()).toBe(shared);
  rmSync(join(folder, 'out/two.mjs'));
  await buildInto(folder, 'one.scm');
  expect(runtime()).toBe(alone);
  await buildInto(folder, 'one.scm', { target: 'browser' });
});

test('a rebuild keeps the mode of each file, and writes through a link', async () => {
  const folder = folderWith({ ...FILES, 'real/app.mjs': '', 'app.mjs.map': '' });
  const [output, map] = ['app.mjs', 'app.mjs.map'].map((name) => join(folder, name));
  symlinkSync('real/app.mjs', output);
  chmodSync(output, 0o775);
  chmodSync(map, 0o400);
  await built({ input: join(folder, 'one.scm'), output });
  expect([output, map].map((path) => statSync(path).mode & 0o777)).toEqual([0o775, 0o400]);
  expect(lstatSync(output).isSymbolicLink()).toBe(true);
  expect(await node(['real/app.mjs'], { cwd: folder })).toMatchObject({ out: '1' });
});

test('a link does not lead a build to overwrite its input', async () => {
  const folder = folderWith(FILES);
  const [input, output] = ['one.scm', 'app.mjs'].map((name) => join(folder, name));
  symlinkSync(input, output);
  await expect(build({ input, output })).rejects.toThrow('is an input of this build');
  expect(readFileSync(input, 'utf8')).toBe(FILES['one.scm']);
});
