import { state } from '../../core/state.ts';
import { UNAVAILABLE } from '../../host/system/records.ts';
import { NOT_IMPLEMENTED, raise } from '../control/errors.ts';
import { SYSTEM_ERRORS } from './error-numbers.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    errno?: number;
    /** The script has done something after which a path may lead to other contents than it did. */
    mayHaveChangedFiles?: boolean;
  }
}

export const ERRNO_INVALID = 22;

export const getErrno = (): number => state.errno ?? 0;
export const describeErrno = (number = getErrno()): string =>
  SYSTEM_ERRORS[number]?.[1] ?? 'Unknown error';

/** Makes a call of the system's. If that fails, it sets `errno` and gives `otherwise`. */
export function trying<Result, Otherwise>(
  otherwise: Otherwise,
  call: () => Result,
): Result | Otherwise {
  try {
    return call();
  } catch (error) {
    const { code, message, info } = error as Error & { code?: unknown; info?: { code: string } };
    if (code === UNAVAILABLE) raise(NOT_IMPLEMENTED, message);
    if (typeof code !== 'string') throw error;
    const number = Object.keys(SYSTEM_ERRORS).filter(
      (key) => SYSTEM_ERRORS[Number(key)]![0] === (info?.code ?? code),
    )[0];
    state.errno = Number(number ?? ERRNO_INVALID);
    return otherwise;
  }
}

/** The same, for a call that may see a file which the script has written and left open. */
export function looking<Result, Otherwise>(
  otherwise: Otherwise,
  call: () => Result,
): Result | Otherwise {
  state.flushFiles?.();
  return trying(otherwise, call);
}

/** Gives 0, or -1. */
export const statusOfCall = (call: () => unknown): number => looking(-1, () => (call(), 0));
