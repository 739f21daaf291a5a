/** Raising errors. A class of error is an integer, the same as in slsh. */
import type { Failure } from '../../core/errors.ts';
import { state } from '../../core/state.ts';
import type { Expectation } from './exceptions.ts';
import { textOfByteString } from '../values/byte-strings.ts';
import type { Value } from '../values/values.ts';

export const ANY_ERROR = -1;
export const OS_ERROR = 1;
export const OUT_OF_MEMORY = 2;
export const RUN_TIME_ERROR = 3;
export const INVALID_PARAMETER = 4;
export const IMPORT_ERROR = 7;
export const TYPE_MISMATCH = 8;
export const STACK_UNDERFLOW = 11;
export const STACK_OVERFLOW = 12;
export const READ_ONLY = 13;
export const UNINITIALIZED = 14;
export const ARGUMENT_COUNT = 15;
export const INVALID_INDEX = 16;
export const USAGE_ERROR = 17;
export const APPLICATION_ERROR = 18;
export const NOT_IMPLEMENTED = 19;
export const LIMIT_EXCEEDED = 20;
export const FORBIDDEN = 21;
export const DIVIDE_BY_ZERO = 23;
export const DOMAIN_ERROR = 26;
export const IO_ERROR = 27;
export const WRITE_ERROR = 28;
export const READ_ERROR = 29;
export const OPEN_ERROR = 30;
export const DATA_ERROR = 31;
export const INVALID_UTF8 = 33;
export const NAMESPACE_ERROR = 34;
export const PARSE_ERROR = 35;
export const SYNTAX_ERROR = 36;
export const DUPLICATE_DEFINITION = 37;
export const UNDEFINED_NAME = 38;

export type ErrorClass = [description: string, parent: number];

declare module '../../core/state.ts' {
  interface ProgramState {
    /** What `new_exception` has added, by number. */
    errorClasses?: ErrorClass[];
    expected?: Expectation | undefined;
  }
}

/** By number. The first stands for `AnyError`. */
export const ERROR_CLASSES: ErrorClass[] = [
  ['All Errors', 0],
  ['OS Error', -1],
  ['Not enough memory', 1],
  ['Run-Time Error', -1],
  ['Invalid Parameter', 3],
  ['Internal Error', -1],
  ['Unknown Error', -1],
  ['Import Error', 1],
  ['Type Mismatch', 3],
  ['User Break', 3],
  ['Stack Error', 3],
  ['Stack Underflow Error', 10],
  ['Stack Overflow Error', 10],
  ['Read-Only Error', 3],
  ['Variable Uninitialized Error', 3],
  ['Invalid Number of Arguments', 3],
  ['Invalid Index', 3],
  ['Illegal Usage', 3],
  ['Application Error', 3],
  ['Not Implemented', 3],
  ['Limit Exceeded', 3],
  ['Operation Forbidden', 3],
  ['Math Error', 3],
  ['Divide by Zero', 22],
  ['Arithmetic Overflow', 22],
  ['Arithmetic Underflow', 22],
  ['Domain Error', 22],
  ['I/O Error', 3],
  ['Write failed', 27],
  ['Read failed', 27],
  ['Open failed', 27],
  ['Data Error', 3],
  ['Unicode Error', 3],
  ['Invalid UTF8', 32],
  ['Namespace Error', 3],
  ['Parse Error', -1],
  ['Syntax Error', 35],
  ['Duplicate Definition', 35],
  ['Undefined Name', 35],
];

export function errorClass(code: number): ErrorClass {
  const classes = state.errorClasses ?? ERROR_CLASSES;
  return classes[code === ANY_ERROR ? 0 : code || -1] ?? ['Invalid/Unknown Error Code', ANY_ERROR];
}

export interface Place {
  file: string;
  line: number;
  function: string;
  /** Lines about the function's variables, in a program that is being debugged. */
  locals?: string | undefined;
}

/** The `raised` of an S-Lang error. */
export interface Exception {
  code: number;
  message: string;
  object: Value;
  /** The functions that it has left, innermost first, in a program that looks at them. */
  places: Place[];
  /** The function that it is in has been noted. */
  isPlaced?: boolean;
  /** By `_clear_error`. */
  isCleared?: boolean;
}

/** A stack costs time for each frame to capture, and a traceback shows only its ends. */
export const MOST_FRAMES = 200;

/** One that is expected will have no traceback, so it need not be an `Error`, which is slow to make. */
export function errorOf(code: number, message?: string, object: Value = null): Failure {
  const description = errorClass(code)[0];
  const text = message === undefined ? description : description + ': ' + message;
  const raised: Exception = { code, message: message ?? description, object, places: [] };
  if (state.expected?.covers(code)) return { name: 'Error', message: text, raised };
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = MOST_FRAMES;
  const error: Failure = new Error(textOfByteString(text.replace(/\n+$/, '')));
  Error.stackTraceLimit = limit;
  error.raised = raised;
  error.status = code & 0xff || 1;
  return error;
}

/** Without a message, the class's description serves. */
export function raise(code: number, message?: string, object?: Value): never {
  throw errorOf(code, message, object);
}

export function invalidIndex(): never {
  return raise(INVALID_INDEX);
}

export function outOfMemory(): never {
  return raise(OUT_OF_MEMORY);
}

export function divideByZero(): never {
  return raise(DIVIDE_BY_ZERO);
}

/** The script sees slsh's message, which does not name the variable. The report does. */
export function uninitialized(name: string): never {
  const error = errorOf(UNINITIALIZED);
  error.message += ': ' + name;
  throw error;
}
