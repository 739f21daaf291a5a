/** Leaving early, and catching what does. */
import { errorType, Problem, Signal, signalOf } from '../errors.ts';
import { raise, unexpected } from '../raising.ts';
import { isBlock, itemsOf } from '../types/blocks.ts';
import { isWord, Word, wordOf } from '../types/words.ts';
import type { Value } from '../values.ts';
import { asString, asWord } from './arguments.ts';

export function returnValue(value: Value): never {
  throw new Signal('return', value);
}

export function exitFunction(): never {
  return returnValue(undefined);
}

export function breakLoop(): never {
  throw new Signal('break', undefined);
}

export function continueLoop(): never {
  throw new Signal('continue', undefined);
}

export function quit(hasStatus?: Value, status?: Value): never {
  throw new Signal('quit', hasStatus ? status : 0);
}

export function halt(): never {
  throw new Signal('halt', undefined);
}

/** A word that is thrown is its own name. */
export function throwValue(value: Value, isNamed?: Value, name?: Value): never {
  if (isNamed) raise(value, asWord(name, 3).atom.key);
  if (isWord(value)) raise(undefined, value.atom.key);
  if (value instanceof Problem) value.skipsLine = true;
  return raise(value);
}

export function raiseError(message: Value): never {
  return throwValue(errorType.make!(asString(message, 1)));
}

/** The value of a `catch` whose body threw. */
export function caughtValue(thrown: unknown): Value {
  const { name, value } = signalOf(thrown);
  return name === undefined ? value : wordOf(name);
}

export function namesToCatch(names: Value): Value[] {
  return isBlock(names) ? itemsOf(names) : isWord(names) ? [names] : unexpected(names, 3);
}

/** The same, for `catch/name`. */
export function caughtByName(thrown: unknown, names: Value[]): Value {
  const signal = signalOf(thrown);
  if (names.some((name) => name instanceof Word && name.atom.key === signal.name)) {
    return signal.value;
  }
  throw signal;
}
