/** The definitions, references, scopes and types that analysis records for an editor. */
import { expect, test } from 'vitest';
import { analyzeSource } from '../../dist/compiler.js';

function symbolsOf(source, others = {}) {
  const options = { filename: 'main.scm', readFile: (name) => others[name], recordsSymbols: true };
  return analyzeSource(source, options).symbols;
}

/** `x#2` is the second time that `x` is written in its file. */
function label({ name, span: { file, start } }) {
  const count = file.text
    .slice(0, start)
    .split(/[\s()'`,]+/)
    .filter((word) => word === name).length;
  return `${file.name === 'main.scm' ? '' : `${file.name}:`}${name}#${count + 1}`;
}

function linksOf(source, others) {
  const { references } = symbolsOf(source, others);
  const own = references.filter(({ definition }) => definition);
  return own.map((use) => `${label(use)} > ${label(use.definition)}`).sort();
}

const definitionsOf = (source, field) =>
  Object.fromEntries(symbolsOf(source).definitions.map((each) => [each.name, each[field]]));

test('a reference leads to the binding that it means', () => {
  expect(linksOf('(define x 1) (let* ((x x) (x x)) (set! x 2)) (define x 3)')).toEqual([
    'x#3 > x#1',
    'x#5 > x#2',
    'x#6 > x#4',
    'x#7 > x#1',
  ]);
});

test('references are hygienic through macros', () => {
  const source = `(define-syntax or2 (syntax-rules () ((_ a b) (let ((t a)) (if t t b)))))
    (define (f t) (or2 #f t))`;
  expect(linksOf(source)).toEqual([
    'a#2 > a#1',
    'b#2 > b#1',
    'or2#2 > or2#1',
    't#2 > t#1',
    't#3 > t#1',
    't#5 > t#4',
  ]);
});

test('each name keeps its place through a procedural macro', () => {
  const source = `(define-macro (same form) form) (lambda (x) (same (list x (car x))))`;
  expect(linksOf(source)).toEqual(['form#2 > form#1', 'same#2 > same#1', 'x#2 > x#1', 'x#3 > x#1']);
});

test('the transformer of a macro that is never used has references too', () => {
  expect(linksOf('(define (help) 1) (define-macro (m) (help))')).toEqual(['help#2 > help#1']);
});

test('references cross files, by way of exports and imports', () => {
  const library = '(define-library (a) (export f) (import (scheme base)) (begin (define (f) 1)))';
  expect(linksOf('(import (rename (only (a) f) (f g))) (g)', { 'a.sld': library })).toEqual([
    'a.sld:f#1 > a.sld:f#2',
    'f#1 > a.sld:f#2',
    'f#2 > a.sld:f#2',
    'g#2 > a.sld:f#2',
  ]);
});

test('a standard name has no definition, and what is not written is no reference', () => {
  const { references } = symbolsOf("(guard (e (#t 'caught)) (car missing))");
  expect(references.map(({ name, definition }) => [name, definition])).toEqual([
    ['guard', undefined],
    ['car', undefined],
  ]);
});

test('definitions have kinds and comments', () => {
  const source = `;; Doubles it.
;; Exactly.
(define (double n) (let ((two 2)) (* two n)))
(define half (lambda (m) (/ m 2)))
(define-syntax skip (syntax-rules () ((_) #f)))
(define-record-type point (make-point x) #f (x point-x))`;
  expect(definitionsOf(source, 'kind')).toEqual({
    double: 'function',
    n: 'parameter',
    two: 'variable',
    half: 'function',
    m: 'parameter',
    skip: 'macro',
    point: 'type',
    'make-point': 'function',
    x: 'field',
    'point-x': 'function',
  });
  expect(definitionsOf(source, 'comment')).toMatchObject({
    double: 'Doubles it.\nExactly.',
    n: undefined,
  });
});

test('scopes nest as the forms do', () => {
  const source = '(define (f a) (define b 1) (let ((c 2)) c))';
  const { f, a, b, c } = definitionsOf(source, 'scope');
  expect([f, b, c.parent]).toEqual([undefined, a, a]);
  expect(source.slice(c.span.start, c.span.end)).toBe('(let ((c 2)) c)');
});

test('variables have the types that inference finds', () => {
  const source = `(define name "a")
    (define (count items) (let loop ((rest items) (n 0)) (if (null? rest) n (loop (cdr rest) (+ n 1)))))
    (define (find text) (let ((found (string->number text))) found))`;
  expect(definitionsOf(source, 'type')).toMatchObject({
    name: 'string',
    n: 'integer',
    count: '(any) -> integer',
    found: 'number | #f',
  });
});

test('a file with faults has the symbols of its sound parts', () => {
  expect(linksOf('(define (f x)\n  (list x (if)\n(define (g y) (f y))')).toEqual([
    'f#2 > f#1',
    'x#2 > x#1',
    'y#2 > y#1',
  ]);
});

test('nothing is recorded unless it is asked for', () => {
  expect(analyzeSource('(define x 1)', { filename: 'main.scm' }).symbols).toBeUndefined();
});
