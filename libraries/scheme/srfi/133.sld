;; Vectors. What makes a vector from a procedure's results gathers them in a list first, so that a
;; continuation may enter the procedure twice.
;; Integrable: vector-fold vector-fold-right vector-map! vector-count vector-index
;; Integrable: vector-any vector-every vector-binary-search vector-swap!
(define-library (srfi 133)
  (export make-vector vector vector-unfold vector-unfold-right vector-copy vector-reverse-copy
          vector-append vector-concatenate vector-append-subvectors
          vector? vector-empty? vector= vector-ref vector-length
          vector-fold vector-fold-right vector-map vector-map! vector-for-each vector-count
          vector-cumulate vector-index vector-index-right vector-skip vector-skip-right
          vector-binary-search vector-any vector-every vector-partition
          vector-set! vector-swap! vector-fill! vector-reverse! vector-copy! vector-reverse-copy!
          vector-unfold! vector-unfold-right!
          vector->list reverse-vector->list list->vector reverse-list->vector
          vector->string string->vector)
  (import (cellc core) (cellc checks) (cellc control) (cellc iteration) (cellc ranges))
  (begin
    ;; Calls the procedure at `count` indexes, `step` apart, and folds `add` over its items.
    (define (fold-unfolded who procedure index step count seeds add initial)
      (check-procedure who procedure)
      (let next ((index index) (count count) (seeds seeds) (result initial))
        (cond ((= count 0) result)
              ((null? seeds)
               (next (+ index step) (- count 1) seeds (add index (procedure index) result)))
              (else
               (let-values (((item . seeds) (apply procedure index seeds)))
                 (next (+ index step) (- count 1) seeds (add index item result)))))))

    (define (gather index item items) (cons item items))

    (define (vector-unfold procedure count . seeds)
      (check-natural 'vector-unfold count)
      (%check-length 'vector-unfold count)
      (%reversed-vector (fold-unfolded 'vector-unfold procedure 0 1 count seeds gather '()) count))

    (define (vector-unfold-right procedure count . seeds)
      (check-natural 'vector-unfold-right count)
      (%check-length 'vector-unfold-right count)
      (list->vector
       (fold-unfolded 'vector-unfold-right procedure (- count 1) -1 count seeds gather '())))

    (define (unfold-into! who procedure items index step count seeds)
      (fold-unfolded who procedure index step count seeds
                     (lambda (index item nothing) (vector-set! items index item))
                     (if #f #f)))

    (define (vector-unfold! procedure items start end . seeds)
      (check-range 'vector-unfold! items start end)
      (unfold-into! 'vector-unfold! procedure items start 1 (- end start) seeds))

    (define (vector-unfold-right! procedure items start end . seeds)
      (check-range 'vector-unfold-right! items start end)
      (unfold-into! 'vector-unfold-right! procedure items (- end 1) -1 (- end start) seeds))

    (define (vector-swap! items i j)
      (check-vector 'vector-swap! items)
      (check-index 'vector-swap! i (vector-length items))
      (check-index 'vector-swap! j (vector-length items))
      (let ((item (vector-ref items i)))
        (vector-set! items i (vector-ref items j))
        (vector-set! items j item)))

    (define (reverse-range! items start end)
      (do ((left start (+ left 1))
           (right (- end 1) (- right 1)))
          ((>= left right))
        (vector-swap! items left right)))

    (define vector-reverse!
      (lambda-with-range vector-reverse! (items) (items start end)
        (reverse-range! items start end)))

    (define vector-reverse-copy
      (lambda-with-range vector-reverse-copy (items) (items start end)
        (let ((copy (vector-copy items start end)))
          (reverse-range! copy 0 (- end start))
          copy)))

    (define vector-reverse-copy!
      (lambda-with-range vector-reverse-copy! (target at items) (items start end)
        (check-vector 'vector-reverse-copy! target)
        (check-natural 'vector-reverse-copy! at)
        (when (> (+ at (- end start)) (vector-length target))
          (%wrong-type 'vector-reverse-copy! "a target with enough room" target))
        (vector-copy! target at items start end)
        (reverse-range! target at (+ at (- end start)))))

    (define reverse-vector->list
      (lambda-with-range reverse-vector->list (items) (items start end)
        (do ((index start (+ index 1))
             (result '() (cons (vector-ref items index) result)))
            ((= index end) result))))

    (define (reverse-list->vector items)
      (check-list 'reverse-list->vector items)
      (%reversed-vector items (length items)))

    (define (check-vectors who vectors)
      (for-each (lambda (items) (check-vector who items)) vectors))

    (define (vector-concatenate vectors)
      (check-list 'vector-concatenate vectors)
      (check-vectors 'vector-concatenate vectors)
      (apply vector-append vectors))

    (define (vector-append-subvectors . arguments)
      (unless (= (remainder (length arguments) 3) 0)
        (%wrong-type 'vector-append-subvectors "a start and an end for each vector" arguments))
      (vector-concatenate
       (let parts ((rest arguments))
         (if (null? rest)
             '()
             (let ((items (car rest)) (start (cadr rest)) (end (caddr rest)))
               (check-range 'vector-append-subvectors items start end)
               (cons (vector-copy items start end) (parts (cdddr rest))))))))

    (define (vector-empty? items)
      (check-vector 'vector-empty? items)
      (= (vector-length items) 0))

    (define (vector= same? . vectors)
      (define (same-vectors? left right)
        (and (= (vector-length left) (vector-length right))
             (let next ((index 0))
               (or (= index (vector-length left))
                   (and (same? (vector-ref left index) (vector-ref right index))
                        (next (+ index 1)))))))
      (check-procedure 'vector= same?)
      (check-vectors 'vector= vectors)
      (let next ((rest vectors))
        (or (null? rest)
            (null? (cdr rest))
            (and (same-vectors? (car rest) (cadr rest)) (next (cdr rest))))))

    ;; Checks the arguments of a procedure over several vectors, and gives the shortest length.
    (define (common-length who procedure vectors)
      (check-procedure who procedure)
      (check-vectors who vectors)
      (apply min (map vector-length vectors)))

    (define (row vectors index) (map (lambda (items) (vector-ref items index)) vectors))

    (define (fold-many combine initial vectors)
      (do ((count (common-length 'vector-fold combine vectors))
           (index 0 (+ index 1))
           (result initial (apply combine result (row vectors index))))
          ((= index count) result)))

    (define vector-fold
      (case-lambda
        ((combine initial items)
         (check-procedure 'vector-fold combine)
         (check-vector 'vector-fold items)
         (do ((index 0 (+ index 1))
              (result initial (combine result (vector-ref items index))))
             ((>= index (vector-length items)) result)))
        ((combine initial items . others) (fold-many combine initial (cons items others)))))

    (define (fold-right-many combine initial vectors)
      (do ((index (- (common-length 'vector-fold-right combine vectors) 1) (- index 1))
           (result initial (apply combine result (row vectors index))))
          ((< index 0) result)))

    (define vector-fold-right
      (case-lambda
        ((combine initial items)
         (check-procedure 'vector-fold-right combine)
         (check-vector 'vector-fold-right items)
         (do ((index (- (vector-length items) 1) (- index 1))
              (result initial (combine result (vector-ref items index))))
             ((< index 0) result)))
        ((combine initial items . others) (fold-right-many combine initial (cons items others)))))

    (define (map-many! procedure vectors)
      (do ((count (common-length 'vector-map! procedure vectors))
           (index 0 (+ index 1)))
          ((= index count))
        (vector-set! (car vectors) index (apply procedure (row vectors index)))))

    (define vector-map!
      (case-lambda
        ((procedure items)
         (check-procedure 'vector-map! procedure)
         (check-vector 'vector-map! items)
         (do ((index 0 (+ index 1))) ((>= index (vector-length items)))
           (vector-set! items index (procedure (vector-ref items index)))))
        ((procedure items . others) (map-many! procedure (cons items others)))))

    (define (count-many counts? vectors)
      (do ((count (common-length 'vector-count counts? vectors))
           (index 0 (+ index 1))
           (total 0 (if (apply counts? (row vectors index)) (+ total 1) total)))
          ((= index count) total)))

    (define vector-count
      (case-lambda
        ((counts? items)
         (check-procedure 'vector-count counts?)
         (check-vector 'vector-count items)
         (do ((index 0 (+ index 1))
              (total 0 (if (counts? (vector-ref items index)) (+ total 1) total)))
             ((>= index (vector-length items)) total)))
        ((counts? items . others) (count-many counts? (cons items others)))))

    (define (vector-cumulate combine initial items)
      (check-procedure 'vector-cumulate combine)
      (check-vector 'vector-cumulate items)
      (let next ((index 0) (result initial) (results '()))
        (if (< index (vector-length items))
            (let ((result (combine result (vector-ref items index))))
              (next (+ index 1) result (cons result results)))
            (%reversed-vector results index))))

    ;; The first index, going by `step`, at which the test's truth is `wanted`.
    (define (search test wanted vectors index step stop)
      (cond ((= index stop) #f)
            ((eq? (not wanted)
                  (not (if (null? (cdr vectors))
                           (test (vector-ref (car vectors) index))
                           (apply test (row vectors index)))))
             index)
            (else (search test wanted vectors (+ index step) step stop))))

    (define (search-from-left who test wanted vectors)
      (search test wanted vectors 0 1 (common-length who test vectors)))

    (define (search-from-right who test wanted vectors)
      (let ((count (common-length who test vectors)))
        (for-each (lambda (items)
                    (unless (= (vector-length items) count)
                      (%wrong-type who "vectors of the same length" items)))
                  vectors)
        (search test wanted vectors (- count 1) -1 -1)))

    (define vector-index
      (case-lambda
        ((test items)
         (check-procedure 'vector-index test)
         (check-vector 'vector-index items)
         (let next ((index 0))
           (and (< index (vector-length items))
                (if (test (vector-ref items index)) index (next (+ index 1))))))
        ((test items . others) (search-from-left 'vector-index test #t (cons items others)))))

    (define (vector-skip test items . others)
      (search-from-left 'vector-skip test #f (cons items others)))

    (define (vector-index-right test items . others)
      (search-from-right 'vector-index-right test #t (cons items others)))

    (define (vector-skip-right test items . others)
      (search-from-right 'vector-skip-right test #f (cons items others)))

    (define (vector-binary-search items key compare)
      (check-vector 'vector-binary-search items)
      (check-procedure 'vector-binary-search compare)
      (let narrow ((start 0) (end (vector-length items)))
        (and (< start end)
             (let* ((middle (quotient (+ start end) 2))
                    (order (compare (vector-ref items middle) key)))
               (cond ((not (real? order))
                      (%wrong-type 'vector-binary-search "a number from the comparison" order))
                     ((< order 0) (narrow (+ middle 1) end))
                     ((> order 0) (narrow start middle))
                     (else middle))))))

    ;; Joins the tests at the indexes below `count` with `and` or `or`. The last is a tail call.
    (define-syntax joined-tests
      (syntax-rules ()
        ((_ join (index count) test)
         (let ((final (- count 1)))
           (let next ((index 0))
             (cond ((< index final) (join test (next (+ index 1))))
                   ((= index final) test)
                   (else (join))))))))

    (define (any-many test vectors)
      (joined-tests or (index (common-length 'vector-any test vectors))
        (apply test (row vectors index))))

    (define vector-any
      (case-lambda
        ((test items)
         (check-procedure 'vector-any test)
         (check-vector 'vector-any items)
         (joined-tests or (index (vector-length items)) (test (vector-ref items index))))
        ((test items . others) (any-many test (cons items others)))))

    (define (every-many test vectors)
      (joined-tests and (index (common-length 'vector-every test vectors))
        (apply test (row vectors index))))

    (define vector-every
      (case-lambda
        ((test items)
         (check-procedure 'vector-every test)
         (check-vector 'vector-every items)
         (joined-tests and (index (vector-length items)) (test (vector-ref items index))))
        ((test items . others) (every-many test (cons items others)))))

    (define (vector-partition in? items)
      (check-procedure 'vector-partition in?)
      (check-vector 'vector-partition items)
      (let divide ((index 0) (in '()) (out '()))
        (if (< index (vector-length items))
            (let ((item (vector-ref items index)))
              (if (in? item)
                  (divide (+ index 1) (cons item in) out)
                  (divide (+ index 1) in (cons item out))))
            (values (%reversed-vector (append out in) index) (length in)))))))
