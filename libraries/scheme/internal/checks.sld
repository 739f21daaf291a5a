;; Checks of arguments. They are macros so that what the compiler knows of a value can remove them.
;; Each operand must be a variable or a constant, since it may be evaluated more than once.
(define-library (cellc checks)
  (export check-procedure check-list check-vector check-integer check-natural check-index
          check-range if-pair)
  (import (cellc core))
  (begin
    (define-syntax check-procedure
      (syntax-rules ()
        ((_ who value ...)
         (begin (unless (procedure? value) (%wrong-type who "a procedure" value)) ...))))

    (define-syntax check-list
      (syntax-rules ()
        ((_ who value ...)
         (begin (unless (list? value) (%wrong-type who "a proper list" value)) ...))))

    (define-syntax check-vector
      (syntax-rules ()
        ((_ who value ...)
         (begin (unless (vector? value) (%wrong-type who "a vector" value)) ...))))

    (define-syntax check-integer
      (syntax-rules ()
        ((_ who value ...)
         (begin (unless (exact-integer? value) (%wrong-type who "an exact integer" value)) ...))))

    (define-syntax check-natural
      (syntax-rules ()
        ((_ who value ...)
         (begin (unless (and (exact-integer? value) (>= value 0))
                  (%wrong-type who "an exact integer that is not negative" value))
                ...))))

    (define-syntax check-index
      (syntax-rules ()
        ((_ who index limit)
         (unless (and (exact-integer? index) (<= 0 index) (< index limit))
           (%wrong-type who "an index in range" index)))))

    (define-syntax check-range
      (syntax-rules ()
        ((_ who items start end)
         (begin (check-vector who items)
                (unless (and (exact-integer? end) (<= 0 end (vector-length items)))
                  (%wrong-type who "an end in range" end))
                (unless (and (exact-integer? start) (<= 0 start end))
                  (%wrong-type who "a start in range" start))))))

    ;; One step down the proper list `items`, of which `rest` is left.
    (define-syntax if-pair
      (syntax-rules ()
        ((_ (who rest items) more done)
         (cond ((pair? rest) more)
               ((null? rest) done)
               (else (%wrong-type who "a proper list" items))))))))
