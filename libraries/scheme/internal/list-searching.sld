;; The part of SRFI 1 that finds, keeps and deletes items by a test.
;; Integrable: filter remove find find-tail any every list-index
(define-library (cellc list-searching)
  (export filter remove partition filter! remove! partition! find find-tail any every list-index
          take-while take-while! drop-while span span! break break! list=
          delete delete! delete-duplicates delete-duplicates!
          alist-cons alist-copy alist-delete alist-delete!)
  (import (cellc core) (cellc checks) (cellc control) (cellc iteration) (cellc list-structure))
  (begin
    (define (filter keep? items)
      (check-procedure 'filter keep?)
      (let filter ((rest items))
        (if-pair ('filter rest items)
          (let ((item (car rest)))
            (if (keep? item) (cons item (filter (cdr rest))) (filter (cdr rest))))
          '())))

    (define (remove drop? items)
      (check-procedure 'remove drop?)
      (let remove ((rest items))
        (if-pair ('remove rest items)
          (let ((item (car rest)))
            (if (drop? item) (remove (cdr rest)) (cons item (remove (cdr rest)))))
          '())))

    (define (divide who in? items)
      (check-procedure who in?)
      (let divide ((rest items) (in '()) (out '()))
        (if-pair (who rest items)
          (if (in? (car rest))
              (divide (cdr rest) (cons (car rest) in) out)
              (divide (cdr rest) in (cons (car rest) out)))
          (values (reverse in) (reverse out)))))

    (define (partition in? items) (divide 'partition in? items))
    (define (partition! in? items) (divide 'partition! in? items))

    (define (without who drop? items)
      (let without ((rest items) (kept '()))
        (if-pair (who rest items)
          (without (cdr rest) (if (drop? (car rest)) kept (cons (car rest) kept)))
          (reverse kept))))

    (define (without! who drop? items)
      (let ((head (cons #f items)))
        (let unlink ((previous head) (rest items))
          (if-pair (who rest items)
            (cond ((drop? (car rest))
                   (set-cdr! previous (cdr rest))
                   (unlink previous (cdr rest)))
                  (else (unlink rest (cdr rest))))
            (cdr head)))))

    (define (negated who test)
      (check-procedure who test)
      (lambda (item) (not (test item))))

    (define (filter! keep? items) (without! 'filter! (negated 'filter! keep?) items))

    (define (remove! drop? items)
      (check-procedure 'remove! drop?)
      (without! 'remove! drop? items))

    (define (find wanted? items)
      (check-procedure 'find wanted?)
      (let find ((rest items))
        (if-pair ('find rest items) (if (wanted? (car rest)) (car rest) (find (cdr rest))) #f)))

    (define (find-tail wanted? items)
      (check-procedure 'find-tail wanted?)
      (let find-tail ((rest items))
        (if-pair ('find-tail rest items) (if (wanted? (car rest)) rest (find-tail (cdr rest))) #f)))

    ;; In `any` and `every`, the test of the last items is a tail call.
    (define (any-many test lists)
      (check-procedure 'any test)
      (and (all-pairs? 'any lists)
           (let any ((lists lists))
             (let ((tails (cdrs lists)))
               (if (all-pairs? 'any tails)
                   (or (apply test (cars lists)) (any tails))
                   (apply test (cars lists)))))))

    (define any
      (case-lambda
        ((test items)
         (check-procedure 'any test)
         (let any ((rest items))
           (if-pair ('any rest items)
             (if (null? (cdr rest)) (test (car rest)) (or (test (car rest)) (any (cdr rest))))
             #f)))
        ((test items . others) (any-many test (cons items others)))))

    (define (every-many test lists)
      (check-procedure 'every test)
      (or (not (all-pairs? 'every lists))
          (let every ((lists lists))
            (let ((tails (cdrs lists)))
              (if (all-pairs? 'every tails)
                  (and (apply test (cars lists)) (every tails))
                  (apply test (cars lists)))))))

    (define every
      (case-lambda
        ((test items)
         (check-procedure 'every test)
         (let every ((rest items))
           (if-pair ('every rest items)
             (if (null? (cdr rest)) (test (car rest)) (and (test (car rest)) (every (cdr rest))))
             #t)))
        ((test items . others) (every-many test (cons items others)))))

    (define (list-index-many wanted? lists)
      (check-procedure 'list-index wanted?)
      (let search ((lists lists) (index 0))
        (and (all-pairs? 'list-index lists)
             (if (apply wanted? (cars lists)) index (search (cdrs lists) (+ index 1))))))

    (define list-index
      (case-lambda
        ((wanted? items)
         (check-procedure 'list-index wanted?)
         (let search ((rest items) (index 0))
           (if-pair ('list-index rest items)
             (if (wanted? (car rest)) index (search (cdr rest) (+ index 1)))
             #f)))
        ((wanted? items . others) (list-index-many wanted? (cons items others)))))

    ;; How many items at the front pass the test.
    (define (run-length who test items)
      (check-procedure who test)
      (let count ((rest items) (total 0))
        (if-pair (who rest items)
          (if (test (car rest)) (count (cdr rest) (+ total 1)) total)
          total)))

    (define (take-while test items) (take items (run-length 'take-while test items)))
    (define (take-while! test items) (take! items (run-length 'take-while! test items)))
    (define (drop-while test items) (drop items (run-length 'drop-while test items)))
    (define (span test items) (split-at items (run-length 'span test items)))
    (define (span! test items) (split-at! items (run-length 'span! test items)))
    (define (break test items) (split-at items (run-length 'break (negated 'break test) items)))
    (define (break! test items) (split-at! items (run-length 'break! (negated 'break! test) items)))

    (define (list= same? . lists)
      (define (same-lists? left right)
        (or (eq? left right)
            (and (= (length left) (length right)) (every same? left right) #t)))
      (check-procedure 'list= same?)
      (for-each (lambda (items) (check-list 'list= items)) lists)
      (or (null? lists) (every same-lists? lists (cdr lists))))

    (define (same-as who same? key)
      (check-procedure who same?)
      (lambda (item) (same? key item)))

    (define delete
      (case-lambda
        ((key items) (without 'delete (lambda (item) (equal? key item)) items))
        ((key items same?) (without 'delete (same-as 'delete same? key) items))))

    (define delete!
      (case-lambda
        ((key items) (delete! key items equal?))
        ((key items same?) (without! 'delete! (same-as 'delete! same? key) items))))

    ;; The earlier item is always the first argument of `same?`.
    (define (distinct who items same?)
      (check-procedure who same?)
      (check-list who items)
      (let collect ((rest items) (kept '()))
        (cond ((null? rest) (reverse kept))
              ((find-tail (lambda (earlier) (same? earlier (car rest))) kept)
               (collect (cdr rest) kept))
              (else (collect (cdr rest) (cons (car rest) kept))))))

    (define delete-duplicates
      (case-lambda
        ((items) (delete-duplicates items equal?))
        ((items same?) (distinct 'delete-duplicates items same?))))

    (define delete-duplicates!
      (case-lambda
        ((items) (delete-duplicates! items equal?))
        ((items same?) (distinct 'delete-duplicates! items same?))))

    (define (alist-cons key value entries) (cons (cons key value) entries))

    (define (key-of who entry)
      (if (pair? entry) (car entry) (%wrong-type who "a pair" entry)))

    (define (alist-copy entries)
      (check-list 'alist-copy entries)
      (map (lambda (entry) (cons (key-of 'alist-copy entry) (cdr entry))) entries))

    (define (has-key who same? key)
      (check-procedure who same?)
      (lambda (entry) (same? key (key-of who entry))))

    (define alist-delete
      (case-lambda
        ((key entries) (alist-delete key entries equal?))
        ((key entries same?) (without 'alist-delete (has-key 'alist-delete same? key) entries))))

    (define alist-delete!
      (case-lambda
        ((key entries) (alist-delete! key entries equal?))
        ((key entries same?)
         (without! 'alist-delete! (has-key 'alist-delete! same? key) entries))))))
