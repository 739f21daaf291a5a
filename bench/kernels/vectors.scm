;; Vectors and inexact numbers.
(define (work turn)
  (let ((values (make-vector 200 (+ 0.5 (remainder turn 2)))))
    (do ((i 1 (+ i 1))) ((= i 200) (if (> (vector-ref values 199) 3.0) 2 1))
      (vector-set! values i (+ (vector-ref values i) (* 0.75 (vector-ref values (- i 1))))))))
