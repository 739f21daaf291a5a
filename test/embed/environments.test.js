import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createEnvironment, scheme, ScriptError } from '../../dist/embed/node/index.js';
import { environmentOf, LANGUAGES, pickerFor, thrownBy } from './support.js';
import { folderWith } from '../support.js';

describe.each(Object.keys(LANGUAGES))('an environment of %s', (language) => {
  const pick = pickerFor(language);
  const SQUARE = pick(
    '(define (square2 x) (* x x))',
    'define square2 (x) { return x * x; }',
    'square2: func [x] [mul x x]',
  );
  const defineCount = (value) =>
    pick(`(define total ${value})`, `variable total = ${value};`, `total: ${value}`);
  const BUMP = pick(
    '(define (bump) (set! total (+ total 1)) total)',
    'define bump () { total++; return total; }',
    'bump: does [++ total total]',
  );

  test('defines, evaluates and calls', () => {
    const env = environmentOf(language);
    env.define('twice', (x) => 2 * x);
    env.define('start', 21);
    env.evaluate(
      pick(
        '(define (answer) (twice start))',
        'define answer () { return twice (start); }',
        'answer: does [twice start]',
      ),
    );
    expect(env.call('answer')).toBe(42);
    env.define('start', 1.25);
    expect(env.evaluate(pick('(answer)', 'answer ()', 'answer'))).toBe(2.5);
    env.define('twice', (x) => `${x}${x}`);
    expect(env.get('answer')()).toBe('1.251.25');
    expect([env.has('answer'), env.has('question'), env.get('question')]).toEqual([
      true,
      false,
      undefined,
    ]);
    expect(env.has(pick('car', 'strlen', 'append'))).toBe(true);
    expect(() => env.call('question')).toThrow(ReferenceError);
    expect(() => env.call('start')).toThrow('start is not a function');
    env.evaluate(SQUARE);
    expect(() => env.call('square2')).toThrow(/1 argument/);
  });

  test('runs a hook only if it is defined', () => {
    const env = environmentOf(language);
    expect(env.runHook('bump')).toBe(false);
    env.evaluate(`${defineCount(1)} ${BUMP}`);
    expect([env.runHook('bump'), env.get('total')]).toEqual([true, 2]);
  });

  test('shares nothing with another, even when each calls the other', () => {
    const [first, second] = [environmentOf(language), environmentOf(language)];
    const say = pick(
      '(define (say text) (display text) total)',
      'define say (text) { () = printf ("%s", text); return total; }',
      'say: func [text] [prin text total]',
    );
    first.evaluate(`${defineCount(1)} ${say}`);
    second.evaluate(`${defineCount(20)} ${say}`);
    first.define('other', (text) => second.call('say', text));
    const sum = pick(
      '(+ (say "a") (other "b") (say "c"))',
      'say ("a") + other ("b") + say ("c")',
      'add add say "a" other "b" say "c"',
    );
    expect(first.evaluate(sum)).toBe(22);
    const later = second.get('say');
    first.evaluate(SQUARE);
    later('d');
    expect([first.printed.out, second.printed.out]).toEqual(['ac', 'bd']);
    expect(second.has('square2')).toBe(false);
  });

  test('gives an error with its place and value, and goes on working', () => {
    const env = environmentOf(language);
    const source = pick(
      '(define (fail)\n  (raise 7))',
      'define fail () {\n  throw DataError, "bad", 7; }',
      'fail: does [\n  throw 7]',
    );
    env.evaluate(`${source} ${SQUARE}`, { name: 'app' });
    expect(thrownBy(() => env.call('fail'))).toMatchObject({ name: 'ScriptError', value: 7 });
    const error = thrownBy(() => env.call('square2', 'text'));
    expect(error.position).toMatchObject({ file: 'app', line: 2 });
    expect(error.report).toContain('at square2 (app:2:');
    const refused = thrownBy(() =>
      env.evaluate(pick('1\n(if', '1;\nif (', '1\n[if'), { name: 'b' }),
    );
    expect(refused.diagnostic).toMatchObject({ code: 'bad-syntax', file: 'b', line: 2 });
    expect(refused.message).toMatch(/^b:2:\d+: /);
    expect(env.call('square2', 3)).toBe(9);
  });

  test("lets a script catch the host's error, and exit without ending the process", () => {
    const env = environmentOf(language);
    env.define('broken', () => {
      throw new Error('no disk');
    });
    const catching = pick(
      '(guard (e (#t (error-object-message e))) (broken))',
      'variable e; try (e) broken (); catch AnyError: e.message;',
      'to-text try [broken]',
    );
    expect(env.evaluate(catching)).toContain('no disk');
    expect(() => env.call('broken')).toThrow('no disk');
    const exiting = pick('(exit 3)', 'exit (3)', 'quit/return 3');
    expect(thrownBy(() => env.evaluate(exiting)).exitStatus).toBe(3);
    expect(env.evaluate('5')).toBe(5);
  });

  test('checks the arguments and options of a function', () => {
    const env = environmentOf(language);
    env.define('draw', (...all) => JSON.stringify(all), {
      parameters: ['string', 'integer'],
      options: { color: 'string', fill: 'boolean' },
    });
    const both = pick(
      `(draw "a" 2 'color "red" 'fill #t)`,
      'draw ("a", 2; color = "red", fill)',
      'draw/color/fill "a" 2 "red"',
    );
    expect(env.evaluate(both)).toBe('["a",2,{"color":"red","fill":true}]');
    expect(env.evaluate(pick('(draw "a" 2)', 'draw ("a", 2)', 'draw "a" 2'))).toBe('["a",2,{}]');
    expect(() => env.evaluate(pick('(draw "a" 2.5)', 'draw ("a", 2.5)', 'draw "a" 2.5'))).toThrow(
      'draw: argument 2 must be an integer, not 2.5',
    );
    const unknown = pick(`(draw "a" 2 'size 1)`, 'draw ("a", 2; size = 1)', 'draw/size "a" 2');
    expect(() => env.evaluate(unknown)).toThrow(/option size/);
    expect(() => env.call('draw', 'a')).toThrow(/2 arguments/);

    env.define('sum', (...all) => all.reduce((a, b) => a + b), { rest: 'number' });
    expect(env.evaluate(pick('(sum 1 2 3)', 'sum (1, 2, 3)', 'sum [1 2 add 1 2]'))).toBe(6);
    expect(() => env.define('f', () => 0, { parameters: ['float'] })).toThrow(
      'float is not a kind',
    );
  });

  test('takes operands unevaluated, where the language has them', () => {
    const env = environmentOf(language);
    const define = () =>
      env.define('thrice', (name, body) => [name.name, body(), body(), body()], {
        parameters: ['quoted', 'delayed'],
      });
    if (language === 'slang') return expect(define).toThrow('S-Lang evaluates every argument');
    define();
    const use = pick(
      '(let ((n 0)) (thrice label (begin (set! n (+ n 1)) n)))',
      '',
      'f: func [n] [thrice label [++ n n]] f 0',
    );
    expect(env.evaluate(use)).toEqual(['label', 1, 2, 3]);
  });

  test('evaluates a file, and autoloads one on first use', () => {
    const folder = folderWith({ square: `\ufeff${SQUARE}`, total: defineCount(4) });
    const env = environmentOf(language);
    env.evaluateFile(join(folder, 'total'));
    env.autoload('square2', join(folder, 'square'));
    let loads = 0;
    env.autoload('late', () => env.define('late', () => ++loads));
    expect([env.has('square2'), env.has('late'), loads]).toEqual([true, true, 0]);
    expect(env.evaluate(pick('(square2 total)', 'square2 (total)', 'square2 total'))).toBe(16);
    expect([env.call('late'), env.call('late')]).toEqual([1, 2]);
    expect(() => env.evaluateFile(join(folder, 'absent'))).toThrow(/cannot read .*no such file/);
  });

  test('is read-only once frozen, and its forks may hide what they share', () => {
    const parent = environmentOf(language);
    parent.evaluate(`${defineCount(5)} ${SQUARE} ${BUMP}`);
    parent.freeze();
    expect(() => parent.call('bump')).toThrow(/frozen|read-only|shared storage/);
    expect(() => parent.evaluate(defineCount(6))).toThrow(/frozen|shared storage/);
    expect(() => parent.evaluate(defineCount(6).replace('total', 'fresh'))).toThrow(
      /frozen|shared/,
    );
    expect(() => parent.define('total', 6)).toThrow('frozen');

    let out = '';
    const [first, second] = [parent.fork({ stdout: (text) => (out += text) }), parent.fork()];
    expect(first.evaluate(pick('(square2 total)', 'square2 (total)', 'square2 total'))).toBe(25);
    first.evaluate(
      `${defineCount(7)} ${BUMP} ${SQUARE.replace(/\* x x|x \* x|mul x x/, pick('- x', '-x', 'negate x'))}`,
    );
    expect([first.call('bump'), first.call('square2', 3)]).toEqual([8, -3]);
    expect([second.get('total'), second.call('square2', 3), parent.get('total')]).toEqual([
      5, 9, 5,
    ]);
    expect(() => second.call('bump')).toThrow(ScriptError);
    first.evaluate(pick('(display "x")', '() = printf ("x")', 'prin "x"'));
    expect([out, parent.printed.out]).toEqual(['x', '']);
    expect(first.fork().call('square2', 4)).toBe(-4);
    parent.dispose();
    expect(() => second.evaluate('1')).toThrow('disposed');
  });

  test('reads text as data, and prints it back', () => {
    const env = environmentOf(language);
    const text = pick(
      '(launch -1 2.5 "a\\"b")',
      '{launch, -1, 2.5, "a\\"b"}',
      '[launch -1 2.5 {a"b}]',
    );
    const items = [
      { kind: 'symbol', name: 'launch' },
      { kind: 'integer', value: -1 },
      { kind: 'real', value: 2.5 },
      { kind: 'string', value: 'a"b' },
    ];
    expect(env.read(text)).toEqual([{ kind: 'list', items }]);
    expect(env.print(env.read(text))).toBe(text);
    const all = env.read(
      pick(
        '#t #\\λ #u8(1 2) #(1 (a . |b c|)) 1/3 1e100 123456789012345678901 "\\n" #0=(a . #0#)',
        'NULL; struct { a = [1, 2], b }; "\\0\\xFF"B; 3i; 1e100; 9007199254740993L; "é\\n\\\\"; -_Inf',
        "a: :b 'c /d (e/f g/h: 'i/j) 'x' #{00FF} 1,2 9007199254740993 {^/} 1.0",
      ),
    );
    expect(all.map(({ kind }) => kind).join(' ')).toBe(
      pick(
        'boolean character bytes vector other real integer string other',
        'nothing record bytes other real integer string real',
        'symbol symbol symbol symbol list character bytes other integer string real',
      ),
    );
    expect(env.read(env.print(all))).toEqual(all);
    expect(thrownBy(() => env.read('1\n  "open')).position).toMatchObject({ line: 2, column: 3 });
    const odd = { kind: 'symbol', name: 'a b' };
    if (language === 'scheme') expect(env.print(odd)).toBe('|a b|');
    else expect(() => env.print(odd)).toThrow('no way to write');
  });

  test('has the input and the arguments that the host gives', () => {
    const env = environmentOf(language, { stdin: 'one\n', commandLine: ['app', 'two'] });
    const line = pick('(read-line)', 'variable s; () = fgets (&s, stdin); s', 'read/text open 0');
    expect(env.evaluate(line).trim()).toBe('one');
    expect(env.evaluate(pick('(cadr (command-line))', '__argv[1]', 'first args'))).toBe('two');
  });
});

test('a Scheme text may import, define a standard name late, and re-enter its top level', () => {
  const env = environmentOf('scheme');
  expect(() => env.evaluate('(define (total) (fold + 0 (list 1 2))) (total)')).toThrow(
    'fold is not',
  );
  expect(env.evaluate('(import (srfi 1)) (list (total) (fold * 1 (iota 3 1)))')).toEqual([3, 6]);
  expect(env.evaluate('(define (f) (assoc 1)) (define (assoc x) (- x)) (f)')).toBe(-1);
  const again = '(define k #f) (define n 0) (call/cc (lambda (c) (set! k c))) (set! n (+ n 1))';
  expect(env.evaluate(`${again} (if (< n 3) (k 0)) n`)).toBe(3);
  env.evaluate('(define-library (app) (export g) (import (scheme base)) (begin (define (g) 8)))');
  expect(env.fork().evaluate('(import (app)) (g)')).toBe(8);
});

test("a fork cannot change its parent through the parent's own environment object", () => {
  const parent = environmentOf('scheme');
  parent.evaluate('(define home (interaction-environment))');
  parent.fork().evaluate("(eval '(define-syntax car (syntax-rules () ((_ x) 0))) home)");
  expect(parent.fork().evaluate("(car '(1))")).toBe(1);
});

test("LambLisp's operators last from one text to the next, and into a fork", () => {
  const parent = environmentOf('scheme');
  parent.evaluate('(import (lamblisp)) (define written (nlambda (x) x))');
  expect(parent.evaluate('(written (a b))')).toEqual(['a', 'b']);
  expect(parent.fork().evaluate('((car (list written)) (c))')).toEqual(['c']);
});

test('S-Lang gives several results, takes qualifiers, and requires a built-in library', () => {
  const env = environmentOf('slang');
  env.define('app->scale', 3);
  env.evaluate('define f (x) { return x * app->scale, qualifier ("q", 0); } % a comment');
  expect([env.call('f', 2), env.call('f', 2, { q: 9 })]).toEqual([
    [6, 0],
    [6, 9],
  ]);
  expect(env.evaluate('require ("base64"); string (Base64_Type)')).toBe('Base64_Type');
});

test('bad options are refused', () => {
  expect(() => createEnvironment('scheme')).toThrow('the language must be');
  expect(() => createEnvironment(scheme, { limits: { millis: 5 } })).toThrow('no limit millis');
  expect(() => createEnvironment(scheme, { limits: { depth: -1 } })).toThrow('positive number');
});
