(define-library (scheme lazy)
  (export delay delay-force force make-promise promise?)
  (import (cellc core))
  (begin
    ;; A promise's state is (#t . value) or (#f . thunk). A promise that is forced by way of another
    ;; takes over that one's state, and then they share it, so a chain is forced in constant space.
    (define-record-type <promise>
      (promise-with state)
      promise?
      (state promise-state set-promise-state!))

    (define (ready value) (promise-with (cons #t value)))
    (define (waiting thunk) (promise-with (cons #f thunk)))

    (define (make-promise value) (if (promise? value) value (ready value)))

    (define (force promise)
      (cond ((not (promise? promise)) promise)
            ((car (promise-state promise)) (cdr (promise-state promise)))
            (else
             (let* ((next ((cdr (promise-state promise))))
                    (state (promise-state promise)))
               (unless (promise? next) (%wrong-type 'delay-force "a promise" next))
               ;; The thunk may itself have forced this promise.
               (unless (car state)
                 (set-car! state (car (promise-state next)))
                 (set-cdr! state (cdr (promise-state next)))
                 (set-promise-state! next state))
               (force promise)))))

    (define-syntax delay-force
      (syntax-rules () ((_ expression) (waiting (lambda () expression)))))

    (define-syntax delay
      (syntax-rules () ((_ expression) (waiting (lambda () (ready expression))))))))
