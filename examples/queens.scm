;; Places eight queens on a chessboard so that none attacks another.
(import (scheme base) (scheme write))

(define-record-type queen (make-queen row column) queen? (row queen-row) (column queen-column))

(define (attacks? a b)
  (let ((down (- (queen-row a) (queen-row b)))
        (across (- (queen-column a) (queen-column b))))
    (or (zero? across) (= (abs down) (abs across)))))

(define (safe? queen placed)
  (call/cc (lambda (return)
             (for-each (lambda (other) (when (attacks? queen other) (return #f))) placed)
             #t)))

;; Every way to fill the rows from `row` on.
(define (solutions size row placed)
  (if (= row size)
      (list (reverse placed))
      (let try ((column 0))
        (cond ((= column size) '())
              ((safe? (make-queen row column) placed)
               (append (solutions size (+ row 1) (cons (make-queen row column) placed))
                       (try (+ column 1))))
              (else (try (+ column 1)))))))

(define (draw board)
  (for-each (lambda (queen)
              (do ((column 0 (+ column 1))) ((= column (length board)) (newline))
                (display (if (= column (queen-column queen)) " Q" " ."))))
            board))

(let ((boards (solutions 8 0 '())))
  (draw (car boards))
  (display (length boards))
  (display " solutions\n"))
