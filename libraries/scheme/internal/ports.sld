(define-library (cellc ports)
  (export call-with-port call-with-input-file call-with-output-file
          with-input-from-file with-output-to-file)
  (import (cellc core) (cellc control))
  (begin
    (define (call-with-port port procedure)
      (unless (port? port) (%wrong-type 'call-with-port "a port" port))
      (let ((result (procedure port)))
        (close-port port)
        result))

    (define (call-with-input-file path procedure)
      (call-with-port (open-input-file path) procedure))

    (define (call-with-output-file path procedure)
      (call-with-port (open-output-file path) procedure))

    (define (with-input-from-file path thunk)
      (call-with-input-file path (lambda (port) (parameterize ((current-input-port port)) (thunk)))))

    (define (with-output-to-file path thunk)
      (call-with-output-file path (lambda (port) (parameterize ((current-output-port port)) (thunk)))))))
