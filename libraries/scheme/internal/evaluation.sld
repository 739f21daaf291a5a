;; A program that uses anything from here is linked with the compiler.
(define-library (cellc evaluation)
  (export eval environment interaction-environment load load-text
          scheme-report-environment null-environment)
  (import (cellc core))
  (begin
    (define eval
      (case-lambda
        ((form environment) ((%compile form environment)))
        ((form) (eval form (%interaction-environment)))))

    (define (environment . import-sets) (%environment import-sets))

    (define (interaction-environment) (%interaction-environment))

    ;; Each form is compiled only when those before it have run.
    (define (run-forms next)
      (let ((form (next)))
        (when form
          (form)
          (run-forms next))))

    (define load
      (case-lambda
        ((path) (load path (%interaction-environment)))
        ((path environment) (run-forms (%open-source path environment)))))

    (define (load-text name text from) (run-forms (%open-text name text from)))

    (define (report-environment who version import-set)
      (unless (eqv? version 5) (%wrong-type who "the version 5" version))
      (environment import-set))

    (define (scheme-report-environment version)
      (report-environment 'scheme-report-environment version '(scheme r5rs)))

    (define (null-environment version)
      (report-environment
       'null-environment
       version
       '(only (scheme r5rs) ... => _ and begin case cond define define-syntax delay do else if lambda
              let let* let-syntax letrec letrec-syntax or quasiquote quote set! syntax-rules
              unquote unquote-splicing)))))
