/** Errors, and everything else that leaves a block early: `throw`, `break`, `return`, `quit`. */
import { failure, type Failure } from '../core/errors.ts';
import { state } from '../core/state.ts';
import { ERROR, STRING } from './kinds.ts';
import { kindOf, textOfString } from './scalars.ts';
import type { Type, Value } from './values.ts';

declare module '../core/state.ts' {
  interface ProgramState {
    /** What the running `try`s and `catch`es stop: `ERRORS` and `THROWS`. */
    handled?: number;
  }
}

export type ErrorKind = 'Script' | 'Datatype' | 'Syntax' | 'Access' | 'Internal';

/** An `error!`. */
export class Problem {
  readonly type: Type<Problem> = errorType;
  /** A line of each block that it has left. Each starts with a line feed. */
  trace = '';
  /** How many times lines have been added. */
  depth = 0;
  /** The places of the blocks that the evaluator ran. Few are ever shown, so each is found on request. */
  places: (() => string)[] | undefined = undefined;
  /** It has just left a function such as `if`, whose own line says nothing new. */
  skipsLine = false;

  constructor(
    readonly kind: ErrorKind,
    readonly message: string,
  ) {}
}

const MOST_TRACE_LINES = 100;

export const headingOf = ({ kind, message }: Problem): string => kind + ' Error: ' + message;

export const errorType: Type<Problem> = {
  name: 'error!',
  id: ERROR,
  make(from) {
    if (kindOf(from) !== STRING) typeError('make error! expected string! message');
    return new Problem('Script', textOfString(from));
  },
  toData: (problem) =>
    headingOf(problem) +
    (problem.trace && '\nTrace:' + problem.trace.split('\n', MOST_TRACE_LINES + 1).join('\n -> ')),
};

/** What JavaScript throws for Boron. `break` is one named "break", as `throw 'break` is. */
export class Signal {
  /** For its traceback. It is made only if nothing is waiting to catch the signal. */
  failure: Failure | undefined = undefined;

  /** `print` is for a value that is thrown with no name, and may be any. */
  constructor(
    readonly name: string | undefined,
    public value: Value,
    readonly print?: (value: Value) => string,
  ) {}
}

export function messageOf({ name, value, print }: Signal): string {
  const isProblem = name === undefined && value instanceof Problem;
  return isProblem ? headingOf(value) : '** Unhandled exception ' + (name ?? print!(value));
}

export const ERRORS = 1;
export const THROWS = 2;

/** Gives what `leaveHandler` takes. */
export function enterHandler(handles: number): number {
  const outer = state.handled ?? 0;
  state.handled = outer | handles;
  return outer;
}

export function leaveHandler(outer: number): void {
  state.handled = outer;
}

/** Takes the traceback, if nothing is waiting to catch the signal. */
export function prepared(signal: Signal): Signal {
  if (!(state.handled! & (signal.value instanceof Problem ? ERRORS : THROWS))) {
    signal.failure = failure(messageOf(signal));
  }
  return signal;
}

export function fail(kind: ErrorKind, message: string): never {
  throw prepared(new Signal(undefined, new Problem(kind, message)));
}

export function scriptError(message: string): never {
  return fail('Script', message);
}

export function typeError(message: string): never {
  return fail('Datatype', message);
}

export function unsupported(what: string): never {
  return fail('Internal', what + ' is not supported');
}

const OUT_OF_MEMORY = 'Out of memory';

export function outOfMemory(): never {
  return fail('Internal', OUT_OF_MEMORY);
}

/** The engine's own limits become errors. Anything else that is not Boron's goes on its way. */
export function signalOf(thrown: unknown): Signal {
  if (thrown instanceof Signal) return thrown;
  const { name, message } = Object(thrown) as Error;
  if (name !== 'RangeError' && name !== 'InternalError') throw thrown;
  const signal = new Signal(
    undefined,
    // A regular expression may need compiling, and there is no stack left for that.
    message.indexOf('stack') >= 0 || message.indexOf('recursion') >= 0
      ? new Problem('Script', 'Stack overflow')
      : new Problem('Internal', OUT_OF_MEMORY),
  );
  signal.failure = thrown as Failure;
  return signal;
}

/** Adds to an error the lines that it is leaving, innermost first and one to a line. */
export function traced(thrown: unknown, lines: string): Signal {
  const signal = signalOf(thrown);
  const { value } = signal;
  if (value instanceof Problem && signal.name === undefined) {
    const start = value.skipsLine ? lines.indexOf('\n') + 1 : 0;
    if ((start > 0 || !value.skipsLine) && value.depth++ < MOST_TRACE_LINES) {
      value.trace += '\n' + lines.slice(start);
    }
    value.skipsLine = false;
  }
  return signal;
}

/** For what leaves a function that keeps its callers out of traces. */
export function untraced(thrown: unknown): Signal {
  const signal = signalOf(thrown);
  if (signal.value instanceof Problem) signal.value.skipsLine = true;
  return signal;
}

export function rethrow(thrown: unknown): never {
  throw thrown;
}

/**
 * A JavaScript `throw` takes microseconds. So a compiled function that is likely to send a signal leaves
 * it here and returns, and its caller looks.
 */
export const pending: { signal: unknown } = { signal: undefined };

export function takePending(): unknown {
  const { signal } = pending;
  pending.signal = undefined;
  return signal;
}

export const isError = ({ name, value }: Signal): boolean =>
  name === undefined && value instanceof Problem;

export const isReturn = (thrown: unknown): thrown is Signal =>
  thrown instanceof Signal && thrown.name === 'return';

export const endsTurn = (thrown: unknown): thrown is Signal =>
  thrown instanceof Signal && (thrown.name === 'break' || thrown.name === 'continue');

/** The value of a `try` whose body threw. */
export function caughtError(thrown: unknown): Value {
  const signal = signalOf(thrown);
  if (!isError(signal)) throw signal;
  return signal.value;
}

/** The value that a function's body returned by throwing. */
export function caughtReturn(thrown: unknown): Value {
  if (isReturn(thrown)) return thrown.value;
  throw thrown;
}
