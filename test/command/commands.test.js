import { spawn } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { cellc, cli, folderWith, node, root } from '../support.js';

const ARGUMENTS = '(write (cdr (command-line)))';

describe('run', () => {
  test('takes a file, with or without the command, and leaves the rest to the program', async () => {
    const cwd = folderWith({ 'a.scm': ARGUMENTS });
    expect((await cellc(['run', 'a.scm', '-O0', '--help', 'x'], { cwd })).out).toBe(
      '("-O0" "--help" "x")',
    );
    expect((await cellc(['a.scm', '-I', 'x'], { cwd })).out).toBe('("-I" "x")');
  });

  test('takes code from -e and from standard input', async () => {
    expect((await cellc(['-e', ARGUMENTS, 'a', 'b'])).out).toBe('("a" "b")');
    expect((await cellc(['run', '-', 'a'], { input: ARGUMENTS })).out).toBe('("a")');
  });

  test('has -I, -D and --limit', async () => {
    const cwd = folderWith({
      'lib/a/b.sld':
        '(define-library (a b) (export x) (import (scheme base)) (begin (define x (cond-expand (fast 1) (else 2)))))',
      'a.scm':
        '(import (scheme base) (scheme write) (a b)) (display x) (let f ((n 50000)) (if (> n 0) (- (f (- n 1))) 0))',
    });
    expect(await cellc(['run', '-I', 'lib', 'a.scm'], { cwd })).toMatchObject({
      status: 0,
      out: '2',
    });
    const limited = await cellc(
      ['run', '-I', 'lib', '-D', 'fast', '--limit', 'frames=1000', 'a.scm'],
      { cwd },
    );
    expect(limited).toMatchObject({
      status: 70,
      out: '1',
      err: expect.stringContaining('limit of 1000'),
    });
  });

  test.for([
    ['(exit 3)', 3],
    ['(exit #f)', 1],
    ['(exit)', 0],
  ])('%s ends with its status, after the output', async ([form, status]) => {
    expect(await cellc(['-e', `(display "a") ${form} (display "b")`])).toEqual({
      status,
      out: 'a',
      err: '',
    });
  });

  test('ends quietly when its output is closed', async () => {
    const child = spawn(process.execPath, [cli, '-e', '(let loop () (display "y\n") (loop))']);
    let err = '';
    child.stderr.on('data', (data) => (err += data));
    child.stdout.once('data', () => child.stdout.destroy());
    await new Promise((resolve) => child.on('close', resolve));
    expect(err).toBe('');
  });

  test('shows a prompt before it waits for input', async () => {
    const child = spawn(process.execPath, [cli, '-e', '(display "name? ") (display (read-line))']);
    let out = '';
    child.stdout.on('data', (data) => (out += data) === 'name? ' && child.stdin.end('Ada\n'));
    await new Promise((resolve) => child.on('close', resolve));
    expect(out).toBe('name? Ada');
  });

  test.for(['(let ((x 1)) ', '((lambda (x) ', '(if (read) 1 (- '])(
    'takes %s nested as deep as the limit allows',
    async (opening) => {
      const depth = Math.floor(990 / (opening.startsWith('(let') ? 1 : 2));
      const closing = { '(let ((x 1)) ': ')', '((lambda (x) ': ') 1)', '(if (read) 1 (- ': '))' }[
        opening
      ];
      const input = `(display ${opening.repeat(depth)}1${closing.repeat(depth)})`;
      expect(await cellc(['run', '-'], { input })).toEqual({ status: 0, out: '1', err: '' });
    },
  );

  test('shows each frame once when a loop of inlined code stays a function', async () => {
    const source =
      '(define (f x) (vector-ref x 0))\n(define (g l) (cons 1 (map f l)))\n(display (g (list 1)))';
    expect((await cellc(['a.scm'], { cwd: folderWith({ 'a.scm': source }) })).err)
      .toBe(`error: vector-ref: expected a vector, got 1
  at f (a.scm:1:15)
  at g (a.scm:2:23)
  at <top level> (a.scm:3:10)\n`);
  });

  test('names a file that it cannot read', async () => {
    expect(await cellc(['run', 'absent.scm'])).toEqual({
      status: 1,
      out: '',
      err: 'cellc: cannot read absent.scm: no such file or directory\n',
    });
  });

  const SAVED = '(display "é")\n(car 1)\n';
  test.for(
    Object.entries({
      'a byte-order mark': `\ufeff${SAVED}`,
      'CRLF line ends': SAVED.replaceAll('\n', '\r\n'),
      'CR line ends': SAVED.replaceAll('\n', '\r'),
      'Latin-1 in a comment': Buffer.concat([
        Buffer.from('#|Andr\xe9|#', 'latin1'),
        Buffer.from(SAVED),
      ]),
      'UTF-16': Buffer.from(`\ufeff${SAVED}`, 'utf16le'),
    }),
  )('reads source with %s', async ([, contents]) => {
    const result = await cellc(['a b.SCM'], { cwd: folderWith({ 'a b.SCM': contents }) });
    expect(result).toMatchObject({ out: 'é', err: expect.stringContaining('(a b.SCM:2:1)') });
  });
});

describe('check', () => {
  const files = { 'a.scm': '(define (f) (lenght 1))', 'b.scm': '(display 1)' };

  test('fails on an unknown name, even one that is never reached', async () => {
    const cwd = folderWith(files);
    expect(await cellc(['check', 'b.scm'], { cwd })).toEqual({ status: 0, out: '', err: '' });
    expect(await cellc(['check', 'b.scm', 'a.scm'], { cwd })).toMatchObject({
      status: 1,
      err: expect.stringContaining('a.scm:1:14: error'),
    });
    expect((await cellc(['check', '--syntax', 'a.scm'], { cwd })).status).toBe(0);
  });

  test('prints JSON', async () => {
    const { out } = await cellc(['check', '--json', 'a.scm'], { cwd: folderWith(files) });
    expect(JSON.parse(out)).toMatchObject([
      { code: 'unknown-name', file: 'a.scm', line: 1, column: 14, hint: 'did you mean length?' },
    ]);
  });
});

describe('build', () => {
  test.for(['(display', '(dispaly 1)'])(
    'leaves the old output when it fails on %s',
    async (source) => {
      const cwd = folderWith({ 'a.scm': source, 'a.mjs': 'old' });
      expect((await cellc(['build', 'a.scm', '-o', 'a.mjs'], { cwd })).status).toBe(1);
      expect(readdirSync(cwd)).toEqual(['a.mjs', 'a.scm']);
      expect(readFileSync(join(cwd, 'a.mjs'), 'utf8')).toBe('old');
    },
  );

  test('does not write over its input', async () => {
    const cwd = folderWith({ 'a.scm': '1' });
    expect((await cellc(['build', 'a.scm', '-o', 'a.scm'], { cwd })).err).toContain(
      'would be overwritten',
    );
  });

  test.for([['--format', 'cjs'], ['--format', 'iife'], ['--minify']])(
    '%s %s gives a bundle with tracebacks of its own',
    async (flags) => {
      const cwd = folderWith();
      const output = flags.length > 1 ? 'a.cjs' : 'a.mjs';
      await cellc(
        ['build', join(root, 'fixtures/scheme/errors/traceback.scm'), '-o', output, ...flags],
        { cwd },
      );
      const alone = folderWith({ [output]: readFileSync(join(cwd, output)) });
      expect(await node([output], { cwd: alone })).toEqual({
        status: 70,
        out: 'before\n',
        err: `error: +: expected a number, got "x"
  at total (traceback.scm:5:7)
  at total (traceback.scm:6:10)
  at <top level> (traceback.scm:9:10)\n`,
      });
    },
  );

  test('tail calls run in a small heap', async () => {
    const cwd = folderWith();
    await cellc(['build', join(root, 'fixtures/scheme/language/tail-calls.scm'), '-o', 'a.mjs'], {
      cwd,
    });
    expect((await node(['--max-old-space-size=64', 'a.mjs'], { cwd })).out).toBe(
      '(vector mutual apply values call/cc arrow arity)\n',
    );
  });

  test('--watch follows included files, and outlives errors', async () => {
    const cwd = folderWith({ 'a.scm': '(include "b.scm")' });
    const child = spawn(process.execPath, [cli, 'build', 'a.scm', '-o', 'a.mjs', '--watch'], {
      cwd,
    });
    onTestFinished(() => child.kill());
    let err = '';
    child.stderr.on('data', (data) => (err += data));
    const builds = (count) =>
      expect
        .poll(() => err.split('watching').length - 1, { timeout: 60_000 })
        .toBeGreaterThanOrEqual(count);
    await builds(1);
    expect(err).toContain('cannot find the file b.scm');
    for (const text of ['one', 'second']) {
      writeFileSync(join(cwd, 'b.scm'), `(display "${text}")`);
      await expect
        .poll(async () => (await node(['a.mjs'], { cwd })).out, { timeout: 60_000 })
        .toBe(text);
    }
  });
});
