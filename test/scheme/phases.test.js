/** What a transformer sees of the libraries that it uses, and what it may do. */
import { expect, test } from 'vitest';
import { compile } from '../../dist/index.js';
import { runInProcess } from '../in-process.js';

const program = (body, transformer) => `
  (define-library (table)
    (export register! lookup)
    (import (scheme base) (scheme file) (scheme write))
    (begin
      (define entries '())
      (define (register! key) (set! entries (cons key entries)))
      (define (lookup) entries)
      ${body}))
  (import (scheme base) (scheme write) (table))
  (define-macro (known) (list 'quote ${transformer}))
  (write (list (known) (lookup)))`;

const messagesOf = (source) =>
  compile(source).diagnostics.map(({ severity, message, hint }) => [severity, message, hint]);

test('a library is instantiated for a transformer, with its commands in order', () => {
  const body = `(register! 'a) (define count (length entries)) (register! count) (display "started ")`;
  expect(runInProcess(program(body, '(lookup)')).out).toBe('started ((1 a) (1 a))');
});

test('the program has an instance of its own', () => {
  const source = program("(register! 'a)", "(begin (register! 'b) (lookup))");
  expect(runInProcess(source).out).toBe('((b a) (a))');
});

test('transformers share one instance, which is made once', () => {
  const source = `${program("(register! 'a)", "(begin (register! 'b) (lookup))")}
    (define-macro (again) (list 'quote (lookup)))
    (write (again))`;
  expect(runInProcess(source).out).toBe('((b a) (a))(b a)');
});

test('commands that cannot touch what the transformer uses are not run', () => {
  const source = program(`(register! 'a) (let loop () (loop)) (delete-file "none")`, '(lookup)');
  expect(messagesOf(source)).toEqual([]);
});

test.for([
  ['(register! (file-exists? "none"))', 'file-exists? cannot be used at compile time'],
  ['(register! (car entries))', 'it failed: car: expected a pair'],
])('a command that cannot be run is a warning: %s', ([body, reason]) => {
  expect(messagesOf(program(body, '(lookup)'))).toEqual([
    ['warning', expect.stringContaining('a command of (table)'), expect.stringContaining(reason)],
  ]);
});

test.for([
  '(open-input-file "a")',
  '(with-output-to-file "a" list)',
  '(exit)',
  '(command-line)',
  '(get-environment-variables)',
  "(eval 1 (environment '(scheme base)))",
])('a transformer may not use %s', (use) => {
  const [[, message]] = messagesOf(`(define-macro (m) ${use}) (m)`);
  expect(message).toContain('cannot be used at compile time');
});

test('what it may use does not go by names', () => {
  const source = "(define-macro (m) (car (map file-error? '(1)))) (write (m))";
  expect(runInProcess(source).out).toBe('#f');
});
