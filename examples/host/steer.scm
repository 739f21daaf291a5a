; Goes half of the way that is left, and gives #f once it is near.
(define (steer place)
  (let ((way (- target place)))
    (cond ((< (vec2-ref way 'length) 1) (arrive place) #f)
          (else (+ place (* 1/2 way))))))

(define (finish) (write target) (newline))
