/** Source beside its generated code, so that a reviewer sees when the output gets uglier. */
import { expect, test } from 'vitest';
import { compile } from '../../dist/index.js';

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
  await expect(`${EXAMPLES[name]}\n\n${code}`).toMatchFileSnapshot(`../snapshots/${name}.txt`);
});

const SLANG_EXAMPLES = {
  'fused-arrays': `private define chi_square (x, y, slope)
{
   variable model = slope * x + 2.0;
   return sum (sqr (y - model));
}
message (string (chi_square ([0:1:0.1], [1:2:0.1], 0.5)));`,

  'stack-effects': `private define divide (a, b) { return a / b, a mod b; }
variable n = 1234, digit, total = 0;
while (n > 0) { divide (n, 10); digit = (); n = (); total += digit; }
vmessage ("%d", total);`,
};

test.for(Object.keys(SLANG_EXAMPLES))('%s', async (name) => {
  const { code } = compile(SLANG_EXAMPLES[name], { filename: 'example.sl' });
  await expect(`${SLANG_EXAMPLES[name]}\n\n${code}`).toMatchFileSnapshot(
    `../snapshots/${name}.txt`,
  );
});

const BORON_EXAMPLES = {
  'boron-doubles': `halvings: func [x] [n: 0 while [gt? x 1.0] [x: div x 2 ++ n] n]
print halvings 1000.0`,
  'boron-guard': `foreach item reduce [1 :negate] [print item 2]`,
};

test.for(Object.keys(BORON_EXAMPLES))('%s', async (name) => {
  const { code } = compile(BORON_EXAMPLES[name], {
    filename: 'example.b',
    describesExports: false,
  });
  await expect(`${BORON_EXAMPLES[name]}\n\n${code}`).toMatchFileSnapshot(
    `../snapshots/${name}.txt`,
  );
});
