;; The syntax of SRFI 64.
(define-library (cellc test-forms)
  (export test-assert test-eq test-eqv test-equal test-approximate test-error
          test-group test-group-with-cleanup test-with-runner test-read-eval-string)
  (import (cellc core) (cellc control) (cellc evaluation) (cellc test-execution))
  (begin
    (define-syntax test-assert
      (syntax-rules ()
        ((_ actual) (run-assertion #f '(test-assert actual) (lambda () actual)))
        ((_ name actual) (run-assertion name '(test-assert name actual) (lambda () actual)))))

    (define-syntax comparison
      (syntax-rules ()
        ((_ same? form expected actual) (comparison same? form #f expected actual))
        ((_ same? form name expected actual)
         (run-comparison name 'form same? (lambda () expected) (lambda () actual)))))

    (define-syntax test-eq
      (syntax-rules ()
        ((_ a b c ...) (comparison eq? (test-eq a b c ...) a b c ...))))

    (define-syntax test-eqv
      (syntax-rules ()
        ((_ a b c ...) (comparison eqv? (test-eqv a b c ...) a b c ...))))

    (define-syntax test-equal
      (syntax-rules ()
        ((_ a b c ...) (comparison equal? (test-equal a b c ...) a b c ...))))

    (define-syntax test-approximate
      (syntax-rules ()
        ((_ expected actual tolerance)
         (run-approximation #f '(test-approximate expected actual tolerance)
                            (lambda () expected) (lambda () actual) (lambda () tolerance)))
        ((_ name expected actual tolerance)
         (run-approximation name '(test-approximate name expected actual tolerance)
                            (lambda () expected) (lambda () actual) (lambda () tolerance)))))

    (define-syntax test-error
      (syntax-rules ()
        ((_ actual) (run-error-test #f '(test-error actual) #t (lambda () actual)))
        ;; SRFI 64 puts a type here, but a string can only be meant as a name.
        ((_ type actual)
         (let ((given type))
           (run-error-test (and (string? given) given) '(test-error type actual)
                           (or (string? given) given) (lambda () actual))))
        ((_ name type actual)
         (run-error-test name '(test-error name type actual) type (lambda () actual)))))

    (define-syntax test-group
      (syntax-rules ()
        ((_ name body ...) (run-group name (lambda () body ... (if #f #f))))))

    ;; The cleanup is made inside the body, so that it sees the body's definitions.
    (define-syntax test-group-with-cleanup
      (syntax-rules ()
        ((_ name body ... cleanup)
         (test-group name
           (let ((clean-up #f))
             (dynamic-wind (lambda () #f)
                           (lambda () (set! clean-up (lambda () cleanup)) body ... #f)
                           (lambda () (clean-up))))))))

    (define-syntax test-with-runner
      (syntax-rules ()
        ((_ runner body ...) (with-runner runner (lambda () body ...)))))

    (define (only-datum text)
      (unless (string? text) (%wrong-type 'test-read-eval-string "a string" text))
      (let* ((port (open-input-string text))
             (datum (read port)))
        (when (or (eof-object? datum) (not (eof-object? (read-char port))))
          (%wrong-type 'test-read-eval-string "one datum with nothing after it" text))
        datum))

    ;; As a macro, it links the compiler only into the programs that use it.
    (define-syntax test-read-eval-string
      (syntax-rules () ((_ text) (eval (only-datum text)))))))
