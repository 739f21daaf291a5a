/** What the compiler does differently once a program is large. `bench/scale.mjs` has the times. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SourceMapConsumer } from 'source-map';
import { expect, test } from 'vitest';
import { SHAPES } from '../../bench/shapes.mjs';
import { lines } from '../../bench/shapes/lines.mjs';
import { compile } from '../../dist/index.js';
import { runInProcess } from '../in-process.js';
import { built, cellc, folderWith, node } from '../support.js';

async function printedBy(name, text) {
  const { out, err } = await cellc(['run', name], { cwd: folderWith({ [name]: text }) });
  return out + err;
}

function codeOf(filename, text) {
  const { code, diagnostics } = compile(text, { filename });
  expect(diagnostics).toEqual([]);
  return code;
}

test.for(Object.keys(SHAPES))('%s runs, and its code grows in step with it', async (name) => {
  const [small, large] = [60, 240].map(SHAPES[name]);
  expect(await printedBy(name, large)).toBe('240');
  expect(codeOf(name, large).length / codeOf(name, small).length).toBeLessThan(7);
});

test.for(['locals.scm', 'locals.sl', 'locals.b'])(
  'in %s, the variables that would not fit a frame go in an array',
  async (name) => {
    const text = SHAPES[name](4200);
    expect(codeOf(name, text)).toMatch(/const locals = Array\(\d+\)/);
    expect(await printedBy(name, text)).toBe('4200');
  },
);

test('so do the variables of loops', async () => {
  const loop = (at) =>
    `(set! total (do ((i 0 (+ i 1)) (a total b) (b (+ total 1) a)) ((= i n) (+ a ${at % 2}))))`;
  const text = `(define (main n) (define total 0) ${lines(1400, loop)} total)
    (display (main (string->number "3")))`;
  expect(await printedBy('loops.scm', text)).toBe('2100');
});

test.for([0, undefined])('each continuation keeps its own variables, with fuel %s', (fuel) => {
  const names = lines(80, (at) => `v${at}`);
  const text = `(define early #f) (define late #f) (define turn 0)
    (define (note! at k) (if (= turn 0) (cond ((= at 5) (set! early k)) ((= at 70) (set! late k)))) at)
    (define receivers (vector ${lines(80, (at) => `(lambda (k) (note! ${at} k))`)}))
    (define (main)
      ${lines(80, (at) => `(define v${at} (call/cc (vector-ref receivers ${at})))`)}
      (apply + (list ${names})))
    (display (main)) (newline)
    (set! turn (+ turn 1))
    (case turn ((1) (early 1005)) ((2) (late 10070)))`;
  expect(codeOf('kept.scm', text)).toContain('keep(');
  expect(runInProcess(text, { fuel })).toEqual({ out: '3160\n4160\n13160\n' });
});

test('a variable that is kept in an array can be assigned', () => {
  const text = `(define (deep n) (if (= n 0) 0 (+ 1 (deep (- n 1)))))
    (define (main)
      ${lines(80, (at) => `(define v${at} (deep ${at}))`)}
      ${lines(80, (at) => `(set! v${at} (+ v${at} (deep 2)))`)}
      (apply + (list ${lines(80, (at) => `v${at}`)})))
    (display (main))`;
  expect(codeOf('kept.scm', text)).toContain('keep(');
  expect(runInProcess(text, { fuel: 0 })).toEqual({ out: '3320' });
});

test("a long chain of S-Lang calls is compiled on Node's own stack", () => {
  expect(codeOf('chain.sl', SHAPES['chain.sl'](2000))).toContain('f2000');
});

test('a type reaches the end of a long chain of S-Lang calls', async () => {
  const text = `define f0 () { return 0.5; }
    ${lines(300, (at) => `define f${at + 1} () { return f${at} () + 1; }`)}
    message (string (f300 ()));`;
  expect(await printedBy('chain.sl', text)).toBe('300.5\n');
});

test('a type reaches the end of a long chain of S-Lang loops', async () => {
  const text = `define main (n) { variable v0 = 0.5;
    ${lines(100, (at) => `variable v${at + 1} = 0; loop (n) { loop (n) v${at + 1} += v${at}; }`)}
    return v100; } message (string (main (atoi ("1"))));`;
  expect(await printedBy('loops.sl', text)).toBe('0.5\n');
});

test('hundreds of Boron contexts may have a method of one name', async () => {
  const method = (at) => ['func [n] [add n 1]', 'func [n] [add n 0.5]', 'does [2]'][at % 3];
  const text = `total: 0
    ${lines(300, (at) => `o${at}: context [step: ${method(at)}]`)}
    ${lines(300, (at) => `total: add total o${at}/step ${at % 3 === 2 ? '' : 1}`)}
    prin total`;
  expect(await printedBy('methods.b', text)).toBe('550.0');
});

test('a long chain of ?: is not nesting', async () => {
  const text = `define name (x) { return 1 + (${lines(3000, (at) => `x == ${at} ? ${at}.5 :`)} 7); }
    vmessage ("%S %S %S", name (0), name (2999), name (-1));`;
  expect(codeOf('choice.sl', text)).toContain('2999.5');
  expect(await printedBy('choice.sl', text)).toBe('1.5 3000.5 8\n');
});

test('nor is a long any or all', async () => {
  const text = `first-of: func [x] [any [${lines(1500, (at) => `if eq? x ${at} ["${at}"]`)}]]
    none-of: func [x] [all [${lines(1500, (at) => `ne? x ${at}`)}]]
    probe reduce [first-of 1499 first-of -1 none-of 1499 none-of -1]`;
  expect(codeOf('choice.b', text)).toContain('1499');
  expect(await printedBy('choice.b', text)).toBe('["1499" false false true]\n');
});

test('an S-Lang call may have more arguments than a JavaScript call can', async () => {
  const text = `define count () { return length (__pop_list (_NARGS)); }
    message (string (count (${'1,'.repeat(69_999)}1)));`;
  expect(await printedBy('count.sl', text)).toBe('70000\n');
});

const FAILING = {
  'deep.scm': [
    `(define (down n)\n  (if (= n 0) (car n) (+ 1 (down (- n 1)))))\n(down 100000)`,
    'esm',
  ],
  'fail.sl': [`define down (n) {\n  return 1 / n; }\n() = down (atoi ("0"));`, 'cjs'],
  'fail.b': [`down: func [n] [\n  div 1 n]\nprint down to-int "0"`, 'iife'],
};

test.for(Object.keys(FAILING))(
  'code that bypasses the linker keeps its positions: %s',
  async (name) => {
    const [text, format] = FAILING[name];
    const cwd = folderWith({ [name]: text });
    const runs = [];
    for (const largestLinked of [Infinity, 0]) {
      const output = join(cwd, format === 'esm' ? 'out.mjs' : 'out.cjs');
      const code = await built({ input: join(cwd, name), output, format, largestLinked });
      const map = JSON.parse(readFileSync(`${output}.map`, 'utf8'));
      const mapped = await SourceMapConsumer.with(map, null, (consumer) => {
        const { line, column } = consumer.generatedPositionFor({
          source: name,
          line: 2,
          column: 0,
          bias: SourceMapConsumer.LEAST_UPPER_BOUND,
        });
        return code.split('\n')[line - 1].slice(column, column + 4);
      });
      expect(/\(function \(.*\brun[A-Z]/.test(code)).toBe(largestLinked === 0);
      runs.push({ mapped, ...(await node([output], { cwd })) });
    }
    expect(runs[0].err).toContain(`at down (${name}:2:`);
    expect(runs[1]).toEqual(runs[0]);
  },
);

test('code that bypasses the linker keeps its exports', async () => {
  const cwd = folderWith({
    'twice.sl': 'define twice (x) { return 2 * x; } define half (x) { return x / 2.0; }',
    'use.mjs': `import { twice, half } from './twice.mjs'; console.log(twice(4), half(3));`,
  });
  const [input, output] = ['twice.sl', 'twice.mjs'].map((name) => join(cwd, name));
  expect(await built({ input, output, largestLinked: 0 })).toContain('cellcExport1');
  expect(await node(['use.mjs'], { cwd })).toEqual({ status: 0, out: '8 1.5\n', err: '' });
});
