(define-library (cellc js)
  (export js-import js-inline js-global js-ref js-handle js-set! js-call js-new js-object
          js-null js-undefined js-object? js-await js-async)
  (import (cellc core))
  (begin
    (define js-null (%js-null))
    (define js-undefined (%js-undefined))
    (define (js-await value) (%js-await value))))
