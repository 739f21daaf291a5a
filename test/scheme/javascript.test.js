import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { build, compile } from '../../dist/index.js';
import { built, cellc, folderWith, node } from '../support.js';

const PRELUDE = `(import (scheme base) (scheme write) (scheme process-context) (cellc js))
(define (show . all) (write all) (newline))
`;

const HELPERS = `
export const twice = (x) => 2 * x;
export default { name: 'default', sizes: [1, 2] };
export class Stack { items = []; constructor(first) { this.items.push(first); } top() { return this.items.at(-1); } }
export const later = (value, ms = 1) => new Promise((resolve) => setTimeout(resolve, ms, value));
export const refuse = async (why) => { throw new RangeError(why); };
export const attempt = (action) => { try { return action(); } catch (error) { return 'JavaScript caught ' + error.message; } };
export const guarded = (action) => { try { return action(); } finally { console.log('finally'); } };
`;

const files = (program) => ({
  'main.scm': PRELUDE + program,
  'helpers.mjs': HELPERS,
  'node_modules/old/index.js': 'exports.answer = 42;',
});

const WAYS = {
  'with run': (cwd) => cellc(['run', 'main.scm'], { cwd }),
  async 'as a bundle'(cwd) {
    const elsewhere = folderWith();
    await built({ input: join(cwd, 'main.scm'), output: join(elsewhere, 'main.mjs') });
    return node(['main.mjs'], { cwd: elsewhere });
  },
};

describe.each(Object.keys(WAYS))('(cellc js) %s', (way) => {
  const run = (program) => WAYS[way](folderWith(files(program)));
  const prints = async (program, ...lines) =>
    expect(await run(program)).toEqual({ status: 0, out: `${lines.join('\n')}\n`, err: '' });

  test('imports, and works with objects', () =>
    prints(
      `(js-import "./helpers.mjs" twice Stack (settings default) (all *))
       (js-import "node:path" (base-name "basename"))
       (js-import "old" answer)
       (show (twice 21) (js-ref settings "sizes") (js-ref settings 'sizes 1) (js-call all "twice" 2) (base-name "/a/b") answer)
       (define stack (js-new Stack "a"))
       (js-call (js-handle stack "items") "push" 1.5)
       (js-set! stack "owner" (js-object "ids" #(1 2) "none" js-null))
       (show (js-call stack "top") (js-object? stack) (eq? stack (js-inline "s" (s stack))) (js-ref stack "owner" "none"))
       (show (js-call (js-global "JSON") "stringify" stack) (js-call "abc" "toUpperCase"))`,
      '(42 (1 2) 2 4 "b" 42)',
      '(1.5 #t #t #f)',
      '("{\\"items\\":[\\"a\\",1.5],\\"owner\\":{\\"ids\\":[1,2],\\"none\\":null}}" "ABC")',
    ));

  test('inlines an expression, whose free names are globals', () =>
    prints(
      `(define (JSON my-list) (js-inline "JSON.stringify(myList.map((x) => x * k)) + \`</script>\`" my-list (k 3)))
       (show (JSON '(1 2)) (JSON '()) (js-inline "({ a: 1 })?.b?.() ?? 'none' // a comment"))`,
      '("[3,6]</script>" "[]</script>" "none")',
    ));

  test('inlines an expression under eval, and refuses text that is more than one', () =>
    prints(
      `(import (scheme eval))
       (define (inline text)
         (guard (e ((read-error? e) 'refused))
           (eval (list 'js-inline text '(k 3)) (environment '(scheme base) '(cellc js)))))
       (show (inline "[Math.max(k, 1), '</script>'] // a comment") (inline "1); }); (function () { (2") (inline "1 +"))`,
      '((3 "</script>") refused refused)',
    ));

  test('passes callbacks, which stay synchronous', () =>
    prints(
      `(define (depth n) (if (= n 0) 0 (+ 1 (depth (- n 1)))))
       (show (js-call '(1 2 3 4) "filter" odd?)
             (js-call '(5 6) "map" (lambda (item index) (+ item index)))
             (js-call '(5) "map" list)
             (js-call '(100000) "map" depth))`,
      '((1 3) (5 7) ((5 0 (5))) (100000))',
    ));

  test('catches errors on either side, and escapes through JavaScript', () =>
    prints(
      `(js-import "./helpers.mjs" attempt guarded)
       (show (guard (e (#t (list (error-object-message e) (js-ref e "name")))) (js-inline "null.x")))
       (show (guard (e (#t 'outer)) (attempt (lambda () (dynamic-wind list (lambda () (error "inner" 1)) (lambda () (show 'after)))))))
       (show (guard (e ((symbol? e) e)) (guarded (lambda () (raise 'through)))))
       (show (call/cc (lambda (k) (guarded (lambda () (k 'escaped))))))`,
      `(("Cannot read properties of null (reading 'x')" "TypeError"))`,
      '(after)',
      '("JavaScript caught inner 1")',
      'finally',
      '(through)',
      'finally',
      '(escaped)',
    ));

  test('waits for promises in direct style', () =>
    prints(
      `(js-import "./helpers.mjs" later refuse)
       (show (map (lambda (n) (* 2 (js-await (later n)))) '(1 2 3)) (js-await 'plain))
       (show (guard (e (#t (error-object-message e))) (js-await (refuse "no"))))
       (define who (make-parameter 'main))
       (define task (js-async (lambda (name ms) (parameterize ((who name)) (js-await (later 0 ms)) (who)))))
       (define both (list (task "slow" 30) (task "quick" 1)))
       (show (who) (js-await (js-call (js-global "Promise") "all" both)))`,
      '((2 4 6) plain)',
      '("no")',
      '(main ("slow" "quick"))',
    ));

  test('refuses to wait under a synchronous caller', async () => {
    const { status, err } = await run(
      `(js-import "./helpers.mjs" later)\n(js-call '(1) "map" (lambda (n) (js-await (later n))))`,
    );
    expect(status).toBe(70);
    expect(err).toMatch(/js-await: cannot wait here.*js-async[^]*main.scm:4:/);
  });

  test('reports an error in a later callback, after the output before it', async () => {
    const result = await run(
      `(js-call (js-global "globalThis") "setTimeout"\n (lambda () (show 'late) (car 1)) 1)\n(show 'first)`,
    );
    expect(result).toMatchObject({ status: 70, out: '(first)\n(late)\n' });
    expect(result.err).toBe('error: car: expected a pair, got 1\n  at <lambda> (main.scm:4:26)\n');
  });
});

test('a library exports a function that returns a promise', async () => {
  const folder = folderWith({
    'slow.sld': `(define-library (slow) (export doubled blocked) (import (scheme base) (cellc js))
      (begin (define (blocked promise) (js-await promise))
             (define doubled (js-async (lambda (promise) (* 2 (js-await promise)))))))`,
  });
  await built({ input: join(folder, 'slow.sld'), output: join(folder, 'slow.cjs') });
  const { doubled, blocked } = createRequire(import.meta.url)(join(folder, 'slow.cjs'));
  expect(await doubled(Promise.resolve(4))).toBe(8);
  await expect(doubled(Promise.resolve('x'))).rejects.toThrow('*: expected a number, got "x"');
  expect(() => blocked(Promise.resolve(1))).toThrow('js-await: cannot wait here');
});

test.for([
  ['(js-inline "1 +\\x20;* 2")', 21],
  ['(js-inline "1); (2")', 14],
  ['(js-inline "await x")', 13],
])('bad inline JavaScript is reported at its place: %s', ([form, column]) => {
  expect(compile(`${PRELUDE}${form}`).diagnostics).toMatchObject([
    { code: 'bad-syntax', line: 3, column },
  ]);
});

test('an import is a static one', () => {
  expect(compile(`${PRELUDE}(js-import "lodash" chunk) (chunk)`).code).toMatch(
    /^import \{chunk\b.*\} from "lodash";$/m,
  );
});

test('a missing JavaScript module is reported at its import', async () => {
  const cwd = folderWith(files('(js-import "./absent.mjs" x) (x)'));
  expect((await cellc(['run', 'main.scm'], { cwd })).err).toContain(
    'main.scm:3:12: error: cannot import ./absent.mjs',
  );
  const { diagnostics } = await build({
    input: join(cwd, 'main.scm'),
    output: join(cwd, 'out.mjs'),
  });
  expect(diagnostics).toMatchObject([{ code: 'missing-file', line: 3, column: 12 }]);
});
