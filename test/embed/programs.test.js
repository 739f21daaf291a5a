/** Whole programs in the REPL's engine, as the playground runs them, and the files of a page. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import * as embed from '../../dist/embed/browser/index.js';
import { Repl } from '../../dist/embed/browser/repl.js';
import { root } from '../support.js';
import { thrownBy } from './support.js';

function replOf(language, options = {}) {
  const printed = { out: '', err: '' };
  const environment = embed.createEnvironment(embed[language], {
    stdout: (text) => (printed.out += text),
    stderr: (text) => (printed.err += text),
    access: ({ kind }) => (kind === 'read' || kind === 'write' ? 'allow' : 'deny'),
    ...options,
  });
  onTestFinished(() => environment.dispose());
  return Object.assign(new Repl(environment), { printed });
}

test('an S-Lang program has its slsh_main and then its exit hooks called, even after an error', () => {
  const repl = replOf('slang');
  const program = `define bye () { message ("bye"); }
atexit (&bye); "left on the stack";
define slsh_main () { message ("main"); throw DataError; }`;
  expect(thrownBy(() => repl.runProgram('a.sl', program)).position).toMatchObject({
    file: 'a.sl',
    line: 3,
  });
  expect(repl.evaluate('bye; _stkdepth;')).toEqual(['0']);
  expect(repl.printed.out).toBe('main\nbye\nbye\n');
});

test.for([
  ['scheme', '(define ring (list 1)) (set-cdr! ring ring) ring', '(cadr ring)', '1'],
  ['boron', 'ring: [1] append/block ring ring', 'first second ring', '== 1'],
])("a %s program's definitions stay", ([language, program, line, result]) => {
  const repl = replOf(language);
  repl.runProgram('a', program);
  expect(repl.evaluate(line)).toEqual([result]);
});

test('the incubator does in an environment what it does as a program', async () => {
  const read = (name) => readFileSync(join(root, 'examples/incubator', name), 'utf8');
  const repl = replOf('scheme', { files: { 'controller.scm': read('controller.scm') } });
  await expect(repl.runController('main.scm', read('simulation.scm'))).rejects.toMatchObject({
    exitStatus: 0,
  });
  expect(repl.printed.out).toBe(read('simulation.out'));
});

test('a control loop takes new definitions between cycles, logs a traceback, and ends safely', async () => {
  const cycles = [];
  const repl = replOf('scheme', { nextCycle: (run) => cycles.push(run) });
  const stopping = new AbortController();
  const ended = repl.runController(
    'a.scm',
    `(define loop-deadline-ms #f)
(register-safe-state! (lambda () (display "safe")))
(define (loop) (car (millis)))`,
    stopping.signal,
  );
  cycles.shift()();
  expect(repl.printed.err).toMatch(/^error in loop: car: .*\n {2}at loop \(a\.scm:3:16\)\n$/);
  repl.evaluate('(define (loop) (display "new ") #f)');
  cycles.shift()();
  cycles.shift()();
  stopping.abort();
  await ended;
  repl.environment.dispose();
  cycles.shift()();
  expect([repl.printed.out, cycles]).toEqual(['new new safe', []]);
});

test.for([
  ['cannot be read', '(define', 'bad-syntax'],
  ['fails as it starts', '(car 1)', undefined],
])('a controller that %s is refused with its position', async ([, text, code]) => {
  const error = await replOf('scheme')
    .runController('a.scm', text)
    .catch((thrown) => thrown);
  expect([error.position.file, error.diagnostic?.code]).toEqual(['a.scm', code]);
});

test('in memory, ./a is a', () => {
  const files = { 'a.txt': 'one\n', './b.txt': 'two\n' };
  const repl = replOf('slang', { files });
  repl.runProgram(
    'a.sl',
    `variable out = fopen ("./c.txt", "w");
() = fputslines ([fgetslines (fopen ("././a.txt", "r")), fgetslines (fopen ("./b.txt", "r"))], out);
() = remove ("./a.txt");`,
  );
  expect(Object.keys(files)).toEqual(['./b.txt', 'c.txt']);
  expect(new TextDecoder().decode(files['c.txt'])).toBe('one\ntwo\n');
});

test('a file in memory grows without being copied each time, and what the host has seen stays', () => {
  const files = {};
  const seen = [];
  const repl = replOf('slang', { files });
  repl.environment.define('look', () => void seen.push(files.log));
  repl.runProgram(
    'a.sl',
    `variable out = fopen ("log", "w");
loop (1000) { () = fputs ("ab", out); () = fflush (out); look (); }
() = fseek (out, 0, SEEK_SET); () = fputs ("X", out); () = fclose (out);`,
  );
  const textOf = (bytes) => new TextDecoder().decode(bytes);
  expect(new Set(seen.map(({ buffer }) => buffer)).size).toBeLessThan(12);
  expect(seen.map(textOf)).toEqual(seen.map((_, at) => 'ab'.repeat(at + 1)));
  expect(textOf(files.log)).toBe(`Xb${'ab'.repeat(999)}`);
});
