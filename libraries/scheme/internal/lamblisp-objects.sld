;; LambLisp's objects, queues and timers. Each is a closure.
(define-library (cellc lamblisp-objects)
  (export dict->obj alist->obj 2list->obj typed-obj lobs-type? Queue Stack TimedQueue
          Stopwatch_ms Stopwatch_us AutoTimer_ms KitchenTimer_ms KitchenTimer_us Oneshot)
  (import (cellc core) (cellc checks))
  (begin
    (define (object-over parent fields)
      (let ((own (dict-add-alist-frame parent fields)))
        (define object
          (case-lambda
            ((key) (dict-ref own key))
            ((key value) (dict-rebind! own key value))))
        (%define-key! own '__dict__ own)
        (%define-key! own '__self__ object)
        object))

    (define (dict->obj dictionary) (object-over dictionary '()))
    (define (alist->obj alist) (dict->obj (alist->dict alist)))
    (define (2list->obj rows) (dict->obj (2list->dict rows)))

    (define (fields-of source) (if (procedure? source) (source '__dict__) source))

    (define (typed-obj tag source)
      (object-over (fields-of source) (list (cons '__type__ tag))))

    (define (lobs-type? object tag)
      (let ((entry (and (or (procedure? object) (dict? object))
                        (dict-ref? (fields-of object) '__type__))))
        (and entry (equal? (cdr entry) tag))))

    (define (Stack)
      (let ((items '()))
        (case-lambda
          (()
           (and (pair? items)
                (let ((top (car items)))
                  (set! items (cdr items))
                  top)))
          (added
           (set! items (append added items))
           items))))

    ;; A longer queue gives its own list, since to copy it on each addition would be quadratic.
    (define longest-copied 256)

    (define (Queue)
      (let* ((head (list #f)) (last head) (count 0))
        (case-lambda
          (()
           (and (> count 0)
                (begin
                  (set! head (cdr head))
                  (set! count (- count 1))
                  (car head))))
          (added
           (do ((rest added (cdr rest))) ((null? rest))
             (set-cdr! last (list (car rest)))
             (set! last (cdr last))
             (set! count (+ count 1)))
           (if (> count longest-copied) (cdr head) (list-copy (cdr head)))))))

    (define (check-duration who duration)
      (unless (real? duration) (%wrong-type who "a real number" duration)))

    (define (TimedQueue)
      (let ((waiting (Queue)) (held-until 0))
        (case-lambda
          (()
           (let ((next (and (>= (millis) held-until) (waiting))))
             (and next
                  (begin
                    (set! held-until (+ (millis) (car next)))
                    ((cdr next))))))
          ((duration thunk)
           (check-duration 'TimedQueue duration)
           (check-procedure 'TimedQueue thunk)
           (waiting (cons duration thunk))))))

    (define (Stopwatch_ms)
      (let ((start (millis))) (lambda () (- (millis) start))))

    (define (Stopwatch_us)
      (let ((start (micros))) (lambda () (- (micros) start))))

    (define (AutoTimer_ms period)
      (check-duration 'AutoTimer_ms period)
      (let ((end (millis)))
        (lambda ()
          (let ((now (millis)))
            (cond ((< now end) (- end now))
                  (else (set! end (+ now period)) #f))))))

    (define (kitchen-timer who now duration)
      (let ((end 0))
        (define (start! duration)
          (check-duration who duration)
          (set! end (+ (now) duration)))
        (start! duration)
        (alist->obj (list (cons 'remaining (lambda () (max 0 (- end (now)))))
                          (cons 'set! start!)
                          (cons 'expired? (lambda () (>= (now) end)))
                          (cons 'running? (lambda () (< (now) end)))))))

    (define KitchenTimer_ms
      (case-lambda
        (() (KitchenTimer_ms 0))
        ((duration) (kitchen-timer 'KitchenTimer_ms millis duration))))

    (define KitchenTimer_us
      (case-lambda
        (() (KitchenTimer_us 0))
        ((duration) (kitchen-timer 'KitchenTimer_us micros duration))))

    (define (Oneshot)
      (let ((fresh? #t))
        (lambda ()
          (let ((first? fresh?))
            (set! fresh? #f)
            first?))))))
