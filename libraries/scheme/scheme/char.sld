(define-library (scheme char)
  (export char-ci<=? char-ci<? char-ci=? char-ci>=? char-ci>? string-ci<=? string-ci<? string-ci=?
          string-ci>=? string-ci>? char-alphabetic? char-downcase char-foldcase char-lower-case?
          char-numeric? char-upcase char-upper-case? char-whitespace? digit-value string-downcase
          string-foldcase string-upcase)
  (import (cellc core)))
