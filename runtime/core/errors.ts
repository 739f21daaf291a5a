import type { WaitingCalls } from './frames.ts';
import { state } from './state.ts';

/** A JavaScript error that carries a program's error, and what its traceback is made from. */
export interface Failure extends Error {
  /** The object that the program raised. */
  raised?: unknown;
  /** The callers that were waiting on the heap, beneath those in `stack`. */
  waiting?: WaitingCalls;
  /** No handler of the program may see it. */
  fatal?: boolean;
  /** The program asked to end with this status. */
  exitStatus?: number;
  /** What to end with if nothing handles it, where the language has its own rule. */
  status?: number;
  /** Shown in place of the message: it has its own position. */
  report?: string;
  /** The traceback starts with the line of source that failed. */
  quotesSource?: boolean;
  /** What the compiler said, if it refused code while the program ran. */
  diagnostic?: unknown;
  /** Shown after the traceback. */
  notes?: string;
}

/** Capturing a stack costs time for each frame, and most errors that have a handler are handled. */
const FRAMES_WHEN_HANDLED = 16;

export function failure(message: string, needsStack = true): Failure {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = !needsStack ? 0 : state.handler ? FRAMES_WHEN_HANDLED : Infinity;
  const error = new Error(message);
  Error.stackTraceLimit = limit;
  return error;
}

/** An error's stack, without the callers that have since moved to `waiting`. */
export function stackAboveWaiting({ stack, waiting }: Failure): string {
  const text = String(stack ?? '');
  const line = waiting?.catcher ? text.indexOf('\n    at ' + waiting.catcher + ' (') : -1;
  const end = line < 0 ? -1 : text.indexOf('\n', line + 1);
  return end < 0 ? text : text.slice(0, end);
}

/** Ends the program, past every handler. */
export function exitProgram(status: number): never {
  const error: Failure = new Error('The program exited with status ' + status);
  error.fatal = true;
  error.exitStatus = status;
  throw error;
}
