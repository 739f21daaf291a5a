;; The folds, unfolds and maps of SRFI 1.
;; Integrable: fold fold-right reduce count append-map filter-map
(define-library (cellc list-folding)
  (export fold fold-right pair-fold pair-fold-right reduce reduce-right unfold unfold-right count
          append-map append-map! map! map-in-order filter-map pair-for-each)
  (import (cellc core) (cellc checks) (cellc control) (cellc iteration) (cellc list-structure))
  (begin
    (define (cars-then lists final)
      (if (pair? lists) (cons (caar lists) (cars-then (cdr lists) final)) (list final)))

    (define (fold-many combine result lists)
      (check-procedure 'fold combine)
      (if (all-pairs? 'fold lists)
          (fold-many combine (apply combine (cars-then lists result)) (cdrs lists))
          result))

    (define fold
      (case-lambda
        ((combine initial items)
         (check-procedure 'fold combine)
         (let fold ((rest items) (result initial))
           (if-pair ('fold rest items) (fold (cdr rest) (combine (car rest) result)) result)))
        ((combine initial items . others) (fold-many combine initial (cons items others)))))

    (define (fold-right-many combine initial lists)
      (check-procedure 'fold-right combine)
      (if (all-pairs? 'fold-right lists)
          (apply combine (cars-then lists (fold-right-many combine initial (cdrs lists))))
          initial))

    (define fold-right
      (case-lambda
        ((combine initial items)
         (check-procedure 'fold-right combine)
         (check-list 'fold-right items)
         (do ((rest (reverse items) (cdr rest))
              (result initial (combine (car rest) result)))
             ((null? rest) result)))
        ((combine initial items . others) (fold-right-many combine initial (cons items others)))))

    ;; The tails are taken before each call, since the procedure may change them.
    (define (pair-fold combine initial items . others)
      (check-procedure 'pair-fold combine)
      (let fold ((lists (cons items others)) (result initial))
        (if (all-pairs? 'pair-fold lists)
            (let ((tails (cdrs lists)))
              (fold tails (apply combine (append lists (list result)))))
            result)))

    (define (pair-for-each procedure items . others)
      (check-procedure 'pair-for-each procedure)
      (let visit ((lists (cons items others)))
        (when (all-pairs? 'pair-for-each lists)
          (let ((tails (cdrs lists)))
            (apply procedure lists)
            (visit tails)))))

    (define (pair-fold-right combine initial items . others)
      (check-procedure 'pair-fold-right combine)
      (let fold ((lists (cons items others)))
        (if (all-pairs? 'pair-fold-right lists)
            (apply combine (append lists (list (fold (cdrs lists)))))
            initial)))

    (define (reduce combine identity items)
      (check-procedure 'reduce combine)
      (if-pair ('reduce items items)
        (let reduce ((rest (cdr items)) (result (car items)))
          (if-pair ('reduce rest items) (reduce (cdr rest) (combine (car rest) result)) result))
        identity))

    (define (reduce-right combine identity items)
      (check-procedure 'reduce-right combine)
      (check-list 'reduce-right items)
      (reduce combine identity (reverse items)))

    (define unfold
      (case-lambda
        ((stop? item-of next seed) (unfold stop? item-of next seed (lambda (seed) '())))
        ((stop? item-of next seed tail-of)
         (check-procedure 'unfold stop? item-of next tail-of)
         (let unfold ((seed seed) (items '()))
           (if (stop? seed)
               (append-reverse items (tail-of seed))
               (let ((item (item-of seed)))
                 (unfold (next seed) (cons item items))))))))

    (define unfold-right
      (case-lambda
        ((stop? item-of next seed) (unfold-right stop? item-of next seed '()))
        ((stop? item-of next seed tail)
         (check-procedure 'unfold-right stop? item-of next)
         (let unfold ((seed seed) (items tail))
           (if (stop? seed)
               items
               (let ((item (item-of seed)))
                 (unfold (next seed) (cons item items))))))))

    ;; What the procedure gives for each row of items, last first.
    (define (reversed-results who procedure lists)
      (check-procedure who procedure)
      (do ((lists lists (cdrs lists))
           (results '() (cons (apply procedure (cars lists)) results)))
          ((not (all-pairs? who lists)) results)))

    (define (true-results who procedure lists)
      (fold (lambda (result kept) (if result (cons result kept) kept))
            '()
            (reversed-results who procedure lists)))

    (define count
      (case-lambda
        ((counts? items)
         (check-procedure 'count counts?)
         (let count ((rest items) (total 0))
           (if-pair ('count rest items)
             (count (cdr rest) (if (counts? (car rest)) (+ total 1) total))
             total)))
        ((counts? items . others) (length (true-results 'count counts? (cons items others))))))

    (define append-map
      (case-lambda
        ((procedure items)
         (check-procedure 'append-map procedure)
         (let append-map ((rest items) (parts '()))
           (if-pair ('append-map rest items)
             (append-map (cdr rest) (cons (procedure (car rest)) parts))
             (join-reversed 'append-map parts))))
        ((procedure items . others)
         (join-reversed 'append-map (reversed-results 'append-map procedure (cons items others))))))

    (define (append-map! procedure items . others)
      (join-reversed! 'append-map! (reversed-results 'append-map! procedure (cons items others))))

    (define filter-map
      (case-lambda
        ((procedure items)
         (check-procedure 'filter-map procedure)
         (let filter-map ((rest items))
           (if-pair ('filter-map rest items)
             (let ((result (procedure (car rest))))
               (if result (cons result (filter-map (cdr rest))) (filter-map (cdr rest))))
             '())))
        ((procedure items . others) (true-results 'filter-map procedure (cons items others)))))

    (define (map-in-order procedure items . others)
      (reverse (reversed-results 'map-in-order procedure (cons items others))))

    (define map!
      (case-lambda
        ((procedure items)
         (check-procedure 'map! procedure)
         (let map! ((rest items))
           (if-pair ('map! rest items)
             (begin (set-car! rest (procedure (car rest)))
                    (map! (cdr rest)))
             items)))
        ((procedure items . others)
         (check-procedure 'map! procedure)
         (check-list 'map! items)
         (do ((rest items (cdr rest))
              (others others (cdrs others)))
             ((null? rest) items)
           (unless (all-pairs? 'map! others)
             (%wrong-type 'map! "lists at least as long as the first" items))
           (set-car! rest (apply procedure (car rest) (cars others)))))))))
