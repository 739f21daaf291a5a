/** Every independent fault is reported, in its place, and nothing that follows from one. */
import { describe, expect, test } from 'vitest';
import { analyzeSource } from '../../dist/compiler.js';

/** In a source, this stands just before each place that an error must point at. */
const MARK = '‸';

function markedPlaces(files) {
  return Object.entries(files).flatMap(([file, text]) =>
    text.split('\n').flatMap((line, at) => {
      const before = line.split(MARK).slice(0, -1);
      return before.map(
        (_, count) => `${file}:${at + 1}:${before.slice(0, count + 1).join('').length + 1}`,
      );
    }),
  );
}

function check(files, options = {}) {
  const readFile = (name) => files[name]?.replaceAll(MARK, '');
  const given = { filename: 'main.scm', readFile, unknownNames: 'refuse', ...options };
  return analyzeSource(readFile('main.scm'), given).diagnostics;
}

function expectMarked(source) {
  const files = typeof source === 'string' ? { 'main.scm': source } : source;
  const places = check(files).map(({ file, line, column }) => `${file}:${line}:${column}`);
  expect(places.sort()).toEqual(markedPlaces(files).sort());
}

const cases = (sources) =>
  test.for(Object.entries(sources))('%s', ([, source]) => expectMarked(source));

const library = (name, exports, body) =>
  `(define-library (${name})\n  (export ${exports})\n  (import (scheme base))\n  (begin\n${body}))`;

describe('a bracket is placed by indentation', () => {
  cases({
    'in each of two definitions': `
‸(define (f x)
  (+ x 1)
(define (g x) (f (‸lenght x)))
‸(define (h x)
  (g x)
(h 1)`,
    'in a library': library(
      'a',
      'f g',
      '    ‸(define (f x)\n      (+ x 1)\n    (define (g x)\n      (f x))',
    ),
    'in a library whose body is not indented': library(
      'a',
      'f g',
      '(define (e) 1)\n‸(define (f x)\n  (+ x 1)\n(define (g x)\n  (f x))',
    ),
    'after the bindings of a let': '(define (f)\n  (let ‸((x 1)\n        (y 2)\n    (+ x y)))\n(f)',
    'after parameters': '(define ‸(f x\n  (+ x 1))\n(f 1)',
    'after a test': '(define (f l)\n  (if ‸(null? l\n      0\n      1))\n(f 1)',
    'in a clause': '(define (f x)\n  (cond ‸((= x 1) (f 2)\n        (else 3)))\n(f 1)',
    'past a body that hangs to the left': `
‸(define (f l)
  (for-each (lambda (x)
    (display x))
    l)
(f '())`,
    'when several are missing at once': '(define (f x)\n  (let ((y 1))\n    ‸(+ x y\n(f 1)',
    'inside square brackets': '(let ([x ‸(+ 1 2] [y 2]) (+ x y))',
    'with tabs': '(define (f)\n\t‸(when #t\n\t  1\n        (f))\n(f)',
    'one too many, in the middle': '(define (f x)\n  (let ((y 1))‸)\n    (+ x y)))\n(f 1)',
    'one too many, in a library': library(
      'a',
      'f g',
      '    (define (f x) x)‸)\n    (define (g x) (f x))',
    ),
    'several too many, at the end': '(define (f x) x)‸))\n(f (‸lenght 1))',
    'one too many, within a line': '(if (car 1)) one two‸)\n(‸lenght 1)',
  });

  test('and the hint says where it should be', () => {
    const [{ hint }] = check({ 'main.scm': '(define (f x)\n  (+ x\n     1)\n\n(f 1)' });
    expect(hint).toBe('by the indentation, it should end on line 3');
  });
});

describe('the reader goes on', () => {
  cases({
    'after bad tokens': '(list ‸#\\spaces "a‸\\q" ‸#z #u8(1 ‸256))\n(define ‸#!key 1)\n‸(if)',
    'after a string that turns the others inside out':
      '(define (f) (display ‸"one))\n(define (g) (display "two"))\n(f) (g) (‸lenght "three")',
    'after misplaced dots and quotes': "(list '(‸. a) '(a . b c‸) '(a '‸))\n‸(if)",
    'after the wrong kind of bracket': '(list (+ 1 2‸] 3)\n‸(if)',
    'with labels and case folding': "#!fold-case\n(LIST '#0=(a . #0#) #;(b) #| c |# ‸#z)\n‸(IF)",
    'up to a comment that hides the rest': '(define (f) (g)\n‸#| (define (g) 1))',
  });

  test('when only syntax is checked', () => {
    const found = check({ 'main.scm': '(a #z)\n(if)\n(b #y' }, { stopAfter: 'syntax' });
    expect(found.map(({ line, column }) => [line, column])).toEqual([
      [1, 4],
      [3, 1],
      [3, 4],
    ]);
  });
});

describe('the expander goes on', () => {
  cases({
    'within an expression': '(list ‸(if) (‸lenght 1) ‸() ‸(quote))',
    'within a binding form': '(let (‸(a) (b ‸(if)) (‸b 1)) (list a b ‸c))',
    'after a let with too few brackets': '(let (‸x 1) (list x ‸y))',
    'after a pattern in the place of a name': '(let ((‸(a b) 1)) (list a b ‸c))',
    'after bad parameters': '(define (f a ‸1 ‸(b 2) ‸a) (list a b ‸c))',
    'from clause to clause': '(cond ‸1 ‸(else ‸a) (‸b 2))\n(case 1 (‸1 2) ((2) ‸c))',
    'from rule to rule':
      '(define-syntax m (syntax-rules () ((_ a ‸a) 1) ((_ a ...) ‸a)))\n(m 1) (m (x . y))',
    'from one use of a macro to the next':
      '(define-syntax m (syntax-rules () ((_ a) a)))\n‸(m) ‸(m 1 2) (m ‸a)',
    'from one file to the next': {
      'main.scm': '(import (scheme base) (a) (b))\n(f (g ‸(if)))\n(include "part.scm")',
      'a.sld': library('a', 'f', '(define (f x) ‸(let))'),
      'b.sld': library('b', 'g ‸h', '(define (g x) ‸y)'),
      'part.scm': '(‸lenght ‸#z)',
    },
  });

  test('up to the limit', () => {
    const found = check({ 'main.scm': '(if)\n'.repeat(50) }, { limits: { errors: 3 } });
    expect(found.map(({ code }) => code)).toEqual([...Array(3).fill('bad-form'), 'limit-exceeded']);
  });
});

describe('nothing follows from', () => {
  cases({
    'a malformed definition': '(define (g) a)\n‸(define a 1 2)\n(list a ‸b)',
    'a misplaced definition': '(if 1 ‸(define a 1))\n(list a ‸b)',
    'a malformed record type':
      '(define-record-type p (make x) p? (x ‸1) (y get-y))\n(get-y (make ‸z))',
    'a malformed macro': '(define-syntax m ‸(syntax-rule () ((_) 1)))\n(m (a . b) ())\n(list m)',
    'a fault in a transformer': '(define-macro (m) ‸(if))\n(m) (m)',
    "a fault in a transformer's helper":
      '(define (help) ‸(let))\n(define-macro (m) (help))\n(list (m))',
    'a defining macro that does not match':
      '(define-syntax define-two (syntax-rules () ((_ a b) (begin (define a 1) (define b 2)))))\n‸(define-two a b c)\n(list a b ‸d)',
    'a misspelt keyword': '(‸defne (f x) (+ x 1))\n(f (‸lamda (y) y))\n(‸lamda () 1)',
    'a macro that is not there': '(‸match 1 ((a . b) a) (() 2) (else c))\n‸d',
    'a keyword that is not imported':
      '(import (scheme write))\n(‸define (f) 1)\n(define (g) 2)\n(display (f (g)))',
    'a missing library': '(import (scheme base) ‸(missing))\n(thing (a . b) other)\n‸(if)',
    'a missing library of known names':
      '(import (scheme base) (only ‸(missing) thing))\n(thing (a . b))\n‸other',
    'a misspelt import':
      '(import (scheme base) (only (scheme write) ‸writ display))\n(display (write 1))',
    'a bracket too many in an import':
      '(import (scheme base)) (scheme write)‸)\n(display 1)\n‸(if)',
    'a bracket too few in a definition': '‸(define f (case-lambda ((a) 1 (() 2)))\n(f)',
    'a missing file': '(include ‸"missing.scm")\n(thing 1)',
    "a library's missing import": {
      'main.scm': '(import (scheme base) (a))\n(f (m (a . b)) ‸c)',
      'a.sld':
        '(define-library (a) (export f m) (import (scheme base) ‸(missing)) (begin (define (f x y) (h x))))',
    },
    'a definition outside begin':
      '(define-library (a) (export f) (import (scheme base)) ‸(define (f) 1))',
    'a program in the place of a library': {
      'main.scm': '(import (a))',
      'a.scm': '‸(display 1)\n(display 2)',
    },
  });
});

test('a run may still have unknown names in code that it never reaches', () => {
  const found = check({ 'main.scm': '(define (f) (lamda (x) x) (g))' }, { unknownNames: 'allow' });
  expect(found.map(({ severity }) => severity)).toEqual(['warning', 'warning']);
});
