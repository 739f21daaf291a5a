;; `loop` is called once a cycle, until you press Stop. Meanwhile, work the switch
;; and the knob on the board, or type (set! period 100) at the prompt.
(define led 13)
(define lamp 9)
(define switch 2)
(define knob 0)

(define period 500)
(define timer (KitchenTimer_ms))

;; A browser may hold a worker up for longer than a controller would allow.
(define loop-deadline-ms #f)

(pinMode led OUTPUT)
(pinMode switch INPUT_PULLUP)

(register-safe-state!
 (lambda ()
   (digitalWrite led LOW)
   (analogWrite lamp 0)
   (display "The lights are out.\n")))

(attachInterrupt switch
                 (lambda () (display (format "~a ms: the switch moved~%" (millis))))
                 CHANGE)

(define (loop)
  (analogWrite lamp (quotient (analogRead knob) 16))
  (when ((timer 'expired?))
    ((timer 'set!) period)
    (digitalWrite led (and (digitalRead switch) (not (digitalRead led))))))
