/** Properties of the generated code that running it would not show. */
import { expect, test } from 'vitest';
import { compile } from '../../dist/index.js';
import { runInProcess } from '../in-process.js';

const PRELUDE = `(define cell (vector (lambda (x) x)))
(define (unknown x) ((vector-ref cell 0) x))`;
const numbered = (count, make) => Array.from({ length: count }, (_, at) => make(at)).join('\n');

/** For a size: a program, and what it prints. */
const SHAPES = {
  definitions: (size) => [
    `${numbered(size, (at) => `(define v${at} (unknown ${at}))`)} (display v${size - 1})`,
    size - 1,
  ],
  statements: (size) => [
    `(define (f x) ${numbered(size, (at) => `(unknown (+ x ${at}))`)}) (display (f (unknown 1)))`,
    size,
  ],
  clauses: (size) => [
    `(define (f x) (cond ${numbered(size, (at) => `((unknown (= x ${at})) ${at})`)}))
     (display (f (unknown ${size - 1})))`,
    size - 1,
  ],
  operands: (size) => [
    `(define (f) (list ${numbered(size, (at) => `(unknown ${at})`)}))
     (display (list-ref (f) ${size - 2}))`,
    size - 2,
  ],
  'nested squares': (size) => [
    `(define (f x) ${'(square '.repeat(size / 25)}(* 1.0 x)${')'.repeat(size / 25)})
     (display (exact (f (unknown 1))))`,
    1,
  ],
};

test.for(Object.keys(SHAPES))('the code grows in step with the number of %s', (shape) => {
  const [small, large] = [250, 1000].map((size) => {
    const [text, printed] = SHAPES[shape](size);
    expect(runInProcess(PRELUDE + text)).toEqual({ out: String(printed) });
    return compile(PRELUDE + text).code.length;
  });
  expect(large / small).toBeLessThan(6);
});

test('a record of fresh objects is a module constant', () => {
  const { code } = compile(`(define-record-type holder (make-holder items) holder? (items items))
    (define shared (make-holder (vector 1)))
    (display (items shared))`);
  expect(code).toMatch(/^const shared = /m);
});
