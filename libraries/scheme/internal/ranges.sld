;; Procedures whose last two arguments are an optional start and end in a vector.
(define-library (cellc ranges)
  (export lambda-with-range)
  (import (cellc core) (cellc checks))
  (begin
    ;; (lambda-with-range who (parameter ...) (items start end) body ...), where `items` is one of
    ;; the parameters. The body sees a range that has been checked.
    (define-syntax lambda-with-range
      (syntax-rules ()
        ((_ who (parameter ...) (items start end) body ...)
         (case-lambda
           ((parameter ...) (who parameter ... 0))
           ((parameter ... start)
            (check-vector 'who items)
            (who parameter ... start (vector-length items)))
           ((parameter ... start end)
            (check-range 'who items start end)
            body ...)))))))
