/** Source beside its generated code, so that a reviewer sees when the output gets uglier. */
import { expect, test } from 'vitest';
import { compile } from '../dist/index.js';

const EXAMPLES = {
  recursion: `(define (fib n)
  (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
(display (fib (read)))`,

  'unboxed-loop': `(define (mean-square count)
  (do ((i 0 (+ i 1))
       (x 0.0 (+ x 0.5))
       (sum 0.0 (+ sum (* x x))))
      ((= i count) (/ sum count))))
(display (mean-square 1000))`,

  escape: `(define-record-type point (make-point x y) point? (x point-x) (y point-y))
(define (first-left-of limit points)
  (call/cc (lambda (return)
             (for-each (lambda (p) (if (< (point-x p) limit) (return p))) points)
             #f)))
(display (first-left-of (read) (map make-point (read) (read))))`,

  closure: `(define (make-counter step)
  (let ((count 0))
    (lambda ()
      (set! count (+ count step))
      count)))
(display (map make-counter (read)))`,
};

test.for(Object.keys(EXAMPLES))('%s', async (name) => {
  const { code } = compile(EXAMPLES[name]);
  await expect(`${EXAMPLES[name]}\n\n${code}`).toMatchFileSnapshot(`snapshots/${name}.txt`);
});
