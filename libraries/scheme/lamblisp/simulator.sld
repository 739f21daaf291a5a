(define-library (lamblisp simulator)
  (export set-pin! script-pin! pin-value script-i2c! use-virtual-clock! take-traffic!)
  (import (cellc core)))
