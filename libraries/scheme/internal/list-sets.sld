;; Lists as sets, from SRFI 1. The first argument of `same?` always comes from the earlier list.
;; The linear-update procedures are allowed to reuse their arguments, and do not.
(define-library (cellc list-sets)
  (export lset<= lset= lset-adjoin lset-union lset-union! lset-intersection lset-intersection!
          lset-difference lset-difference! lset-xor lset-xor!
          lset-diff+intersection lset-diff+intersection!)
  (import (cellc core) (cellc checks) (cellc iteration) (cellc list-structure)
          (cellc list-folding) (cellc list-searching))
  (begin
    (define (check-sets who same? sets)
      (check-procedure who same?)
      (for-each (lambda (set) (check-list who set)) sets))

    (define (in-later? same? item set)
      (pair? (find-tail (lambda (other) (same? item other)) set)))

    (define (in-earlier? same? item set)
      (pair? (find-tail (lambda (other) (same? other item)) set)))

    (define (subset? same? left right)
      (or (eq? left right) (every (lambda (item) (in-later? same? item right)) left)))

    (define (superset? same? left right)
      (or (eq? left right) (every (lambda (item) (in-earlier? same? item left)) right)))

    (define (chain? related? sets) (or (null? sets) (every related? sets (cdr sets))))

    (define (lset<= same? . sets)
      (check-sets 'lset<= same? sets)
      (chain? (lambda (left right) (subset? same? left right)) sets))

    (define (lset= same? . sets)
      (check-sets 'lset= same? sets)
      (chain? (lambda (left right) (and (subset? same? left right) (superset? same? left right)))
              sets))

    (define (adjoin same? set items)
      (fold (lambda (item set) (if (in-earlier? same? item set) set (cons item set))) set items))

    (define (lset-adjoin same? set . items)
      (check-sets 'lset-adjoin same? (list set))
      (adjoin same? set items))

    (define (union who same? sets)
      (check-sets who same? sets)
      (reduce (lambda (set result)
                (if (or (null? result) (eq? set result)) set (adjoin same? result set)))
              '()
              sets))

    (define (lset-union same? . sets) (union 'lset-union same? sets))
    (define (lset-union! same? . sets) (union 'lset-union! same? sets))

    (define (intersection who same? set others)
      (check-sets who same? (cons set others))
      (filter (lambda (item) (every (lambda (other) (in-later? same? item other)) others)) set))

    (define (lset-intersection same? set . others)
      (intersection 'lset-intersection same? set others))

    (define (lset-intersection! same? set . others)
      (intersection 'lset-intersection! same? set others))

    (define (in-none who same? set others)
      (check-sets who same? (cons set others))
      (lambda (item) (not (any (lambda (other) (in-later? same? item other)) others))))

    (define (lset-difference same? set . others)
      (filter (in-none 'lset-difference same? set others) set))

    (define (lset-difference! same? set . others)
      (filter (in-none 'lset-difference! same? set others) set))

    (define (lset-diff+intersection same? set . others)
      (partition (in-none 'lset-diff+intersection same? set others) set))

    (define (lset-diff+intersection! same? set . others)
      (partition (in-none 'lset-diff+intersection! same? set others) set))

    (define (exclusive-or who same? sets)
      (check-sets who same? sets)
      (reduce (lambda (right left)
                (append-reverse (remove (lambda (item) (in-later? same? item right)) left)
                                (remove (lambda (item) (in-earlier? same? item left)) right)))
              '()
              sets))

    (define (lset-xor same? . sets) (exclusive-or 'lset-xor same? sets))
    (define (lset-xor! same? . sets) (exclusive-or 'lset-xor! same? sets))))
