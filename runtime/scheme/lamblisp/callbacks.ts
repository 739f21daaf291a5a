/** Calls of a program's procedures whose errors have no caller to go to, and so are logged. */
import { describeFailure } from '#host';
import type { Failure } from '../../core/errors.ts';
import { state } from '../../core/state.ts';
import { javaScriptFunction } from '../boundary.ts';
import { errorFor } from '../continuations.ts';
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
  const call = javaScriptFunction(procedure);
  return () => {
    try {
      call();
    } catch (thrown) {
      logFailure(where, thrown);
    }
  };
}
