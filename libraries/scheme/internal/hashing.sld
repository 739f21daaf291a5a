;; The hash functions of SRFI 69.
(define-library (cellc hashing)
  (export hash string-hash string-ci-hash hash-by-identity hash-function-for)
  (import (cellc core))
  (begin
    (define (bounded who code bound)
      (unless (and (exact-integer? bound) (> bound 0))
        (%wrong-type who "a positive exact integer" bound))
      (remainder code bound))

    (define-syntax hash-function
      (syntax-rules ()
        ((_ who (key) code)
         (case-lambda
           ((key) code)
           ((key bound) (bounded who code bound))))))

    (define (checked-string who key)
      (if (string? key) key (%wrong-type who "a string" key)))

    (define hash (hash-function 'hash (key) (%hash-by-contents key)))

    (define hash-by-identity (hash-function 'hash-by-identity (key) (%hash-by-identity key)))

    (define string-hash
      (hash-function 'string-hash (key) (%hash-by-contents (checked-string 'string-hash key))))

    (define string-ci-hash
      (hash-function 'string-ci-hash (key)
        (%hash-by-contents (string-foldcase (checked-string 'string-ci-hash key)))))

    (define char-ci-hash (hash-function 'hash (key) (%hash-by-identity (char-foldcase key))))

    ;; Numbers that are `=` have the same exact real part, or the same infinite one.
    (define number-hash
      (hash-function 'hash (key)
        (let ((part (real-part key)))
          (%hash-by-identity (if (finite? part) (exact part) part)))))

    (define constant-hash (hash-function 'hash (key) 0))

    ;; Only a constant is sure to agree with an equivalence of which nothing is known.
    (define (hash-function-for same?)
      (cond ((eq? same? equal?) hash)
            ((memq same? (list eq? eqv? char=? symbol=? boolean=?)) hash-by-identity)
            ((eq? same? string=?) string-hash)
            ((eq? same? string-ci=?) string-ci-hash)
            ((eq? same? char-ci=?) char-ci-hash)
            ((eq? same? =) number-hash)
            (else constant-hash)))))
