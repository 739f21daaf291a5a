;; Control: what calls back into the program is written in Scheme, so continuations pass through it.
;; Integrable: apply call-with-values call-with-current-continuation floor/ truncate/
;; Integrable: raise
(define-library (cellc control)
  (export apply call-with-values call-with-current-continuation
          (rename call-with-current-continuation call/cc)
          dynamic-wind with-exception-handler raise raise-continuable guard
          make-parameter parameterize floor/ truncate/ exit)
  (import (cellc core))
  (begin
    (define (check-procedure who value)
      (unless (procedure? value) (%wrong-type who "a procedure" value)))

    (define (spread-last first rest)
      (if (pair? rest) (cons first (spread-last (car rest) (cdr rest))) first))

    (define apply
      (case-lambda
        ((procedure items) (%apply procedure items))
        ((procedure first . rest) (%apply procedure (spread-last first rest)))))

    (define (call-with-values producer consumer)
      (%apply-values consumer (producer)))

    (define (call-with-current-continuation receiver)
      (%call/cc receiver))

    (define (floor/ n d) (values (floor-quotient n d) (floor-remainder n d)))
    (define (truncate/ n d) (values (truncate-quotient n d) (truncate-remainder n d)))

    (define (dynamic-wind before thunk after)
      (check-procedure 'dynamic-wind after)
      (before)
      (%enter-wind! before after)
      (let ((result (thunk)))
        (%leave-wind!)
        (after)
        result))

    (define (with-exception-handler handler thunk)
      (check-procedure 'with-exception-handler handler)
      (let ((outer (%current-handler)))
        (%set-handler! (%make-handler handler))
        (let ((result (thunk)))
          (%set-handler! outer)
          result)))

    (define (call-handler handler raised)
      (unless handler (%uncaught raised))
      (%call-handler handler raised))

    ;; Inlined, this is no tail call, so the procedure that raised stays in the traceback.
    (define (raise raised)
      (call-handler (%current-handler) raised)
      (%handler-returned raised))

    (define (raise-continuable raised)
      (let* ((handler (%current-handler))
             (result (call-handler handler raised)))
        (%set-handler! handler)
        result))

    ;; The optimiser sets the last operand, if the clauses take every error object and keep none.
    (define-syntax guard
      (syntax-rules (else)
        ((_ (variable clause ... (else last ...)) body ...)
         (%call-with-guard (lambda () body ...)
                           (lambda (variable raise) (cond clause ... (else last ...)))
                           #f))
        ((_ (variable clause ...) body ...)
         (%call-with-guard (lambda () body ...)
                           (lambda (variable raise) (cond clause ... (else (%raise-again raise))))
                           #f))))

    (define (set-converted! parameter value)
      (%set-parameter! parameter ((%parameter-converter parameter) value)))

    (define make-parameter
      (case-lambda
        ((value) (%make-parameter value #f))
        ((value converter) (%make-parameter (converter value) converter set-converted!))))

    (define (converted parameter value)
      (let ((converter (%parameter-converter parameter)))
        (if converter (converter value) value)))

    (define-syntax with-bindings
      (syntax-rules ()
        ((_ () body) body)
        ((_ ((parameter item) . others) body)
         (%call-with-binding parameter item (lambda () (with-bindings others body))))))

    ;; Names each parameter and value in turn. All are converted before any is bound.
    (define-syntax convert-and-bind
      (syntax-rules ()
        ((_ () ((parameter source item value) ...) body)
         (let ((parameter source) ... (item value) ...)
           (let ((item (converted parameter item)) ...)
             (with-bindings ((parameter item) ...) body))))
        ((_ ((source value) . others) (named ...) body)
         (convert-and-bind others (named ... (parameter source item value)) body))))

    (define-syntax parameterize
      (syntax-rules ()
        ((_ ((parameter value) ...) body ...)
         (convert-and-bind ((parameter value) ...) () (let () body ...)))))

    (define exit
      (case-lambda
        (() (exit #t))
        ((status) (%leave-all-winds) (emergency-exit status))))))
