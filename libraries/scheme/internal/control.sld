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

    ;; A handler runs with the handler outside it in force.
    (define (call-handler handler raised)
      (unless handler (%uncaught raised))
      (%set-handler! (%handler-outer handler))
      ((%handler-procedure handler) raised))

    ;; Inlined, this is no tail call, so the procedure that raised stays in the traceback.
    (define (raise raised)
      (call-handler (%current-handler) raised)
      (%handler-returned raised))

    (define (raise-continuable raised)
      (let* ((handler (%current-handler))
             (result (call-handler handler raised)))
        (%set-handler! handler)
        result))

    ;; What reaches the continuation of a guard when its body has raised something.
    (define-record-type <caught>
      (make-caught raised return)
      caught?
      (raised caught-raised)
      (return caught-return))

    ;; `select` takes what was raised, and a thunk that raises it again where it was first raised.
    (define (call-with-guard body select)
      (let ((outcome
             (%call/cc
              (lambda (leave)
                (with-exception-handler
                 (lambda (raised)
                   (%call/cc (lambda (return) (leave (make-caught raised return))))
                   (raise-continuable raised))
                 body)))))
        (if (caught? outcome)
            (select (caught-raised outcome) (caught-return outcome))
            outcome)))

    (define-syntax guard
      (syntax-rules (else)
        ((_ (variable clause ... (else last ...)) body ...)
         (call-with-guard (lambda () body ...)
                          (lambda (variable raise-again) (cond clause ... (else last ...)))))
        ((_ (variable clause ...) body ...)
         (call-with-guard (lambda () body ...)
                          (lambda (variable raise-again) (cond clause ... (else (raise-again #f))))))))

    (define (set-converted! parameter value)
      (%swap-parameter! parameter ((%parameter-converter parameter) value))
      (if #f #f))

    (define make-parameter
      (case-lambda
        ((value) (%make-parameter value #f))
        ((value converter) (%make-parameter (converter value) converter set-converted!))))

    (define (converted parameters items)
      (if (pair? parameters)
          (let* ((converter (%parameter-converter (car parameters)))
                 (item (if converter (converter (car items)) (car items))))
            (cons item (converted (cdr parameters) (cdr items))))
          '()))

    (define (call-with-parameters parameters items body)
      (let ((others (converted parameters items)))
        (define (swap! parameters others)
          (set-car! others (%swap-parameter! (car parameters) (car others))))
        (define (enter!)
          (do ((parameters parameters (cdr parameters)) (others others (cdr others)))
              ((null? parameters))
            (swap! parameters others)))
        ;; Last first, since one parameter may be listed twice.
        (define (leave!)
          (let undo ((parameters parameters) (others others))
            (when (pair? parameters)
              (undo (cdr parameters) (cdr others))
              (swap! parameters others))))
        (enter!)
        (%enter-wind! enter! leave! #t)
        (let ((result (body)))
          (%leave-wind!)
          (leave!)
          result)))

    (define-syntax parameterize
      (syntax-rules ()
        ((_ ((parameter value) ...) body ...)
         (call-with-parameters (list parameter ...) (list value ...) (lambda () body ...)))))

    (define exit
      (case-lambda
        (() (exit #t))
        ((status) (%leave-all-winds) (emergency-exit status))))))
