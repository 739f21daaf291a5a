(define-library (srfi 8)
  (export receive)
  (import (cellc core))
  (begin
    (define-syntax receive
      (syntax-rules ()
        ((_ formals expression body ...) (let-values ((formals expression)) body ...))))))
