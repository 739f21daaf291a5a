(define-library (scheme lazy)
  (export delay delay-force force make-promise promise?)
  (import (cellc core))
  (begin
    ;; The state says what the content is. It is 0 for the value, 1 for a thunk that gives the value, 2 for
    ;; a thunk that gives a promise, and 3 for another promise, which has taken over this one's work.
    (define-record-type <promise>
      (promise-with state content)
      promise?
      (state promise-state set-promise-state!)
      (content promise-content set-promise-content!))

    (define (make-promise value) (if (promise? value) value (promise-with 0 value)))

    (define (fill! promise state content)
      (set-promise-state! promise state)
      (set-promise-content! promise content))

    (define (owner promise)
      (if (eq? (promise-state promise) 3) (owner (promise-content promise)) promise))

    ;; A promise takes over the one that its thunk gives, so a chain is forced in constant space.
    (define (take-over! promise next)
      (unless (eq? promise next)
        (fill! promise (promise-state next) (promise-content next))
        (unless (eq? (promise-state next) 0) (fill! next 3 promise))))

    (define (force promise)
      (cond ((not (promise? promise)) promise)
            ((eq? (promise-state promise) 0) (promise-content promise))
            ((eq? (promise-state promise) 3) (force (promise-content promise)))
            (else
             (let* ((gives-value? (eq? (promise-state promise) 1))
                    (result ((promise-content promise)))
                    (promise (owner promise)))
               (unless (or gives-value? (promise? result))
                 (%wrong-type 'delay-force "a promise" result))
               ;; The thunk may itself have forced this promise.
               (cond ((eq? (promise-state promise) 0))
                     (gives-value? (fill! promise 0 result))
                     (else (take-over! promise (owner result))))
               (force promise)))))

    (define-syntax delay-force
      (syntax-rules () ((_ expression) (promise-with 2 (lambda () expression)))))

    (define-syntax delay
      (syntax-rules () ((_ expression) (promise-with 1 (lambda () expression)))))))
