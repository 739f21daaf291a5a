(define-library (srfi 26)
  (export cut cute)
  (import (cellc core) (cellc control))
  (begin
    ;; (specialize time (binding ...) (parameter ...) (operand ...) slot ...) moves one slot at a
    ;; time into the call. `time` says whether expressions are evaluated "now" or "later".
    (define-syntax specialize
      (syntax-rules (<> <...>)
        ((_ time bindings parameters call) (let bindings (lambda parameters call)))
        ((_ time bindings (parameter ...) (operand ...) <...>)
         (let bindings (lambda (parameter ... . rest) (apply operand ... rest))))
        ((_ time bindings parameters call <...> slot ...)
         (syntax-error "<...> must come last in cut and cute"))
        ((_ time bindings (parameter ...) (operand ...) <> slot ...)
         (specialize time bindings (parameter ... argument) (operand ... argument) slot ...))
        ((_ "later" bindings parameters (operand ...) expression slot ...)
         (specialize "later" bindings parameters (operand ... expression) slot ...))
        ((_ "now" (binding ...) parameters (operand ...) expression slot ...)
         (specialize "now" (binding ... (value expression)) parameters (operand ... value)
                     slot ...))))

    (define-syntax cut
      (syntax-rules () ((_ operator slot ...) (specialize "later" () () () operator slot ...))))

    (define-syntax cute
      (syntax-rules () ((_ operator slot ...) (specialize "now" () () () operator slot ...))))))
