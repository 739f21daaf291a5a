/** Programs of any number of lines, in the shapes that strain a compiler. Each prints that number. */
const lines = (count, make) => Array.from({ length: count }, (_, at) => make(at)).join('\n');

/** Functions of five lines, each of which calls an earlier one. */
const functions = (count, make) => lines(count / 5, (at) => make(at + 1, (at + 1) >> 1));

export const SHAPES = {
  'functions.scm': (count) => `(define (f0 x) x) (define total 0)
${functions(
  count,
  (own, other) => `(define (f${own} x)
  (if (< x 0)
      (list ${own} (f${other} (- x 1)) (f${other} (+ x 1)))
      x))
(set! total (+ total (f${own} (string-length (make-string 5)))))`,
)}
(display total)`,
  'body.scm': (count) => `(define (main v) (define total 0)
${lines(count, (at) => `(if (< (vector-ref v 0) ${at + 1}) (set! total (+ total 1)) (display ${at}))`)}
total) (display (main (make-vector 1 0)))`,
  'clauses.scm': (count) => `(define (name n) (cond
${lines(count, (at) => `((eqv? n ${at}) ${at + 1})`)}))
(display (name (string->number "${count - 1}")))`,
  'literal.scm': (count) => `(define rows '(
${lines(count, (at) => `(row-${at} ${at}.5 "text ${at}")`)}))
(display (length rows))`,

  'functions.sl': (count) => `define f0 (x) { return x; } variable total = 0;
${functions(
  count,
  (own, other) => `define f${own} (x) {
  if (x < 0)
    return f${other} (x - 1) * ${own};
  return x; }
total += f${own} (5);`,
)}
() = printf ("%d", total);`,
  'body.sl': (count) => `define main (a) { variable total = 0;
${lines(count, (at) => `if (a[0] < ${at + 1}) total++; else message ("${at}");`)}
return total; } () = printf ("%d", main ([0]));`,
  'clauses.sl': (count) => `define name (n) {
${lines(count, (at) => `if (n == ${at}) return ${at + 1}; else`)}
return 0; } () = printf ("%d", name (atoi ("${count - 1}")));`,
  'literal.sl': (count) => `variable rows = {
${lines(count, (at) => `{${at}, ${at}.5, "text ${at}"},`)}
}; () = printf ("%d", length (rows));`,

  'functions.b': (count) => `f0: func [x] [x] total: 0
${functions(
  count,
  (own, other) => `f${own}: func [x] [
  either lt? x 0 [
    mul f${other} sub x 1 ${own}
  ] [x]]
total: add total f${own} 5`,
)}
prin total`,
  'body.b': (count) => `main: func [b] [total: 0
${lines(count, (at) => `either lt? b/1 ${at + 1} [++ total] [print ${at}]`)}
total] prin main [0]`,
  'clauses.b': (count) => `name: func [n] [case [
${lines(count, (at) => `eq? n ${at} [${at + 1}]`)}]]
prin name to-int "${count - 1}"`,
  'literal.b': (count) => `rows: [
${lines(count, (at) => `[row-${at} ${at}.5 "text ${at}"]`)}]
prin size? rows`,
};
