(define-library (scheme load)
  (export load)
  (import (cellc evaluation)))
