/** Calls of a program's procedures whose errors have no caller to go to, and so are logged. */
import { describeFailure } from '#host';
import type { Failure } from '../../core/errors.ts';
import { reentrant } from '../../core/javascript.ts';
import { finishProgram } from '../../core/program.ts';
import { state } from '../../core/state.ts';
import { runForJavaScript } from '../javascript/boundary.ts';
import { errorFor } from '../control/handlers.ts';
import type { Procedure, Value } from '../values.ts';
import { writeLog } from './logging.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    lastLoggedError?: string;
  }
}

/** A traceback is slow to make, and a fault in a loop repeats, so only its first report has one. */
export function logFailure(where: string, thrown: unknown): void {
  const error: Failure = thrown instanceof Error ? thrown : new Error(String(thrown));
  if (error.fatal) throw error;
  const text = error.message === state.lastLoggedError ? error.message : describeFailure(error);
  state.lastLoggedError = error.message;
  writeLog(`error in ${where}: ${text}\n`);
}

export function logRaised(where: string, raised: Value): void {
  logFailure(where, errorFor(raised));
}

export function callbackFor(where: string, procedure: Procedure): () => void {
  return reentrant(() => {
    try {
      runForJavaScript(procedure, []);
    } catch (thrown) {
      logFailure(where, thrown);
    }
  });
}

/** For a timer, which has no caller to hand an `exit` or a passed limit to. */
export function withoutCaller(where: string, callback: () => void): () => void {
  const end = state.entrance
    ? reentrant((thrown: unknown) => writeLog(`error in ${where}: ${(thrown as Error).message}\n`))
    : finishProgram;
  return () => {
    try {
      callback();
    } catch (thrown) {
      try {
        end(thrown);
      } catch (late) {
        // An environment that has been disposed has nothing left to run, and no log.
        if (end === finishProgram) throw late;
      }
    }
  };
}
