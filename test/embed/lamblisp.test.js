import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createEnvironment, scheme } from '../../dist/embed/node/index.js';
import { createSimulatedBoard } from '../../dist/public.js';
import { cellc } from '../support.js';

function lambLisp(options) {
  const log = [];
  const environment = createEnvironment(scheme, { stderr: (text) => log.push(text), ...options });
  onTestFinished(() => environment.dispose());
  environment.evaluate('(import (lamblisp))');
  return Object.assign(environment, { logged: () => log.join('') });
}

test('operators from earlier forms work in later ones, and in a fork', () => {
  const parent = lambLisp();
  parent.evaluate('(define count-operands (nlambda all (length all)))');
  parent.evaluate('(define inc! (macro (name) `(set! ,name (+ ,name 1))))');
  parent.evaluate('(define (call f x) (f x) x)');
  parent.freeze();
  const child = parent.fork();
  expect(
    child.evaluate('(let ((n (count-operands (a) ()))) (inc! n) (list n (call inc! 7)))'),
  ).toEqual([3, 8]);
  expect(() => child.evaluate("(dict-rebind! (current-environment) 'absent 1)")).toThrow(
    'not bound',
  );
});

test('each environment has its own board, clock, log setting and gensyms', () => {
  const board = createSimulatedBoard();
  board.useVirtualClock();
  const [first, second] = [lambLisp({ board }), lambLisp()];
  const probe = '(warn "w") (list (digitalRead 2) (symbol->string (gensym)))';
  first.evaluate('(digitalWrite 2 HIGH) (quiet #t) (gensym) (delay_ms 86400000)');
  expect([first.evaluate(probe), second.evaluate(probe)]).toEqual([
    [true, 'g2'],
    [false, 'g1'],
  ]);
  expect([first.logged(), second.logged(), first.evaluate('(millis)')]).toEqual([
    '',
    'w',
    86400000,
  ]);

  first.evaluate('(define edges 0) (attachInterrupt 2 (lambda () (set! edges 1) (car 0)) CHANGE)');
  second.evaluate('1');
  board.setPin(2, false);
  expect([first.get('edges'), second.logged()]).toEqual([1, 'w']);
  expect(first.logged()).toContain('error in an interrupt handler: car');
});

describe('limits', () => {
  const limits = { milliseconds: 1000 };

  test.for([
    '(delay_ms 1e9)',
    '(register-safe-state! (lambda () (while #t))) (run-safe-state!)',
    '(define m (macro () (while #t))) (m)',
  ])('%s is stopped', (source) => {
    const environment = lambLisp({ limits, watchdog: false });
    expect(() => environment.evaluate(source)).toThrow('longer than the limit');
    expect(environment.evaluate('(add1 1)')).toBe(2);
  });

  test('a deferred call needs access, and neither a limit nor disposal reaches the host', async () => {
    expect(() => lambLisp().evaluate('(task-after 0 list)')).toThrow('permission denied');
    const access = ({ resource }) => (resource === 'setTimeout' ? 'allow' : 'deny');
    const [disposed, endless] = [lambLisp({ access }), lambLisp({ access, limits })];
    disposed.evaluate('(task-after 0 (lambda () (warn "ran")))');
    disposed.dispose();
    endless.evaluate('(task-after 1 (lambda () (while #t)))');
    await vi.waitFor(
      () => expect(endless.logged()).toContain('error in a deferred call: the script ran'),
      20_000,
    );
    expect(disposed.logged()).toBe('');
  });
});

test('the REPL has the library', async () => {
  const input = '(define q (nlambda (x) x))\n(define m (macro (x) `(q ,x)))\n(m (a b))\n';
  expect(await cellc(['repl', '--lang', 'lamblisp'], { input })).toMatchObject({
    out: '(a b)\n',
    err: '',
  });
});
