;; Dictionaries are chains of frames: a child hides some of its parent's entries.
(define defaults (alist->dict '((baud . 9600) (parity . none) (retries . 3))))
(define modem (dict-add-alist-frame defaults '((baud . 115200))))

;; A macro's operands arrive unevaluated, and its result is evaluated in their place.
(define show
  (macro (label form) `(display (format "~a: ~a~%" ',label ,form))))

(show baud (dict-ref modem 'baud))
(show parity (dict-ref modem 'parity))

;; An object is a procedure over a dictionary.
(define port (dict->obj modem))
(port 'retries 5)
(show retries (port 'retries))

;; An nlambda's operands arrive unevaluated too, and its result is a value.
(define count-operands (nlambda operands (length operands)))
(show operands (count-operands (/ 1 0) (car '())))

(show defaults (json-write (dict->alist defaults)))
