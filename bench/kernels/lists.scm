;; Pairs and closures.
(define (count-down n) (if (= n 0) '() (cons n (count-down (- n 1)))))

(define (sum items total) (if (null? items) total (sum (cdr items) (+ total (car items)))))

(define (work turn)
  (let ((factor (remainder turn 2)))
    (sum (reverse (map (lambda (x) (* x factor)) (count-down 200))) 0)))
