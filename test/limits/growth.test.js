/**
 * Every built-in function is called with mixtures of arguments that are as large as the limit on
 * allocation allows. Each call must be stopped, or fail, or leave nothing larger than the limit.
 */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FAMILIES, signatureOf } from '../../compiler/slang/intrinsics/index.ts';
import { LIBRARIES } from '../../compiler/slang/libraries/index.ts';
import { DECLARATIONS } from '../../runtime/boron/declarations.ts';
import { environmentOf } from '../embed/support.js';
import { root } from '../support.js';

const LIMIT = 130;
/** A count. With `CELLC_HUGE=200000000`, a function that allocates before it checks shows too. */
const HUGE = Number(process.env.CELLC_HUGE ?? 20 * LIMIT);
/** Past so many for one function and number of arguments, the mixtures are thinned out evenly. */
const MOST_MIXTURES = Number(process.env.CELLC_MIXTURES ?? 150);
/** For a function that does not declare them. */
const COUNTS_OF_ARGUMENTS = [1, 2, 3];

const range = (length) => Array.from({ length }, (_, at) => at);
const words = (text) => text.trim().split(/\s+/);

/** One sample for each argument. A large prime step varies all of them. */
function mixtures(choices) {
  const total = choices.reduce((product, { length }) => product * length, 1);
  return range(Math.min(total, MOST_MIXTURES)).map((count) => {
    let rest = (count * 1_000_003) % total;
    return choices.map((samples) => {
      const sample = samples[rest % samples.length];
      rest = Math.floor(rest / samples.length);
      return sample;
    });
  });
}

function limitedEnvironment(language) {
  const ignore = () => {};
  const limits = { allocation: LIMIT, milliseconds: 5000 };
  return environmentOf(language, { limits, watchdog: false, stdout: ignore, stderr: ignore });
}

/**
 * The environment's `attempt` takes a function and the numbers of its arguments among `samples`. It
 * gives the size of the largest value that the call left, or -1 if the arguments were too few or too many.
 */
function drive(env, samples, calls) {
  const [holes, stopped] = [new Map(), new Set()];
  for (const [name, choices] of calls) {
    for (const mixture of mixtures(choices)) {
      const note = (outcome) => holes.set(name, `${[name, ...mixture].join(' ')}: ${outcome}`);
      try {
        const size = env.call(
          'attempt',
          name,
          mixture.map((each) => samples.indexOf(each)),
        );
        if (size < 0) break;
        if (size > LIMIT) note(`${size} items`);
      } catch (error) {
        if (error.limit !== 'allocation') note(error.message);
        else stopped.add(name);
      }
    }
  }
  return { holes: [...holes.values()], stopped: [...stopped] };
}

test('no procedure of Scheme passes the limit', () => {
  const ENDS_OR_WAITS = words('exit emergency-exit delay_ms delay-ms delay_us pulseIn pulseInLong');
  const CALLS_LATER = words('task-after attachInterrupt script-pin! script-i2c!');
  const text = `(make-string ${LIMIT} #\\ß)`;
  const samples = [
    '2',
    `${HUGE}`,
    `(expt 2 ${8 * LIMIT - 8})`,
    text,
    `(make-list ${LIMIT} (make-list ${LIMIT} 1))`,
    `(make-vector ${LIMIT} (make-vector ${LIMIT} 1))`,
    `(make-bytevector ${LIMIT} 65)`,
    '(lambda arguments (if (pair? arguments) (car arguments) 1))',
    `(let ((port (open-output-string))) (write-string ${text} port) port)`,
    `(let ((port (open-output-bytevector))) (write-bytevector (make-bytevector ${LIMIT}) port) port)`,
  ];
  const env = limitedEnvironment('scheme');
  const folder = join(root, 'libraries/scheme');
  const names = new Set();
  const libraries = readdirSync(folder, { recursive: true }).filter(
    (path) => path.endsWith('.sld') && !path.startsWith('internal'),
  );
  env.evaluate('(define procedures (list))');
  for (const path of libraries) {
    const source = readFileSync(join(folder, path), 'utf8').replace(/;.*/g, '');
    const [, library, exported] = /library (\(.*?\))\s+\(export((?:[^()]|\(.*?\))*)/.exec(source);
    const fresh = words(exported.replace(/\(rename \S+ (.*?)\)/g, '$1')).filter(
      (name) => !names.has(name) && ![...ENDS_OR_WAITS, ...CALLS_LATER].includes(name),
    );
    env.evaluate(`(import (prefix ${library} p:))`);
    for (const name of fresh) names.add(name);
  }
  env.evaluate(`
    (import (scheme eval) (scheme repl) (prefix (srfi 151) b:))
    (define samples (vector ${samples.map((sample) => `(lambda () ${sample})`).join(' ')}))
    (define (size x)
      (cond ((string? x) (string-length x))
            ((vector? x) (vector-length x))
            ((bytevector? x) (bytevector-length x))
            ((exact-integer? x) (- (quotient (b:integer-length x) 8) 1))
            ;; append! links three lists, and makes nothing.
            ((list? x) (- (length x) ${2 * LIMIT}))
            ((output-port? x)
             (size (guard (e (#t #f)) (if (textual-port? x) (get-output-string x) (get-output-bytevector x)))))
            (else 0)))
    (define latest (cons "" #f))
    (define (named name)
      (unless (string=? name (car latest))
        (set! latest (cons name (guard (e (#t #f))
                                  (eval (string->symbol (string-append "p:" name))
                                        (interaction-environment))))))
      (cdr latest))
    (define (attempt name numbers)
      (let ((arguments (map (lambda (at) ((vector-ref samples at))) numbers)))
        (if (procedure? (named name))
            (guard (e ((and (error-object? e) (miscounts? (error-object-message e))) -1) (#t 0))
              (call-with-values (lambda () (apply (named name) arguments))
                (lambda results (apply max 0 (map size (append results arguments))))))
            -1)))`);
  env.define('miscounts?', (message) => /expected .*arguments?\b/.test(message));
  const calls = [...names].flatMap((name) =>
    COUNTS_OF_ARGUMENTS.map((count) => [name, range(count).map(() => samples)]),
  );
  const { holes, stopped } = drive(env, samples, calls);
  expect(holes).toEqual([]);
  expect(stopped).toEqual(
    expect.arrayContaining(words('string-append string-upcase display concatenate iota write-u8')),
  );
});

test('no function of S-Lang or of its libraries passes the limit', () => {
  const ENDS_OR_WAITS = words('exit __exit quit atexit sleep');
  const integers = ['2', `${HUGE}`];
  const strings = ['text ("a")', 'text ("\\n")', '"a"', `"%${HUGE}d"`, `"x${HUGE}"`];
  const arrays = ['filled (text ("a"))', `[1:${LIMIT}]*1.0`, `[${HUGE}, 2]`];
  const others = {
    list: ['listed ()'],
    function: ['&strcat'],
    type: ['String_Type'],
    ref: ['&target'],
  };
  const samples = [
    ...integers,
    ...strings,
    ...arrays,
    ...Object.values(others).flat(),
    'stdout',
    'Assoc_Type[]',
    'struct { a = text ("a") }',
  ];
  const byKind = {
    ...Object.fromEntries(words('int uint long double character').map((kind) => [kind, integers])),
    ...Object.fromEntries(words('string nullable bytes').map((kind) => [kind, strings])),
    ...others,
    array: arrays,
    file: ['stdout'],
    assoc: ['Assoc_Type[]'],
    struct: samples.slice(-1),
    any: [...integers, strings[0], ...arrays, ...others.list],
  };
  const choicesOf = ({ kind, maps }) => [...byKind[kind], ...(maps ? arrays.slice(0, 1) : [])];
  const callsOf = ([name, declaration]) => {
    const signature = signatureOf(declaration);
    if (!signature || signature.isVariable || ENDS_OR_WAITS.includes(name)) return [];
    const { parameters, required, rest } = signature;
    const all = [...parameters, ...(rest ? COUNTS_OF_ARGUMENTS.map(() => rest) : [])];
    return range(all.length + 1)
      .slice(required)
      .map((count) => [name, all.slice(0, count).map(choicesOf)]);
  };
  const setup = `
    variable target;
    define text (unit) { return strreplace (sprintf ("%${LIMIT}s", ""), " ", unit); }
    define filled (item) { variable a = String_Type[${LIMIT}]; a[*] = item; return a; }
    define listed () { variable l = {}, s = text ("a"); loop (${LIMIT}) list_append (l, s); return l; }
    define sample (at) { switch (at) ${samples.map((each, at) => `{ case ${at}: return ${each}; }`).join(' ')} }
    define size ();
    define size (x) {
      variable type = typeof (x);
      if (type == String_Type || type == BString_Type) return bstrlen (x);
      if (type != Array_Type && type != List_Type) return 0;
      return length (x) ? _max (length (x), size (_typeof (x) == Any_Type ? 0 : type == List_Type ? x[0] : _reshape (x, length (x))[0])) : 0;
    }
    define attempt (name, numbers) {
      variable values = {}, value, largest = 0;
      variable depth = _stkdepth ();
      foreach value (numbers) list_append (values, sample (int (value)));
      target = NULL;
      try { (@__get_reference (name)) (__push_list (values)); } catch AnyError;
      while (_stkdepth () > depth) { value = (); largest = _max (largest, size (value)); }
      foreach value (values) largest = _max (largest, size (value));
      return __is_initialized (&target) ? _max (largest, size (target)) : largest;
    }`;
  const groups = [
    ['', Object.assign({}, ...Object.values(FAMILIES))],
    ...Object.entries(LIBRARIES).map(([name, each]) => [`require ("${name}");`, each.declarations]),
  ];
  const env = limitedEnvironment('slang');
  env.evaluate(setup);
  const results = groups.map(([loading, declarations]) => {
    env.evaluate(loading);
    return drive(env, samples, Object.entries(declarations).flatMap(callsOf));
  });
  expect(results.flatMap(({ holes }) => holes)).toEqual([]);
  expect(results.flatMap(({ stopped }) => stopped)).toEqual(
    expect.arrayContaining(
      words('list_concat list_append strreplace strjoin pack json_encode rand'),
    ),
  );
});

test('no function of Boron passes the limit', () => {
  const ENDS_OR_WAITS = words('quit q halt sleep wait forever while loop cpu-cycles');
  const env = limitedEnvironment('boron');
  const full = (empty, item) => `append/repeat copy ${empty} ${item} ${LIMIT}`;
  const values = [
    '2',
    `${HUGE}`,
    full('""', "'^-'"),
    full('#{}', '1'),
    full('#[]', '1000'),
    `append/block/repeat copy [] ${full('[]', '1')} ${LIMIT}`,
    full('[]', full('""', "'a'")),
    `(b: copy [] loop [i ${LIMIT}] [append b random 1000000] b)`,
  ];
  const types = words(
    `binary! bitset! string! file! vector! block! paren! path! hash-map! word! error!`,
  );
  const encodings = ["'url", "'ucs2", "'utf8"];
  const samples = [...values, ...types, ...encodings];
  const byName = {
    prototype: types,
    types,
    type: encodings,
    target: [...values, 'binary!'],
    count: values.slice(0, 2),
  };
  const callsOf = ([name, , parameters]) => {
    if (ENDS_OR_WAITS.includes(name)) return [];
    const [required, ...options] = ` ${parameters.replace('...', '')}`.split(' /');
    const choices = (text) =>
      words(text)
        .filter(Boolean)
        .map((each) => byName[each] ?? values);
    return [
      [name, choices(required)],
      ...options
        .map(words)
        .map(([option, ...own]) => [`${name}/${option}`, choices([required, ...own].join(' '))]),
    ];
  };
  env.evaluate(`
    samples: [${samples.map((each) => `[${each}]`).join(' ')}]
    size-of: func [x] [either series? :x [size? head x] [0]]
    a1: a2: a3: a4: a5: none
    attempt: func [name numbers /local code i] [
      code: copy name
      i: 0
      foreach number numbers [
        ++ i
        set pick [a1 a2 a3 a4 a5] i do pick samples add 1 number
        append code join " :a" i
      ]
      maximum size-of try [catch [do code]] maximum size-of :a1 size-of :a2
    ]`);
  const conversions = types.map((type) => [`to-${type.slice(0, -1)}`, [values]]);
  const { holes, stopped } = drive(env, samples, [
    ...DECLARATIONS.flatMap(callsOf),
    ...conversions,
  ]);
  expect(holes).toEqual([]);
  expect(stopped).toEqual(expect.arrayContaining(words('append make mold to-string encode union')));
});
