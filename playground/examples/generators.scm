;; Generators from continuations. Each walks a tree, and gives a leaf at a call.
(define (make-generator walk)
  (define return #f)
  (define (resume)
    (walk (lambda (leaf)
            (call/cc (lambda (rest)
                       (set! resume (lambda () (rest #f)))
                       (return leaf)))))
    (return (eof-object)))
  (lambda () (call/cc (lambda (caller) (set! return caller) (resume)))))

(define (leaves tree)
  (make-generator (lambda (yield)
                    (let walk ((tree tree))
                      (if (list? tree) (for-each walk tree) (yield tree))))))

;; It stops at the first difference, and flattens neither tree.
(define (same-fringe? a b)
  (let ((next-a (leaves a)) (next-b (leaves b)))
    (let compare ()
      (let* ((x (next-a)) (y (next-b)))
        (and (equal? x y) (or (eof-object? x) (compare)))))))

(for-each (lambda (a b)
            (for-each display (list a " and " b ": " (same-fringe? a b) "\n")))
          '((1 (2 3) 4) ((a b) c))
          '(((1 2) (3 (4))) (a (c b))))

;; Recursion is bounded by memory, and not by JavaScript's stack.
(define (depth n) (if (= n 0) 0 (+ 1 (depth (- n 1)))))
(display (depth 1000000))
(display " calls deep\n")
