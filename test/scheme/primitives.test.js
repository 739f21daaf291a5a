/** Each primitive, inlined, against its first-class self. */
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { JAVASCRIPT_FAULT, runInProcess } from '../in-process.js';
import { root } from '../support.js';

/** The declarations are no part of the package's interface, so they are bundled from source. */
async function loadDeclarations() {
  const hosts = { '#host': 'node', '#builtins': 'builtins', '#limits': 'unlimited' };
  const setup = (bundler) =>
    bundler.onResolve({ filter: /^#/ }, ({ path }) => ({
      path: join(root, `runtime/host/${hosts[path]}.ts`),
    }));
  const { outputFiles } = await build({
    stdin: {
      contents: `export { PRIMITIVES } from './primitives/index.ts';
        export { devicePrimitives } from './primitives/lamblisp-devices.ts';
        export { lambLispPrimitives } from './primitives/lamblisp.ts';
        export { arityOf } from './primitives/calls.ts';
        export * as T from './types.ts';`,
      resolveDir: join(root, 'compiler/scheme'),
    },
    bundle: true,
    format: 'esm',
    platform: 'node',
    write: false,
    plugins: [{ name: 'host', setup }],
  });
  return import(
    `data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString('base64')}`
  );
}

const { PRIMITIVES, arityOf, devicePrimitives, lambLispPrimitives, T } = await loadDeclarations();

const EXITS = ['emergency-exit'];
/** These would leave a sample to be called during another test. */
const CALLS_LATER = ['task-after', 'attachInterrupt', 'script-pin!', 'script-i2c!'];
const TOUCHES_FILES = `open-input-file open-binary-input-file open-output-file
  open-binary-output-file file-exists? delete-file`.split(/\s+/);
/** These are tried only with a port. */
const READS_STANDARD_INPUT = `read read-char peek-char read-line read-u8 peek-u8 char-ready?
  u8-ready? read-string read-bytevector read-bytevector!`.split(/\s+/);
/** Two calls of these need not give the same value, so only the kind of outcome is compared. */
const UNREPEATABLE = [
  'gensym',
  'current-second',
  'current-jiffy',
  'hash-sexpr',
  'hash-contents',
  'cell-name',
  'cell-dump',
  ...Object.keys(devicePrimitives),
];
/** R7RS leaves open what these say of equal numbers that are not small integers. */
const COMPARES_IDENTITY = ['eq?', 'memq', 'assq', 'alist-subset'];

const SAMPLES = [
  [T.FIXNUM, ['0', '1', '2', '-1', '-7', '255', '-2147483648', '9007199254740991']],
  [T.BIGNUM, ['-100000000000000000000']],
  [T.RATIO, ['-7/2']],
  [T.FLONUM, ['0.0', '-0.0', '2.0', '-1.5', '+inf.0', '+nan.0']],
  [T.COMPLEX, ['1+2i', '0.5-1.5i']],
  [T.BOOLEAN, ['#t', '#f']],
  [T.NULL, ["'()"]],
  [T.PAIR, ['(list 1 2 3)', '(cons 1 2)', "(list (list 1 'a) (list 2))", '(list #\\a)']],
  [T.SYMBOL, ["'a"]],
  [T.STRING, ['(string-copy "aλ1")', '(string-copy "12")', '(string)']],
  [T.CHAR, ['#\\a', '#\\Λ']],
  [T.VECTOR, ['(vector 1 2 3)', '(vector #\\a)']],
  [T.BYTEVECTOR, ['(bytevector 65 66 255)']],
  [T.PROCEDURE, ['hide']],
  [T.RECORD, ['(make-point 1)']],
  [T.EOF, ['(eof-object)']],
  [T.UNSPECIFIED, ['(if #f #f)']],
  [T.OTHER, ['(open-input-string "1 a")', '(open-input-bytevector (bytevector 1 2))']],
  [T.OTHER, ['(open-output-string)', '(open-output-bytevector)', 'condition']],
].flatMap(([type, texts]) => texts.map((text) => ({ type, text })));

const PRELUDE = `(import (scheme base) (scheme char) (scheme complex) (scheme cxr) (scheme inexact)
  (scheme process-context) (scheme read) (scheme time) (scheme write) (srfi 151) (cellc js)
  (only (cellc core) gensym))
(define cell (list #f))
(define (hide x) (set-car! cell x) (car cell))
(define-record-type point (make-point x) point? (x point-x))
(define condition (guard (e (#t e)) (error "sample" 1)))
(define samples (vector ${SAMPLES.map(({ text }) => `(lambda () ${text})`).join(' ')}))
(define (attempt thunk)
  (guard (e ((error-object? e) (display "error: ") (write (error-object-message e))))
    (call-with-values thunk (lambda results (write results))))
  (display "\\x1e;"))
(define (on-samples procedure tuples)
  (for-each
    (lambda (indices)
      (let ((operands (map (lambda (index) ((vector-ref samples index))) indices)))
        (attempt (lambda () (list (apply procedure operands) operands)))))
    tuples))`;

/** Nothing waits or is logged, and the sample of a record is a dictionary instead. */
const FOR_LAMBLISP = `(import (lamblisp) (lamblisp simulator))
(use-virtual-clock!)
(quiet #t)
(define (make-point x) (alist->dict (list (cons 'a x))))`;

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, at) => from + at);
const EVERY_SAMPLE = range(0, SAMPLES.length - 1);

/** Each sample in each position, beside others of the right types. */
function tuplesFor(primitive, count) {
  const { parameters, declaration } = primitive;
  const suitable = range(0, count - 1).map((at) => {
    const { type } = parameters[at] ?? declaration.rest ?? parameters[0];
    return EVERY_SAMPLE.filter((index) => SAMPLES[index].type & type);
  });
  if (count === 0) return [[]];
  if (count === 1) return EVERY_SAMPLE.map((index) => [index]);
  let state = count;
  const pick = (choices) => choices[(state = (state * 48271) % 2147483647) % choices.length];
  return range(1, count === 2 ? 6 : 2).flatMap(() =>
    suitable.flatMap((_, varied) =>
      EVERY_SAMPLE.map((index) => suitable.map((some, at) => (at === varied ? index : pick(some)))),
    ),
  );
}

function countsFor(primitive) {
  const { least, most } = arityOf(primitive);
  const fewest = READS_STANDARD_INPUT.includes(primitive.name) ? least + 1 : least;
  return range(fewest, most === Infinity ? 3 : most);
}

/** The same calls three ways: first class, inlined on unknown operands, inlined on known ones. */
function trialsFor(primitive, count) {
  const { name } = primitive;
  const tuples = tuplesFor(primitive, count);
  const stride = Math.ceil(tuples.length / (count === 2 ? 30 : 15));
  const known = tuples.filter((_, at) => at % stride === 0);
  const variables = range(1, count).map((at) => `x${at}`);
  const quoted = (some) => `'(${some.map((tuple) => `(${tuple.join(' ')})`).join(' ')})`;
  const call = `(${name} ${variables.join(' ')})`;
  const withConstants = known.map((tuple) => {
    const bindings = tuple.map((index, at) => `(${variables[at]} ${SAMPLES[index].text})`);
    return `(attempt (lambda () (let (${bindings.join(' ')}) (list ${call} (list ${variables.join(' ')})))))`;
  });
  return {
    labels: [...tuples, ...known].map(
      (tuple) => `(${name} ${tuple.map((index) => SAMPLES[index].text).join(' ')})`,
    ),
    firstClass: `(on-samples (hide ${name}) ${quoted([...tuples, ...known])})`,
    inlined: `(on-samples (hide (lambda (${variables.join(' ')}) ${call})) ${quoted(tuples)})
      ${withConstants.join('\n')}`,
  };
}

const tested = [...PRIMITIVES.values()].filter(
  ({ name }) =>
    !name.startsWith('%') && ![...EXITS, ...CALLS_LATER, ...TOUCHES_FILES].includes(name),
);

test.for(tested)('$name', (primitive) => {
  const trials = countsFor(primitive).map((count) => trialsFor(primitive, count));
  const labels = trials.flatMap((trial) => trial.labels);
  const program = ['firstClass', 'inlined'].flatMap((way) => trials.map((trial) => trial[way]));
  const isLambLisp = primitive.name in { ...lambLispPrimitives, ...devicePrimitives };
  const { out, error } = runInProcess(
    [PRELUDE, isLambLisp ? FOR_LAMBLISP : '', ...program].join('\n'),
  );
  expect(error).toBeUndefined();
  const outcomes = out.split('\x1e').slice(0, -1);
  expect(outcomes).toHaveLength(2 * labels.length);

  const comparesValues = ![...UNREPEATABLE, ...COMPARES_IDENTITY].includes(primitive.name);
  const essence = (text) => (text.includes('error: ') ? 'error' : comparesValues ? text : 'value');
  // The procedures that reach into JavaScript pass on what it says.
  const showsJavaScript = (text) =>
    !primitive.name.startsWith('js-') && JAVASCRIPT_FAULT.test(text);
  const faults = labels.flatMap((label, at) => {
    const both = [outcomes[at], outcomes[labels.length + at]];
    const isRight = essence(both[0]) === essence(both[1]) && !both.some(showsJavaScript);
    return isRight ? [] : [`${label}: ${both.join(' first class, and inlined ')}`];
  });
  expect(faults.slice(0, 5)).toEqual([]);
});
