(define-library (counter)
  (export attach!)
  (import (scheme base) (cellc js))
  (begin
    ;; The number on show and the one after it.
    (define current 0)
    (define following 1)

    (define (forward!)
      (let ((sum (+ current following)))
        (set! current following)
        (set! following sum)))

    (define (backward!)
      (when (zero? current)
        (error "there is no number before" current))
      (let ((difference (- following current)))
        (set! following current)
        (set! current difference)))

    ;; Makes the page's buttons step through the Fibonacci numbers.
    (define (attach! document)
      (define (element id) (js-call document "getElementById" id))
      (define (on-click id step!)
        (js-call (element id) "addEventListener" "click"
                 (lambda ()
                   (step!)
                   (js-set! (element "number") "textContent" (number->string current)))))
      (on-click "next" forward!)
      (on-click "back" backward!))))
