;; The test runners of SRFI 64: their state, the properties of a result, and the simple runner.
(define-library (cellc test-runners)
  (export test-runner? test-runner-null test-runner-simple test-runner-create test-runner-reset
          test-runner-current test-runner-factory test-runner-get
          test-runner-pass-count test-runner-fail-count test-runner-xpass-count
          test-runner-xfail-count test-runner-skip-count test-runner-test-name
          test-runner-group-path test-runner-group-stack
          test-runner-aux-value test-runner-aux-value!
          test-runner-on-test-begin test-runner-on-test-begin!
          test-runner-on-test-end test-runner-on-test-end!
          test-runner-on-group-begin test-runner-on-group-begin!
          test-runner-on-group-end test-runner-on-group-end!
          test-runner-on-bad-count test-runner-on-bad-count!
          test-runner-on-bad-end-name test-runner-on-bad-end-name!
          test-runner-on-final test-runner-on-final!
          test-on-test-begin-simple test-on-test-end-simple test-on-group-begin-simple
          test-on-group-end-simple test-on-bad-count-simple test-on-bad-end-name-simple
          test-on-final-simple
          test-result-kind test-passed? test-result-ref test-result-set! test-result-remove
          test-result-clear test-result-alist
          check-runner current-runner count-result! runner-groups set-runner-groups!
          runner-skips set-runner-skips! runner-failures set-runner-failures!
          runner-selection set-runner-selection! runner-reported? set-runner-reported!)
  (import (cellc core) (cellc checks) (cellc iteration) (cellc list-searching))
  (begin
    (define-record-type <test-runner>
      (blank-runner)
      test-runner?
      ;; An association list from each kind of result to how often it has come up.
      (counts runner-counts set-runner-counts!)
      ;; The open groups, innermost first, each as a pair of its name and its state.
      (groups runner-groups set-runner-groups!)
      ;; The specifiers from test-skip, from test-expect-fail and from test-apply.
      (skips runner-skips set-runner-skips!)
      (failures runner-failures set-runner-failures!)
      (selection runner-selection set-runner-selection!)
      ;; The final callback has been called since the last test.
      (reported? runner-reported? set-runner-reported!)
      (result test-result-alist set-result!)
      (aux-value test-runner-aux-value test-runner-aux-value!)
      (on-test-begin test-runner-on-test-begin test-runner-on-test-begin!)
      (on-test-end test-runner-on-test-end test-runner-on-test-end!)
      (on-group-begin test-runner-on-group-begin test-runner-on-group-begin!)
      (on-group-end test-runner-on-group-end test-runner-on-group-end!)
      (on-bad-count test-runner-on-bad-count test-runner-on-bad-count!)
      (on-bad-end-name test-runner-on-bad-end-name test-runner-on-bad-end-name!)
      (on-final test-runner-on-final test-runner-on-final!))

    (define (check-runner who runner)
      (unless (test-runner? runner) (%wrong-type who "a test runner" runner)))

    (define (test-runner-reset runner)
      (check-runner 'test-runner-reset runner)
      (set-runner-counts! runner (map (lambda (kind) (cons kind 0)) '(pass fail xpass xfail skip)))
      (set-runner-groups! runner '())
      (set-runner-skips! runner '())
      (set-runner-failures! runner '())
      (set-runner-selection! runner '())
      (set-runner-reported! runner #f)
      (set-result! runner '()))

    (define (ignore . arguments) #f)

    (define (test-runner-null)
      (let ((runner (blank-runner)))
        (test-runner-reset runner)
        (test-runner-aux-value! runner #f)
        (test-runner-on-test-begin! runner ignore)
        (test-runner-on-test-end! runner ignore)
        (test-runner-on-group-begin! runner ignore)
        (test-runner-on-group-end! runner ignore)
        (test-runner-on-bad-count! runner ignore)
        (test-runner-on-bad-end-name! runner ignore)
        (test-runner-on-final! runner ignore)
        runner))

    (define (test-runner-simple)
      (let ((runner (test-runner-null)))
        (test-runner-on-test-begin! runner test-on-test-begin-simple)
        (test-runner-on-test-end! runner test-on-test-end-simple)
        (test-runner-on-group-begin! runner test-on-group-begin-simple)
        (test-runner-on-group-end! runner test-on-group-end-simple)
        (test-runner-on-bad-count! runner test-on-bad-count-simple)
        (test-runner-on-bad-end-name! runner test-on-bad-end-name-simple)
        (test-runner-on-final! runner test-on-final-simple)
        runner))

    (define test-runner-current (%make-library-parameter #f))
    (define test-runner-factory (%make-library-parameter test-runner-simple))

    (define (test-runner-create)
      (let ((factory (test-runner-factory)))
        (check-procedure 'test-runner-create factory)
        (factory)))

    (define (current-runner who)
      (let ((runner (test-runner-current)))
        (unless (test-runner? runner)
          (%wrong-type who "a current test runner, which test-begin installs" runner))
        runner))

    (define (test-runner-get) (current-runner 'test-runner-get))

    (define (count-of who runner kind)
      (check-runner who runner)
      (cdr (assq kind (runner-counts runner))))

    (define (count-result! runner kind)
      (let ((entry (assq kind (runner-counts runner))))
        (set-cdr! entry (+ (cdr entry) 1))))

    (define (test-runner-pass-count runner) (count-of 'test-runner-pass-count runner 'pass))
    (define (test-runner-fail-count runner) (count-of 'test-runner-fail-count runner 'fail))
    (define (test-runner-xpass-count runner) (count-of 'test-runner-xpass-count runner 'xpass))
    (define (test-runner-xfail-count runner) (count-of 'test-runner-xfail-count runner 'xfail))
    (define (test-runner-skip-count runner) (count-of 'test-runner-skip-count runner 'skip))

    (define (test-runner-group-stack runner)
      (check-runner 'test-runner-group-stack runner)
      (map car (runner-groups runner)))

    (define (test-runner-group-path runner)
      (check-runner 'test-runner-group-path runner)
      (reverse (test-runner-group-stack runner)))

    (define (property who runner name default)
      (check-runner who runner)
      (let ((entry (assq name (test-result-alist runner))))
        (if entry (cdr entry) default)))

    (define (test-runner-test-name runner) (property 'test-runner-test-name runner 'test-name ""))

    (define test-result-ref
      (case-lambda
        ((runner name) (test-result-ref runner name #f))
        ((runner name default) (property 'test-result-ref runner name default))))

    (define (test-result-remove runner name)
      (check-runner 'test-result-remove runner)
      (set-result! runner (alist-delete name (test-result-alist runner) eq?)))

    (define (test-result-set! runner name value)
      (check-runner 'test-result-set! runner)
      (test-result-remove runner name)
      (set-result! runner (alist-cons name value (test-result-alist runner))))

    (define (test-result-clear runner)
      (check-runner 'test-result-clear runner)
      (set-result! runner '()))

    (define test-result-kind
      (case-lambda
        (() (test-result-kind (current-runner 'test-result-kind)))
        ((runner) (property 'test-result-kind runner 'result-kind #f))))

    (define test-passed?
      (case-lambda
        (() (test-passed? (current-runner 'test-passed?)))
        ((runner) (and (memq (property 'test-passed? runner 'result-kind #f) '(pass xpass)) #t))))

    (define (print-line . parts)
      (for-each display parts)
      (newline))

    ;; The simple runner has nothing to say at these two points, since it keeps no log.
    (define (test-on-test-begin-simple runner) (check-runner 'test-on-test-begin-simple runner))
    (define (test-on-group-end-simple runner) (check-runner 'test-on-group-end-simple runner))

    (define (test-on-test-end-simple runner)
      (check-runner 'test-on-test-end-simple runner)
      (let ((label (assq (test-result-kind runner) '((fail . "FAIL") (xpass . "XPASS"))))
            (name (test-result-ref runner 'test-name)))
        (when label
          (if name (print-line (cdr label) " " name) (print-line (cdr label))))))

    (define (test-on-group-begin-simple runner name count)
      (check-runner 'test-on-group-begin-simple runner)
      (when (null? (runner-groups runner)) (print-line "%%%% Starting test " name)))

    (define (test-on-bad-count-simple runner actual expected)
      (print-line "*** Total number of tests was " actual " but should be " expected ". ***")
      (print-line "*** Discrepancy indicates testsuite error or exceptions. ***"))

    (define (test-on-bad-end-name-simple runner begin-name end-name)
      (error "test-end: the name differs from that of test-begin:" end-name begin-name))

    (define (test-on-final-simple runner)
      (define (report kind label)
        (let ((count (count-of 'test-on-final-simple runner kind)))
          (when (> count 0) (print-line label count))))
      (report 'pass "# of expected passes      ")
      (report 'xfail "# of expected failures    ")
      (report 'xpass "# of unexpected successes ")
      (report 'fail "# of unexpected failures  ")
      (report 'skip "# of skipped tests        "))))
