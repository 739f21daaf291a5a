;; operations: gcd root product quotient print parse shift bits ratio; size: 20000
(import (scheme base) (scheme process-context) (scheme write))
(cond-expand (guile (import (srfi 60))) (else (import (srfi 151))))

(define arguments (reverse (command-line)))
(define size (string->number (car arguments)))

(define (sum count term)
  (do ((i 0 (+ i 1)) (total 0 (modulo (+ total (term i)) 1000003))) ((= i count) total)))

(define a (+ (expt 3 size) 1))
(define b (+ (expt 7 (quotient size 2)) 3))
(define (repeat count term) (sum count (lambda (i) (modulo (term (+ a i)) 1000003))))

(write
 (case (string->symbol (cadr arguments))
   ((gcd) (repeat 20 (lambda (n) (gcd n b))))
   ((root) (repeat 100 (lambda (n) (call-with-values (lambda () (exact-integer-sqrt n)) +))))
   ((product) (repeat 100 (lambda (n) (* n b))))
   ((quotient) (repeat 100 (lambda (n) (quotient n b))))
   ((print) (repeat 50 (lambda (n) (string-length (number->string n)))))
   ((parse)
    (let ((digits (number->string a 16))) (repeat 5 (lambda (n) (string->number digits 16)))))
   ((shift) (repeat 2000 (lambda (n) (+ (integer-length n) (arithmetic-shift n (- size))))))
   ((bits) (repeat 500 (lambda (n) (bit-count (bitwise-xor n b)))))
   ((ratio) (repeat 10 (lambda (n) (exact (floor (inexact (/ (* 1000 n) (+ a b))))))))))
(newline)
