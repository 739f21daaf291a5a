import { functions, lines } from './lines.mjs';

/** The compiler cannot tell what `opaque` calls, so each use may unwind. */
const OPAQUE = `(define cell (vector (lambda (x) x)))
(define (opaque x) ((vector-ref cell 0) x))`;

export default {
  'functions.scm': (count) => `(define (f0 x) x) (define total 0)
${functions(
  count,
  (own, other) => `(define (f${own} x)
  (if (< x 0)
      (list ${own} (f${other} (- x 1)) (f${other} (+ x 1)))
      x))
(set! total (+ total (f${own} (string-length (make-string 5)))))`,
)}
(display total)`,
  'body.scm': (count) => `(define (main v) (define total 0)
${lines(count, (at) => `(if (< (vector-ref v 0) ${at + 1}) (set! total (+ total 1)) (display ${at}))`)}
total) (display (main (make-vector 1 0)))`,
  'clauses.scm': (count) => `(define (name n) (cond
${lines(count, (at) => `((eqv? n ${at}) ${at + 1})`)}))
(display (name (string->number "${count - 1}")))`,
  'literal.scm': (count) => `(define rows '(
${lines(count, (at) => `(row-${at} ${at}.5 "text ${at}")`)}))
(display (length rows))`,
  'locals.scm': (count) => `${OPAQUE} (define (main v0)
${lines(count, (at) => `(define v${at + 1} (if (< v${at >> 1} 0) 0 (+ v${at} 1)))`)}
v${count}) (display (main (opaque 0)))`,
  'live.scm': (count) => `${OPAQUE} (define (main) (define total 0)
${lines(count / 2, (at) => `(define v${at} (opaque 2))`)}
${lines(count / 2, (at) => `(set! total (+ total v${at}))`)}
total) (display (main))`,
  'bindings.scm': (count) => `${OPAQUE} (define (main v0) (let* (
${lines(count, (at) => `(v${at + 1} (opaque (+ v${at} 1)))`)})
v${count})) (display (main 0))`,
  'helpers.scm': (count) => `${OPAQUE} (define (main step) (define total 0)
${lines(count / 2, (at) => `(define (f${at} n) (when (> n 0) (set! total (+ total step)) (f${at} (- n 1))))`)}
${lines(count / 2, (at) => `(f${at} 1) (f${at >> 1} 1)`)}
total) (display (main (opaque 1)))`,
  'globals.scm': (count) => `${OPAQUE} (define v0 0)
${lines(count, (at) => `(define v${at + 1} (opaque (+ v${at} 1)))`)}
(display v${count})`,
  'script.scm': (count) => `(define items '())
${lines(count, (at) => `(set! items (append (map (lambda (x) (+ x ${at})) '(1)) items))`)}
(display (length items))`,
  'chain.scm': (count) => `
${lines(count, (at) => `(define (f${at} x) (+ 1 (f${at + 1} x)))`)}
(define (f${count} x) x) (display (f0 (string->number "0")))`,
  'states.scm': (count) => `
${lines(count, (at) => `(define (s${at} n) (if (= n ${count}) n (s${(at + count - 1) % count} (+ n 1))))`)}
(display (s0 0))`,
  'case.scm': (count) => `(define (name n) (case n
${lines(count, (at) => `((key-${at}) ${at + 1})`)}))
(display (name (string->symbol "key-${count - 1}")))`,
  'operands.scm': (count) => `${OPAQUE} (define rows (list
${lines(count, (at) => `(cons 'row-${at} (opaque ${at}))`)}))
(display (length rows))`,
  'template.scm': (count) => `(define (rows x) \`(
${lines(count, (at) => `(row-${at} ,(+ x ${at}))`)}))
(display (length (rows (string->number "1"))))`,
  'macros.scm': (count) => `(define total 0)
${lines(
  count / 2,
  (
    at,
  ) => `(define-syntax m${at} (syntax-rules () ((_ v e ...) (let ((t (+ e ...))) (set! v (+ v t))))))
(m${at} total 1 1)`,
)}
(display total)`,
  'records.scm': (count) => `(define total 0)
${lines(
  count / 4,
  (at) => `(define-record-type r${at} (make-r${at} a b) r${at}?
  (a r${at}-a set-r${at}-a!)
  (b r${at}-b))
(set! total (+ total (r${at}-a (make-r${at} 4 ${at}))))`,
)}
(display total)`,
  'libraries.scm': (
    count,
  ) => `(define-library (part 0) (export f0) (import (scheme base)) (begin (define (f0) 0)))
${lines(
  count / 10,
  (at) => `(define-library (part ${at + 1})
  (export f${at + 1})
  (import (scheme base) (part ${at}))
  (begin
    (define table (make-vector 10 ${at}))
    (define (size items)
      (vector-length items))
    (define (f${at + 1})
      (+ (size table)
         (f${at})))))`,
)}
(import (scheme write) (part ${count / 10})) (display (f${count / 10}))`,
};
