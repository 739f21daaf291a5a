import { existsSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { ScriptError } from '../../dist/embed/node/index.js';
import { environmentOf, LANGUAGES, pickerFor, thrownBy } from './support.js';
import { cellc, folderWith } from '../support.js';

describe.each(Object.keys(LANGUAGES))('a script in %s', (language) => {
  const pick = pickerFor(language);
  const reading = (path) =>
    pick(
      `(read-line (open-input-file "${path}"))`,
      `fgetslines (fopen ("${path}", "r"))[0]`,
      `read/text "${path}"`,
    );
  const writing = (path) =>
    pick(
      `(display "new" (open-output-file "${path}"))`,
      `() = fputs ("new", fopen ("${path}", "w"));`,
      `write "${path}" "new"`,
    );
  const VARIABLE = pick('(get-environment-variable "PATH")', 'getenv ("PATH")', 'getenv "PATH"');

  function folderWithLinks() {
    const folder = realpathSync(folderWith({ 'open/a': 'public', 'shut/b': 'secret' }));
    symlinkSync('../shut', join(folder, 'open/door'));
    symlinkSync('../shut/absent', join(folder, 'open/dangling'));
    return folder;
  }

  test('has no files, variables or JavaScript by default', () => {
    const folder = folderWithLinks();
    const env = environmentOf(language);
    expect(() => env.evaluate(reading(`${folder}/open/a`))).toThrow(ScriptError);
    expect(() => env.evaluate(writing(`${folder}/open/a`))).toThrow(ScriptError);
    expect(readFileSync(`${folder}/open/a`, 'utf8')).toBe('public');
    expect(env.evaluate(VARIABLE)).toBeFalsy();
    const global = pick(
      '(import (cellc js)) (js-global "Math")',
      'js_global ("Math")',
      'js-global "Math"',
    );
    expect(() => env.evaluate(global)).toThrow('permission denied for JavaScript: Math');
    const access = ({ kind, resource }) =>
      kind === 'env' || resource === 'Math' ? 'allow' : 'deny';
    const allowed = environmentOf(language, { access });
    expect([allowed.evaluate(global), allowed.evaluate(VARIABLE)]).toEqual([
      Math,
      process.env.PATH,
    ]);
  });

  test('is asked about real paths, and not again after always', () => {
    const folder = folderWithLinks();
    const access = vi.fn(({ resource }) =>
      resource.startsWith(`${folder}/open/`) ? 'always' : 'deny',
    );
    const env = environmentOf(language, { access });
    expect(env.evaluate(reading(`${folder}/shut/../open/a`))).toBe('public');
    expect(env.evaluate(reading(`${folder}/open/a`))).toBe('public');
    expect(access.mock.calls).toEqual([[{ kind: 'read', resource: `${folder}/open/a` }]]);
    for (const path of ['door/b', '../shut/b', 'absent/../door/b', 'door/../shut/b']) {
      expect(() => env.evaluate(reading(`${folder}/open/${path}`))).toThrow(ScriptError);
      expect(access).toHaveBeenLastCalledWith({ kind: 'read', resource: `${folder}/shut/b` });
    }
    expect(() => env.evaluate(writing(`${folder}/open/dangling`))).toThrow(ScriptError);
    expect(existsSync(`${folder}/shut/absent`)).toBe(false);
    env.evaluate(writing(`${folder}/open/c`));
    expect(readFileSync(`${folder}/open/c`, 'utf8')).toBe('new');
  });

  test('cannot load code that it may not read', () => {
    const folder = folderWith({ 'part.txt': pick('42', '42;', '42') });
    const path = `${folder}/part.txt`;
    const loading = pick(`(include "${path}")`, `() = evalfile ("${path}")`, `do %${path}`);
    expect(() => environmentOf(language).evaluate(loading)).toThrow(ScriptError);
    expect(environmentOf(language, { access: () => 'allow' }).evaluate(loading)).toBe(42);
  });

  test('uses what it is handed, and no name leads further', () => {
    class Lamp {
      level = 1;
      raise(by) {
        return (this.level += by);
      }
    }
    const env = environmentOf(language);
    env.define('lamp', new Lamp());
    env.evaluate(pick('(import (cellc js))', '', ''));
    expect(
      env.evaluate(pick('(js-call lamp "raise" 2)', 'lamp.raise (2)', 'js-call lamp "raise" [2]')),
    ).toBe(3);
    for (const name of ['constructor', '__proto__', '__lookupGetter__']) {
      const text = pick(
        `(js-ref lamp "${name}")`,
        `lamp["${name}"]`,
        `n: "${name.toUpperCase()}" lamp/:n`,
      );
      expect(() => env.evaluate(text)).toThrow('permission denied');
      expect(env.has(name)).toBe(false);
    }
    const others = pick(
      [
        '(js-ref lamp "raise" "call")',
        '(js-call "a" "repeat" 3)',
        '(js-set! lamp "__proto__" 1)',
        '(js-inline "1")',
        '(js-new car)',
      ],
      ['lamp.__proto__ = 1', 'js_new (&sin)', 'js_global ("globalThis")'],
      ['js-call lamp/raise "call" []', 'js-call "a" "repeat" [3]', 'js-call lamp "constructor" []'],
    );
    for (const text of others) expect(() => env.evaluate(text)).toThrow('permission denied');
  });

  const swallowing = (body) =>
    pick(
      `(let again () (guard (e (#t (again))) (dynamic-wind list (lambda () ${body}) again)))`,
      `forever { try { ${body}; } catch AnyError; finally { continue; } }`,
      `forever [catch [try [${body}]]]`,
    );

  test.each([
    ['milliseconds', 50, '(let loop () (loop))', 'forever {}', 'forever []'],
    ['milliseconds', 50, "(eval '(do () (#f)))", 'eval ("forever {}")', 'do "forever []"'],
    ['depth', 100, '(deep 1000)', 'deep (1000)', 'deep 1000'],
    ['allocation', 1000, '(make-vector 1001)', 'Double_Type[1001]', 'append/repeat copy [] 1 1001'],
    [
      'allocation',
      1000,
      '(let loop ((s "a")) (loop (string-append s s)))',
      'variable s = "a"; forever s += s',
      's: copy "a" forever [append s s]',
    ],
    [
      'allocation',
      1000,
      '(let loop ((l (list 1))) (loop (append l l)))',
      'variable l = {1}; forever list_join (l, l)',
      'b: copy [1] forever [append b b]',
    ],
    [
      'allocation',
      1000,
      '(expt 7 1000000)',
      'variable s = "a"; forever s = strcat (s, s)',
      'make binary! 1 s: "a" forever [s: join s s]',
    ],
  ])('is stopped by a limit of %s %i, which it cannot swallow', (limit, amount, ...texts) => {
    const env = environmentOf(language, { limits: { [limit]: amount }, watchdog: false });
    const deep = pick(
      '(define (deep n) (if (= n 0) 0 (+ 1 (deep (- n 1)))))',
      'define deep (); define deep (n) { return n ? 1 + deep (n - 1) : 0; }',
      'deep: func [n] [either zero? n [0] [add 1 deep sub n 1]]',
    );
    if (limit === 'depth') env.evaluate(deep);
    const error = thrownBy(() => env.evaluate(swallowing(pick(...texts))));
    expect(error).toMatchObject({ name: 'ScriptError', limit });
    expect(error.message).toContain(`limit of ${amount}`);
    if (limit === 'depth') expect(env.call('deep', 90)).toBe(90);
  });

  test('stays stopped though a function of the host catches the error', () => {
    const parent = environmentOf(language);
    parent.define('quietly', (action) => void thrownBy(action));
    parent.evaluate(
      pick('(define (spin) (spin))', 'define spin () { forever {} }', 'spin: does [forever []]'),
    );
    const env = parent.fork({ limits: { milliseconds: 50 } });
    const text = pick('(quietly spin) 1', 'quietly (&spin); 1', 'quietly :spin 1');
    expect(thrownBy(() => env.evaluate(text)).limit).toBe('milliseconds');
  });

  test('is ended by the watchdog where it takes no steps, and keeps its definitions', () => {
    const env = environmentOf(language, { limits: { milliseconds: 300 } });
    env.define('stuck', () => /^(a+)+$/.test(`${'a'.repeat(60)}b`));
    env.define('kept', 7);
    const text = pick(
      '(parameterize ((current-output-port (open-output-string))) (map (lambda (x) (stuck)) (list 1)))',
      '1; try stuck (); catch AnyError;',
      'try [stuck]',
    );
    expect(thrownBy(() => env.evaluate(text)).limit).toBe('milliseconds');
    env.evaluate(pick('(display kept)', '() = printf ("%d", kept)', 'prin kept'));
    expect(env.printed.out).toBe('7');
  });

  test('under cellc run --sandbox has only what is allowed', async () => {
    const folder = folderWithLinks();
    const show = (text) =>
      pick(`(display ${text})`, `() = printf ("%S", ${text});`, `prin ${text}`);
    const run = (text, ...flags) =>
      cellc(['run', '--lang', language, '--sandbox', ...flags, '-e', text], { cwd: folder });
    const allow = ['--allow', 'read=open'];
    expect(await run(show(reading('open/a')), ...allow)).toMatchObject({
      status: 0,
      out: 'public',
    });
    const denied = await run(show(reading('open/door/b')), ...allow);
    expect(denied.status).not.toBe(0);
    expect(denied.err).toContain(`--sandbox denied read=${folder}/shut/b`);
    expect((await run(writing('open/c'), ...allow)).status).not.toBe(0);
    expect((await run(writing('open/c'), '--allow', 'write=open')).status).toBe(0);
    expect(readFileSync(`${folder}/open/c`, 'utf8')).toBe('new');
    expect((await run(show(VARIABLE))).out).toBe(pick('#f', 'NULL', 'none'));
    expect((await run(show(VARIABLE), '--allow', 'env')).out).toBe(process.env.PATH);
    const importing = pick(
      '(import (cellc js)) (js-import "node:os" arch) arch',
      'import ("node:os"); arch;',
      'js-import "node:os"',
    );
    expect((await run(importing)).err).toContain('the sandbox allows no JavaScript');
  });
});

test('new_process needs exec, for its pipes too', () => {
  const folder = folderWith();
  const slang = environmentOf('slang', {
    access: ({ kind }) => (kind === 'exec' ? 'deny' : 'allow'),
  });
  for (const qualifiers of ['', '; write = 1']) {
    const source = `require ("process"); new_process (["touch", "${folder}/a"]${qualifiers})`;
    expect(() => slang.evaluate(source)).toThrow('Permission denied');
  }
  expect(existsSync(`${folder}/a`)).toBe(false);
});

test('processes need exec, and putenv stays in its environment', () => {
  const folder = folderWith();
  const access = vi.fn(() => 'deny');
  const [slang, boron] = [environmentOf('slang', { access }), environmentOf('boron', { access })];
  expect(slang.evaluate(`system ("touch ${folder}/a"); popen ("true", "r"); chdir ("/")`)).toEqual([
    -1,
    null,
    -1,
  ]);
  expect(() => boron.evaluate(`execute "touch ${folder}/a"`)).toThrow(ScriptError);
  expect(() => boron.evaluate('thread [1]')).toThrow('Permission denied');
  expect(new Set(access.mock.calls.map(([{ kind }]) => kind))).toEqual(new Set(['exec']));
  expect(existsSync(`${folder}/a`)).toBe(false);
  environmentOf('slang', { access: () => 'allow' }).evaluate(`system ("touch ${folder}/a")`);
  expect(existsSync(`${folder}/a`)).toBe(true);
  expect(slang.evaluate('putenv ("CELLC_OWN=1"); getenv ("CELLC_OWN")')).toBe('1');
  const child = 'putenv ("CELLC_OWN=2"); fgetslines (popen ("echo $CELLC_OWN", "r"))';
  expect(environmentOf('slang', { access: () => 'allow' }).evaluate(child)).toEqual(['2\n']);
  expect(process.env.CELLC_OWN).toBeUndefined();
});

test.for(['variable s = {"a"}; forever s[0] = s[0] + s[0]', 'sprintf ("%99999999d", 1)'])(
  'the limit on allocation stops %s',
  (text) => {
    const env = environmentOf('slang', { limits: { allocation: 1000 } });
    expect(thrownBy(() => env.evaluate(text)).limit).toBe('allocation');
  },
);

test('a sleep ends at the time limit', () => {
  const env = environmentOf('slang', { limits: { milliseconds: 50 }, watchdog: false });
  expect(thrownBy(() => env.evaluate('sleep (1000)')).limit).toBe('milliseconds');
});

test("Scheme's unchecked primitives are closed to a guarded script", async () => {
  const env = environmentOf('scheme');
  expect(() => env.evaluate('(import (cellc core))')).toThrow('is internal');
  expect(() => env.evaluate("(environment '(cellc control))")).toThrow('is internal');
  expect((await cellc(['run', '--sandbox', '-e', '(import (cellc core))'])).err).toContain(
    'is internal',
  );
});

describe('Scheme in slices', () => {
  test('lets the event loop run, with its parameters and handlers intact', async () => {
    const env = environmentOf('scheme', { slice: 2 });
    let ticks = 0;
    const timer = setInterval(() => env.evaluate(`(display ${++ticks % 10})`), 1);
    env.define('ticks', () => ticks);
    const text = `(define (wait x) (if (< (ticks) 5) (wait (+ x 0.5)) (raise 'done)))
      (let ((port (open-output-string)))
        (guard (e (#t (list e (get-output-string port))))
          (parameterize ((current-output-port port)) (display "own") (wait 0.))))`;
    expect(await env.evaluateAsync(text).finally(() => clearInterval(timer))).toEqual([
      'done',
      'own',
    ]);
    expect(env.printed.out).toMatch(/^12345/);
  });

  test('ends at the time limit, on abort and on dispose', async () => {
    const SPIN = '(let loop () (loop))';
    const limited = environmentOf('scheme', { slice: 2, limits: { milliseconds: 50 } });
    await expect(limited.evaluateAsync(SPIN)).rejects.toMatchObject({ limit: 'milliseconds' });
    const env = environmentOf('scheme', { slice: 2 });
    await expect(env.evaluateAsync(SPIN, { signal: AbortSignal.timeout(20) })).rejects.toThrow(
      'timeout',
    );
    const running = env.evaluateAsync(SPIN);
    env.dispose();
    await expect(running).rejects.toThrow('disposed');
  });

  test('waits for a promise of the host', async () => {
    const env = environmentOf('scheme');
    env.define('later', async (x) => x + 1);
    expect(await env.evaluateAsync('(import (cellc js)) (js-await (later 1))')).toBe(2);
    await expect(env.evaluateAsync('(js-await (later 1)) (car 1)')).rejects.toThrow(ScriptError);
  });
});
