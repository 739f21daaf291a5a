;; Bitwise operations on exact integers of any size, as two's complement.
;; Integrable: bit-set? bitwise-if any-bit-set? every-bit-set?
(define-library (srfi 151)
  (export bitwise-not bitwise-and bitwise-ior bitwise-xor bitwise-eqv bitwise-nand bitwise-nor
          bitwise-andc1 bitwise-andc2 bitwise-orc1 bitwise-orc2
          arithmetic-shift bit-count integer-length bitwise-if
          bit-set? copy-bit bit-swap any-bit-set? every-bit-set? first-set-bit
          bit-field bit-field-any? bit-field-every? bit-field-clear bit-field-set
          bit-field-replace bit-field-replace-same bit-field-rotate bit-field-reverse
          bits->list list->bits bits->vector vector->bits bits
          bitwise-fold bitwise-for-each bitwise-unfold make-bitwise-generator)
  (import (cellc core) (cellc checks))
  (begin
    (define (bitwise-eqv . integers)
      (let next ((rest integers) (result -1))
        (if (null? rest)
            result
            (let ((i (car rest)))
              (check-integer 'bitwise-eqv i)
              (next (cdr rest) (bitwise-not (bitwise-xor result i)))))))

    (define (bitwise-nand i j)
      (check-integer 'bitwise-nand i j)
      (bitwise-not (bitwise-and i j)))

    (define (bitwise-nor i j)
      (check-integer 'bitwise-nor i j)
      (bitwise-not (bitwise-ior i j)))

    (define (bitwise-andc1 i j)
      (check-integer 'bitwise-andc1 i j)
      (bitwise-and (bitwise-not i) j))

    (define (bitwise-andc2 i j)
      (check-integer 'bitwise-andc2 i j)
      (bitwise-and i (bitwise-not j)))

    (define (bitwise-orc1 i j)
      (check-integer 'bitwise-orc1 i j)
      (bitwise-ior (bitwise-not i) j))

    (define (bitwise-orc2 i j)
      (check-integer 'bitwise-orc2 i j)
      (bitwise-ior i (bitwise-not j)))

    (define (bitwise-if mask i j)
      (check-integer 'bitwise-if mask i j)
      (bitwise-xor j (bitwise-and mask (bitwise-xor i j))))

    (define (bit-set? index i)
      (check-natural 'bit-set? index)
      (check-integer 'bit-set? i)
      (odd? (arithmetic-shift i (- index))))

    (define (bit-value who bit)
      (unless (boolean? bit) (%wrong-type who "a boolean" bit))
      (if bit 1 0))

    (define (copy-bit index i bit)
      (check-natural 'copy-bit index)
      (check-integer 'copy-bit i)
      (if (= (bit-value 'copy-bit bit) (if (bit-set? index i) 1 0))
          i
          (bitwise-xor i (arithmetic-shift 1 index))))

    (define (bit-swap first second i)
      (check-natural 'bit-swap first second)
      (check-integer 'bit-swap i)
      (copy-bit first (copy-bit second i (bit-set? first i)) (bit-set? second i)))

    (define (any-bit-set? mask i)
      (check-integer 'any-bit-set? mask i)
      (not (= (bitwise-and mask i) 0)))

    (define (every-bit-set? mask i)
      (check-integer 'every-bit-set? mask i)
      (= (bitwise-and mask i) mask))

    (define (first-set-bit i)
      (check-integer 'first-set-bit i)
      (- (integer-length (bitwise-and i (- i))) 1))

    (define (check-field who i start end)
      (check-integer who i)
      (check-natural who start end)
      (when (< end start) (%wrong-type who "an end that is not before the start" end)))

    (define (ones count) (- (arithmetic-shift 1 count) 1))
    (define (field-mask start end) (arithmetic-shift (ones (- end start)) start))
    (define (field i start end) (bitwise-and (arithmetic-shift i (- start)) (ones (- end start))))

    (define (with-field i value start end)
      (bitwise-if (field-mask start end) (arithmetic-shift value start) i))

    (define (bit-field i start end)
      (check-field 'bit-field i start end)
      (field i start end))

    (define (bit-field-any? i start end)
      (check-field 'bit-field-any? i start end)
      (any-bit-set? (field-mask start end) i))

    (define (bit-field-every? i start end)
      (check-field 'bit-field-every? i start end)
      (every-bit-set? (field-mask start end) i))

    (define (bit-field-clear i start end)
      (check-field 'bit-field-clear i start end)
      (with-field i 0 start end))

    (define (bit-field-set i start end)
      (check-field 'bit-field-set i start end)
      (with-field i -1 start end))

    (define (bit-field-replace target source start end)
      (check-field 'bit-field-replace target start end)
      (check-integer 'bit-field-replace source)
      (with-field target source start end))

    (define (bit-field-replace-same target source start end)
      (check-field 'bit-field-replace-same target start end)
      (check-integer 'bit-field-replace-same source)
      (bitwise-if (field-mask start end) source target))

    (define (bit-field-rotate i count start end)
      (check-field 'bit-field-rotate i start end)
      (check-integer 'bit-field-rotate count)
      (if (= start end)
          i
          (let* ((width (- end start))
                 (places (modulo count width))
                 (value (field i start end))
                 (rotated (bitwise-ior (arithmetic-shift value places)
                                       (arithmetic-shift value (- places width)))))
            (with-field i rotated start end))))

    (define (bit-field-reverse i start end)
      (check-field 'bit-field-reverse i start end)
      (%check-length 'bit-field-reverse (quotient (- end start) 8))
      (do ((index start (+ index 1))
           (reversed 0 (+ reversed reversed (if (bit-set? index i) 1 0))))
          ((= index end) (with-field i reversed start end))))

    (define (low-bits who i count)
      (check-integer who i)
      (check-natural who count)
      (%check-length who count)
      (do ((index (- count 1) (- index 1))
           (result '() (cons (bit-set? index i) result)))
          ((< index 0) result)))

    (define (significant-bits who i)
      (check-integer who i)
      (low-bits who i (integer-length i)))

    (define bits->list
      (case-lambda
        ((i) (significant-bits 'bits->list i))
        ((i count) (low-bits 'bits->list i count))))

    (define bits->vector
      (case-lambda
        ((i) (list->vector (significant-bits 'bits->vector i)))
        ((i count) (list->vector (low-bits 'bits->vector i count)))))

    (define (from-highest who booleans)
      (do ((rest booleans (cdr rest))
           (result 0 (+ result result (bit-value who (car rest)))))
          ((null? rest) result)))

    (define (list->bits booleans)
      (check-list 'list->bits booleans)
      (from-highest 'list->bits (reverse booleans)))

    (define (vector->bits booleans)
      (check-vector 'vector->bits booleans)
      (from-highest 'vector->bits (reverse (vector->list booleans))))

    (define (bits . booleans) (from-highest 'bits (reverse booleans)))

    (define (bitwise-fold combine initial i)
      (check-procedure 'bitwise-fold combine)
      (do ((rest (significant-bits 'bitwise-fold i) (cdr rest))
           (result initial (combine (car rest) result)))
          ((null? rest) result)))

    (define (bitwise-for-each procedure i)
      (check-procedure 'bitwise-for-each procedure)
      (do ((rest (significant-bits 'bitwise-for-each i) (cdr rest))) ((null? rest))
        (procedure (car rest))))

    (define (bitwise-unfold stop? bit-of next seed)
      (check-procedure 'bitwise-unfold stop? bit-of next)
      (let unfold ((seed seed) (booleans '()))
        (if (stop? seed)
            (from-highest 'bitwise-unfold booleans)
            (let ((bit (and (bit-of seed) #t)))
              (unfold (next seed) (cons bit booleans))))))

    (define (make-bitwise-generator i)
      (check-integer 'make-bitwise-generator i)
      (lambda ()
        (let ((bit (odd? i)))
          (set! i (arithmetic-shift i -1))
          bit)))))
