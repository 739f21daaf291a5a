/** Catching errors. */
import type { Failure } from '../../core/errors.ts';
import { state } from '../../core/state.ts';
import { asInt } from '../values/conversion.ts';
import {
  ANY_ERROR,
  ERROR_CLASSES,
  errorClass,
  errorOf,
  INVALID_PARAMETER,
  LIMIT_EXCEEDED,
  OUT_OF_MEMORY,
  raise,
  RUN_TIME_ERROR,
  STACK_OVERFLOW,
  USAGE_ERROR,
  type Exception,
} from './errors.ts';
import { dropAbove } from './stack.ts';
import { STRUCT, type Struct } from '../values/structs.ts';
import type { Value } from '../values/values.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    /** The error whose handler is running. */
    handling?: Failure | undefined;
    tracebackLevel?: number;
    /** A debugger sees an error in each function that it passes, and describes the variables there. */
    watchError?: (isNew: boolean) => string;
  }
}

const MOST_PLACES = 200;
/** In calls. V8 dies if it runs out of stack while it compiles a regular expression. */
const HEADROOM = 1000;
export const FULL_TRACEBACK = 1;
const DEFAULT_TRACEBACK = 4;

export const exceptionOf = (error: Failure): Exception => error.raised as Exception;

function descend(frames: number): number {
  return frames === 0 ? 0 : 1 + descend(frames - 1);
}

/** The engine's own errors for running out of room become S-Lang's. */
export function translated(thrown: unknown): Failure {
  const error = thrown as Failure;
  if (!(thrown instanceof Error) || error.raised || error.fatal) return error;
  const isDeep = error.message.indexOf('stack') >= 0 || error.message.indexOf('recursion') >= 0;
  if (!isDeep && !(error instanceof RangeError)) return error;
  try {
    if (isDeep) descend(HEADROOM);
  } catch {
    // An outer function will deal with it, where a handler has room to work.
    throw thrown;
  }
  const own = errorOf(isDeep ? STACK_OVERFLOW : OUT_OF_MEMORY);
  return Object.defineProperty(own, 'stack', { value: error.stack });
}

function notePlace(error: Failure, file: string, line: number, name: string): void {
  const exception = exceptionOf(error);
  if (exception.isPlaced || exception.places.length >= MOST_PLACES) return;
  const locals = state.watchError?.(exception.places.length === 0);
  exception.places.push({ file, line, function: name, locals });
  exception.isPlaced = true;
}

/** An error is leaving a function, in a program that may ask where it has been. */
export function leavingPlace(thrown: unknown, file: string, line: number, name: string): Failure {
  const error = translated(thrown);
  if (error?.raised) {
    notePlace(error, file, line, name);
    exceptionOf(error).isPlaced = false;
  }
  return error;
}

export function leavePlace(thrown: unknown, file: string, line: number, name: string): never {
  throw leavingPlace(thrown, file, line, name);
}

function isOfClass(code: number, wanted: Value): boolean {
  while (code !== wanted && code !== ANY_ERROR) code = errorClass(code)[1];
  return code === wanted;
}

/** A class of error that an active `try` will catch and not throw again, and those of the `try`s around it. */
export class Expectation {
  constructor(
    private readonly wanted: Value,
    private readonly outer: Expectation | undefined,
  ) {}

  covers(code: number): boolean {
    if (isOfClass(code, this.wanted)) return true;
    let each = this.outer;
    while (each && !isOfClass(code, each.wanted)) each = each.outer;
    return each !== undefined;
  }
}

/** On entering a `try`, for each class that it will deal with. */
export function expectError(wanted: Value): void {
  state.expected = new Expectation(wanted, state.expected);
}

/** What a handler may see; anything else goes on. The stack is cut back to `depth`. */
export function caught(
  thrown: unknown,
  depth?: number,
  file?: string,
  line?: number,
  name?: string,
): Failure {
  const error = translated(thrown);
  if (!error?.raised) throw error;
  if (depth !== undefined) dropAbove(depth);
  if (name !== undefined) notePlace(error, file!, line!, name);
  exceptionOf(error).isCleared = false;
  return error;
}

export function throwAgain(error: Failure): never {
  throw error;
}

export function isCaughtBy(error: Failure, classes: Value[]): boolean {
  const { code } = exceptionOf(error);
  let isCaught = false;
  for (let at = 0; at < classes.length; at++) {
    const wanted = asInt(classes[at]);
    // Endless recursion is one or the other in slsh, by which of its tables fills first.
    if (isOfClass(code, wanted) || (code === STACK_OVERFLOW && wanted === LIMIT_EXCEEDED)) {
      isCaught = true;
    }
  }
  return isCaught;
}

/** Gives the error that was being handled before. */
export function beginHandling(error: Failure): Failure | undefined {
  const outer = state.handling;
  state.handling = error;
  return outer;
}

export function endHandling(outer: Failure | undefined): void {
  state.handling = outer;
}

/** `throw;`. If it was out of the handler's sight, as in text for `eval`, the traceback may have to start here. */
export function rethrow(): void {
  const error = state.handling;
  if (!error) return;
  if (error instanceof Error) throw error;
  const exception = exceptionOf(error);
  const again = errorOf(exception.code, exception.message);
  again.raised = exception;
  throw again;
}

export function clearError(): void {
  if (state.handling) exceptionOf(state.handling).isCleared = true;
}

export function throwUnlessCleared(error: Failure): void {
  if (!exceptionOf(error).isCleared) throw error;
}

export function getTracebackLevel(): number {
  return state.tracebackLevel ?? DEFAULT_TRACEBACK;
}

export function setTracebackLevel(level: number): void {
  state.tracebackLevel = level;
}

export function exceptionInfo(error: Failure): Struct {
  const { code, message, object, places } = exceptionOf(error);
  const description = errorClass(code)[0];
  const shown = getTracebackLevel() & FULL_TRACEBACK ? places.length : Math.min(places.length, 1);
  let traceback = '';
  for (let at = 0; at < shown; at++) {
    const place = places[at];
    traceback += `${place.file}:${place.line}:${place.function}:${description}\n${place.locals ?? ''}`;
  }
  const first = places[0] ?? { file: '', line: -1, function: '' };
  return {
    type: STRUCT,
    $error: code,
    $descr: description,
    $file: first.file,
    $line: first.line,
    $function: first.function,
    $object: object,
    $message: message,
    $traceback: traceback,
  };
}

export function currentExceptionInfo(): Value {
  return state.handling ? exceptionInfo(state.handling) : null;
}

/** Gives the new class's number. */
export function defineErrorClass(parent: number, description: string): number {
  const classes = (state.errorClasses ??= ERROR_CLASSES.slice());
  if (parent !== ANY_ERROR && !(parent > 0 && parent < classes.length)) {
    raise(INVALID_PARAMETER, 'Base class for new exception not found');
  }
  return classes.push([description, parent]) - 1;
}

export function raiseRunTimeError(message: string): never {
  return raise(RUN_TIME_ERROR, message);
}

export function raiseUsageError(message: string): never {
  return raise(USAGE_ERROR, 'Usage: ' + message);
}
