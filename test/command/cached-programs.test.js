/** A program comes from the cache just when that changes nothing. */
import { existsSync, mkdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cli, execute } from '../support.js';
import { cachedProject } from './cached-project.js';

/** Runs it without the cache, and twice with. Gives what all three showed. */
async function fromCache({ run }, args, options) {
  const { result } = await run(['--no-cache', ...args], options);
  expect(await run(args, options)).toMatchObject({ result, hasCompiler: true });
  expect(await run(args, options)).toMatchObject({ result, hasCompiler: false });
  return result;
}

describe.each([
  ['scheme', 'a.scm', '(include "b.scm")', 'b.scm', (n) => `(display ${n}) (newline)`],
  ['slang', 'a.sl', '() = evalfile ("./b.sl");', 'b.sl', (n) => `message ("${n}");`],
  ['boron', 'a.b', 'do %b.b', 'b.b', (n) => `print ${n}`],
])('in %s', (language, main, text, part, printing) => {
  test("a repeat loads only the runtime, and V8's code for the program", async () => {
    const { run } = cachedProject({ [main]: text, [part]: printing(1) });
    await run([main]);
    expect(await run([main, '--its-own', 'option'])).toMatchObject({
      out: '1\n',
      scripts: [
        `command-${language} cached`,
        ...(language === 'scheme' ? ['code.js cached'] : []),
        'cellc:program cached',
      ],
    });
  });

  test('a file counts by its contents, and not by its size or time', async () => {
    const { run, write, cwd, entries } = cachedProject({ [main]: text, [part]: printing(1) });
    const writeAt = (name, contents, time) => {
      write(name, contents);
      utimesSync(join(cwd, name), time, time);
    };
    writeAt(part, printing(1), 1000);
    await run([main]);
    writeAt(part, printing(2), 1000);
    expect(await run([main])).toMatchObject({ out: '2\n', hasCompiler: true });
    writeAt(part, printing(2), 2000);
    expect(await run([main])).toMatchObject({ out: '2\n', hasCompiler: false });
    write(main, printing(3));
    expect(await run([main])).toMatchObject({ out: '3\n' });
    expect(entries()).toHaveLength(1);
  });
});

describe('the key has', () => {
  const library = (value) =>
    `(define-library (which) (export it) (import (scheme base)) (begin (define it '${value})))`;

  test('the files that were not found', async () => {
    const { run, write, cwd } = cachedProject({
      'a.scm': '(import (scheme write) (which)) (display it)',
      'far/which.sld': library('far'),
    });
    const out = async () => (await run(['-I', 'far', 'a.scm'])).out;
    expect(await out()).toBe('far');
    write('which.sld', library('near'));
    expect(await out()).toBe('near');
    rmSync(join(cwd, 'which.sld'));
    expect(await out()).toBe('far');
  });

  test('the options, and the text of a program that is no file', async () => {
    const { run } = cachedProject({ 'a.scm': '(cond-expand (x (display 1)) (else (display 2)))' });
    const commands = [
      [['-D', 'x', 'a.scm'], '1'],
      [['a.scm'], '2'],
      [['-e', '(display 3)'], '3'],
      [['-e', '(display 4)'], '4'],
      [['-'], '5', '(display 5)'],
      [['-'], '6', '(display 6)'],
    ];
    for (const hasCompiler of [true, false]) {
      for (const [args, out, input] of commands) {
        expect(await run(args, { input })).toMatchObject({ out, hasCompiler });
      }
    }
  });

  test('the working directory, the locale and SLSH_PATH', async () => {
    const source = 'require ("which"); vmessage ("%s %d %s", __FILE__, strlen ("\\u{e9}"), it);';
    const { run, cwd } = cachedProject({
      'one/a.sl': source,
      'two/a.sl': source,
      'x/which.sl': 'variable it = "x";',
      'y/which.sl': 'variable it = "y";',
    });
    for (const [folder, LC_ALL, path, ending] of [
      ['one', 'C.UTF-8', 'x', 'one/a.sl 1 x\n'],
      ['two', 'C.UTF-8', 'x', 'two/a.sl 1 x\n'],
      ['two', 'C', 'x', 'two/a.sl 2 x\n'],
      ['two', 'C', 'y', 'two/a.sl 2 y\n'],
    ]) {
      const env = { LC_ALL, SLSH_PATH: join(cwd, path) };
      const { out } = await run(['a.sl'], { cwd: join(cwd, folder), env });
      expect(out.slice(-ending.length)).toBe(ending);
    }
  });

  test('a file that is a pipe, which is read only once', async () => {
    const { cwd, cache } = cachedProject({ 'a.scm': '(include "/dev/stdin")' });
    for (const n of [1, 2, 2]) {
      const words = ['-c', `echo '(display ${n})' | "$0" "$1" a.scm`, process.execPath, cli];
      const env = { ...process.env, CELLC_CACHE: cache };
      expect((await execute('sh', words, { cwd, env })).out).toBe(String(n));
    }
  });
});

describe('a cached program', () => {
  test('has its warnings, its traceback, and its status', async () => {
    const project = cachedProject({
      'a.scm': '(include "b.scm")\n(define (never) (car 1 2))\n(display (deep 100000))',
      'b.scm': '(define (deep n)\n  (if (= n 0) (vector-ref (vector) n) (+ 1 (deep (- n 1)))))',
    });
    const { status, err } = await fromCache(project, ['a.scm']);
    expect(status).toBe(70);
    expect(err).toMatch(/^a\.scm:2:\d+: warning/);
    expect(err).toMatch(/at deep \(b\.scm:2:\d+\)\n {2}\.\.\. repeated 99999 more/);
  });

  test('quotes its source in a traceback', async () => {
    const project = cachedProject({ 'a.b': 'do %b.b  f 0', 'b.b': 'f: func [n] [div 1 n] ; é' });
    expect((await fromCache(project, ['a.b'])).err).toContain('f: func [n] [div 1 n] ; é\n');
  });

  test('imports its JavaScript afresh, and places a failure to', async () => {
    const project = cachedProject({
      'a.scm':
        '(import (scheme base) (scheme write) (cellc js))\n(js-import "./m.mjs" n) (display n)',
      'm.mjs': 'export const n = 1;',
    });
    expect(await fromCache(project, ['a.scm'])).toEqual({ status: 0, out: '1', err: '' });
    project.write('m.mjs', 'export const n = 2;');
    expect((await project.run(['a.scm'])).out).toBe('2');
    rmSync(join(project.cwd, 'm.mjs'));
    const { result } = await project.run(['a.scm']);
    expect(result.err).toMatch(/^a\.scm:2:\d+: error: cannot import/);
    expect(result).toEqual((await project.run(['--no-cache', 'a.scm'])).result);
  });

  const withMacro = (expression) => `(import (scheme base) (scheme write) (scheme time) (srfi 27))
    (define-syntax now (er-macro-transformer (lambda (form rename compare) ${expression})))
    (display (now))`;

  test('misses nothing that its macros did to the runtime', async () => {
    const draw = '(random-integer 1000000000)';
    const project = cachedProject({ 'a.scm': `${withMacro(draw)} (newline) (display ${draw})` });
    expect((await fromCache(project, ['a.scm'])).out).toMatch(/^(\d+)\n\1$/);
  });

  test.for([
    '(current-second)',
    '(current-jiffy)',
    '(begin (random-source-randomize! default-random-source) (random-real))',
  ])('is never one whose macro used %s', async (expression) => {
    const { run, cache } = cachedProject({ 'a.scm': withMacro(expression) });
    expect((await run(['a.scm'])).result).toMatchObject({ status: 0, err: '' });
    expect(existsSync(cache)).toBe(false);
  });

  test('is there although a signal ended its first run', async () => {
    const { cwd, cache, entries } = cachedProject({ 'a.sl': '() = kill (getpid (), 9);' });
    const env = { ...process.env, CELLC_CACHE: cache };
    expect((await execute(process.execPath, [cli, 'a.sl'], { cwd, env })).status).toBe(null);
    expect(entries()).toHaveLength(1);
  });

  test("has V8's code for each built-in library, however many it loads", async () => {
    const names =
      'base64 chksum cmdopt csv fswalk histogram iconv json rand setfuns stats timestamp';
    const requiring = names.replace(/\w+/g, 'require ("$&");');
    const { run } = cachedProject({
      'a.sl': `variable code = \`${requiring} json_encode ([1]);\`;
      message (eval (strtrim (code)));`,
    });
    const result = { status: 0, out: '[1]\n', err: '' };
    expect(await run(['a.sl'])).toMatchObject({ result });
    const again = await run(['a.sl']);
    expect(again).toMatchObject({ result, scripts: expect.arrayContaining(['json.js cached']) });
  });

  test('may change its directory and its mask', async () => {
    const project = cachedProject({ 'a.sl': '() = chdir ("sub"); () = umask (0);' });
    mkdirSync(join(project.cwd, 'sub'));
    const options = { env: { CELLC_CACHE: 'relative' } };
    await fromCache(project, ['a.sl'], options);
    expect(existsSync(join(project.cwd, 'sub/relative'))).toBe(false);
    expect(statSync(join(project.cwd, 'relative')).mode & 0o777).toBe(0o700);
  });
});

describe.each([
  {
    main: 'a.scm',
    part: 'b.scm',
    text: `(import (scheme base) (scheme write) (scheme load) (scheme eval) (scheme repl))
      (load "b.scm")
      (eval '(begin (display (twice 2)) (twice 'x)) (interaction-environment))`,
    defining: (factor) => `(define (twice n)\n  (* ${factor} n))`,
  },
  {
    main: 'a.sl',
    part: 'b.sl',
    text: `variable code = \`() = evalfile ("./b.sl"); () = printf ("%d", twice (2)); twice (NULL);\`;
      eval (strtrim (code));`,
    defining: (factor) => `define twice (n) {\n  return ${factor} * n; }`,
  },
])('what $main compiles as it runs', ({ main, part, text, defining }) => {
  const counting = { env: { COUNTS_CALLS: '1' } };

  test('needs no back end, and no work from V8, the second time', async () => {
    const { run } = cachedProject({ [main]: text, [part]: defining(2) });
    const { result } = await run(['--no-cache', main]);
    expect(result).toMatchObject({ out: '4', err: expect.stringContaining(`${part}:2:`) });
    const first = await run([main], counting);
    expect(first).toMatchObject({ result, compiled: 1 });
    expect(first.emitted).toBeGreaterThan(2);
    const second = await run([main], counting);
    expect(second).toMatchObject({ result, compiled: 0, emitted: 0 });
    expect(second.scripts.filter((script) => !script.endsWith('cached'))).toEqual([]);
  });

  test('follows an edit, also one that only moves the code', async () => {
    const { run, write } = cachedProject({ [main]: text, [part]: defining(2) });
    await run([main]);
    write(part, `\n\n${defining(2)}`);
    const { result } = await run([main]);
    expect(result.err).toContain(`${part}:4:`);
    expect(result).toEqual((await run(['--no-cache', main])).result);
    write(part, defining(3));
    expect((await run([main])).out).toBe('6');
  });
});

test('code that differs only in a constant is kept apart', async () => {
  const values = '0.0 -0.0 1 1.0 "1" #\\1 |1| +nan.0 12345678901234567890 #t #f "#f" ()';
  const { run } = cachedProject({
    'a.scm': `(import (scheme base) (scheme eval) (scheme write))
      (define base (environment '(scheme base)))
      (write (map (lambda (x) (eval (list 'quote x) base)) '(${values})))`,
  });
  for (let turn = 0; turn < 2; turn++) expect((await run(['a.scm'])).out).toBe(`(${values})`);
});
