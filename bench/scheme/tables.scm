;; Hash tables with strings and lists for keys, and a table for dynamic programming.
(import (scheme base) (scheme write) (srfi 69))

(define (name n) (string-append "item-" (number->string (modulo (* n n) 5003))))

(define (tally count)
  (let ((table (make-hash-table string=?)))
    (do ((i 0 (+ i 1))) ((= i count) (hash-table-size table))
      (hash-table-update!/default table (name i) (lambda (n) (+ n 1)) 0))))

(define (paths size)
  (define known (make-hash-table equal?))
  (let walk ((x size) (y size))
    (if (or (zero? x) (zero? y))
        1
        (let ((key (list x y)))
          (or (hash-table-ref/default known key #f)
              (let ((count (modulo (+ (walk (- x 1) y) (walk x (- y 1))) 1000003)))
                (hash-table-set! known key count)
                count))))))

(define (edit-distance a b)
  (let ((row (make-vector (+ 1 (string-length b)) 0)))
    (do ((j 0 (+ j 1))) ((> j (string-length b))) (vector-set! row j j))
    (string-for-each
     (lambda (c)
       (let loop ((j 1) (corner (vector-ref row 0)))
         (when (= j 1) (vector-set! row 0 (+ corner 1)))
         (when (<= j (string-length b))
           (let ((above (vector-ref row j))
                 (cost (if (char=? c (string-ref b (- j 1))) 0 1)))
             (vector-set! row j (min (+ corner cost) (+ above 1) (+ (vector-ref row (- j 1)) 1)))
             (loop (+ j 1) above)))))
     a)
    (vector-ref row (string-length b))))

(define (text from)
  (do ((i from (+ i 1)) (all "" (string-append all (name i)))) ((= i (+ from 250)) all)))

(write (list (tally 300000) (paths 300) (edit-distance (text 0) (text 1000))))
(newline)
