/** Boron at the command line, in bundles, and beside JavaScript. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { compile } from '../../dist/index.js';
import * as runtime from '../../dist/runtime/boron-node.js';
import { DECLARATIONS } from '../../runtime/boron/declarations.ts';
import { built, cellc, folderWith, node, root } from '../support.js';

const run = (files, args) => cellc(['run', ...args], { cwd: folderWith(files) });

test('every declared function is in the runtime', () => {
  expect(DECLARATIONS.filter(([, name]) => typeof runtime[name] !== 'function')).toEqual([]);
});

describe('the command', () => {
  test('gives the arguments and takes the status', async () => {
    const files = { 'a.b': '#!/usr/bin/boron -s\nprobe args quit/return 3' };
    expect(await run(files, ['a.b', '-x', 'y'])).toMatchObject({ status: 3, out: '["-x" "y"]\n' });
    expect((await run(files, ['a.b'])).out).toBe('none\n');
    expect((await run({}, ['--lang', 'boron', '-e', 'print add 1 2'])).out).toBe('3\n');
  });

  test('reads CRLF as LF, in strings too', async () => {
    const { out, err } = await run({ 'a.b': '\ufeffprobe {a\r\nb}\r\ndiv 1 0' }, ['a.b']);
    expect(out).toBe('"a^/b"\n');
    expect(err).toContain('a.b:3:1');
  });

  test('check finds a word that nothing sets', async () => {
    const cwd = folderWith({ 'a.b': 'total: 1\nprint totl' });
    const { status, err } = await cellc(['check', 'a.b'], { cwd });
    expect(status).toBe(1);
    expect(err).toMatch(/a\.b:2:7.*Unset word 'totl[^]*did you mean total/);
    expect((await cellc(['check', '--syntax', 'a.b'], { cwd })).status).toBe(0);
  });

  test('refuses blocks that are nested past the limit', async () => {
    const { err } = await run({ 'a.b': '['.repeat(2000) }, ['a.b']);
    expect(err).toMatch(/a\.b:1:1001[^]*--limit nesting/);
  });

  test('a file that is loaded at run time has places in a traceback', async () => {
    const files = {
      'a.b': 'do to-file lowercase "LIB.b" half 1',
      'lib.b': 'half: func [n] [\n  div n 0\n]',
    };
    expect((await run(files, ['a.b'])).err).toContain('at an evaluated block (lib.b:2:3)');
  });

  test('refuses to change a function that was compiled in', async () => {
    const source = 'f: does [1] code: append [foreach] [f [2] []] do code';
    expect((await run({ 'a.b': source }, ['a.b'])).err).toContain(
      "word 'f is compiled as a function",
    );
  });
});

describe('bundles', () => {
  test('a file after do is compiled in', async () => {
    const cwd = folderWith({
      'a.b': 'do %lib.b print twice 4',
      'lib.b': 'twice: func [n] [mul n 2]',
    });
    const code = await built({ input: join(cwd, 'a.b'), output: join(cwd, 'a.mjs') });
    expect(code).toContain('const twice = function');
    expect((await node([join(cwd, 'a.mjs')], { cwd: folderWith() })).out).toBe('8\n');
  });

  test('a program whose words all resolve has no evaluator and none of its source', () => {
    const source = readFileSync(join(root, 'bench/boron/calls.b'), 'utf8');
    const { code } = compile(source, { filename: 'calls.b' });
    expect(code).toMatch(/const paths = function \(right, down\) \{[^}]*paths1\(/);
    expect(code).not.toMatch(/Cursor|readItems|either/);
  });

  test.for([
    ['hello-boron.b', 6],
    ['schedule.b', 16],
  ])('%s is at most %i KB', async ([name, budget]) => {
    const output = join(folderWith(), 'small.mjs');
    const code = await built({
      input: join(root, 'fixtures/small', name),
      output,
      target: 'browser',
      minify: true,
    });
    expect(gzipSync(code, { level: 9 }).length / 1024).toBeLessThanOrEqual(budget);
  });

  test("a page's checksums and compression agree with Node's", async () => {
    const cwd = folderWith({
      'a.b': `probe checksum "abc" probe decompress compress "text" probe decompress #{789C4B040000620062}
print error? try [decompress #{789C4B040000620063}] print error? try [decompress #{789C4B04}]`,
    });
    await built({ input: join(cwd, 'a.b'), output: join(cwd, 'a.mjs'), target: 'browser' });
    const out = '#{A9993E364706816ABA3E25717850C26C9CD0D89D}\n"text"\n#{61}\ntrue\ntrue\n';
    expect((await node(['a.mjs'], { cwd })).out).toBe(out);
    expect((await cellc(['a.b'], { cwd })).out).toBe(out);
  });
});

test('any damage to serialized data gives a block or an error', async () => {
  const source = `good: serialize reduce [1 'a "s" #[1.0] 1,2 int!/word! context [a: [b]] make hash-map! [k 1]]
loop [position 1 200] [
  foreach byte [0 1 0x17 0x3F 0x80 0xC0 0xFF] [
    result: try [mold unserialize poke copy good position byte]
    ifn any [string? result error? result] [print position]
  ]
]
print "done"`;
  expect(await run({ 'a.b': source }, ['a.b'])).toMatchObject({ out: 'done\n', err: '' });
});

describe('JavaScript', () => {
  const LIBRARY = `; The area of a square.
square-area: func [side int!/double! /scale-by factor] [mul side mul side any [factor 1]]
blank?: func [text string!] [empty? trim text]
apply: func [f x] [f x]
adder: func [n] [func [m] [add m 1]]
describe: func [person] [context [greeting: join "Hi " person/name tags: reduce ['a 1,2]]]
zero-first: func [numbers vector!] [poke numbers 1 0]
refuse: does [error "no"]
`;
  const USER = `import * as library from './library.mjs';
const numbers = new Float64Array([1, 2]);
library.zeroFirst(numbers);
const results = [
  library.squareArea(1.5), library.squareArea(2, { scaleBy: 3 }), String(library.squareArea(3037000499)),
  library.isBlank(' '), library.apply((x) => 2 * x, 21), library.adder(0)(1), library.describe({ name: 'Юля' }), [...numbers],
];
for (const call of [library.refuse, () => library.squareArea('x')]) {
  try { call(); } catch ({ message }) { results.push(message); }
}
console.log(JSON.stringify(results));`;

  test.for([true, false])('calls top-level functions, bundled: %s', async (bundle) => {
    const cwd = folderWith({ 'library.b': LIBRARY, 'user.mjs': USER });
    await built({ input: join(cwd, 'library.b'), output: join(cwd, 'library.mjs'), bundle });
    const { out, err } = await node(['user.mjs'], { cwd });
    expect(JSON.parse(out || JSON.stringify(err))).toEqual([
      2.25,
      12,
      '9223372030926249001',
      true,
      42,
      2,
      { greeting: 'Hi Юля', tags: ['a', [1, 2]] },
      [0, 2],
      'Script Error: no',
      'Datatype Error: Unexpected string! for argument 2',
    ]);
    const declarations = readFileSync(join(cwd, 'library.d.mts'), 'utf8');
    expect(declarations).toMatch(/The area of a square[^]*options: \{ scaleBy\?: unknown \}/);
    expect(declarations).toContain('function isBlank(text: string): boolean');
  });

  test('calls a function that the program copies, and gets none and logic without their marks', async () => {
    const cwd = folderWith({
      'library.b': `gather: func [x] [append [] x]
other: copy :gather
gather 1
other 2
marked: does [reduce [mark-sol none mark-sol true mark-sol false]]`,
      'user.mjs': `import { gather, marked } from './library.mjs';
console.log(JSON.stringify([gather(3), marked()]));`,
    });
    await built({ input: join(cwd, 'library.b'), output: join(cwd, 'library.mjs') });
    expect((await node(['user.mjs'], { cwd })).out).toBe('[[1,3],[null,true,false]]\n');
  });

  test('two functions cannot have one name there', () => {
    const { diagnostics } = compile('a-b: does [1] aB: does [2]', { filename: 'a.b' });
    expect(diagnostics).toMatchObject([{ code: 'bad-export', column: 15 }]);
  });

  test('is imported and called', async () => {
    const files = {
      'maths.mjs':
        'export const twice = (x) => 2 * x; export function fail() { throw new Error("bad"); }',
      'a.b': `maths: js-import "./maths.mjs"
date: js-new js-global "Date" [0]
math: js-global "Math"
print [js-call maths "twice" [21]  js-call maths/twice none [1.5]  js-call date "getUTCFullYear" []  to-int math/pi]
probe js-call [1 2] "map" [func [n] [mul n n]]
print try [js-call maths "fail" []]`,
    };
    const { out, err } = await run(files, ['a.b']);
    expect(out, err).toMatch(/^42 3 1970 3\n\[1 4\]\nScript Error: JavaScript threw: bad\n/);
  });
});
