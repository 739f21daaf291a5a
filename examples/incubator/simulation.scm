;; Twenty seconds of the controller on the simulated board, at 2 ms a cycle:
;;
;;   cellc run --lang lamblisp simulation.scm
;;   cellc build --lang lamblisp --target es5 simulation.scm -o incubator.js && duk incubator.js
(import (lamblisp simulator))

(use-virtual-clock! 2000)
(script-i2c! #x20 '())

;; Actions run newest first, so this one sees what the controller's has done.
(register-safe-state!
 (lambda ()
   (display (format "stopped at ~a degrees, with the heater at ~a~%"
                    (/ (round (* air 10)) 10)
                    (pin-value 5)))))

(include "controller.scm")

;; The heater warms the air and the room cools it, a step each time that the thermistor is read.
(define air 20.0)
(define unplugged? #f)
(script-pin! 0
             (lambda ()
               (let ((loss (* (- air 20) (if (= (pin-value 4) 0) 0.3 0.2))))
                 (set! air (+ air (* 0.002 (- (* 0.04 (pin-value 5)) loss))))
                 (if unplugged? 0 (/ (* air 4095) 60)))))

(task-after 8000 (lambda () (set-pin! 4 LOW)))
(task-after 8500 (lambda () (set-pin! 4 HIGH)))
(task-after 14000 (lambda () (set! unplugged? #t)))
(task-after 14050 (lambda () (set! unplugged? #f)))
(task-after 20000 exit)
