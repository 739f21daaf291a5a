/** What a program has printed survives a signal and a full heap, under `cellc run` and in a bundle. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { built, cli, folderWith, node } from '../support.js';

/** So few lines are written as they come, and so many are buffered. */
const [FEW, MANY] = [3, 20_000];

const LANGUAGES = {
  scm: {
    print: (count) =>
      `(do ((i 0 (+ i 1))) ((= i ${count})) (display i) (display "é") (newline)) (display "end")`,
    spin: '(define cell (vector 0)) (let spin () (vector-set! cell 0 (current-jiffy)) (spin))',
    fill: '(let fill ((all (list))) (if (eq? all 0) (display all) (fill (cons (make-vector 99) all))))',
  },
  sl: {
    print: (count) =>
      `variable i; _for i (0, ${count - 1}, 1) vmessage ("%dé", i); () = printf ("end");`,
    spin: 'forever {}',
    fill: 'variable kept = {}; forever list_append (kept, String_Type[99]);',
  },
  b: {
    print: (count) => `loop [i 0 ${count - 1}] [prin i print "é"] prin "end"`,
    spin: 'forever []',
    fill: 'kept: [] forever [append/block kept append/repeat copy [] 1 99]',
  },
};

const printed = (count) => `${Array.from({ length: count }, (_, at) => `${at}é\n`).join('')}end`;

async function start(extension, text, way, target) {
  const folder = folderWith({ [`a.${extension}`]: text });
  const [input, output, log] = [`a.${extension}`, 'a.mjs', 'log'].map((name) => join(folder, name));
  if (way === 'bundle') await built({ input, output });
  const stdout = target === 'file' ? openSync(log, 'w') : 'pipe';
  const args = ['--max-old-space-size=96', ...(way === 'bundle' ? [output] : [cli, 'run', input])];
  const child = spawn(process.execPath, args, { cwd: folder, stdio: ['ignore', stdout, 'ignore'] });
  onTestFinished(() => child.kill('SIGKILL'));
  if (target === 'file') closeSync(stdout);
  const pieces = [];
  child.stdout?.on('data', (piece) => pieces.push(piece));
  const read = () => String(target === 'file' ? readFileSync(log) : Buffer.concat(pieces));
  return { child, read, ended: once(child, 'close') };
}

describe.each(Object.keys(LANGUAGES))('a .%s program', (extension) => {
  const { print, spin, fill } = LANGUAGES[extension];

  test.each([
    ['SIGINT', FEW, 'run', 'file'],
    ['SIGTERM', MANY, 'run', 'pipe'],
    ['SIGINT', MANY, 'bundle', 'file'],
  ])('ends in a loop on %s, with its %i lines out (%s, %s)', async (signal, count, way, target) => {
    const { child, read, ended } = await start(extension, `${print(count)} ${spin}`, way, target);
    await vi.waitUntil(() => read().endsWith('end'), { timeout: 60_000 });
    child.kill(signal);
    expect(await ended).toEqual([null, signal]);
    expect(read()).toBe(printed(count));
  });

  test('keeps what it printed when it fills the heap', async () => {
    const { read, ended } = await start(extension, `${print(FEW)} ${fill}`, 'bundle', 'pipe');
    expect(await ended).not.toEqual([0, null]);
    expect(read()).toBe(printed(FEW));
  });
});

test('output stays whole and in order while the thread and the program both write', async () => {
  const text = `variable i, j; _for i (0, 59, 1) {
    _for j (0, 999, 1) vmessage ("%dé", 1000 * i + j);
    if (i mod 2) sleep (0.001 * (i mod 25)); else { tic; while (toc < 0.001 * (i mod 25)); }
  } () = printf ("end");`;
  expect(await node([cli, 'run', '--lang', 'slang', '-e', text])).toEqual({
    status: 0,
    out: printed(60_000),
    err: '',
  });
});

test('a program prints all where it may not start a thread', async () => {
  const folder = folderWith({ 'a.scm': LANGUAGES.scm.print(2000) });
  const output = join(folder, 'a.mjs');
  await built({ input: join(folder, 'a.scm'), output });
  const flag = ['--permission', '--experimental-permission'].find((each) =>
    process.allowedNodeEnvironmentFlags.has(each),
  );
  expect(await node([flag, `--allow-fs-read=${folder}`, output])).toMatchObject({
    status: 0,
    out: printed(2000),
  });
});

test.each([
  ['vmessage ("%060d", i)', 0],
  ['() = printf ("%060d\\n", i)', 1024],
])('after megabytes of %s, a signal loses at most %i bytes', async (statement, most) => {
  const lines = Array.from({ length: 50_000 }, (_, at) => `${String(at).padStart(60, '0')}\n`);
  const all = lines.join('');
  const text = `variable i; _for i (0, ${lines.length - 1}, 1) ${statement}; forever {}`;
  const { child, read, ended } = await start('sl', text, 'run', 'file');
  await vi.waitUntil(() => read().length >= all.length - most, { timeout: 60_000 });
  child.kill('SIGTERM');
  await ended;
  expect(all.startsWith(read())).toBe(true);
});

test('pieces that are held back come out in order, and before an error', async () => {
  const text = `(do ((i 0 (+ i 1))) ((= i 50000)) (display (make-string 60 #\\é)) (display i)) (car 1)`;
  const { status, out } = await node([cli, 'run', '-e', text]);
  const expected = Array.from({ length: 50_000 }, (_, at) => 'é'.repeat(60) + at).join('');
  expect([status, out === expected]).toEqual([70, true]);
});
