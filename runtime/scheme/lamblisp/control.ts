/** The control loop of `--lang lamblisp`, deferred calls, and the safe state. */
import { atExit, catchUncaught, checkJavaScript } from '#host';
import { exitProgram, type Failure } from '../../core/errors.ts';
import { reentrant } from '../../core/javascript.ts';
import { finishProgram } from '../../core/program.ts';
import { state } from '../../core/state.ts';
import { startTask } from '../../core/tasks.ts';
import { trampoline, type Entry } from '../../core/trampoline.ts';
import { afterEachTurn, callAfter, onStopSignal } from '../../host/engine.ts';
import { hostOptions } from '../../host/options.ts';
import { leaveAllWinds } from '../control/continuations.ts';
import { fail } from '../control/errors.ts';
import { isReal, toDouble } from '../numbers/tower.ts';
import type { Procedure, Value } from '../values.ts';
import { checkAmount, currentBoard } from './board.ts';
import { callbackFor, logFailure, withoutCaller } from './callbacks.ts';
import { writeLog } from './logging.ts';
import { boardMicroseconds, waitMicroseconds } from './time.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    controller?: Controller;
    /** Oldest first. */
    safeStateActions?: Procedure[];
  }
}

/** How long to rest between looks at the deferred calls, when there is nothing else to do. */
const REST_MICROSECONDS = 1000;

/** Runs the `after` thunks that an error has skipped. */
function abandonWinds(): void {
  state.handler = undefined;
  while (state.wind) {
    try {
      trampoline(leaveAllWinds);
    } catch {
      // The error that is being handled is the one to report.
      state.handler = undefined;
    }
  }
}

export function registerSafeState(action: Procedure): void {
  (state.safeStateActions ??= []).push(action);
}

/** Nothing that one action does, not even `exit`, stops the others. */
export function runSafeState(): void {
  const { handler, wind, safeStateActions = [] } = state;
  let ending: unknown;
  for (const action of safeStateActions.slice().reverse()) {
    state.handler = state.wind = undefined;
    try {
      trampoline(action);
    } catch (thrown) {
      if ((thrown as Failure | undefined)?.fatal) ending ??= thrown;
      abandonWinds();
    }
  }
  state.handler = handler;
  state.wind = wind;
  if (ending) throw ending;
}

export class Controller {
  /** Calls the program's `loop`, and says whether it has one. */
  step: Procedure = () => false;
  deadline: Value = false;
  /** The earliest first. */
  readonly deferred: { due: number; run: () => void }[] = [];
  /** When the current cycle began; undefined during start-up. */
  began: number | undefined = undefined;
  private count = 0;
  /** The cycles that have been asked for, and the one that is running. */
  private requests = 0;
  private hasEnded = false;
  private watchesSignals = false;
  private readonly schedule: () => void;

  /** `finish` is told how the program ended, once its safe state has been reached. */
  constructor(private readonly finish: (thrown?: unknown) => void) {
    const { nextCycle } = hostOptions();
    const request = reentrant(() => this.request());
    // An embedded environment may be disposed once its program has ended.
    const run = (): void => void (this.hasEnded || request());
    this.schedule = nextCycle ? () => nextCycle(run) : afterEachTurn(run);
  }

  start(main: Entry): void {
    const end = (thrown?: unknown): void => this.end(thrown);
    // The process of an embedded environment is its host's.
    if (!state.entrance) catchUncaught(end);
    atExit(end);
    startTask(main, [], () => this.goOn(), end);
  }

  /** Without an event loop each cycle asks for the next from inside itself, which must not nest. */
  private request(): void {
    if (this.requests++ > 0) return;
    do this.cycle();
    while (--this.requests > 0);
  }

  private cycle(): void {
    if (this.hasEnded) return;
    try {
      this.count++;
      const now = (this.began = boardMicroseconds());
      // Those that they defer in turn wait for the next cycle.
      let due = 0;
      while (due < this.deferred.length && this.deferred[due].due <= now) due++;
      if (due > 0) for (const { run } of this.deferred.splice(0, due)) run();
    } catch (thrown) {
      return this.end(thrown);
    }
    startTask(
      this.step,
      [],
      (hasLoop) => this.finishCycle(hasLoop !== false),
      (thrown) => this.finishCycle(true, { thrown }),
    );
  }

  private finishCycle(hasLoop: boolean, failed?: { thrown: unknown }): void {
    try {
      const milliseconds = (boardMicroseconds() - this.began!) / 1000;
      if (failed) logFailure('loop', failed.thrown);
      if (failed) abandonWinds();
      if (hasLoop) this.reportIfLate(milliseconds);
      else if (this.deferred.length > 0) waitMicroseconds(REST_MICROSECONDS);
      currentBoard().endCycle?.();
    } catch (thrown) {
      return this.end(thrown);
    }
    if (hasLoop || this.deferred.length > 0) this.goOn();
    else this.end();
  }

  private reportIfLate(milliseconds: number): void {
    const limit = isReal(this.deadline) ? toDouble(this.deadline) : Infinity;
    if (milliseconds <= limit || state.isLogMuted) return;
    writeLog(`overrun: cycle ${this.count} took ${milliseconds} ms; the deadline is ${limit} ms\n`);
  }

  private goOn(): void {
    // A handled signal waits for the cycle to end, so only a program with something to do handles any.
    if (state.safeStateActions && !this.watchesSignals && !state.entrance) {
      this.watchesSignals = true;
      onStopSignal((status) => this.stop(status));
    }
    this.schedule();
  }

  private stop(status: number): void {
    try {
      exitProgram(status);
    } catch (exit) {
      this.end(exit);
    }
  }

  end(thrown?: unknown): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    try {
      runSafeState();
    } catch (late) {
      thrown ??= late;
    }
    this.finish(thrown);
  }
}

/** Runs a program's top level, and then its `loop` once a cycle. */
export function runController(main: Entry): void {
  (state.controller = new Controller(finishProgram)).start(main);
}

export function cycleMilliseconds(): number {
  const began = state.controller?.began;
  return began === undefined ? 0 : Math.floor((boardMicroseconds() - began) / 1000);
}

export function deferCall(delay: Value, procedure: Procedure): void {
  const milliseconds = checkAmount('task-after', delay);
  const where = 'a deferred call';
  const run = callbackFor(where, procedure);
  const deferred = state.controller?.deferred;
  if (!deferred) {
    checkJavaScript('setTimeout');
    if (callAfter(milliseconds, withoutCaller(where, run))) return;
    fail('task-after: this engine has no timers, so the program needs the control loop');
  }
  const due = boardMicroseconds() + milliseconds * 1000;
  let at = deferred.length;
  while (at > 0 && deferred[at - 1].due > due) at--;
  deferred.splice(at, 0, { due, run });
}
