(define-library (srfi 2)
  (export and-let*)
  (import (cellc core))
  (begin
    (define-syntax and-let*
      (syntax-rules ()
        ((_ ()) #t)
        ((_ () body ...) (let () body ...))
        ;; Without a body, the last clause gives the value.
        ((_ ((variable expression))) (let ((variable expression)) variable))
        ((_ ((expression))) expression)
        ((_ ((variable expression) clause ...) body ...)
         (let ((variable expression)) (and variable (and-let* (clause ...) body ...))))
        ((_ ((expression) clause ...) body ...) (and expression (and-let* (clause ...) body ...)))
        ((_ (variable clause ...) body ...)
         (and-let* (((bare-variable variable)) clause ...) body ...))))

    ;; Binding it refuses a clause that is not an identifier.
    (define-syntax bare-variable
      (syntax-rules () ((_ variable) (let ((variable variable)) variable))))))
