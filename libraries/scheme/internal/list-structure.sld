;; The part of SRFI 1 that makes lists, takes them apart and joins them, whatever their items are.
;; Integrable: null-list? not-pair? xcons
(define-library (cellc list-structure)
  (export xcons cons* list-tabulate circular-list iota
          proper-list? circular-list? dotted-list? not-pair? null-list? length+
          first second third fourth fifth sixth seventh eighth ninth tenth car+cdr
          take drop take-right drop-right take! drop-right! split-at split-at! last last-pair
          append! concatenate concatenate! reverse! append-reverse append-reverse!
          zip unzip1 unzip2 unzip3 unzip4 unzip5
          join-reversed join-reversed!)
  (import (cellc core) (cellc checks) (cellc iteration))
  (begin
    (define (xcons rest item) (cons item rest))

    (define (cons* item . others)
      (let build ((item item) (others others))
        (if (pair? others) (cons item (build (car others) (cdr others))) item)))

    (define (list-tabulate count procedure)
      (check-natural 'list-tabulate count)
      (%check-length 'list-tabulate count)
      (check-procedure 'list-tabulate procedure)
      (do ((index (- count 1) (- index 1))
           (items '() (cons (procedure index) items)))
          ((< index 0) items)))

    (define (circular-list . items)
      (when (pair? items) (set-cdr! (final-pair 'circular-list items) items))
      items)

    (define iota
      (case-lambda
        ((count) (iota count 0 1))
        ((count start) (iota count start 1))
        ((count start step)
         (check-natural 'iota count)
         (%check-length 'iota count)
         (unless (number? start) (%wrong-type 'iota "a number" start))
         (unless (number? step) (%wrong-type 'iota "a number" step))
         ;; Multiplying keeps an inexact step's rounding error from adding up.
         (do ((index (- count 1) (- index 1)) (items '() (cons (+ start (* index step)) items)))
             ((< index 0) items)))))

    (define (proper-list? value) (list? value))
    (define (dotted-list? value) (= (%list-length value) -1))
    (define (circular-list? value) (= (%list-length value) -2))
    (define (not-pair? value) (not (pair? value)))
    (define (null-list? items) (if-pair ('null-list? items items) #f #t))

    (define (length+ items)
      (let ((count (%list-length items)))
        (cond ((>= count 0) count)
              ((= count -2) #f)
              (else (%wrong-type 'length+ "a proper or circular list" items)))))

    (define (too-short who items) (%wrong-type who "a list with enough items" items))

    (define (tail-after who items count)
      (check-natural who count)
      (let skip ((rest items) (count count))
        (cond ((= count 0) rest)
              ((pair? rest) (skip (cdr rest) (- count 1)))
              (else (too-short who items)))))

    (define (head-of who items count)
      (check-natural who count)
      (let copy ((rest items) (count count))
        (cond ((= count 0) '())
              ((pair? rest) (cons (car rest) (copy (cdr rest) (- count 1))))
              (else (%wrong-type who "a list with enough items" items)))))

    (define (pair-at who items index)
      (let ((rest (tail-after who items index)))
        (if (pair? rest) rest (too-short who items))))

    (define (cut-after! who items count)
      (check-natural who count)
      (cond ((= count 0) '())
            (else (set-cdr! (pair-at who items (- count 1)) '())
                  items)))

    (define (first items) (if (pair? items) (car items) (too-short 'first items)))
    (define (second items) (car (pair-at 'second items 1)))
    (define (third items) (car (pair-at 'third items 2)))
    (define (fourth items) (car (pair-at 'fourth items 3)))
    (define (fifth items) (car (pair-at 'fifth items 4)))
    (define (sixth items) (car (pair-at 'sixth items 5)))
    (define (seventh items) (car (pair-at 'seventh items 6)))
    (define (eighth items) (car (pair-at 'eighth items 7)))
    (define (ninth items) (car (pair-at 'ninth items 8)))
    (define (tenth items) (car (pair-at 'tenth items 9)))

    (define (car+cdr pair)
      (if (pair? pair) (values (car pair) (cdr pair)) (%wrong-type 'car+cdr "a pair" pair)))

    (define (take items count) (head-of 'take items count))
    (define (take! items count) (cut-after! 'take! items count))
    (define (drop items count) (tail-after 'drop items count))

    (define (split-at items count)
      (values (head-of 'split-at items count) (tail-after 'split-at items count)))

    (define (split-at! items count)
      (let ((tail (tail-after 'split-at! items count)))
        (values (cut-after! 'split-at! items count) tail)))

    (define (check-finite who items)
      (when (circular-list? items) (%wrong-type who "a finite list" items)))

    ;; How many pairs come before the last `count` of them. The list may be dotted.
    (define (count-before who items count)
      (check-finite who items)
      (do ((rest (tail-after who items count) (cdr rest))
           (before 0 (+ before 1)))
          ((not (pair? rest)) before)))

    (define (take-right items count) (drop items (count-before 'take-right items count)))
    (define (drop-right items count) (take items (count-before 'drop-right items count)))
    (define (drop-right! items count) (take! items (count-before 'drop-right! items count)))

    (define (final-pair who items)
      (unless (pair? items) (%wrong-type who "a pair" items))
      (check-finite who items)
      (do ((rest items (cdr rest))) ((not (pair? (cdr rest))) rest)))

    (define (last-pair items) (final-pair 'last-pair items))
    (define (last items) (car (final-pair 'last items)))

    ;; Appends `parts`, which are given last first. As with `append`, the last may be anything.
    (define (join-reversed who parts)
      (if (null? parts)
          '()
          (let join ((result (car parts)) (parts (cdr parts)) (copied 0))
            (if (null? parts)
                result
                (let* ((part (car parts))
                       (count (%list-length part)))
                  (when (< count 0) (%wrong-type who "a proper list" part))
                  (%check-length who (+ copied count))
                  (join (append part result) (cdr parts) (+ copied count)))))))

    (define (join-two! who front back)
      (cond ((null? front) back)
            (else (set-cdr! (final-pair who front) back)
                  front)))

    (define (join-reversed! who parts)
      (if (null? parts)
          '()
          (do ((result (car parts) (join-two! who (car parts) result))
               (parts (cdr parts) (cdr parts)))
              ((null? parts) result))))

    (define append!
      (case-lambda
        ((front back) (join-two! 'append! front back))
        (parts (join-reversed! 'append! (reverse parts)))))

    (define (concatenate parts)
      (check-list 'concatenate parts)
      (join-reversed 'concatenate (reverse parts)))

    (define (concatenate! parts)
      (check-list 'concatenate! parts)
      (join-reversed! 'concatenate! (reverse parts)))

    (define (append-reverse items tail)
      (let ((count (%list-length items)))
        (when (< count 0) (%wrong-type 'append-reverse "a proper list" items))
        (%check-length 'append-reverse count))
      (do ((rest items (cdr rest))
           (result tail (cons (car rest) result)))
          ((null? rest) result)))

    (define (reverse-onto! who items tail)
      (check-list who items)
      (let turn ((rest items) (result tail))
        (if (pair? rest)
            (let ((next (cdr rest)))
              (set-cdr! rest result)
              (turn next rest))
            result)))

    (define (reverse! items) (reverse-onto! 'reverse! items '()))
    (define (append-reverse! items tail) (reverse-onto! 'append-reverse! items tail))

    (define (zip items . others)
      (let zip ((lists (cons items others)))
        (if (all-pairs? 'zip lists) (cons (cars lists) (zip (cdrs lists))) '())))

    (define (column who rows index)
      (check-list who rows)
      (map (lambda (row) (car (pair-at who row index))) rows))

    (define-syntax columns
      (syntax-rules () ((_ who rows index ...) (values (column who rows index) ...))))

    (define (unzip1 rows) (columns 'unzip1 rows 0))
    (define (unzip2 rows) (columns 'unzip2 rows 0 1))
    (define (unzip3 rows) (columns 'unzip3 rows 0 1 2))
    (define (unzip4 rows) (columns 'unzip4 rows 0 1 2 3))
    (define (unzip5 rows) (columns 'unzip5 rows 0 1 2 3 4))))
