;; Validation with raised errors, parameters, dynamic-wind and multiple values.
(import (scheme base) (scheme write))

(define limit (make-parameter 100))
(define open 0)

(define (check n)
  (cond ((zero? (remainder n 17)) (raise 'unlucky))
        ((zero? (remainder n 23)) (error "out of range:" n))
        (else (floor/ n (limit)))))

(define (attempt n)
  (guard (e ((symbol? e) 1)
            ((error-object? e) (length (error-object-irritants e))))
    (dynamic-wind
     (lambda () (set! open (+ open 1)))
     (lambda () (let-values (((q r) (check n))) (+ q r)))
     (lambda () (set! open (- open 1))))))

(define (batch from)
  (parameterize ((limit (+ 7 (remainder from 13))))
    (do ((n from (+ n 1)) (sum 0 (+ sum (attempt n)))) ((= n (+ from 100)) sum))))

(write (do ((i 0 (+ i 1)) (sum 0 (+ sum (batch i)))) ((= i 6000) (list sum open))))
(newline)
