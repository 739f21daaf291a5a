;; Hash tables with a chain of entries in each bucket. The number of buckets is a power of two.
;; Integrable: make-hash-table hash-table-update! hash-table-update!/default
(define-library (srfi 69)
  (export make-hash-table hash-table? alist->hash-table
          hash-table-equivalence-function hash-table-hash-function
          hash-table-ref hash-table-ref/default hash-table-set! hash-table-delete!
          hash-table-exists? hash-table-update! hash-table-update!/default
          hash-table-size hash-table-keys hash-table-values hash-table-walk hash-table-fold
          hash-table->alist hash-table-copy hash-table-merge!
          hash string-hash string-ci-hash hash-by-identity)
  (import (cellc core) (cellc checks) (cellc hashing))
  (begin
    ;; The kind is `contents`, `identity` or `string` where primitives can stand for the table's two
    ;; procedures. Otherwise it is `unary` or `binary`, for the arguments of the hash function.
    (define-record-type <hash-table>
      (table-with kind same? hash size buckets)
      hash-table?
      (kind table-kind)
      (same? table-equivalence)
      (hash table-hash)
      (size table-size set-table-size!)
      (buckets table-buckets set-table-buckets!))

    ;; The code is the key's hash, or -1 once the entry has been deleted.
    (define-record-type <entry>
      (make-entry code key value next)
      entry?
      (code entry-code set-entry-code!)
      (key entry-key)
      (value entry-value set-entry-value!)
      (next entry-next set-entry-next!))

    (define-syntax check-table
      (syntax-rules ()
        ((_ who table) (unless (hash-table? table) (%wrong-type who "a hash table" table)))))

    (define-syntax bucket-index
      (syntax-rules () ((_ buckets code) (bitwise-and code (- (vector-length buckets) 1)))))

    (define (empty-table kind same? hash) (table-with kind same? hash 0 (make-vector 8 #f)))

    (define (default-table) (empty-table 'contents equal? hash))

    (define (kind-for same? hasher)
      (cond ((and (eq? same? equal?) (eq? hasher hash)) 'contents)
            ((and (or (eq? same? eq?) (eq? same? eqv?))
                  (or (eq? hasher hash-by-identity) (eq? hasher hash)))
             'identity)
            ((and (eq? same? string=?) (or (eq? hasher string-hash) (eq? hasher hash))) 'string)
            ((< (%parameter-count hasher) 2) 'unary)
            (else 'binary)))

    ;; SRFI 69 leaves any arguments after the hash function to the implementation: they are ignored.
    (define (table-for who same? options)
      (let ((hasher (if (pair? options) (car options) (hash-function-for same?))))
        (check-procedure who same? hasher)
        (empty-table (kind-for same? hasher) same? hasher)))

    (define make-hash-table
      (case-lambda
        (() (default-table))
        ((same? . options) (table-for 'make-hash-table same? options))))

    ;; A prime, so that a hash function that only takes a remainder loses little.
    (define hash-bound 1073741789)

    ;; Hashing the result again spreads it over the low bits, whatever its size and sign.
    (define (custom-code who table key)
      (let ((code (if (eq? (table-kind table) 'unary)
                      ((table-hash table) key)
                      ((table-hash table) key hash-bound))))
        (unless (exact-integer? code)
          (%wrong-type who "an exact integer from the hash function" code))
        (%hash-by-identity code)))

    (define-syntax search
      (syntax-rules ()
        ((_ table key hashed same?)
         (let* ((code hashed)
                (buckets (table-buckets table)))
           (let next ((entry (vector-ref buckets (bucket-index buckets code))))
             (cond ((not entry) code)
                   ((and (eq? (entry-code entry) code) (same? key (entry-key entry))) entry)
                   (else (next (entry-next entry)))))))))

    (define (same-contents? a b) (or (eq? a b) (equal? a b)))

    (define (locate-custom table key code) (search table key code (table-equivalence table)))

    ;; Gives the key's place: its entry if it has one, and otherwise its hash code.
    (define (locate who table key)
      (check-table who table)
      (case (table-kind table)
        ((contents) (search table key (%hash-by-contents key) same-contents?))
        ((identity) (search table key (%hash-by-identity key) eqv?))
        ((string)
         (unless (string? key) (%wrong-type who "a string" key))
         (search table key (%hash-by-contents key) string=?))
        (else (locate-custom table key (custom-code who table key)))))

    (define (grow! table)
      (let* ((old (table-buckets table))
             (buckets (make-vector (* 2 (vector-length old)) #f)))
        (do ((index 0 (+ index 1))) ((= index (vector-length old)))
          (let move ((entry (vector-ref old index)))
            (when entry
              (let ((next (entry-next entry))
                    (at (bucket-index buckets (entry-code entry))))
                (set-entry-next! entry (vector-ref buckets at))
                (vector-set! buckets at entry)
                (move next)))))
        (set-table-buckets! table buckets)))

    (define (add! table code key value)
      (let* ((buckets (table-buckets table))
             (at (bucket-index buckets code))
             (size (+ (table-size table) 1)))
        (vector-set! buckets at (make-entry code key value (vector-ref buckets at)))
        (set-table-size! table size)
        (when (> size (vector-length buckets)) (grow! table))))

    (define (store! table place key value)
      (if (entry? place) (set-entry-value! place value) (add! table place key value)))

    (define (holds-code? table code)
      (let ((buckets (table-buckets table)))
        (let next ((entry (vector-ref buckets (bucket-index buckets code))))
          (and entry (or (eq? (entry-code entry) code) (next (entry-next entry)))))))

    ;; The program has run since the place was found, and may have added or deleted the key.
    (define (store-later! table place key value)
      (if (if (entry? place) (eq? (entry-code place) -1) (holds-code? table place))
          (hash-table-set! table key value)
          (store! table place key value)))

    (define (value-or place default) (if (entry? place) (entry-value place) default))

    (define (value-or-call who place thunk)
      (check-procedure who thunk)
      (if (entry? place) (entry-value place) (thunk)))

    (define (value-or-fail who place key)
      (if (entry? place) (entry-value place) (%wrong-type who "a key that is in the table" key)))

    (define hash-table-ref
      (case-lambda
        ((table key) (value-or-fail 'hash-table-ref (locate 'hash-table-ref table key) key))
        ((table key thunk)
         (value-or-call 'hash-table-ref (locate 'hash-table-ref table key) thunk))))

    (define (hash-table-ref/default table key default)
      (value-or (locate 'hash-table-ref/default table key) default))

    (define (hash-table-exists? table key) (entry? (locate 'hash-table-exists? table key)))

    (define (hash-table-set! table key value)
      (store! table (locate 'hash-table-set! table key) key value))

    (define hash-table-update!
      (case-lambda
        ((table key update)
         (check-procedure 'hash-table-update! update)
         (let ((place (locate 'hash-table-update! table key)))
           (store-later! table place key (update (value-or-fail 'hash-table-update! place key)))))
        ((table key update thunk)
         (check-procedure 'hash-table-update! update)
         (let* ((place (locate 'hash-table-update! table key))
                (value (value-or-call 'hash-table-update! place thunk)))
           (store-later! table place key (update value))))))

    (define (hash-table-update!/default table key update default)
      (check-procedure 'hash-table-update!/default update)
      (let ((place (locate 'hash-table-update!/default table key)))
        (store-later! table place key (update (value-or place default)))))

    (define (hash-table-delete! table key)
      (let ((place (locate 'hash-table-delete! table key)))
        (when (entry? place)
          (let* ((buckets (table-buckets table))
                 (at (bucket-index buckets (entry-code place))))
            (if (eq? (vector-ref buckets at) place)
                (vector-set! buckets at (entry-next place))
                (do ((entry (vector-ref buckets at) (entry-next entry)))
                    ((eq? (entry-next entry) place) (set-entry-next! entry (entry-next place)))))
            (set-entry-code! place -1)
            (set-table-size! table (- (table-size table) 1))))))

    (define (hash-table-size table)
      (check-table 'hash-table-size table)
      (table-size table))

    (define (hash-table-equivalence-function table)
      (check-table 'hash-table-equivalence-function table)
      (table-equivalence table))

    (define (hash-table-hash-function table)
      (check-table 'hash-table-hash-function table)
      (table-hash table))

    ;; The list of what `expression` gives for each entry. It must not change the table.
    (define-syntax collect
      (syntax-rules ()
        ((_ who table (entry) expression)
         (begin
           (check-table who table)
           (let ((buckets (table-buckets table)))
             (let next ((index 0) (entry #f) (results '()))
               (cond (entry (next index (entry-next entry) (cons expression results)))
                     ((< index (vector-length buckets))
                      (next (+ index 1) (vector-ref buckets index) results))
                     (else results))))))))

    (define (hash-table-keys table) (collect 'hash-table-keys table (entry) (entry-key entry)))

    (define (hash-table-values table)
      (collect 'hash-table-values table (entry) (entry-value entry)))

    (define (hash-table->alist table)
      (collect 'hash-table->alist table (entry) (cons (entry-key entry) (entry-value entry))))

    ;; The entries are listed first, so that `combine` may add and delete keys.
    (define (fold-entries who table combine initial)
      (let next ((entries (collect who table (entry) entry)) (result initial))
        (if (null? entries)
            result
            (let ((entry (car entries)))
              (next (cdr entries)
                    (if (eq? (entry-code entry) -1)
                        result
                        (combine (entry-key entry) (entry-value entry) result)))))))

    (define (hash-table-fold table combine initial)
      (check-procedure 'hash-table-fold combine)
      (fold-entries 'hash-table-fold table combine initial))

    (define (hash-table-walk table procedure)
      (check-procedure 'hash-table-walk procedure)
      (fold-entries 'hash-table-walk
                    table
                    (lambda (key value nothing) (procedure key value) nothing)
                    (if #f #f)))

    (define (hash-table-merge! table other)
      (check-table 'hash-table-merge! table)
      (fold-entries 'hash-table-merge!
                    other
                    (lambda (key value table)
                      (store! table (locate 'hash-table-merge! table key) key value)
                      table)
                    table))

    (define (hash-table-copy table)
      (check-table 'hash-table-copy table)
      (let ((copy (table-with (table-kind table)
                              (table-equivalence table)
                              (table-hash table)
                              0
                              (make-vector (vector-length (table-buckets table)) #f))))
        (do ((entries (collect 'hash-table-copy table (entry) entry) (cdr entries)))
            ((null? entries) copy)
          (let ((entry (car entries)))
            (add! copy (entry-code entry) (entry-key entry) (entry-value entry))))))

    ;; The first association of a key is the one that counts.
    (define (fill! table associations)
      (check-list 'alist->hash-table associations)
      (do ((rest associations (cdr rest))) ((null? rest) table)
        (unless (pair? (car rest)) (%wrong-type 'alist->hash-table "a pair" (car rest)))
        (let ((place (locate 'alist->hash-table table (caar rest))))
          (unless (entry? place) (add! table place (caar rest) (cdar rest))))))

    (define alist->hash-table
      (case-lambda
        ((associations) (fill! (default-table) associations))
        ((associations same? . options)
         (fill! (table-for 'alist->hash-table same? options) associations))))))
