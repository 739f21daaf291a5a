(define-library (scheme repl)
  (export interaction-environment)
  (import (cellc evaluation)))
