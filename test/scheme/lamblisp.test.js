/** What LambLisp's fixtures cannot show: the code that is made, the control loop, and the boards. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { rollup } from 'rollup';
import { describe, expect, onTestFinished, test } from 'vitest';
import { compile } from '../../dist/index.js';
import { createArduinoBoard, createSimulatedBoard } from '../../dist/public.js';
import cellcRollup from '../../dist/rollup.js';
import { built, cellc, cli, folderWith, node, root } from '../support.js';

const IMPORT = '(import (scheme base) (scheme write) (lamblisp))';
const codeOf = (source, options) => compile(`${IMPORT} ${source}`, options).code;
const runLambLisp = (source, options) =>
  cellc(['run', '--lang', 'lamblisp', '-e', source], options);

function bundleOf(source, options) {
  const folder = folderWith({ 'main.scm': source });
  return built({ input: join(folder, 'main.scm'), output: join(folder, 'main.js'), ...options });
}

describe('what a program pays for', () => {
  const CALLS = '(define (call f) (f (+ 1 2))) (write (map call (list car (lambda (x) x))))';
  const CHECKS = /isNlambda|MacroValue/;

  test('nothing of LambLisp is linked unless it is used', async () => {
    const thermostat = readFileSync(join(root, 'fixtures/small/thermostat.scm'), 'utf8');
    for (const target of ['node', 'es5']) {
      const plain = await bundleOf(thermostat, { target });
      expect(plain).not.toMatch(/Dictionary|Nlambda|MacroValue|Simulator|Arduino|Controller/);
    }
    expect(codeOf(CALLS)).toBe(compile(`(import (scheme base) (scheme write)) ${CALLS}`).code);
  });

  test('starting the runtime makes no board, and no other state', async () => {
    const script = `import { state } from './dist/runtime/node.js'; console.log(Object.keys(state));`;
    expect((await node(['--input-type=module', '-e', script], { cwd: root })).out).toBe('[]\n');
  });

  test('known operators leave no check and no compiler', () => {
    const code =
      codeOf(`(define q (nlambda (x) x)) (define alias q) (define m (macro (x) (list 'q x)))
      (write (list (alias (a)) (m (b)) (defined? 'q))) ${CALLS}`);
    expect(code).not.toMatch(CHECKS);
    expect(code).not.toContain('evaluator');
  });

  test('an nlambda that escapes costs a check at unknown operators only', () => {
    const code = codeOf(`(define (known x) (write x) (write x)) (known (list 1)) (known (list 2))
      (define table (vector (nlambda (x) x))) ((vector-ref table 0) (a b))`);
    expect(code.match(/isNlambda\(/g)).toHaveLength(1);
    expect(code).not.toContain('evaluator');
  });

  test('a macro that escapes links the compiler, which the es5 target refuses', () => {
    const source = `${IMPORT}\n(define m (macro () 1))\n((car (list m)))`;
    expect(compile(source).code).toContain('evaluator');
    expect(compile(source, { target: 'es5' }).diagnostics).toMatchObject([
      {
        code: 'unsupported',
        line: 3,
        column: 13,
        message: expect.stringContaining('m is used as a value'),
      },
    ]);
  });
});

describe('diagnostics', () => {
  test.for([
    ['(define (f g) (g (let)))', 'bad-form', 18],
    ['(define m (macro (a) a)) (m)', 'macro-error', 26],
    ['(define m (macro () (list (quote m)))) (m)', 'limit-exceeded', 40],
    ['(nlambda (x))', 'bad-form', 1],
    ['(digitalWrite 1)', 'wrong-argument-count', 1],
    ['(define q (nlambda (a) a)) (q 1 2)', 'wrong-argument-count', 28],
  ])('%s', ([source, code, column]) => {
    expect(compile(source, { lang: 'lamblisp' }).diagnostics).toMatchObject([{ code, column }]);
  });

  test.for(['(current-environment)', '(define m (macro () (millis))) (m)', '(load "a.scm")'])(
    'the es5 target refuses %s',
    (source) => {
      const { diagnostics } = compile(source, { lang: 'lamblisp', target: 'es5' });
      expect(diagnostics).toMatchObject([{ severity: 'error', code: 'unsupported' }]);
    },
  );

  test('check knows the library only under --lang lamblisp, and otherwise names it', async () => {
    const cwd = folderWith({ 'a.scm': '(define (loop) (digitalWrite 2 HIGH))' });
    expect(await cellc(['check', '--lang', 'lamblisp', 'a.scm'], { cwd })).toMatchObject({
      status: 0,
      err: '',
    });
    expect((await cellc(['check', 'a.scm'], { cwd })).err).toContain('(lamblisp) has it');
  });
});

describe('the control loop', () => {
  const VIRTUAL = '(import (lamblisp simulator)) (use-virtual-clock! 1000) (define n 0)';
  const SAFE = `(register-safe-state! (lambda () (display " safe")))`;

  test('logs an error, leaves its winds, and goes on', async () => {
    const { status, out, err } = await runLambLisp(`${VIRTUAL} ${SAFE}
(define p (make-parameter 0))
(define (loop)
  (set! n (+ n 1))
  (display (list n (p)))
  (parameterize ((p n)) (case n ((1 2) (car n)) ((3) (raise 'odd)) (else (exit 3)))))`);
    expect({ status, out }).toEqual({ status: 3, out: '(1 0)(2 0)(3 0)(4 0) safe' });
    expect(err.match(/^error in loop: .*/gm)).toEqual([
      'error in loop: car: expected a pair, got 1',
      'error in loop: car: expected a pair, got 2',
      'error in loop: uncaught exception: odd',
    ]);
    expect(err).toContain('(<command line>:6:40)');
  });

  test('reports the cycles that overrun the deadline of the moment', async () => {
    const { err } = await runLambLisp(`${VIRTUAL}
(define (loop)
  (set! n (+ n 1))
  (delay_ms (case n ((1) 10) ((2 4) 12) ((3) (set! loop-deadline-ms 20) 1) ((5) 20.5) (else (exit)))))`);
    expect(err).toBe(
      'overrun: cycle 2 took 12 ms; the deadline is 10 ms\n' +
        'overrun: cycle 5 took 20.5 ms; the deadline is 20 ms\n',
    );
  });

  test('an error in start-up ends the program, after the safe state', async () => {
    const { status, out, err } = await runLambLisp(
      `${SAFE} (define (loop) (display "loop")) (error "no sensor")`,
    );
    expect({ status, out }).toEqual({ status: 70, out: ' safe' });
    expect(err).toContain('error: no sensor');
  });

  test('with no loop, a program ends after its deferred calls', async () => {
    const source = `${VIRTUAL} ${SAFE} (task-after 9 (lambda () (display "b")))
      (task-after 2 (lambda () (display "a") (error "lost"))) (display (cond-expand (lamblisp 1) (else 0)))`;
    const { status, out, err } = await runLambLisp(source);
    expect({ status, out }).toEqual({ status: 0, out: '1ab safe' });
    expect(err).toContain('error in a deferred call: lost');
  });

  test('a loaded file survives its errors, and a new loop takes effect', async () => {
    const cwd = folderWith({
      'more.scm': `(car 1) (let) (define (loop) (display (is-idle 5)) (delay_ms 7)
        (display (list (Platform.loop-elapsed-ms) (is-idle 5))) (eval '(define loop exit)))`,
    });
    const { status, out, err } = await runLambLisp(
      `${VIRTUAL} (load "more.scm" 0) (display "up")`,
      { cwd },
    );
    expect({ status, out }).toEqual({ status: 0, out: 'up#t(7 #f)' });
    expect(err).toMatch(
      /^error in more.scm: car: .*^error in more.scm: more.scm:1:9: malformed let/ms,
    );
  });

  test("the engine's timers and promises get their turn", async () => {
    const { status, out } =
      await runLambLisp(`(import (cellc js)) (define loop-deadline-ms #f) (define done #f)
      ((js-global "setTimeout") (lambda () (set! done #t)) 5)
      (define (loop) (when done (display (js-await (js-inline "Promise.resolve(7)"))) (exit)))`);
    expect({ status, out }).toEqual({ status: 0, out: '7' });
  });

  test.for([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ])('%s runs the safe state', async ([signal, status]) => {
    const source = `${SAFE} (define first? (Oneshot)) (define (loop) (when (first?) (display "on")) (delay_ms 1))`;
    const child = spawn(process.execPath, [cli, 'run', '--lang', 'lamblisp', '-e', source]);
    onTestFinished(() => child.kill('SIGKILL'));
    let out = '';
    child.stdout.on('data', (data) => (out += data)).once('data', () => child.kill(signal));
    expect([(await once(child, 'close'))[0], out]).toEqual([status, 'on safe']);
  });

  test("without it, a deferred call uses the engine's timers, and may exit", async () => {
    const source = `${IMPORT} (import (scheme process-context))
      (task-after 1 (lambda () (display "late") (exit 4))) (display "early ")`;
    expect(await cellc(['run', '-e', source])).toEqual({ status: 4, out: 'early late', err: '' });
  });

  test('the example runs', async () => {
    const example = join(root, 'examples/incubator/simulation');
    const { status, out } = await cellc(['run', '--lang', 'lamblisp', `${example}.scm`]);
    expect({ status, out }).toEqual({ status: 0, out: readFileSync(`${example}.out`, 'utf8') });
  });

  test("the plugin runs it, with a library's operators known across modules", async () => {
    const cwd = folderWith({
      'app.mjs': `import './main.scm';`,
      'forms.sld': `(define-library (forms) (export quoting twice) (import (scheme base) (lamblisp))
        (begin (define quoting (nlambda all all)) (define twice (macro (x) (list 'begin x x)))))`,
      'main.scm': `(import (forms)) (define (loop) (twice (write (quoting (a) b))) (exit))`,
    });
    const plugins = [cellcRollup({ lang: 'lamblisp', target: 'node' })];
    await (
      await rollup({ input: join(cwd, 'app.mjs'), plugins })
    ).write({ file: join(cwd, 'out.mjs') });
    expect(await node(['out.mjs'], { cwd })).toEqual({ status: 0, out: '((a) b)((a) b)', err: '' });
  });
});

test.for([
  [{}, 'a 1\n'],
  [{ LL_COLOR: '1', NO_COLOR: '1' }, '\x1b[33ma 1\n\x1b[0m'],
  [{ LL_COLOR: '0' }, 'a 1\n'],
])('the log goes to standard error, with %o', async ([variables, text]) => {
  const env = { ...process.env, LL_COLOR: '', NO_COLOR: '', ...variables };
  const source = '(warn "a ~a~%" 1) (syslog "b") (quiet #t) (errmsg "muted")';
  expect(await runLambLisp(source, { env })).toEqual({ status: 0, out: '', err: `${text}b` });
});

describe("a host's board", () => {
  /** Starts a program, and gives a function that runs one cycle and gives all that has been written. */
  async function started(source, board) {
    let [text, next] = ['', undefined];
    const write = (piece) => (text += piece);
    const cellcHost = { board, stdout: write, stderr: write, nextCycle: (run) => (next = run) };
    runInNewContext(await bundleOf(source, { lang: 'lamblisp', target: 'es5' }), { cellcHost });
    return () => (next(), text);
  }

  test('the simulated one records and scripts traffic', async () => {
    const board = createSimulatedBoard();
    board.useVirtualClock(500);
    board.scriptPin(0, [400, 800]);
    const cycle = await started(
      `(attachInterrupt 2 (lambda () (display "edge")) RISING)
       (define (loop) (analogWrite 9 (/ (analogRead 0) 4)))`,
      board,
    );
    cycle();
    board.setPin(2, true);
    expect(cycle()).toBe('edge');
    expect(
      board.takeTraffic().map(({ microseconds, call, values }) => [microseconds, call, ...values]),
    ).toEqual([
      [0, 'attachInterrupt', 2, 'RISING'],
      [0, 'analogRead', 0, 400],
      [0, 'analogWrite', 9, 100],
      [500, 'analogRead', 0, 800],
      [500, 'analogWrite', 9, 200],
    ]);
  });

  test('what it lacks, throws or gets wrong is an error that the program can catch', async () => {
    const board = {
      micros: () => 0,
      analogRead: () => undefined,
      digitalRead() {
        throw new Error('unplugged');
      },
    };
    const cycle = await started(
      `(define (try thunk) (guard (e (#t (display (error-object-message e)) (newline))) (thunk)))
       (define (loop) (for-each try (list (lambda () (noTone 1)) (lambda () (analogRead 1)) (lambda () (digitalRead 1)))))`,
      board,
    );
    expect(cycle()).toMatch(
      /^the board has no noTone\nthe board's analogRead gave no number\n.*unplugged\n$/,
    );
  });

  test("the Arduino one uses the engine's constants, and survives the wrap of its clock", async () => {
    const calls = [];
    const recording =
      (name, result) =>
      (...values) => (calls.push([name, ...values].join(' ')), result);
    const clock = [2 ** 32 - 10, 5];
    const board = createArduinoBoard({
      OUTPUT: 'output',
      micros: () => clock.shift() ?? 5,
      ...Object.fromEntries(
        ['pinMode', 'digitalWrite', 'delay', 'delayMicroseconds'].map((name) => [
          name,
          recording(name),
        ]),
      ),
      Wire: {
        beginTransmission: recording('begin'),
        endTransmission: () => 3,
        requestFrom: recording('request'),
        available: () => 1,
        read: () => 42,
      },
    });
    const cycle = await started(
      `(define (loop)
         (pinMode 1 OUTPUT) (digitalWrite 1 #f) (delay_us 2500) (Wire.beginTransmission 8)
         (write (list (llarduino-backend) (micros) (Wire.endTransmission) (Wire.requestFrom 8 2) (Wire.read)))
         (tone 1 440))`,
      board,
    );
    expect(cycle()).toMatch(
      /^\("arduino" 4294967301 "the device did not acknowledge the data" 2 42\)error in loop: .*the engine has no tone\n$/,
    );
    expect(calls).toEqual([
      'pinMode 1 output',
      'digitalWrite 1 0',
      'delay 2',
      'delayMicroseconds 500',
      'begin 8',
      'request 8 2 true',
    ]);
  });
});
