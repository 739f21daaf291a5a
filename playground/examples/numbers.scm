;; The numeric tower: integers of any size, ratios and complex numbers.
(define (show label value)
  (for-each display (list label ": " value "\n")))

;; The arctangent of 1/x, times `scale`.
(define (arccot x scale)
  (let sum ((power (quotient scale x)) (n 1) (sign 1) (total 0))
    (if (zero? power)
        total
        (sum (quotient power (* x x))
             (+ n 2)
             (- sign)
             (+ total (* sign (quotient power n)))))))

;; Machin's formula, with ten digits to spare.
(define (pi-digits count)
  (let ((scale (expt 10 (+ count 10))))
    (quotient (- (* 16 (arccot 5 scale)) (* 4 (arccot 239 scale)))
              (expt 10 10))))

(define (harmonic n)
  (if (= n 0) 0 (+ (/ 1 n) (harmonic (- n 1)))))

(show "pi" (pi-digits 300))
(show "1 + 1/2 + ... + 1/30" (harmonic 30))
(show "a ratio near pi" (rationalize (exact (acos -1)) 1/1000000))
(show "the root of -4" (sqrt -4))
