;; Inexact numbers that live in records and vectors: bodies under gravity.
(import (scheme base) (scheme inexact) (scheme write))

(define-record-type body
  (make-body mass position velocity)
  body?
  (mass mass)
  (position position)
  (velocity velocity))

(define (difference a b) (vector-map - a b))

(define (norm v)
  (let loop ((i 0) (sum 0.0))
    (if (= i (vector-length v))
        (sqrt sum)
        (loop (+ i 1) (+ sum (square (vector-ref v i)))))))

(define (add-scaled! target factor v)
  (do ((i 0 (+ i 1))) ((= i 3))
    (vector-set! target i (+ (vector-ref target i) (* factor (vector-ref v i))))))

(define (attract! a b dt)
  (let* ((apart (difference (position b) (position a)))
         (distance (+ 0.1 (norm apart)))
         (pull (/ dt (* distance distance distance))))
    (add-scaled! (velocity a) (* pull (mass b)) apart)
    (add-scaled! (velocity b) (- (* pull (mass a))) apart)))

(define (step! bodies dt)
  (do ((rest bodies (cdr rest))) ((null? rest))
    (for-each (lambda (other) (attract! (car rest) other dt)) (cdr rest)))
  (for-each (lambda (b) (add-scaled! (position b) dt (velocity b))) bodies))

(define bodies
  (cons (make-body 100.0 (vector 0.0 0.0 0.0) (vector 0.0 0.0 0.0))
        (map (lambda (r) (make-body 0.01 (vector r 0.0 0.1) (vector 0.0 (sqrt (/ 100 r)) 0.0)))
             '(2.0 3.5 5.0 8.0 13.0))))

(do ((i 0 (+ i 1))) ((= i 80000)) (step! bodies 0.0001))
(write (map (lambda (b) (exact (round (* 100 (norm (position b)))))) bodies))
(newline)
