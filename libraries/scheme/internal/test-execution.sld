;; How SRFI 64 runs tests and groups, and chooses which to skip and which should fail.
(define-library (cellc test-execution)
  (export test-begin test-end test-apply test-skip test-expect-fail
          test-match-name test-match-nth test-match-any test-match-all
          run-assertion run-comparison run-approximation run-error-test run-group with-runner)
  (import (cellc core) (cellc checks) (cellc control) (cellc iteration) (cellc list-folding)
          (cellc test-runners))
  (begin
    (define (test-match-name name)
      (lambda (runner) (equal? name (test-runner-test-name runner))))

    (define test-match-nth
      (case-lambda
        ((first) (test-match-nth first 1))
        ((first count)
         (check-natural 'test-match-nth first count)
         (let ((calls 0))
           (lambda (runner)
             (set! calls (+ calls 1))
             (and (<= first calls) (< calls (+ first count))))))))

    (define (predicates who specifiers)
      (map (lambda (specifier)
             (cond ((procedure? specifier) specifier)
                   ((string? specifier) (test-match-name specifier))
                   ((and (exact-integer? specifier) (>= specifier 0)) (test-match-nth 1 specifier))
                   (else (%wrong-type who "a procedure, a name or a count" specifier))))
           specifiers))

    ;; Every predicate is called, whatever the others say, since some count their calls.
    (define (matches tests runner) (count (lambda (test) (test runner)) tests))

    (define (matching-all who specifiers)
      (let ((tests (predicates who specifiers)))
        (lambda (runner) (= (matches tests runner) (length tests)))))

    (define (test-match-all . specifiers) (matching-all 'test-match-all specifiers))

    (define (test-match-any . specifiers)
      (let ((tests (predicates 'test-match-any specifiers)))
        (lambda (runner) (> (matches tests runner) 0))))

    (define (test-skip specifier . others)
      (let ((runner (current-runner 'test-skip))
            (test (matching-all 'test-skip (cons specifier others))))
        (set-runner-skips! runner (cons test (runner-skips runner)))))

    (define (test-expect-fail specifier . others)
      (let ((runner (current-runner 'test-expect-fail))
            (test (matching-all 'test-expect-fail (cons specifier others))))
        (set-runner-failures! runner (cons test (runner-failures runner)))))

    ;; Starts the result of a test or a group, and gives its kind so far: skip, xfail or #f.
    (define (start-result! runner name form)
      (test-result-clear runner)
      (when form (test-result-set! runner 'source-form form))
      (when name (test-result-set! runner 'test-name name))
      (let* ((selection (runner-selection runner))
             (kind (cond ((and (pair? selection) (= (matches selection runner) 0)) 'skip)
                         ((> (matches (runner-skips runner) runner) 0) 'skip)
                         ((> (matches (runner-failures runner) runner) 0) 'xfail)
                         (else #f))))
        (when kind (test-result-set! runner 'result-kind kind))
        kind))

    ;; The skips and failures are those to go back to when the group ends.
    (define-record-type <group>
      (make-group expected size skips failures installed?)
      group?
      (expected group-expected)
      (size group-size set-group-size!)
      (skips group-skips)
      (failures group-failures)
      (installed? group-installed?))

    ;; A nested group counts as one test of the group around it.
    (define (count-in-group! runner)
      (set-runner-reported! runner #f)
      (when (pair? (runner-groups runner))
        (let ((group (cdar (runner-groups runner))))
          (set-group-size! group (+ (group-size group) 1)))))

    (define (report! runner)
      (set-runner-reported! runner #t)
      ((test-runner-on-final runner) runner))

    (define test-begin
      (case-lambda
        ((name) (test-begin name #f))
        ((name expected)
         (when expected (check-natural 'test-begin expected))
         (let ((installs? (not (test-runner-current))))
           (when installs? (test-runner-current (test-runner-create)))
           (let* ((runner (current-runner 'test-begin))
                  (group (make-group expected 0 (runner-skips runner) (runner-failures runner)
                                     installs?)))
             ((test-runner-on-group-begin runner) runner name expected)
             (count-in-group! runner)
             (set-runner-groups! runner (cons (cons name group) (runner-groups runner))))))))

    (define test-end
      (case-lambda
        (() (test-end #f))
        ((name)
         (let* ((runner (current-runner 'test-end))
                (groups (runner-groups runner)))
           (when (null? groups) (error "test-end: no group is open"))
           (let ((group (cdar groups)))
             (when (and name (not (equal? name (caar groups))))
               ((test-runner-on-bad-end-name runner) runner (caar groups) name))
             (when (and (group-expected group) (not (= (group-expected group) (group-size group))))
               ((test-runner-on-bad-count runner) runner (group-size group) (group-expected group)))
             ((test-runner-on-group-end runner) runner)
             (set-runner-groups! runner (cdr groups))
             (set-runner-skips! runner (group-skips group))
             (set-runner-failures! runner (group-failures group))
             (when (null? (cdr groups)) (report! runner))
             (when (group-installed? group) (test-runner-current #f)))))))

    (define (run-group name body)
      (let ((runner (and (test-runner-current) (current-runner 'test-group))))
        (if (and runner (eq? (start-result! runner name #f) 'skip))
            (count-in-group! runner)
            (dynamic-wind (lambda () (test-begin name)) body (lambda () (test-end name))))))

    ;; `passes?` takes the runner. `form` is the test's source, and starts with its keyword.
    (define (run-test name form passes?)
      (let ((runner (current-runner (car form))))
        (start-result! runner name form)
        ((test-runner-on-test-begin runner) runner)
        ;; The callback may have changed what is expected.
        (let* ((expectation (test-result-kind runner))
               (kind (cond ((eq? expectation 'skip) 'skip)
                           ((passes? runner) (if (eq? expectation 'xfail) 'xpass 'pass))
                           (else (if (eq? expectation 'xfail) 'xfail 'fail)))))
          (test-result-set! runner 'result-kind kind)
          (count-result! runner kind)
          (count-in-group! runner)
          ((test-runner-on-test-end runner) runner))))

    ;; Whatever is raised makes the test fail.
    (define (run-guarded name form passes?)
      (run-test name
                form
                (lambda (runner)
                  (guard (raised (else (test-result-set! runner 'actual-error raised) #f))
                    (passes? runner)))))

    (define (recorded runner property thunk)
      (let ((value (thunk)))
        (test-result-set! runner property value)
        value))

    (define (run-assertion name form actual)
      (run-guarded name form (lambda (runner) (recorded runner 'actual-value actual))))

    (define (run-comparison name form same? expected actual)
      (run-guarded name
                   form
                   (lambda (runner)
                     (let ((wanted (recorded runner 'expected-value expected)))
                       (same? wanted (recorded runner 'actual-value actual))))))

    (define (run-approximation name form expected actual tolerance)
      (define (close? wanted value)
        (let ((limit (tolerance)))
          (or (= wanted value) (<= (magnitude (- wanted value)) limit))))
      (run-comparison name form close? expected actual))

    ;; A type that is a procedure must hold of what was raised. Any other type matches everything.
    (define (run-error-test name form type actual)
      (run-test name
                form
                (lambda (runner)
                  (test-result-set! runner 'expected-error type)
                  (guard (raised (else (test-result-set! runner 'actual-error raised)
                                       (or (not (procedure? type)) (type raised))))
                    (recorded runner 'actual-value actual)
                    #f))))

    (define (with-runner runner body)
      (check-runner 'test-with-runner runner)
      (parameterize ((test-runner-current runner)) (body)))

    (define (apply-with runner arguments)
      (when (null? arguments) (error "test-apply: expected a procedure after the runner"))
      (let* ((reversed (reverse arguments))
             (body (car reversed))
             (outer (runner-selection runner))
             (inner (append (predicates 'test-apply (reverse (cdr reversed))) outer)))
        (check-procedure 'test-apply body)
        (dynamic-wind (lambda () (set-runner-selection! runner inner))
                      (lambda () (with-runner runner body))
                      (lambda () (set-runner-selection! runner outer)))))

    (define (test-apply first . others)
      (cond ((test-runner? first) (apply-with first others))
            ((test-runner-current) (apply-with (current-runner 'test-apply) (cons first others)))
            (else
             (let ((runner (test-runner-create)))
               (apply-with runner (cons first others))
               (unless (runner-reported? runner) (report! runner))))))))
