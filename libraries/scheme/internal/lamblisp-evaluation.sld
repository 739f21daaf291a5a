;; A program that uses anything from here is linked with the compiler. The compiler resolves most
;; calls of these itself, with the caller's locals, and then the program does not use them.
(define-library (cellc lamblisp-evaluation)
  (export current-environment defined? macroexpand macroexpand1 load top-level-frames expand-and-run)
  (import (cellc core) (cellc control))
  (begin
    (define (top-level-frames home) (%top-level-frames home))

    (define (current-environment) (%top-level-frames #f))

    (define defined?
      (case-lambda
        ((name) (%is-defined name (current-environment)))
        ((name environment) (%is-defined name environment))))

    (define macroexpand
      (case-lambda
        ((form) (%expand form (current-environment) #t))
        ((form environment) (%expand form environment #t))))

    (define macroexpand1
      (case-lambda
        ((form) (%expand form (current-environment) #f))
        ((form environment) (%expand form environment #f))))

    (define (expand-and-run operator operands environment)
      ((%compile (cons operator operands) environment)))

    ;; Text that cannot be read leaves no way to find the next form, so it ends the load.
    (define (load-forms path environment)
      (let ((next (%open-source path environment)))
        (let run ()
          (when (guard (raised (else (%log-raised path raised) (not (read-error? raised))))
                  (let ((form (next)))
                    (and form (begin (form) #t))))
            (run)))))

    ;; The second argument is R7RS's environment, or LambLisp's verbosity.
    (define load
      (case-lambda
        ((path) (load-forms path (%interaction-environment)))
        ((path option)
         (if (or (number? option) (boolean? option)) (load path) (load-forms path option)))))))
