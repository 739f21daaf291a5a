;; Runs each file that is named on the command line in a module of its own, and writes FILE.out.
;; Guile has no SRFI 151, so the imports here stand in for a program's first form.

(define imports
  '(import (scheme base) (scheme case-lambda) (scheme inexact) (scheme lazy) (scheme write)
           (only (srfi 1) fold fold-right filter any every count append-map)
           (only (srfi 60) bitwise-and bitwise-ior bitwise-xor bitwise-not arithmetic-shift)))

(define (run port)
  (let ((module (make-fresh-user-module)))
    (read port)
    (eval imports module)
    (do ((form (read port) (read port))) ((eof-object? form))
      (eval form module))))

(for-each
 (lambda (file)
   (with-output-to-file (string-append file ".out")
     (lambda ()
       (catch #t
         (lambda () (call-with-input-file file run))
         (lambda error (display "<failed>"))))))
 (cdr (command-line)))
