(define-library (srfi 27)
  (export random-integer random-real default-random-source make-random-source random-source?
          random-source-state-ref random-source-state-set! random-source-randomize!
          random-source-pseudo-randomize! random-source-make-integers random-source-make-reals)
  (import (cellc core) (cellc checks))
  (begin
    ;; The state is a vector of four signed 32-bit words, not all zero. The primitives trust that.
    (define-record-type <random-source>
      (source-with state)
      random-source?
      (state own-state))

    ;; The default source is one record for all environments, so its state is kept in each of them.
    (define (source-state source) (or (own-state source) (%default-random-state)))

    (define (set-source-state! source state) (vector-copy! (source-state source) 0 state))

    (define default-random-source (source-with #f))

    (define (make-random-source) (source-with (vector-copy (%random-state 0))))

    (define (check-source who source)
      (unless (random-source? source) (%wrong-type who "a random source" source)))

    (define (integer-from source bound)
      (unless (and (exact-integer? bound) (> bound 0))
        (%wrong-type 'random-integer "a positive exact integer" bound))
      (%random-below (source-state source) bound))

    (define (random-integer bound) (integer-from default-random-source bound))
    (define (random-real) (%random-real (source-state default-random-source)))

    (define (random-source-state-ref source)
      (check-source 'random-source-state-ref source)
      (cons 'xoshiro128 (vector->list (source-state source))))

    (define (words? items)
      (or (null? items)
          (and (exact-integer? (car items))
               (< (integer-length (car items)) 32)
               (words? (cdr items)))))

    (define (random-source-state-set! source state)
      (check-source 'random-source-state-set! source)
      (unless (and (= (%list-length state) 5)
                   (eq? (car state) 'xoshiro128)
                   (words? (cdr state))
                   (not (equal? (cdr state) '(0 0 0 0))))
        (%wrong-type 'random-source-state-set! "the state of a random source" state))
      (set-source-state! source (list->vector (cdr state))))

    (define (random-source-randomize! source)
      (check-source 'random-source-randomize! source)
      (set-source-state! source (%unpredictable-state)))

    (define (random-source-pseudo-randomize! source i j)
      (check-source 'random-source-pseudo-randomize! source)
      (check-natural 'random-source-pseudo-randomize! i j)
      (set-source-state! source (%random-state (list i j))))

    (define (random-source-make-integers source)
      (check-source 'random-source-make-integers source)
      (lambda (bound) (integer-from source bound)))

    ;; The distance between neighbouring results of %random-real, which is 2 to the power -52.
    (define default-unit 2.220446049250313e-16)

    (define (fractions-from source unit)
      (let ((steps (ceiling (/ (exact unit)))))
        (lambda () (/ (+ 1 (integer-from source (- steps 1))) steps))))

    (define random-source-make-reals
      (case-lambda
        ((source) (random-source-make-reals source default-unit))
        ((source unit)
         (check-source 'random-source-make-reals source)
         (unless (and (real? unit) (< 0 unit 1))
           (%wrong-type 'random-source-make-reals "a unit between 0 and 1" unit))
         (cond ((exact? unit) (fractions-from source unit))
               ((>= unit default-unit) (lambda () (%random-real (source-state source))))
               (else
                (let ((next-fraction (fractions-from source unit)))
                  (lambda ()
                    ;; A fraction may round to 1.
                    (do ((result (inexact (next-fraction)) (inexact (next-fraction))))
                        ((< 0 result 1) result)))))))))))
