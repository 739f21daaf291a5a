import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { built, cellc, folderWith, node, projectWith } from '../support.js';

const IMPORTS = '(import (scheme base) (scheme write) (cellc js))';
const SHOW = '(define (show . all) (write all) (newline))';

const COUNTER = `
export let count = 0, name = 'a', step = () => 1;
export const log = [], table = new Float64Array(2);
export function bump() { count++; name += 'a'; step = () => count; log.push([count]); table[1] = count; }
export const nest = () => void log[0].push('more');
export const during = (action) => { bump(); action(); bump(); };
export const later = () => new Promise((resolve) => setTimeout(() => resolve(bump())));
export const call = (action, ...operands) => action(...operands);
`;

async function runBuilt(cwd, input, options) {
  await built({ input: join(cwd, input), output: join(cwd, 'out/main.mjs'), ...options });
  return node(['out/main.mjs'], { cwd });
}

const WAYS = {
  'with run': (cwd, input) => cellc(['run', input], { cwd }),
  'at -O0': (cwd, input) => cellc(['run', '-O0', '--fuel', '0', input], { cwd }),
  'as a bundle': runBuilt,
  'as a large bundle': (cwd, input) => runBuilt(cwd, input, { largestLinked: 1 }),
  async unbundled(cwd, input) {
    await built({ input: join(cwd, input), output: cwd, bundle: false });
    return node(['main.mjs'], { cwd });
  },
  'as modules': (cwd, input) => node(['--import', 'cellc/register', input], { cwd }),
};

const printed = (...lines) => ({ status: 0, out: `${lines.join('\n')}\n`, err: '' });

describe.each(Object.keys(WAYS))('js-import %s', (way) => {
  const run = (files) => WAYS[way](projectWith({ 'counter.mjs': COUNTER, ...files }), 'main.scm');

  test('follows the binding, here and through a library', async () => {
    const result = await run({
      'counted.sld': `(define-library (counted) (export count current name-now) ${IMPORTS}
        (begin (js-import "./counter.mjs" count name)
               (define (current) count)
               (define-syntax name-now (syntax-rules () ((_) name)))))`,
      'main.scm': `${IMPORTS} (import (counted)) ${SHOW}
        (js-import "./counter.mjs" bump step during later log table nest (own "count"))
        (define (local) (js-import "./counter.mjs" name) name)
        (show count (step) log)
        (let* ((before count) (kept log)) (bump) (show before count (current) (name-now) (local) kept log table))
        (during (lambda () (show count (step))))
        (js-await (later))
        (nest)
        (show count (car log))
        (vector-set! table 0 'mine)
        (step)
        (show (eq? log log) table)
        (set! own 'assigned)
        (bump)
        (show own count)`,
    });
    expect(result).toEqual(
      printed(
        '(0 1 ())',
        '(0 1 1 "aa" "aa" () ((1)) #(0 1))',
        '(2 2)',
        '(4 (1 "more"))',
        '(#t #(mine 4))',
        '(assigned 5)',
      ),
    );
  });
});

test('eval sees the binding as it is now', async () => {
  const cwd = folderWith({
    'counter.mjs': COUNTER,
    'main.scm': `${IMPORTS} (import (scheme eval) (scheme repl)) (js-import "./counter.mjs" count bump)
      (bump) (write (eval '(list count (begin (bump) count)) (interaction-environment))) (newline)`,
  });
  expect(await cellc(['run', 'main.scm'], { cwd })).toEqual(printed('(1 2)'));
});

test('a library sees what JavaScript did between its loading and a program', async () => {
  const cwd = projectWith({
    'counter.mjs': COUNTER,
    'counted.sld': `(define-library (counted) (export first count) ${IMPORTS}
      (begin (js-import "./counter.mjs" count) (define first count)))`,
    'bump.mjs': `import { bump } from './counter.mjs'; bump();`,
    'main.scm': `${IMPORTS} (import (counted)) (write (list first count)) (newline)`,
    'app.mjs': `import { count } from './counted.sld'; import './bump.mjs'; import './main.scm'; console.log(count);`,
  });
  expect(await node(['--import', 'cellc/register', 'app.mjs'], { cwd })).toEqual(
    printed('(0 1)', '1'),
  );
});

const ODD = {
  sld: `(define-library (odd) (export (rename odd? odd) limit) (import (except (scheme base) odd?) (cellc js))
    (begin (js-import "./even.mjs" even limit) (define (odd? n) (if (= n 0) #f (even (- n 1))))))`,
  sl: 'import ("./even.mjs"); define odd (n) { return n == 0 ? 0 : even (n - 1); }',
  b: 'other: js-import "./even.mjs"\nodd: func [n] [either zero? n [false] [js-call other "even" [sub n 1]]]',
};

test.for(Object.keys(ODD))('a .%s file and a JavaScript one import each other', async (kind) => {
  const cwd = projectWith({
    [`odd.${kind}`]: ODD[kind],
    'even.mjs': `import { odd } from './odd.${kind}';
      export const limit = 1, even = (n) => n === 0 || !!odd(n - 1);
      console.log(even(4), even(3));`,
  });
  expect(await node(['--import', 'cellc/register', 'even.mjs'], { cwd })).toEqual(
    printed('true false'),
  );
});

const LIVE = {
  'main.sl': 'import ("./counter.mjs"); variable a = count; bump (); vmessage ("%d %d", a, count);',
  'main.b': 'm: js-import "./counter.mjs" a: m/count js-call m "bump" [] print [a m/count]',
};

test.for(Object.keys(LIVE))('the imports of %s are live', async (name) => {
  const cwd = folderWith({ 'counter.mjs': COUNTER, [name]: LIVE[name] });
  expect(await runBuilt(cwd, name)).toEqual(printed('0 1'));
});

const FEWER = {
  'main.scm': [
    `${IMPORTS} (import (scheme case-lambda)) ${SHOW} (js-import "./counter.mjs" call)
     (define (kinds . all) (map (lambda (x) (js-inline "typeof x" x)) all))
     (define either (case-lambda ((a) (kinds a)) ((a b c) (kinds a b c))))
     (show (call (lambda (a b) (kinds a b)) 1) (call (lambda (a . rest) (cons (kinds a) rest))))
     (show (call either) (call either 1) (call either 1 2) (call either 1 2 3 4))
     (show (call + 1) (call +) (call number->string 5) (call (make-parameter 1) 2 3))
     (show (js-await (call (js-async (lambda (a b) (kinds a b))) 1)))`,
    '(("number" "undefined") (("undefined")))',
    '(("undefined") ("number") ("number" "number" "undefined") ("number" "number" "number"))',
    '(1 0 "5" 1)',
    '(("number" "undefined"))',
  ],
  'main.sl': [
    `import ("./counter.mjs"); define f (a, b) { return sprintf ("%S %S", a, b); }
     "below"; message (call (&f, 1)); message (());`,
    '1 NULL',
    'below',
  ],
  'main.b': [
    'm: js-import "./counter.mjs" f: func [a b] [reduce [a b]] probe js-call m "call" [:f 1]',
    '[1 none]',
  ],
};

test.for(Object.keys(FEWER))('a callback in %s may get fewer arguments', async (name) => {
  const [source, ...lines] = FEWER[name];
  const cwd = folderWith({ 'counter.mjs': COUNTER, [name]: source });
  expect(await cellc(['run', name], { cwd })).toEqual(printed(...lines));
});
