/** The programs on which models of hygiene differ. Each result is Chez Scheme's and Guile's. */
import { expect, test } from 'vitest';
import { runInProcess } from '../in-process.js';

const PROGRAMS = {
  "a binder from the use site captures nothing of the macro's": [
    `(define-syntax identity (syntax-rules () ((_ name) (lambda (x) (let ((name 'other)) x)))))
     (write ((identity x) 'own))`,
    'own',
  ],
  'a reference in a macro that a macro defined is never ambiguous': [
    `(let ()
       (define-syntax define-m
         (syntax-rules ()
           ((_ m given) (begin (define x 1)
                               (define-syntax m (syntax-rules () ((_) (begin (define given 2) (write x)))))))))
       (define-m m x)
       (m))`,
    '1',
  ],
  'each use has its own definitions': [
    `(define-syntax define-counter
       (syntax-rules () ((_ next) (begin (define n 0) (define (next) (set! n (+ n 1)) n)))))
     (let () (define-counter a) (define-counter b) (define n 9) (a) (a) (write (list (a) (b) n)))`,
    '(3 1 9)',
  ],
  'temporaries from the steps of one recursion differ': [
    `(define-syntax bind-all
       (syntax-rules ()
         ((_ () ((t v) ...)) (let ((t v) ...) (list t ...)))
         ((_ (v . more) (made ...)) (bind-all more (made ... (t v))))))
     (write (bind-all (1 2 3) ()))`,
    '(1 2 3)',
  ],
  'sequential bindings of one name, some from a macro': [
    `(define-syntax around (syntax-rules () ((_ v e) (let* ((x 1) (v (+ x 1)) (x (+ x v))) (list x e)))))
     (write (list (around x x) (let*-values (((x y) (values 1 2)) ((x) (values (+ x y)))) (list x y))))`,
    '((3 2) (3 2))',
  ],
  'a literal matches by its binding': [
    `(define-syntax which (syntax-rules (else) ((_ else) 'literal) ((_ x) 'other)))
     (write (list (which else) (let ((else 1)) (which else))))`,
    '(literal other)',
  ],
  'an ellipsis that is bound is a pattern variable': [
    `(write (let ((... 1)) (let-syntax ((m (syntax-rules () ((_ a ...) (list ... a))))) (m 1 2))))`,
    '(2 1)',
  ],
};

test.for(Object.entries(PROGRAMS))('%s', ([, [source, out]]) => {
  expect(runInProcess(source)).toEqual({ out });
});

test('the ellipsis and else are known under other names', () => {
  const source = `(import (rename (scheme base) (... etc) (else otherwise)) (scheme write))
    (define-syntax m (syntax-rules () ((_ a etc) (cond (#f 0) (otherwise (list a etc))))))
    (write (guard (e (otherwise e)) (raise (m 1 2))))`;
  expect(runInProcess(source).out).toBe('(1 2)');
});
