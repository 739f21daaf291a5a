import { checkAllocation } from '#limits';
import type { Cell, Layout } from '../../core/cell.ts';
import { failure, type Failure } from '../../core/errors.ts';
import { LONGEST_SEQUENCE, LONGEST_TEXT } from '../../core/sizes.ts';
import { state } from '../../core/state.ts';
import { abbreviated } from '../io/printer.ts';
import { SchemeString, string } from '../data/strings.ts';
import type { Value } from '../values.ts';

export type ConditionKind = 'error' | 'file' | 'read';

/** An error object. */
export class Condition implements Cell {
  /** The JavaScript error that was first thrown for it, which has its traceback. */
  thrown: Failure | undefined = undefined;

  constructor(
    readonly kind: ConditionKind,
    readonly message: Value,
    readonly irritants: Value[],
  ) {}

  print(): Layout {
    return { open: '#<error ', items: [this.message].concat(this.irritants), close: '>' };
  }
}

/** The message for an object that was raised and not handled. */
export function describeRaised(raised: Value): string {
  if (!(raised instanceof Condition)) return 'uncaught exception: ' + abbreviated(raised);
  // Many programs follow R6RS, where the name of the procedure comes before the message.
  const named = !(raised.message instanceof SchemeString);
  const parts = [raised.message].concat(raised.irritants).map((part, index) => {
    const isMessage = index === (named ? 1 : 0) && part instanceof SchemeString;
    return isMessage ? part.toString() : abbreviated(part);
  });
  if (named && raised.irritants[0] instanceof SchemeString) parts[0] += ':';
  return parts.join(' ');
}

/**
 * Raises an error object. A handler may not return from that, so the stack is of no more use and
 * can be thrown away. Code that can fail therefore needs nothing of the unwinding protocol.
 */
export function signal(kind: ConditionKind, message: Value, irritants: Value[]): never {
  throw failureOf(new Condition(kind, message, irritants));
}

export function failureOf(condition: Condition): Failure {
  const { handler } = state;
  const error = handler ? failure('', !handler.discardsErrors) : failure(describeRaised(condition));
  Object.defineProperty(error, 'raised', { value: condition });
  return (condition.thrown = error);
}

export function fail(message: string, ...irritants: Value[]): never {
  return signal('error', string(message), irritants);
}

export function wrongType(who: string, expected: string, value: Value): never {
  return fail(`${who}: expected ${expected}, got`, value);
}

export function notPair(who: string, value: Value): never {
  return wrongType(who, 'a pair', value);
}

/** For `cadr` and its kin. */
export function notNested(who: string, value: Value): never {
  return wrongType(who, 'a pair at each step', value);
}

export function notList(who: string, value: Value): never {
  return wrongType(who, 'a proper list', value);
}

export function notProcedure(value: Value): never {
  return fail('attempt to call a value that is not a procedure:', value);
}

export function unbound(name: string): never {
  return fail(`${name} is not defined`);
}

export function uninitialized(name: string): never {
  return fail(`${name} is used before its definition has been evaluated`);
}

export function badIndex(who: string, index: Value, length: number): never {
  if (typeof index !== 'number' && typeof index !== 'bigint') {
    return wrongType(who, 'an exact integer index', index);
  }
  return fail(`${who}: index out of range for length ${length}:`, index);
}

/** Checks `start` and `end` against a sequence's length. */
export function checkRange(who: string, start: number, end: number, length: number): void {
  if (end < 0 || end > length) badIndex(who, end, length);
  if (start < 0 || start > length) badIndex(who, start, length);
  if (start > end) fail(`${who}: the start is after the end:`, start, end);
}

/** Checks that `count` items fit at `at`. */
export function checkRoom(who: string, at: number, count: number, length: number): void {
  if (at < 0 || at > length) badIndex(who, at, length);
  if (at + count > length) fail(`${who}: no room for ${count} items at index`, at);
}

export function checkLength(who: string, length: number, longest = LONGEST_SEQUENCE): void {
  if (length < 0) wrongType(who, 'a length that is not negative', length);
  if (longest !== Infinity) checkAllocation(Number(length));
  if (length > longest) fail(`${who}: the length is over the limit of ${longest}:`, length);
}

export function tooLong(who: string): never {
  return fail(`${who}: the string would be over the limit of ${LONGEST_TEXT} characters`);
}
