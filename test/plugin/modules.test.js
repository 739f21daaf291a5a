import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { beforeAll, describe, expect, test } from 'vitest';
import { build, compile } from '../../dist/index.js';
import { built, copyOf, folderWith, node, root } from '../support.js';

const require = createRequire(import.meta.url);
const read = (...parts) => readFileSync(join(...parts), 'utf8');

describe.each([
  ['optimised', {}],
  ['-O0', { optimize: false }],
  ['minified', { minify: true }],
  ['for ES5', { target: 'es5' }],
])('a library, %s', (_, options) => {
  let shape;
  beforeAll(async () => {
    const { folder, remove } = copyOf('modules');
    await built({
      input: join(folder, 'shape.sld'),
      output: join(folder, 'shape.cjs'),
      ...options,
    });
    shape = require(join(folder, 'shape.cjs'));
    return remove;
  }, 60_000);

  test('exports its variables in camel case, and not its macros', () => {
    expect(Object.keys(shape).sort().join(' ')).toBe(
      'aToB adder bounds checksum circleArea colourCode countDown delete failWith greet initial ' +
        'isEmpty makePoint move originName pointX same scaleAll secondItem squareArea tally total',
    );
    expect(shape.originName).toBe('origin');
  });

  test('converts numbers', () => {
    expect([shape.squareArea(3), shape.squareArea(0.5), shape.circleArea(10)]).toEqual([
      9, 0.25, 314,
    ]);
    expect(shape.squareArea(2 ** 40)).toBe(2n ** 80n);
    expect(shape.squareArea(3n)).toBe(9);
  });

  test('converts an argument to the type that the procedure uses', () => {
    expect(shape.colourCode('green')).toBe(2);
    expect(shape.secondItem(['a', 'b'])).toBe('b');
    expect(shape.secondItem(new Float64Array([1, 2.5]))).toBe(2.5);
    expect(shape.initial('😀')).toBe(0x1f600);
    expect(shape.scaleAll(2, [1, 2.5])).toEqual([2, 5]);
    expect(shape.checksum(new Uint8Array([5, 0]))).toBe(7);
    expect([shape.isEmpty([]), shape.isEmpty([0])]).toEqual([true, false]);
  });

  test('gives back what it was given', () => {
    for (const value of [
      { a: 1 },
      () => 1,
      new Error('x'),
      new Uint8Array(1),
      'a😀',
      -0,
      NaN,
      undefined,
      true,
    ]) {
      expect(shape.same(value)).toBe(value);
    }
    const cyclic = [1, [2, []]];
    cyclic.push(cyclic);
    expect(shape.same(cyclic)).toEqual(cyclic);
  });

  test('shows a record as an object that follows it', () => {
    const point = shape.makePoint(1, 2);
    expect(shape.move(point, 4)).toBeUndefined();
    expect(point).toEqual({ x: 5, yOffset: 2 });
    expect(shape.same(point)).toBe(point);
    expect(shape.aToB([1, 2])).toEqual({ car: [2], cdr: 1 });
  });

  test('takes optional and rest arguments, and ignores extra ones', () => {
    expect([shape.greet('Ada'), shape.greet('Ada', 'Hi')]).toEqual(['Hello, Ada', 'Hi, Ada']);
    expect([shape.total(), shape.total(1, 2, 3)]).toEqual([0, 6]);
    expect([1, 2].map(shape.squareArea)).toEqual([1, 4]);
    expect([1, 2].map(shape.adder(10))).toEqual([11, 12]);
    expect(shape.bounds(2, 1)).toEqual([1, 2]);
  });

  test('recurses beyond the JavaScript stack', () => {
    expect(shape.countDown(300_000)).toBe(300_000);
  });

  test('names the function and the parameter of a wrong argument', () => {
    expect(() => shape.squareArea('2')).toThrow(
      new TypeError('squareArea: side must be a number, not a string'),
    );
    expect(() => shape.squareArea()).toThrow(
      new TypeError('squareArea: the argument side is missing'),
    );
    expect(() => shape.scaleAll(2, 3)).toThrow(
      new TypeError('scaleAll: numbers must be an array, not a number'),
    );
    expect(() => shape.move({ x: 1 }, 1)).toThrow(/move: point must be a record/);
  });

  test('throws its errors, and works afterwards', () => {
    expect(() => shape.failWith('no good:')).toThrow('no good: 1 "two"');
    expect(() => shape.failWith([1, 2])).toThrow(expect.objectContaining({ value: [1, 2] }));
    expect(shape.squareArea(2)).toBe(4);
  });
});

test('declarations have names, comments and types', async () => {
  const { folder } = copyOf('modules', { untilTestEnds: true });
  await built({ input: join(folder, 'shape.sld'), output: join(folder, 'shape.mjs') });
  await expect(read(folder, 'shape.d.mts')).toMatchFileSnapshot('../snapshots/shape.d.mts.txt');
  writeFileSync(
    join(folder, 'user.mts'),
    `import { squareArea, greet, delete as rest } from './shape.mjs';
     export const results: [number, string, unknown] = [squareArea(2), greet('a', 'b'), rest([1])];
     // @ts-expect-error a side is a number
     squareArea('2');`,
  );
  const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--lib', 'es2022'];
  expect(
    await node([require.resolve('typescript/bin/tsc'), ...flags, 'user.mts'], { cwd: folder }),
  ).toMatchObject({ status: 0, out: '' });
});

test('two exports with one JavaScript name are an error', () => {
  const source =
    '(define-library (a)\n (export push push!) (import (scheme base)) (begin (define push 1) (define push! 2)))';
  expect(compile(source).diagnostics).toMatchObject([{ code: 'bad-export', line: 2, column: 15 }]);
});

const USE_BOTH = 'squareArea(2); squareArea(3); console.log(reading());';

test.for(['esm', 'cjs'])(
  'unbundled %s modules share one runtime, and one instance of each library',
  async (format) => {
    const { folder } = copyOf('modules', { untilTestEnds: true });
    const input = ['shape.sld', 'meter.sld'].map((name) => join(folder, name));
    await built({ input, output: join(folder, 'out'), bundle: false, format });
    const extension = format === 'esm' ? 'mjs' : 'cjs';
    const modules = readdirSync(join(folder, 'out'), { recursive: true }).filter((name) =>
      name.endsWith(extension),
    );
    expect(modules.sort()).toEqual(
      ['cellc-runtime', 'geometry/counter', 'meter', 'shape'].map((name) => `${name}.${extension}`),
    );
    const script = `import { squareArea } from './out/shape.${extension}'; import { reading } from './out/meter.${extension}'; ${USE_BOTH}`;
    expect(await node(['--input-type=module', '-e', script], { cwd: folder })).toMatchObject({
      out: '2\n',
    });
  },
);

test('an unbundled program has a traceback through its libraries', async () => {
  const { folder } = copyOf('modules', { untilTestEnds: true });
  writeFileSync(
    join(folder, 'main.scm'),
    '(import (scheme base) (shape))\n(twice (square-area 1))\n(fail-with "stop")\n1',
  );
  await built({
    input: join(folder, 'main.scm'),
    output: join(folder, 'out/app.mjs'),
    bundle: false,
  });
  const { err } = await node(['out/app.mjs'], { cwd: folder });
  expect(err).toMatch(
    /^error: stop 1 "two"\n {2}at fail-with \(shape.sld:\d+:11\)\n {2}at <top level> \(main.scm:3:1\)\n$/,
  );
});

test('several files go into one bundle, or into one each', async () => {
  const { folder } = copyOf('modules', { untilTestEnds: true });
  const input = ['shape.sld', 'meter.sld'].map((name) => join(folder, name));
  await built({ input, output: join(folder, 'both.mjs') });
  const script = `import { squareArea, reading } from './both.mjs'; ${USE_BOTH}`;
  expect(await node(['--input-type=module', '-e', script], { cwd: folder })).toMatchObject({
    out: '2\n',
  });
  await built({ input, output: join(folder, 'each') });
  expect(
    existsSync(join(folder, 'each/meter.mjs')) && existsSync(join(folder, 'each/shape.d.mts')),
  ).toBe(true);
});

test.for(['browser', 'es5'])('an iife for the %s target defines one global', async (target) => {
  const { folder } = copyOf('modules', { untilTestEnds: true });
  await built({
    input: join(folder, 'shape.sld'),
    output: join(folder, 'out.js'),
    format: 'iife',
    target,
  });
  const globals = {};
  runInNewContext(read(folder, 'out.js'), globals);
  expect(Object.keys(globals)).toEqual(['shape']);
  expect(globals.shape.squareArea(4)).toBe(16);
});

test('the same input gives the same bytes in any folder, with no absolute path', async () => {
  const [first, second] = await Promise.all(
    ['here', 'some where/élse'].map(async (name) => {
      const folder = join(folderWith(), name);
      cpSync(join(root, 'fixtures/modules'), folder, { recursive: true });
      const { outputs } = await build({
        input: join(folder, 'shape.sld'),
        output: join(folder, 'out/shape.mjs'),
      });
      const texts = outputs.map((path) => read(path));
      for (const text of texts) {
        expect(text.includes('cellc-test-') || text.includes(root)).toBe(false);
      }
      return texts;
    }),
  );
  expect(first).toHaveLength(3);
  expect(first).toEqual(second);
});
