/** What the compiler does differently once a program is large. `bench/scale.mjs` has the times. */
import { expect, test } from 'vitest';
import { SHAPES } from '../bench/shapes.mjs';
import { lines } from '../bench/shapes/lines.mjs';
import { compile } from '../dist/index.js';
import { runInProcess } from './in-process.js';
import { cellc, folderWith } from './support.js';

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
