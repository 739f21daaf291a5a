(define-library (srfi 111)
  (export box box? unbox set-box!)
  (import (cellc core))
  (begin
    (define-record-type <box>
      (box value)
      box?
      (value unbox set-box!))))
