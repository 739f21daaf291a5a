;; Calls and small integers.
(define (fibonacci n) (if (< n 2) n (+ (fibonacci (- n 1)) (fibonacci (- n 2)))))

(define (work turn) (fibonacci (+ 14 (remainder turn 2))))
