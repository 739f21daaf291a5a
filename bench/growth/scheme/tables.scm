;; operations: integers strings lists floats symbols records churn drain walk copy; size: 30000
(import (scheme base) (scheme process-context) (scheme write) (srfi 69))

(define arguments (reverse (command-line)))
(define size (string->number (car arguments)))

(define (sum count term)
  (do ((i 0 (+ i 1)) (total 0 (modulo (+ total (term i)) 1000003))) ((= i count) total)))

(define-record-type token (make-token number) token? (number token-number))

(define (filled same? keys)
  (let ((table (make-hash-table same?)))
    (vector-for-each (lambda (key) (hash-table-update!/default table key (lambda (n) (+ n 1)) 0)) keys)
    table))

(define (keys-of make)
  (do ((keys (make-vector size)) (i 0 (+ i 1))) ((= i size) keys) (vector-set! keys i (make i))))

(define (add-find-remove same? make)
  (let* ((keys (keys-of make)) (table (filled same? keys)))
    (sum size
         (lambda (i)
           (let ((count (hash-table-ref table (vector-ref keys i))))
             (hash-table-delete! table (vector-ref keys i))
             (+ count (hash-table-size table)))))))

(define (numbers) (filled equal? (keys-of values)))

(write
 (case (string->symbol (cadr arguments))
   ((integers) (add-find-remove eqv? (lambda (i) (* i 1024))))
   ((strings) (add-find-remove equal? number->string))
   ((lists) (add-find-remove equal? (lambda (i) (list (quotient i 100) (remainder i 100)))))
   ((floats) (add-find-remove equal? (lambda (i) (/ i 1024.5))))
   ((symbols) (add-find-remove eq? (lambda (i) (string->symbol (number->string i)))))
   ((records) (add-find-remove eq? make-token))
   ((churn)
    (let ((table (numbers)))
      (sum size
           (lambda (i)
             (hash-table-delete! table i)
             (hash-table-set! table (+ i size) i)
             (hash-table-size table)))))
   ((drain)
    (let ((table (numbers)))
      (sum (- size 1) (lambda (i) (hash-table-delete! table i) 0))
      (sum 100 (lambda (i) (length (hash-table-keys table))))))
   ((walk) (let ((table (numbers))) (sum 10 (lambda (i) (hash-table-fold table + 0)))))
   ((copy) (let ((table (numbers))) (sum 3 (lambda (i) (hash-table-size (hash-table-copy table))))))))
(newline)
