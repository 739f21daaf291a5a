;; LambLisp's extensions to R7RS. What is not defined here is a primitive.
;; Integrable: add1 sub1 floor->exact ceiling->exact truncate->exact round->exact
;; Integrable: bit bitRead bitSet bitClear bitWrite highByte lowByte
(define-library (lamblisp)
  (export dict? dict-ref dict-ref? dict-bind! dict-set! dict-rebind! dict-bind-alist!
          dict-rebind-alist! dict-add-empty-frame dict-add-alist-frame dict-add-keyval-frame
          dict-append! dict-keys dict-values dict->alist dict->2list alist->dict 2list->dict
          dict-swap alist-swap alist-subset dict-analyze current-environment defined?
          hash-sexpr hash-contents sha256 crc32 type-name cell-name cell-dump

          nlambda macro macro? nproc? (rename nproc? nprocedure?) llop-proc? llop-nproc?
          macroexpand macroexpand1 gensym nil while until ifnot atom? add1 sub1 pi reverse!
          vector->alist alist->vector floor->exact ceiling->exact truncate->exact round->exact
          string-contains bitwise-and (rename bitwise-ior bitwise-or) bitwise-xor bitwise-not
          arithmetic-shift load procedure->bytecode (rename procedure->bytecode ncg-compile)
          compile-environment! (rename compile-environment! ncg-compile-environment!) bytecode?
          lamb-board linux? esp32? jetson? json-read json-write

          dict->obj alist->obj 2list->obj typed-obj lobs-type? Queue Stack TimedQueue

          format syslog info news warn errmsg term blue magenta ansi? quiet
          millis micros delay_ms (rename delay_ms delay-ms) delay_us (rename millis uptime_ms)
          Stopwatch_ms Stopwatch_us AutoTimer_ms KitchenTimer_ms KitchenTimer_us Oneshot task-after

          loop-target-ms loop-deadline-ms gc-idle-strategy Platform.loop-elapsed-ms is-idle
          register-safe-state! run-safe-state!

          INPUT OUTPUT INPUT_PULLUP LOW HIGH CHANGE FALLING RISING LSBFIRST MSBFIRST
          pinMode digitalWrite digitalRead analogRead analogWrite tone noTone
          pulseIn (rename pulseIn pulseInLong) shiftIn shiftOut
          bit bitRead bitSet bitClear bitWrite highByte lowByte
          attachInterrupt detachInterrupt digitalPinToInterrupt interrupts noInterrupts
          analogReference analogReadResolution analogWriteResolution llarduino-backend
          Wire.setPins Wire.begin Wire.end Wire.setClock Wire.setTimeout Wire.beginTransmission
          Wire.write Wire.endTransmission Wire.requestFrom Wire.available Wire.read)
  (import (cellc core) (cellc lamblisp-objects) (cellc lamblisp-evaluation))
  (begin
    (define nil '())
    (define pi 3.141592653589793)

    (define-syntax while
      (syntax-rules ()
        ((_ test body ...) (let again () (when test body ... (again))))))

    (define-syntax until
      (syntax-rules ()
        ((_ test body ...) (while (not test) body ...))))

    (define-syntax ifnot
      (syntax-rules ()
        ((_ test consequent) (if (not test) consequent))
        ((_ test consequent alternative) (if (not test) consequent alternative))))

    (define (add1 z) (+ z 1))
    (define (sub1 z) (- z 1))
    (define (floor->exact x) (exact (floor x)))
    (define (ceiling->exact x) (exact (ceiling x)))
    (define (truncate->exact x) (exact (truncate x)))
    (define (round->exact x) (exact (round x)))

    (define (llop-proc? value) (and (procedure? value) (memq value (%primitives)) #t))

    ;; Everything is compiled already, and none of it to bytecode.
    (define (procedure->bytecode procedure) procedure)
    (define (compile-environment! . environment) (if #f #f))
    (define (bytecode? value) #f)

    (define lamb-board "javascript")
    (define linux? (%is-linux))
    (define esp32? #f)
    (define jetson? #f)

    (define loop-target-ms 3)
    (define loop-deadline-ms 10)
    (define gc-idle-strategy 'auto)
    (define (is-idle limit) (< (Platform.loop-elapsed-ms) limit))

    (define INPUT 0)
    (define OUTPUT 1)
    (define INPUT_PULLUP 2)
    (define LOW 0)
    (define HIGH 1)
    (define CHANGE 1)
    (define FALLING 2)
    (define RISING 3)
    (define LSBFIRST 0)
    (define MSBFIRST 1)

    (define (bit index) (arithmetic-shift 1 index))
    (define (bitRead i index) (bitwise-and (arithmetic-shift i (- index)) 1))
    (define (bitSet i index) (bitwise-ior i (bit index)))
    (define (bitClear i index) (bitwise-and i (bitwise-not (bit index))))
    (define (bitWrite i index level)
      (if (or (not level) (and (number? level) (zero? level))) (bitClear i index) (bitSet i index)))
    (define (highByte i) (bitwise-and (arithmetic-shift i -8) 255))
    (define (lowByte i) (bitwise-and i 255))

    ;; Programs name an interrupt by its pin, and the board finds the engine's own number.
    (define (digitalPinToInterrupt pin) pin)))
