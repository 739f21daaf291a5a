;; operations: rest rest-astral rest-changed set-compare set-equal fold-compare copy-into append append-astral ref-astral fill convert map symbol number; size: 100000
(import (scheme base) (scheme process-context) (scheme write) (scheme char))

(define arguments (reverse (command-line)))
(define size (string->number (car arguments)))

(define (sum count term)
  (do ((i 0 (+ i 1)) (total 0 (modulo (+ total (term i)) 1000003))) ((= i count) total)))

(define (letter i) (integer->char (+ 97 (modulo i 26))))
(define (code-at text i) (char->integer (string-ref text i)))
(define (astral) (string-append (string (integer->char #x1f600)) (make-string size #\a)))

(define (drop-each text)
  (sum (- (string-length text) 1)
       (lambda (i)
         (set! text (substring text 1 (string-length text)))
         (code-at text 0))))

(define (change-and-compare holds?)
  (let ((a (make-string size #\a)) (b (make-string size #\b)))
    (sum size (lambda (i) (string-set! a i (letter i)) (if (holds? a b) 1 2)))))

(define (accumulate all)
  (sum (quotient size 100) (lambda (i) (set! all (string-append all "ab")) (string-length all))))

(write
 (let ((text (make-string size #\a)))
   (case (string->symbol (cadr arguments))
     ((rest) (drop-each text))
     ((rest-astral) (drop-each (astral)))
     ((rest-changed) (string-set! text 1 #\b) (drop-each text))
     ((set-compare) (change-and-compare string<?))
     ((set-equal) (change-and-compare equal?))
     ((fold-compare) (change-and-compare string-ci<?))
     ((copy-into) (sum (- size 5) (lambda (i) (string-copy! text i "hello") (code-at text i))))
     ((append) (accumulate ""))
     ((append-astral) (accumulate (string (integer->char #x1f600))))
     ((ref-astral) (let ((text (astral))) (sum size (lambda (i) (code-at text i)))))
     ((fill) (sum (- size 9) (lambda (i) (string-fill! text (letter i) i (+ i 9)) (code-at text i))))
     ((convert)
      (sum 5 (lambda (i) (string-length (utf8->string (string->utf8 (list->string (string->list text))))))))
     ((map) (sum 5 (lambda (i) (code-at (string-downcase (string-map char-upcase text)) i))))
     ((symbol)
      (sum size (lambda (i) (string-length (symbol->string (string->symbol (number->string i)))))))
     ((number)
      (sum size (lambda (i) (exact (floor (string->number (number->string (* i 1.25)))))))))))
(newline)
