import { describe, expect, test } from 'vitest';
import { compile } from '../../dist/index.js';

/** In a source, this stands just before the place that the diagnostic must point at. */
const MARK = '‸';

function markedPlace(files) {
  const [file, text] = Object.entries(files).find(([, source]) => source.includes(MARK));
  const lines = text.slice(0, text.indexOf(MARK)).split('\n');
  return { file, line: lines.length, column: lines.at(-1).length + 1 };
}

function expectDiagnostic(code, [source, words, others = {}], severity = 'error') {
  const files = { 'main.scm': source, ...others };
  const readFile = (name) => files[name]?.replace(MARK, '');
  const limits = { macroSteps: 1000, macroSize: 100_000, nesting: 50 };
  const { diagnostics } = compile(readFile('main.scm'), { filename: 'main.scm', readFile, limits });
  const first = diagnostics.find((each) => each.severity === severity);
  expect(first).toMatchObject({ code, ...markedPlace(files) });
  expect(`${first.message}\n${first.hint}`).toContain(words);
}

const library = (name, declarations) =>
  `(define-library (${name}) (import (scheme base)) ${declarations})`;

/** For each code: a source, words of the message or hint, and perhaps other files. */
const ERRORS = {
  'bad-syntax': [
    ['1\n‸(a (b)\n', 'never closed'],
    ['(a)‸)', 'closes nothing'],
    ['(a‸]', 'expected )'],
    ['(a ‸"b)', 'string is never closed'],
    ['‸|a', 'symbol is never closed'],
    ['‸#| a #| b |#', 'comment is never closed'],
    ['"a‸\\q"', 'unknown escape'],
    ['"‸\\xD800;"', 'Unicode scalar'],
    ['‸#\\spaces', 'unknown character'],
    ['(‸. a)', 'a dot belongs'],
    ['(a . b c‸)', 'exactly one datum'],
    ["(a '‸)", 'no datum'],
    ['#u8(1 ‸256)', '0 to 255'],
    ["'‸#1#", 'no datum has the label'],
    ['(list ‸#!optional)', 'unknown syntax'],
    ['1\r\n2\r\n  ‸#z', 'unknown syntax'],
    ['(include "part.scm")', 'never closed', { 'part.scm': '\n ‸(a' }],
  ],
  'bad-form': [
    ['(list ‸())', 'not an expression'],
    ['‸(list . 1)', 'dot'],
    ['‸(if)', 'malformed if'],
    ['(if 1 2 ‸(if 1 2 3 4))', 'malformed if'],
    ['‸(quote)', 'malformed quote'],
    ['‸(lambda (a))', 'malformed lambda'],
    ['(lambda (a ‸1) a)', 'malformed lambda'],
    ['(case-lambda ‸((a)))', 'malformed case-lambda'],
    ['(let (‸(a)) a)', 'malformed let'],
    ['(let* (‸a) a)', 'malformed let*'],
    ['‸(let loop ())', 'malformed let'],
    ['(letrec ((‸1 2)) 3)', 'malformed letrec'],
    ['(let-values (‸(a)) a)', 'malformed let-values'],
    ['(do (‸(i)) (#t))', 'malformed do'],
    ['(do () ‸())', 'malformed do'],
    ['(set! ‸(car a) 1)', 'malformed set!'],
    ['‸(define a 1 2)', 'malformed define'],
    ['(define ‸"a" 1)', 'malformed define'],
    ['(cond ‸1)', 'malformed cond'],
    ['(cond ‸(else 1) (2))', 'last clause'],
    ['(cond ‸(1 => car cdr))', 'malformed cond'],
    ['(case 1 (‸1 2))', 'malformed case'],
    ['`‸,@(list)', 'item of a list'],
    ['‸,a', 'not allowed here'],
    ['(if 1 ‸(define a 1))', 'in the body of a lambda'],
    ['(list ‸(import (scheme base)))', 'at the top level'],
    ['(lambda () ‸(import (scheme base)) 1)', 'at the top level'],
    ['(map ‸if (list))', 'is syntax'],
    ['(define-record-type a (make ‸b) a? (c get))', 'not a field'],
    ['(define-syntax a (syntax-rules () ‸(b)))', 'malformed syntax-rules'],
    ['(define-syntax a (syntax-rules () ((_ b ‸b) b)))', 'appears twice'],
    ['(define-syntax a (syntax-rules () ((_ b ...) ‸b)))', 'needs an ellipsis'],
    ['(define-syntax a (syntax-rules () ((_ b) (b ‸...))))', 'no pattern variable'],
    [library('a', '‸(define b 1)'), 'inside (begin'],
    [
      `${library('a', '(export b) (begin (define b 1))')} (import (a) (scheme base)) (set! ‸b 2)`,
      'is imported',
    ],
  ],
  'duplicate-name': [
    ['(lambda (a ‸a) a)', 'twice'],
    ['(let ((a 1) (‸a 2)) a)', 'twice'],
    ['(define-values (a ‸a) (values 1 2))', 'twice'],
    ['(let-syntax ((a (syntax-rules ())) (‸a (syntax-rules ()))) 1)', 'twice'],
    ['(define-record-type a #f a? (b get) (‸b other))', 'twice'],
    ['(define-record-type a (make b ‸b) a? (b get))', 'twice'],
  ],
  'bad-import': [
    ['(import ‸base)', 'library name'],
    ['(import (only (scheme write) ‸writ))', 'did you mean write?'],
    ['(import (rename (prefix (scheme write) w:) (‸write put)))', 'not among'],
  ],
  'bad-export': [
    [library('a', '(export ‸b)'), 'not defined'],
    [library('a', '(export car (rename cdr ‸car))'), 'two things'],
  ],
  'missing-library': [
    ['(import ‸(scheme bas))', '(scheme base)'],
    ['(import ‸(a))', 'does not define (a)', { 'a.sld': library('b', '') }],
  ],
  'missing-file': [['(include ‸"part.scm")', 'cannot find']],
  'import-cycle': [
    [
      '(import (a))',
      '(a) imports (b) imports (a)',
      { 'a.sld': library('a', '(import (b))'), 'b.sld': library('b', '(import ‸(a))') },
    ],
    ['(include "part.scm")', 'includes itself', { 'part.scm': '(include ‸"part.scm")' }],
  ],
  'unknown-name': [['(import (scheme base)) (‸delay 1)', '(scheme lazy)']],
  'macro-error': [
    ['‸(guard)', 'no rule'],
    ['(define-syntax a (syntax-rules () ((_ b) (syntax-error "not" b))))\n‸(a (1))', 'not (1)'],
    [
      "(define-syntax a (syntax-rules () ((_ (b ...) (c ...)) '((b c) ...))))\n‸(a (1) ())",
      'different lengths',
    ],
    ['(define-macro (a b) (car b))\n‸(a 1)', 'expected a pair'],
    ['(define-macro (a b) b)\n‸(a)', 'expected 1 argument'],
    ['(define-macro (a) (helper))\n‸(a)\n(define (helper) 1)', 'helper is not defined'],
    ['(define-macro (a) car)\n‸(a)', 'not syntax'],
    ['(define-macro (a) (values))\n‸(a)', 'no value'],
    ['‸(define-macro (a) (a))\n(a)', 'its own macro'],
    ['(lambda (b) ‸(define-macro (a) b) (a))', 'b has no value'],
  ],
  unsupported: [
    ['(define-syntax a ‸(lambda (form) 1))', 'not a macro transformer'],
    ['‸(define-macro (a) (open-input-file "b"))\n(a)', 'at compile time'],
    ['(define (b) (map delete-file (list)))\n‸(define-macro (a) (b))\n(a)', 'at compile time'],
  ],
  'limit-exceeded': [
    [`${'('.repeat(50)}‸(`, 'nested'],
    ['(define-syntax a (syntax-rules () ((_) (a))))\n‸(a)', 'macro-steps'],
    ['(define-syntax a (syntax-rules () ((_ b ...) (a b ... b ...))))\n‸(a 1)', 'macro-size'],
    ['(define-macro (a) (let loop () (loop)))\n‸(a)', 'macro-steps'],
  ],
};

const WARNINGS = {
  'unknown-name': [
    ['(define (a) (‸lenght (list)))', 'did you mean length?'],
    ['(define (a) (‸use-modules))', 'R7RS has import'],
  ],
  'wrong-argument-count': [
    ['(define (a) ‸(car))', 'takes 1 argument'],
    ['(define (a b) b) (define (c) ‸(a 1 2))', 'not 2'],
  ],
};

describe.each(Object.keys(ERRORS))('the error %s', (code) => {
  test.for(ERRORS[code])('%j', (example) => expectDiagnostic(code, example));
});

describe.each(Object.keys(WARNINGS))('the warning %s', (code) => {
  test.for(WARNINGS[code])('%j', (example) => expectDiagnostic(code, example, 'warning'));
});

test("a macro's helper may name a later definition without a warning", () => {
  const source = `(define (helper form) (if form 1 (later)))
    (define-macro (use form) (helper form))
    (use #t)
    (define (later) 2)`;
  expect(compile(source, { filename: 'main.scm' }).diagnostics).toEqual([]);
});
