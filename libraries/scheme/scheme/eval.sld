(define-library (scheme eval)
  (export environment eval)
  (import (cellc evaluation)))
