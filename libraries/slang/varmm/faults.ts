/** Errors in data. They are raised bare, and gain the function's and the file's name on the way out. */
import {
  DATA_ERROR,
  INVALID_PARAMETER,
  NOT_IMPLEMENTED,
  raise,
} from '../../../runtime/slang/index.ts';

const LONGEST_QUOTE = 40;

class Fault extends Error {
  constructor(
    readonly errorClass: number,
    message: string,
  ) {
    super(message);
  }
}

export function fault(errorClass: number, message: string): never {
  throw new Fault(errorClass, message);
}

export const badData = (message: string): never => fault(DATA_ERROR, message);
export const badRequest = (message: string): never => fault(INVALID_PARAMETER, message);
export const unsupported = (message: string): never => fault(NOT_IMPLEMENTED, message);

/** Puts `place` in front of the message of any fault. */
export function within<Result>(place: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (error instanceof Fault) error.message = `${place}: ${error.message}`;
    throw error;
  }
}

/** The same, and makes it an error that a script can catch. */
export function reporting<Result>(place: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (error instanceof Fault) raise(error.errorClass, `${place}: ${error.message}`);
    throw error;
  }
}

/** A file's text, made short and safe for a terminal. */
export function quoted(text: string): string {
  const shown = text
    .slice(0, LONGEST_QUOTE)
    // A cut must not leave half a character.
    .replace(/[\xc0-\xff][\x80-\xbf]*$/, (last) => (text.length > LONGEST_QUOTE ? '' : last))
    .replace(/[^ -~\x80-\xff]/g, (control) =>
      control === '\t' ? ' ' : `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`,
    );
  return `"${shown}${text.length > LONGEST_QUOTE ? '...' : ''}"`;
}

export const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;
