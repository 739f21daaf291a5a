/** Each limit, at its default: a refusal that names it, in little memory; and the option that raises it. */
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { built, cli, folderWith, node } from '../support.js';

/** A process that goes past either cap is killed, and so has no status. */
const capped = (args, cwd, megabytes = 256) =>
  node([`--max-old-space-size=${megabytes}`, ...args], { cwd, timeout: 100_000 });

const run = (cwd, name, limits = [], megabytes = undefined) =>
  capped([cli, 'run', ...limits.flatMap((limit) => ['--limit', limit]), name], cwd, megabytes);

const PRINTED = { status: 0, out: '1\n', err: '' };
const refusal = (limit) => ({
  status: 1,
  out: '',
  err: expect.stringContaining(`--limit ${limit}=N raises this limit`),
});

describe.each([
  ['a.scm', '(display 1) (newline) ;', 'b.scm', '(include "a.scm")'],
  ['a.sl', 'message ("1"); %', 'b.sl', '() = evalfile ("./a.sl");'],
  ['a.b', 'print 1 ;', 'b.b', 'do %a.b'],
])('source-size, for %s', (name, text, loaderName, loader) => {
  const LIMIT = 64 * 2 ** 20;

  test('refuses one byte more, unless it is raised', async () => {
    const cwd = folderWith({ [name]: text.padEnd(LIMIT + 1), [loaderName]: loader });
    expect(await run(cwd, name)).toEqual(refusal('source-size'));
    expect((await run(cwd, loaderName)).err).toContain('larger than the limit of 67108864 bytes');
    expect(await run(cwd, name, [`source-size=${LIMIT + 1}`], 1024)).toEqual(PRINTED);
  });

  test('refuses a file that memory could not hold', async () => {
    const cwd = folderWith({ [name]: text, [loaderName]: loader });
    // It is sparse, and takes no room.
    truncateSync(join(cwd, name), 2 ** 36);
    expect(await run(cwd, name)).toEqual(refusal('source-size'));
    expect(await capped([cli, 'check', name], cwd)).toEqual(refusal('source-size'));
    expect(await capped([cli, 'build', name, '-o', 'a.mjs'], cwd)).toEqual(refusal('source-size'));
    expect((await run(cwd, loaderName)).err).toContain('larger than the limit of 67108864 bytes');
  });
});

/** In each, what is in ‹these› is repeated. */
const repeated = (text, count) => text.replace(/‹(.*?)›/g, (_, part) => part.repeat(count));

describe('nesting', () => {
  test.for([
    ['a.scm', '(display ‹(* 1 ›1‹)›) (newline)'],
    ['a.scm', "(display (length '‹(›1‹)›)) (newline)"],
    ['a.scm', "(display (vector-length '‹#(›1‹)›)) (newline)"],
    ['a.scm', "(display (- (length ‹'›x) 1)) (newline)"],
    ['a.sl', 'message (string (‹(›1‹)›));'],
    ['a.sl', 'message (string (length (‹{›1‹}›)));'],
    ['a.sl', 'message (string (‹abs (›1‹)›));'],
    ['a.sl', '‹if (1) {›message ("1");‹}›'],
    ['a.b', 'print ‹(›1‹)›'],
    ['a.b', 'print size? ‹[›1‹]›'],
    ['a.b', '‹if true [›print 1‹]›'],
  ])('is refused in %s: %s, unless it is raised', async ([name, text]) => {
    const deep = folderWith({ [name]: repeated(text, 1100) });
    expect(await run(deep, name)).toEqual(refusal('nesting'));
    expect(await run(deep, name, ['nesting=5000'])).toEqual(PRINTED);
    const endless = folderWith({ [name]: repeated(text, 200_000) });
    expect(await run(endless, name)).toEqual(refusal('nesting'));
  });

  test.for([
    ['a.scm', '(define x (read)) (display (cond ‹((eqv? x 0) 0) ›(else 1))) (newline)'],
    ['a.sl', 'variable x = __argc; ‹if (x == 0) x++; else ›message ("1");'],
    ['a.b', 'x: size? to-string now case [‹zero? x [x: 2] ›true [print 1]]'],
  ])('is not what a long chain is, in %s', async ([name, text]) => {
    expect(await run(folderWith({ [name]: repeated(text, 3000) }), name)).toEqual(PRINTED);
  });
});

describe("the budget of Scheme's macros", () => {
  const runText = (text, ...rest) => run(folderWith({ 'a.scm': text }), 'a.scm', ...rest);

  test.for([
    ['macro-steps', '(define-syntax m (syntax-rules () ((_) (m)))) (m)'],
    ['macro-steps', '(define-macro (m) (let loop () (loop))) (m)'],
    ['macro-size', '(define-syntax m (syntax-rules () ((_ x ...) (m x ... x ...)))) (m 1)'],
    ['macro-size', '(define-macro (m . all) `(m ,@all ,@all)) (m 1)'],
    ['nesting', '(define-syntax m (syntax-rules () ((_) (list (m))))) (m)'],
  ])('stops at %s: %s', async ([limit, text]) => {
    expect(await runText(text, [], 1024)).toEqual(refusal(limit));
  });

  const COUNTDOWN = `(define-macro (m n) (if (= n 0) 1 \`(m ,(- n 1)))) (display (m 510000)) (newline)`;
  const COPYING = `(define-syntax m (syntax-rules () ((_) 1) ((_ x y ...) (m y ...))))
    (display (m ${'0 '.repeat(7000)})) (newline)`;

  test.for([
    ['macro-steps', 600_000, COUNTDOWN],
    ['macro-size', 100_000_000, COPYING],
  ])('has %s, which can be raised', async ([limit, raised, text]) => {
    expect(await runText(text)).toEqual(refusal(limit));
    expect(await runText(text, [`${limit}=${raised}`])).toEqual(PRINTED);
  });
});

test.for([
  '(iota (expt 10 30))',
  '(list-tabulate (expt 10 9) values)',
  '(define-macro (m) (iota (expt 10 9))) (m)',
])('a list that no heap could hold is refused: %s', async (text) => {
  const cwd = folderWith({ 'a.scm': `(import (scheme base) (srfi 1)) ${text}` });
  const { err } = await run(cwd, 'a.scm', [], 1024);
  expect(err).toContain('the length is over the limit of 100000000');
});

describe('frames', () => {
  test.for([
    ['(define (f n) (if (= n 0) 1 (* 1 (f (- n 1))))) (display (f 10100000)) (newline)'],
    [
      "(define (f n) (if (= n 0) '() (cons n (f (- n 1))))) (display (list-ref (f 10100000) 10099999)) (newline)",
    ],
  ])('stop %s, unless they are raised', async ([text]) => {
    const cwd = folderWith({ 'a.scm': text });
    expect(await run(cwd, 'a.scm', [], 1024)).toEqual({
      status: 70,
      out: '',
      err: expect.stringContaining('over the limit of 10000000 pending calls'),
    });
    expect(await run(cwd, 'a.scm', ['frames=11000000'], 1024)).toEqual(PRINTED);
  });

  test.for([
    ['a.sl', 'define f (); define f (n) { return 1 + f (n); } f (0);', /Stack Overflow/],
    ['a.b', 'f: func [n] [add 1 f n] f 0', /stack overflow/i],
  ])("are bounded in %s by the engine's stack", async ([name, text, message]) => {
    const { status, err } = await run(folderWith({ [name]: text }), name);
    expect([status > 0, err]).toEqual([true, expect.stringMatching(message)]);
  });
});

const WITHOUT_BIGINT = ['BigInt', 'BigInt64Array', 'BigUint64Array']
  .map((name) => `delete globalThis.${name};`)
  .join('');

test.for([
  ['a.scm', '(let loop ((n 1)) (display n) (newline) (loop (* n 9999)))'],
  ['a.sl', 'variable n = 1L; loop (9) { message (string (n)); n *= 9999; }'],
  ['a.b', 'n: 1 loop 9 [print n n: mul n 9999]'],
])('without BigInt, an integer past 2^53 is an error in %s', async ([name, text]) => {
  const cwd = folderWith({ [name]: text, 'bare.cjs': WITHOUT_BIGINT });
  await built({ input: join(cwd, name), output: join(cwd, 'a.cjs'), target: 'es5', minify: true });
  const { status, out, err } = await capped(['--require', './bare.cjs', 'a.cjs'], cwd);
  expect([status, out]).toEqual([1, '1\n9999\n99980001\n999700029999\n']);
  expect(err).toMatch(/Error: .*2\^53/);
});
