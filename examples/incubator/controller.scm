;; Holds an incubator at 37.5 degrees. On an engine that has Arduino's globals:
;;
;;   cellc build --lang lamblisp --target es5 controller.scm -o controller.js
;;
;; simulation.scm runs it with no hardware.

(define pins (2list->dict '((heater 5) (lid 4) (buzzer 6) (thermistor 0))))
(define pin (macro (name) `(dict-ref pins ',name)))
(define lamps-address #x20)

(define defaults (alist->dict '((target . 37.5) (gain . 60.0) (reset . 20.0) (ceiling . 41.0))))
(define settings (dict->obj (dict-add-alist-frame defaults '((gain . 80.0)))))

;; (every 100 form ...) runs the forms at most once in 100 ms, on a timer of its own.
(define timers (dict-add-empty-frame nil))
(define (timer-for key period)
  (ifnot (dict-ref? timers key) (dict-bind! timers key (AutoTimer_ms period)))
  (dict-ref timers key))
(define every
  (macro (period . forms) `(unless ((timer-for ',(gensym) ,period)) ,@forms)))

(define (clamp x low high) (max low (min x high)))

(define (temperature)
  (let ((raw (analogRead (pin thermistor))))
    (when (or (= raw 0) (= raw 4095)) (error "the thermistor is not connected:" raw))
    (/ (* raw 60.0) 4095)))

(define (heat! duty) (analogWrite (pin heater) duty))

(define integral 0.0)
(define (regulate! degrees seconds)
  (let* ((shortfall (- (settings 'target) degrees))
         (push (* (settings 'gain) shortfall)))
    ;; While the heater is at a limit, more of the integral would only have to be undone.
    (when (< 0 (+ push integral) 255)
      (set! integral (+ integral (* (settings 'reset) shortfall seconds))))
    (heat! (round->exact (clamp (+ push integral) 0 255)))))

;; The expander's outputs sink current, so a zero lights a lamp.
(define (show-lamps! lamps)
  (Wire.beginTransmission lamps-address)
  (Wire.write (bitwise-xor lamps 255))
  (let ((failure (Wire.endTransmission)))
    (when failure (warn "lamps: ~a~%" failure))))

(define mode 'starting)
(define (enter! next lamp)
  (unless (eq? next mode)
    (set! mode next)
    (display (format "~a ms: ~a~%" (millis) mode))
    (show-lamps! (bit lamp))
    (if (eq? mode 'too-hot) (tone (pin buzzer) 2000) (noTone (pin buzzer)))))

(pinMode (pin heater) OUTPUT)
(pinMode (pin lid) INPUT_PULLUP)
(Wire.begin)
(register-safe-state! (lambda () (heat! 0)))

(define (loop)
  (guard (failure (else (heat! 0) (enter! 'faulty 4) (every 1000 (raise failure))))
    (let ((degrees (temperature)))
      (cond ((> degrees (settings 'ceiling)) (heat! 0) (enter! 'too-hot 3))
            ((not (digitalRead (pin lid))) (heat! 0) (enter! 'open 2))
            (else
             (every 20 (regulate! degrees 0.02))
             (if (< (abs (- degrees (settings 'target))) 0.5)
                 (enter! 'holding 1)
                 (enter! 'warming 0)))))))
