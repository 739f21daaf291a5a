;; Sorting. Every sort is the one stable merge sort.
(define-library (srfi 132)
  (export list-sorted? vector-sorted? list-sort list-stable-sort list-sort! list-stable-sort!
          vector-sort vector-stable-sort vector-sort! vector-stable-sort!
          list-merge list-merge! vector-merge vector-merge!
          list-delete-neighbor-dups list-delete-neighbor-dups!
          vector-delete-neighbor-dups vector-delete-neighbor-dups!
          vector-find-median vector-find-median! vector-select! vector-separate!)
  (import (cellc core) (cellc checks) (cellc ranges) (cellc list-structure))
  (begin
    (define vacant (cons 'vacant '()))

    ;; A merge writes each slot of its target once, from left to right. A slot that is taken shows
    ;; that a continuation has entered the comparison again, and the merge then goes on in a copy.
    (define (copy-before target at)
      (let ((copy (make-vector (vector-length target) vacant)))
        (vector-copy! copy 0 target 0 at)
        copy))

    (define-syntax with-item
      (syntax-rules ()
        ((_ target at item)
         (let ((own (if (eq? (vector-ref target at) vacant) target (copy-before target at))))
           (vector-set! own at item)
           own))))

    ;; Merges the runs of `source` that meet at `middle` into the same range of the target, which it
    ;; gives back.
    (define (merge-runs less? source start middle end target)
      (define (finish from to at target)
        (if (< from to)
            (finish (+ from 1) to (+ at 1) (with-item target at (vector-ref source from)))
            target))
      (let merge ((left start) (right middle) (at start) (target target))
        (cond ((>= left middle) (finish right end at target))
              ((>= right end) (finish left middle at target))
              (else
               (let ((a (vector-ref source left))
                     (b (vector-ref source right)))
                 (if (less? b a)
                     (merge left (+ right 1) (+ at 1) (with-item target at b))
                     (merge (+ left 1) right (+ at 1) (with-item target at a))))))))

    (define (merge-pass less? source width)
      (let ((count (vector-length source)))
        (let next ((start 0) (target (make-vector count vacant)))
          (if (< start count)
              (let* ((middle (min (+ start width) count))
                     (end (min (+ middle width) count)))
                (next end (merge-runs less? source start middle end target)))
              target))))

    (define (ordered? less? items start end)
      (let next ((index (+ start 1)))
        (or (>= index end)
            (and (not (less? (vector-ref items index) (vector-ref items (- index 1))))
                 (next (+ index 1))))))

    ;; A continuation may still read the argument and the result, so the program must see neither.
    (define (sorted who less? items)
      (check-procedure who less?)
      (if (ordered? less? items 0 (vector-length items))
          items
          (do ((items items (merge-pass less? items width))
               (width 1 (* width 2)))
              ((>= width (vector-length items)) items))))

    (define (sorted-list who less? items)
      (check-list who items)
      (vector->list (sorted who less? (list->vector items))))

    (define (sort-list! who less? items)
      (check-list who items)
      (let ((result (sorted who less? (list->vector items))))
        (do ((rest items (cdr rest))
             (index 0 (+ index 1)))
            ((null? rest) items)
          (set-car! rest (vector-ref result index)))))

    (define (list-sort less? items) (sorted-list 'list-sort less? items))
    (define (list-stable-sort less? items) (sorted-list 'list-stable-sort less? items))
    (define (list-sort! less? items) (sort-list! 'list-sort! less? items))
    (define (list-stable-sort! less? items) (sort-list! 'list-stable-sort! less? items))

    (define vector-sort
      (lambda-with-range vector-sort (less? items) (items start end)
        (vector-copy (sorted 'vector-sort less? (vector-copy items start end)))))

    (define vector-stable-sort
      (lambda-with-range vector-stable-sort (less? items) (items start end)
        (vector-copy (sorted 'vector-stable-sort less? (vector-copy items start end)))))

    (define vector-sort!
      (lambda-with-range vector-sort! (less? items) (items start end)
        (vector-copy! items start (sorted 'vector-sort! less? (vector-copy items start end)))))

    (define vector-stable-sort!
      (lambda-with-range vector-stable-sort! (less? items) (items start end)
        (vector-copy! items
                      start
                      (sorted 'vector-stable-sort! less? (vector-copy items start end)))))

    (define (list-sorted? less? items)
      (check-procedure 'list-sorted? less?)
      (check-list 'list-sorted? items)
      (or (null? items)
          (let next ((previous (car items)) (rest (cdr items)))
            (or (null? rest)
                (and (not (less? (car rest) previous)) (next (car rest) (cdr rest)))))))

    (define vector-sorted?
      (lambda-with-range vector-sorted? (less? items) (items start end)
        (check-procedure 'vector-sorted? less?)
        (ordered? less? items start end)))

    (define (list-merge less? left right)
      (check-procedure 'list-merge less?)
      (check-list 'list-merge left right)
      (let merge ((left left) (right right) (merged '()))
        (cond ((null? left) (append-reverse merged right))
              ((null? right) (append-reverse merged left))
              ((less? (car right) (car left)) (merge left (cdr right) (cons (car right) merged)))
              (else (merge (cdr left) right (cons (car left) merged))))))

    (define (list-merge! less? left right)
      (check-procedure 'list-merge! less?)
      (check-list 'list-merge! left right)
      (let ((head (cons #f '())))
        (let merge ((left left) (right right) (previous head))
          (cond ((null? left) (set-cdr! previous right))
                ((null? right) (set-cdr! previous left))
                ((less? (car right) (car left))
                 (set-cdr! previous right)
                 (merge left (cdr right) right))
                (else
                 (set-cdr! previous left)
                 (merge (cdr left) right left))))
        (cdr head)))

    ;; `bounds` holds what the program gave of the start and the end, and may go on past them.
    (define (part-of who items bounds)
      (check-vector who items)
      (let* ((count (length bounds))
             (start (if (> count 0) (car bounds) 0))
             (end (if (> count 1) (cadr bounds) (vector-length items))))
        (check-range who items start end)
        (vector-copy items start end)))

    (define (merged who less? left right bounds)
      (check-procedure who less?)
      (when (> (length bounds) 4) (%wrong-type who "at most two starts and two ends" bounds))
      (let* ((front (part-of who left bounds))
             (back (part-of who right (if (> (length bounds) 2) (cddr bounds) '())))
             (source (vector-append front back))
             (count (vector-length source)))
        (merge-runs less? source 0 (vector-length front) count (make-vector count vacant))))

    (define (vector-merge less? left right . bounds)
      (vector-copy (merged 'vector-merge less? left right bounds)))

    (define vector-merge!
      (case-lambda
        ((less? target left right) (vector-merge! less? target left right 0))
        ((less? target left right at . bounds)
         (check-vector 'vector-merge! target)
         (check-natural 'vector-merge! at)
         (let ((result (merged 'vector-merge! less? left right bounds)))
           (when (> (+ at (vector-length result)) (vector-length target))
             (%wrong-type 'vector-merge! "a target with enough room" target))
           (vector-copy! target at result)))))

    ;; The first of each run of items that are the same.
    (define (run-leaders who same? items)
      (check-procedure who same?)
      (let next ((rest items) (kept '()))
        (cond ((null? rest) (reverse kept))
              ((and (pair? kept) (same? (car kept) (car rest))) (next (cdr rest) kept))
              (else (next (cdr rest) (cons (car rest) kept))))))

    (define (list-delete-neighbor-dups same? items)
      (check-list 'list-delete-neighbor-dups items)
      (run-leaders 'list-delete-neighbor-dups same? items))

    (define (list-delete-neighbor-dups! same? items)
      (check-procedure 'list-delete-neighbor-dups! same?)
      (check-list 'list-delete-neighbor-dups! items)
      (let next ((rest items))
        (cond ((or (null? rest) (null? (cdr rest))) items)
              ((same? (car rest) (cadr rest))
               (set-cdr! rest (cddr rest))
               (next rest))
              (else (next (cdr rest))))))

    (define vector-delete-neighbor-dups
      (lambda-with-range vector-delete-neighbor-dups (same? items) (items start end)
        (list->vector
         (run-leaders 'vector-delete-neighbor-dups same? (vector->list items start end)))))

    (define vector-delete-neighbor-dups!
      (lambda-with-range vector-delete-neighbor-dups! (same? items) (items start end)
        (let* ((part (vector->list items start end))
               (kept (list->vector (run-leaders 'vector-delete-neighbor-dups! same? part))))
          (vector-copy! items start kept)
          (+ start (vector-length kept)))))

    ;; Pivots are drawn at random, which makes selection linear on average whatever the order.
    (define (pivot-position count) (%random-below (%random-state count) count))

    ;; Quickselect. Gives the items with the one of that rank in its sorted place, and none that is
    ;; greater before it nor any that is less after it.
    (define (arranged less? items rank)
      (let* ((at (pivot-position (length items)))
             (pivot (list-ref items at)))
        (let divide ((rest (append-reverse (take items at) (list-tail items (+ at 1))))
                     (below '())
                     (level (list pivot))
                     (above '()))
          (cond ((null? rest)
                 (let ((low (length below))
                       (high (+ (length below) (length level))))
                   (append (if (< rank low) (arranged less? below rank) below)
                           level
                           (if (>= rank high) (arranged less? above (- rank high)) above))))
                ((less? (car rest) pivot) (divide (cdr rest) (cons (car rest) below) level above))
                ((less? pivot (car rest)) (divide (cdr rest) below level (cons (car rest) above)))
                (else (divide (cdr rest) below (cons (car rest) level) above))))))

    (define (arrange! less? items rank start end)
      (let ((part (vector->list items start end)))
        (vector-copy! items start (list->vector (arranged less? part rank)))))

    (define vector-select!
      (lambda-with-range vector-select! (less? items rank) (items start end)
        (check-procedure 'vector-select! less?)
        (check-index 'vector-select! rank (- end start))
        (arrange! less? items rank start end)
        (vector-ref items (+ start rank))))

    (define vector-separate!
      (lambda-with-range vector-separate! (less? items count) (items start end)
        (check-procedure 'vector-separate! less?)
        (check-index 'vector-separate! count (+ (- end start) 1))
        (when (< 0 count (- end start)) (arrange! less? items count start end))))

    (define (average a b) (/ (+ a b) 2))

    (define (median count item-of-rank default mean)
      (let ((half (quotient count 2)))
        (cond ((= count 0) default)
              ((odd? count) (item-of-rank half))
              (else (mean (item-of-rank (- half 1)) (item-of-rank half))))))

    (define vector-find-median
      (case-lambda
        ((less? items default) (vector-find-median less? items default average))
        ((less? items default mean)
         (check-procedure 'vector-find-median less? mean)
         (check-vector 'vector-find-median items)
         (median (vector-length items)
                 (lambda (rank) (list-ref (arranged less? (vector->list items) rank) rank))
                 default
                 mean))))

    (define vector-find-median!
      (case-lambda
        ((less? items default) (vector-find-median! less? items default average))
        ((less? items default mean)
         (check-procedure 'vector-find-median! less? mean)
         (check-vector 'vector-find-median! items)
         (vector-sort! less? items)
         (median (vector-length items) (lambda (rank) (vector-ref items rank)) default mean))))))
