;; operations: characters lines pieces snapshot bytes write read; size: 50000
(import (scheme base) (scheme process-context) (scheme write) (scheme read))

(define arguments (reverse (command-line)))
(define size (string->number (car arguments)))

(define (sum count term)
  (do ((i 0 (+ i 1)) (total 0 (modulo (+ total (term i)) 1000003))) ((= i count) total)))

(define (written put)
  (let ((port (open-output-string)))
    (sum size (lambda (i) (put i port) 0))
    (get-output-string port)))

(define (read-back text get)
  (let ((port (open-input-string text))) (sum size (lambda (i) (get port)))))

(define (line i port) (write-string "a line of some length\n" port))
(define (datum i) (list i 'name "text" (vector 1.5 #\a)))

(write
 (case (string->symbol (cadr arguments))
   ((characters)
    (read-back (written (lambda (i port) (write-char #\x port)))
               (lambda (port) (peek-char port) (char->integer (read-char port)))))
   ((lines) (read-back (written line) (lambda (port) (string-length (read-line port)))))
   ((pieces) (read-back (written line) (lambda (port) (string-length (read-string 20 port)))))
   ((snapshot)
    (sum size
         (lambda (i)
           (let ((port (open-output-string)))
             (display i port)
             (string-length (get-output-string port))))))
   ((bytes)
    (let ((out (open-output-bytevector)))
      (sum size (lambda (i) (write-u8 (modulo i 256) out) (write-bytevector (bytevector 1 2) out) 0))
      (let ((in (open-input-bytevector (get-output-bytevector out))))
        (sum size (lambda (i) (+ (read-u8 in) (bytevector-length (read-bytevector 2 in))))))))
   ((write)
    (let ((port (open-output-string)))
      (write (do ((i 0 (+ i 5)) (data '() (cons (vector i "text") data))) ((>= i size) (list->vector data)))
             port)
      (string-length (get-output-string port))))
   ((read)
    (read-back (written (lambda (i port) (write (datum i) port))) (lambda (port) (car (read port)))))))
(newline)
