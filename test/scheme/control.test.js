/** What the fast paths of control must leave as it was: tracebacks, and space. */
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { built, cellc, folderWith, node } from '../support.js';

async function errorOf(source) {
  const cwd = folderWith({ 'a.scm': `(import (scheme base))\n${source}` });
  const { err } = await cellc(['run', 'a.scm'], { cwd });
  return err.trimEnd().split('\n');
}

const SUM = '(define (sum items) (if (null? items) 0 (+ (car items) (sum (cdr items)))))';

test('a traceback counts the calls that waited in a deep form', async () => {
  expect(await errorOf(`${SUM}\n(list (sum (append (make-list 30000 1) 'end)))`)).toEqual([
    'error: car: expected a pair, got end',
    '  at sum (a.scm:2:44)',
    '  at sum (a.scm:2:56)',
    '  ... repeated 29999 more times',
    '  at <top level> (a.scm:3:7)',
  ]);
});

test.for([
  ['no clause takes it', '((string? e) e)'],
  ['a clause raises it again', '((error-object? e) (raise e))'],
  ['a procedure raises it again', '(else (pass-on e))'],
])('an error keeps each of its callers once, if %s', async ([, clause]) => {
  const source = `(define (check n) (if (> n 0) (list (check (- n 1))) (error "bad:" n)))
(define (outer n)
  (if (> n 0) (list (outer (- n 1)))
      (list (guard (e ${clause})
        (list (check 1))))))
(define (pass-on e) (if (pair? e) (list (pass-on (car e))) (raise e)))
(list (outer 1))`;
  expect(await errorOf(source)).toEqual([
    'error: bad: 0',
    '  at check (a.scm:2:54)',
    '  at check (a.scm:2:37)',
    '  at <lambda> (a.scm:6:15)',
    '  at outer (a.scm:5:13)',
    '  at outer (a.scm:4:21)',
    '  at <top level> (a.scm:8:7)',
  ]);
});

test('a walk down a stream lets go of its head, whoever made the promises', async () => {
  const cwd = folderWith({
    'a.scm': `(import (scheme base) (scheme lazy) (scheme write))
(define (from n) (delay (cons n (from (+ n 1)))))
(define (stream-ref s n) (if (= n 0) (car (force s)) (stream-ref (cdr (force s)) (- n 1))))
(define (memo thunk) (let ((value #f)) (lambda () (unless value (set! value (thunk))) value)))
(define (count n) (cons n (memo (lambda () (count (+ n 1))))))
(define (skip s n) (do ((i 0 (+ i 1))) ((= i n) (car s)) (set! s ((cdr s)))))
(write (list (stream-ref (from 0) 1000000) (stream-ref (from 1) 1000000)))
(write (list (skip (count 0) 1000000) (skip (count 1) 1000000)))`,
  });
  await built({ input: join(cwd, 'a.scm'), output: join(cwd, 'a.mjs') });
  const { out } = await node(['--max-old-space-size=24', 'a.mjs'], { cwd });
  expect(out).toBe('(1000000 1000001)(1000000 1000001)');
});
