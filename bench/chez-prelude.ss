;; What the benchmarks use of R7RS and SRFI 69, in terms of Chez Scheme's R6RS.
(import (prefix (only (chezscheme) define-record-type error) chez:))

(define-syntax define-record-type
  (syntax-rules ()
    ((_ type (constructor field ...) predicate (name accessor) ...)
     (chez:define-record-type (type constructor predicate)
       (sealed #t)
       (fields (immutable name accessor) ...)))))

(define (square x) (* x x))
(define (floor/ n d) (div-and-mod n d))
(define (string-for-each procedure text) (for-each procedure (string->list text)))
(define (write-string text port) (put-string port text))

(define (error message . irritants) (apply chez:error #f message irritants))
(define error-object? error?)
(define error-object-irritants condition-irritants)

(define (make-hash-table same?) (make-hashtable equal-hash same?))
(define hash-table-size hashtable-size)
(define hash-table-ref/default hashtable-ref)
(define hash-table-set! hashtable-set!)
(define hash-table-update!/default hashtable-update!)
