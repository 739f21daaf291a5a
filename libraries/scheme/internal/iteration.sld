;; Mapping and searching with a procedure. Nothing here changes a result that has been returned, so a
;; continuation may enter the procedure twice.
;; Integrable: map for-each vector-map vector-for-each string-map string-for-each member assoc
(define-library (cellc iteration)
  (export map for-each vector-map vector-for-each string-map string-for-each member assoc
          cars cdrs all-pairs? check-end)
  (import (cellc core) (cellc control))
  (begin
    (define (check-end who end items)
      (unless (null? end) (%wrong-type who "a proper list" items)))

    (define (cars lists)
      (if (pair? lists) (cons (caar lists) (cars (cdr lists))) '()))

    (define (cdrs lists)
      (if (pair? lists) (cons (cdar lists) (cdrs (cdr lists))) '()))

    ;; False once the shortest list has ended.
    (define (all-pairs? who lists)
      (cond ((null? lists) #t)
            ((pair? (car lists)) (all-pairs? who (cdr lists)))
            (else (check-end who (car lists) (car lists)) #f)))

    (define (map-many procedure lists)
      (if (all-pairs? 'map lists)
          (let ((item (apply procedure (cars lists))))
            (cons item (map-many procedure (cdrs lists))))
          '()))

    (define (for-each-many procedure lists)
      (when (all-pairs? 'for-each lists)
        (apply procedure (cars lists))
        (for-each-many procedure (cdrs lists))))

    (define map
      (case-lambda
        ((procedure items)
         (let map ((rest items))
           (cond ((pair? rest) (cons (procedure (car rest)) (map (cdr rest))))
                 ((null? rest) '())
                 (else (%wrong-type 'map "a proper list" items)))))
        ((procedure left right)
         (let map ((a left) (b right))
           (cond ((and (pair? a) (pair? b)) (cons (procedure (car a) (car b)) (map (cdr a) (cdr b))))
                 ((or (null? a) (null? b)) '())
                 (else (%wrong-type 'map "a proper list" (if (pair? a) right left))))))
        ((procedure items . others) (map-many procedure (cons items others)))))

    (define for-each
      (case-lambda
        ((procedure items)
         (let for-each ((rest items))
           (cond ((pair? rest) (procedure (car rest)) (for-each (cdr rest)))
                 ((not (null? rest)) (%wrong-type 'for-each "a proper list" items)))))
        ((procedure left right)
         (let for-each ((a left) (b right))
           (cond ((and (pair? a) (pair? b)) (procedure (car a) (car b)) (for-each (cdr a) (cdr b)))
                 ((not (or (null? a) (null? b)))
                  (%wrong-type 'for-each "a proper list" (if (pair? a) right left))))))
        ((procedure items . others) (for-each-many procedure (cons items others)))))

    (define (vectors->lists who vectors)
      (map (lambda (each) (if (vector? each) (vector->list each) (%wrong-type who "a vector" each)))
           vectors))

    (define (strings->lists who strings)
      (map (lambda (each) (if (string? each) (string->list each) (%wrong-type who "a string" each)))
           strings))

    (define-syntax shorter-length
      (syntax-rules ()
        ((_ who left right)
         (begin (unless (vector? left) (%wrong-type who "a vector" left))
                (unless (vector? right) (%wrong-type who "a vector" right))
                (min (vector-length left) (vector-length right))))))

    ;; Fills a new vector with `item` for each index. The car of `filled` is how many items the vector
    ;; has, so a continuation that is entered again finds too many, and goes on in a copy. The result
    ;; is a copy too, since the program may change it before then.
    (define-syntax tabulate
      (syntax-rules ()
        ((_ name (index size) item)
         (let ((count size))
           (let name ((index 0) (results (make-vector count)) (filled (list 0)))
             (if (< index count)
                 (let* ((value item)
                        (first? (eq? (car filled) index))
                        (results (if first? results (vector-copy results)))
                        (filled (if first? filled (list 0))))
                   (vector-set! results index value)
                   (set-car! filled (+ index 1))
                   (name (+ index 1) results filled))
                 (vector-copy results)))))))

    (define vector-map
      (case-lambda
        ((procedure items)
         (unless (vector? items) (%wrong-type 'vector-map "a vector" items))
         (tabulate vector-map (index (vector-length items)) (procedure (vector-ref items index))))
        ((procedure left right)
         (tabulate vector-map (index (shorter-length 'vector-map left right))
                   (procedure (vector-ref left index) (vector-ref right index))))
        ((procedure items . others)
         (list->vector (map-many procedure (vectors->lists 'vector-map (cons items others)))))))

    (define vector-for-each
      (case-lambda
        ((procedure items)
         (unless (vector? items) (%wrong-type 'vector-for-each "a vector" items))
         (do ((index 0 (+ index 1))) ((>= index (vector-length items)))
           (procedure (vector-ref items index))))
        ((procedure left right)
         (do ((count (shorter-length 'vector-for-each left right)) (index 0 (+ index 1)))
             ((>= index count))
           (procedure (vector-ref left index) (vector-ref right index))))
        ((procedure items . others)
         (let ((vectors (cons items others)))
           (do ((count (apply min (map length (vectors->lists 'vector-for-each vectors))))
                (index 0 (+ index 1)))
               ((= index count))
             (apply procedure (map (lambda (each) (vector-ref each index)) vectors)))))))

    (define string-map
      (case-lambda
        ((procedure text)
         (unless (string? text) (%wrong-type 'string-map "a string" text))
         (vector->string
          (tabulate string-map (index (string-length text))
                    (let ((result (procedure (string-ref text index))))
                      (if (char? result) result (%wrong-type 'string-map "a character" result))))))
        ((procedure text . others)
         (list->string (map-many procedure (strings->lists 'string-map (cons text others)))))))

    (define string-for-each
      (case-lambda
        ((procedure text)
         (unless (string? text) (%wrong-type 'string-for-each "a string" text))
         (do ((index 0 (+ index 1))) ((>= index (string-length text)))
           (procedure (string-ref text index))))
        ((procedure text . others)
         (for-each-many procedure (strings->lists 'string-for-each (cons text others))))))

    (define member
      (case-lambda
        ((item items) (%member item items))
        ((item items same?)
         (let member ((rest items))
           (cond ((not (pair? rest)) (check-end 'member rest items) #f)
                 ((same? item (car rest)) rest)
                 (else (member (cdr rest))))))))

    (define assoc
      (case-lambda
        ((key entries) (%assoc key entries))
        ((key entries same?)
         (let assoc ((rest entries))
           (cond ((not (pair? rest)) (check-end 'assoc rest entries) #f)
                 ((not (pair? (car rest))) (%wrong-type 'assoc "a pair" (car rest)))
                 ((same? key (caar rest)) (car rest))
                 (else (assoc (cdr rest))))))))))
