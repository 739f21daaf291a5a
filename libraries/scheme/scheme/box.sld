(define-library (scheme box)
  (export box box? set-box! unbox)
  (import (srfi 111)))
