;; This program fails. Run it to see where, and which calls led there.
(define (cost item)
  (* (cadr item) (list-ref item 2)))

(define (total items)
  (if (null? items)
      0
      (+ (cost (car items)) (total (cdr items)))))

(define basket '((apples 3 40) (bread 1 250) (eggs "six" 30)))

(display (total basket))
(newline)
