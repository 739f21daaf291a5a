;; The Mandelbrot set. In the JavaScript, the inner loop works on bare doubles.
(define shades " .,:;=+*%#@")

(define (escape-time x0 y0 limit)
  (let iterate ((x 0.0) (y 0.0) (steps 0))
    (if (or (= steps limit) (> (+ (* x x) (* y y)) 4.0))
        steps
        (iterate (+ (- (* x x) (* y y)) x0) (+ (* 2.0 x y) y0) (+ steps 1)))))

(do ((row -7 (+ row 1))) ((> row 7))
  (do ((column 0 (+ column 1))) ((= column 44) (newline))
    (let ((steps (escape-time (- (* column 0.062) 2.05) (* row 0.14) 30)))
      (write-char (string-ref shades (quotient steps 3))))))
