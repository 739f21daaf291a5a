;; Symbolic work: matching with association lists, quasiquotation, apply and rest arguments.
(import (scheme base) (scheme cxr) (scheme write))

(define rules
  '(((+ ?x 0) ?x) ((+ 0 ?x) ?x) ((* ?x 1) ?x) ((* 1 ?x) ?x)
    ((* ?x 0) 0) ((* 0 ?x) 0) ((+ ?x ?x) (* 2 ?x))))

(define (variable? x) (and (symbol? x) (char=? #\? (string-ref (symbol->string x) 0))))

(define (match pattern form bound)
  (cond ((not bound) #f)
        ((variable? pattern)
         (cond ((assq pattern bound) => (lambda (old) (and (equal? (cdr old) form) bound)))
               (else `((,pattern . ,form) ,@bound))))
        ((and (pair? pattern) (pair? form))
         (match (cdr pattern) (cdr form) (match (car pattern) (car form) bound)))
        (else (and (eqv? pattern form) bound))))

(define (fill template bound)
  (cond ((variable? template) (cdr (assq template bound)))
        ((list? template) (map (lambda (part) (fill part bound)) template))
        (else template)))

(define (simplify form)
  (if (pair? form)
      (let ((form (cons (car form) (map simplify (cdr form)))))
        (let try ((rules rules))
          (cond ((null? rules) form)
                ((match (caar rules) form '()) => (lambda (bound) (fill (cadar rules) bound)))
                (else (try (cdr rules))))))
      form))

(define (derive form)
  (case (and (pair? form) (car form))
    ((+) `(+ ,@(map derive (cdr form))))
    ((*) `(+ (* ,(derive (cadr form)) ,(caddr form)) (* ,(cadr form) ,(derive (caddr form)))))
    (else (if (eq? form 'x) 1 0))))

(define (size . forms)
  (apply + (map (lambda (form) (if (pair? form) (apply size form) 1)) forms)))

(define (repeat n f x) (if (zero? n) x (repeat (- n 1) f (f x))))

(define polynomial (repeat 7 (lambda (p) `(* (+ x 3) ,p)) 'x))

(write (repeat 12
               (lambda (sum) (+ sum (size (repeat 5 (lambda (p) (simplify (derive p))) polynomial))))
               0))
(newline)
