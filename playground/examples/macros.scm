;; List comprehensions, as a hygienic macro. None of it is left in the JavaScript.
(define-syntax collect
  (syntax-rules (for from to if)
    ((_ value) (list value))
    ((_ value for name from low to high clause ...)
     (let next ((name low))
       (if (> name high)
           '()
           (append (collect value clause ...) (next (+ name 1))))))
    ((_ value if test clause ...)
     (if test (collect value clause ...) '()))))

(define (right-triangles longest)
  (collect (list a b c)
           for c from 1 to longest
           for b from 1 to c
           for a from 1 to b
           if (= (+ (* a a) (* b b)) (* c c))
           if (= (gcd a b) 1)))

(for-each (lambda (sides) (display sides) (newline))
          (right-triangles 60))
