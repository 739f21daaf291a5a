(define-library (srfi 23)
  (export error)
  (import (cellc core)))
