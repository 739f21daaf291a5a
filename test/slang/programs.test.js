/** S-Lang at the command line, in bundles, and beside JavaScript. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { parseSignature } from '../../compiler/slang/intrinsics/declaration.ts';
import { FAMILIES } from '../../compiler/slang/intrinsics/index.ts';
import * as runtime from '../../dist/runtime/slang-node.js';
import { built, cellc, folderWith, node, root } from '../support.js';

const run = (files, args, options) =>
  cellc(['run', ...args], { cwd: folderWith(files), ...options });

describe('the command', () => {
  const MAIN = `#!/usr/bin/env slsh
#ifdef LOUD
message ("loud");
#endif
define slsh_main () { message (strjoin (__argv, " ")); exit (3); }`;

  test('calls slsh_main with the arguments, unless told not to', async () => {
    const files = { 'a.sl': MAIN };
    expect(await run(files, ['a.sl', '-x', 'y'])).toMatchObject({ status: 3, out: 'a.sl -x y\n' });
    expect(await run(files, ['-t', '-DLOUD', 'a.sl'])).toMatchObject({ status: 0, out: 'loud\n' });
  });

  test('runs code from -e and from standard input', async () => {
    const lang = ['--lang', 'slang'];
    expect((await run({}, [...lang, '-e', 'print (1 + 1)'])).out).toBe('2\n');
    expect((await run({}, [...lang, '-'], { input: 'print (3);' })).out).toBe('3\n');
  });

  test('looks on SLSH_PATH, by a literal name and by a computed one', async () => {
    const env = { ...process.env, SLSH_PATH: 'lib' };
    for (const name of ['"one"', 'strlow ("ONE")']) {
      const files = {
        'a.sl': `require (${name}); print (one ());`,
        'lib/one.sl': 'define one () { return 1; }',
      };
      expect((await run(files, ['a.sl'], { env })).out).toBe('1\n');
    }
  });

  test('follows the locale into and out of UTF-8 mode', async () => {
    const files = { 'a.sl': 'vmessage ("%d %d", _slang_utf8_ok, strlen ("é"));' };
    const inLocale = async (LC_ALL) =>
      (await run(files, ['a.sl'], { env: { ...process.env, LC_ALL } })).out;
    expect([await inLocale('C.UTF-8'), await inLocale('C')]).toEqual(['1 1\n', '0 2\n']);
  });

  test('shows variables in a traceback under -g', async () => {
    const files = { 'a.sl': 'define f (n) { variable s = "x"; return n / 0; }\nf (7);' };
    const { err, status } = await run(files, ['-g', 'a.sl']);
    expect(status).toBe(23);
    expect(err).toMatch(/at f \(a\.sl:1:\d+\)[^]*Integer_Type n = 7\n\tString_Type s = "x"/);
  });

  test('runs what comes before a bad statement, which check refuses', async () => {
    const cwd = folderWith({ 'a.sl': 'message ("first");\nmesage ("second");' });
    expect(await cellc(['run', 'a.sl'], { cwd })).toMatchObject({ status: 38, out: 'first\n' });
    expect((await cellc(['check', 'a.sl'], { cwd })).err).toContain('did you mean message?');
  });
});

describe('a bundle', () => {
  test.for([
    ['hello-slang.sl', 4],
    ['average.sl', 16],
  ])('of %s is within its budget', async ([name, kilobytes]) => {
    const input = join(root, 'fixtures/small', name);
    const code = await built({
      input,
      output: join(folderWith(), 'a.js'),
      target: 'browser',
      minify: true,
    });
    expect(gzipSync(code, { level: 9 }).length).toBeLessThanOrEqual(kilobytes * 1024);
  });

  test('knows where an exception was thrown', async () => {
    const cwd = folderWith({
      'a.sl':
        'define f ()\n{\n   throw DataError;\n}\nvariable e;\ntry (e) f (); catch DataError: vmessage ("%s %d %s", path_basename (e.file), e.line, e.function);',
    });
    await built({ input: join(cwd, 'a.sl'), output: join(cwd, 'a.mjs'), minify: true });
    expect((await node(['a.mjs'], { cwd })).out).toBe('a.sl 3 f\n');
  });

  test('that needs the compiler cannot be ES5', async () => {
    const cwd = folderWith({ 'a.sl': 'eval (__argv[1]);' });
    const { err } = await cellc(['build', 'a.sl', '--target', 'es5', '-o', 'a.js'], { cwd });
    expect(err).toContain('a.sl:1:1: error: eval needs the compiler at run time');
  });
});

describe('JavaScript', () => {
  const LIBRARY = `% Doubles each element.
define scale (a) { a[*] = a * qualifier ("by", 2); return a; }
define split (text) { return strup (text), strlen (text), struct { parts = strtok (text) }; }
define apply (f) { return (@f) (20) + 1; }
define refuse () { throw DataError, "no", 7; }
private define hidden () {}
`;
  const USER = `import * as library from './library.mjs';
const numbers = new Float64Array([1, 2]);
const [upper, count, { parts }] = library.split('é b');
const results = [Object.keys(library), library.scale(numbers) === numbers, [...library.scale(numbers, { by: 3 })], upper, count, parts, library.apply((x) => 2 * x)];
try { library.refuse(); } catch ({ message, code, value }) { results.push(message, code, value); }
console.log(JSON.stringify(results));`;

  test('gets a short array in a buffer of its own, which the program still shares', async () => {
    const cwd = folderWith({
      'library.sl': `private variable other = [1.0, 2], kept = [3.0, 4];
        define get () { return kept; }
        define total () { return sum (kept + other); }`,
      'user.mjs': `import { get, total } from './library.mjs';
        const whole = new Float64Array(get().buffer);
        whole[0] = 10;
        console.log(whole.length, total());`,
    });
    await built({ input: join(cwd, 'library.sl'), output: join(cwd, 'library.mjs') });
    expect((await node(['user.mjs'], { cwd })).out).toBe('2 17\n');
  });

  test.for([
    ['compiled ahead of time', '', true],
    ['unbundled', '', false],
    ['with the compiler', 'eval ("1;"); pop;', true],
  ])('calls public functions, %s', async ([, more, bundle]) => {
    const cwd = folderWith({ 'library.sl': LIBRARY + more, 'user.mjs': USER });
    await built({ input: join(cwd, 'library.sl'), output: join(cwd, 'library.mjs'), bundle });
    const { out, err } = await node(['user.mjs'], { cwd, env: { LC_ALL: 'C.UTF-8' } });
    expect(JSON.parse(out || JSON.stringify(err))).toEqual([
      ['apply', 'refuse', 'scale', 'split'],
      true,
      [6, 12],
      'É B',
      3,
      ['é', 'b'],
      41,
      'Data Error: no',
      31,
      7,
    ]);
    expect(readFileSync(join(cwd, 'library.d.mts'), 'utf8')).toMatch(
      /Doubles each element[^]*function scale\(a: unknown/,
    );
  });

  test('is imported and called', async () => {
    const files = {
      'maths.mjs':
        'export const twice = (x) => 2 * x; export function fail() { throw new Error("bad"); }',
      'a.sl': `import ("./maths.mjs"); import ("node:path", "path");
variable e, map = js_new (js_global ("WeakSet"));
vmessage ("%d %s %S %d", twice (21), path->basename ("a/b"), js_global ("Math").max (1, 2.5), map.has (map));
try (e) fail (); catch ApplicationError: message (e.message);`,
    };
    expect(await run(files, ['a.sl'])).toMatchObject({ out: '42 b 2.5 0\nbad\n', err: '' });
  });
});

test('every intrinsic that needs no compiler is in the runtime', () => {
  const { REFLECTION, DEBUGGING } = FAMILIES;
  const names = Object.values(FAMILIES)
    .filter((family) => family !== REFLECTION && family !== DEBUGGING)
    .flatMap(Object.values)
    .flatMap((each) =>
      typeof each === 'string' ? parseSignature(each).runtime : (each.unary?.runtime ?? []),
    );
  expect(names.filter((name) => !(name in runtime))).toEqual([]);
});
