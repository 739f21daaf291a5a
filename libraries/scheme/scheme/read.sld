(define-library (scheme read)
  (export read)
  (import (cellc core)))
