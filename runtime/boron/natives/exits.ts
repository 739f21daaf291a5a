/** Leaving early, and catching what does. */
import { Problem, Signal, signalOf } from '../errors.ts';
import { signalFor, unexpected } from '../raising.ts';
import { isBlock, itemsOf } from '../types/blocks.ts';
import { textOf } from '../types/strings.ts';
import { isWord, Word, wordOf } from '../types/words.ts';
import type { Value } from '../values.ts';
import { asString, asWord } from './arguments.ts';

/* Compiled code that can jump to its handler makes a signal with these, and does not throw it. */

export const returnSignal = (value?: Value): Signal => new Signal('return', value);
export const breakSignal = (): Signal => new Signal('break', undefined);
export const continueSignal = (): Signal => new Signal('continue', undefined);

/** A word that is thrown is its own name. */
export function throwSignal(value: Value, isNamed?: Value, name?: Value): Signal {
  if (isNamed) return signalFor(value, asWord(name, 3).atom.key);
  if (isWord(value)) return signalFor(undefined, value.atom.key);
  if (value instanceof Problem) value.skipsLine = true;
  return signalFor(value);
}

export function errorSignal(message: Value): Signal {
  return signalOfErrorText(textOf(asString(message, 1)));
}

export function signalOfErrorText(message: string): Signal {
  return throwSignal(new Problem('Script', message));
}

export function returnValue(value: Value): never {
  throw returnSignal(value);
}

export function exitFunction(): never {
  throw returnSignal();
}

export function breakLoop(): never {
  throw breakSignal();
}

export function continueLoop(): never {
  throw continueSignal();
}

export function quit(hasStatus?: Value, status?: Value): never {
  throw new Signal('quit', hasStatus ? status : 0);
}

export function halt(): never {
  throw new Signal('halt', undefined);
}

export function throwValue(value: Value, isNamed?: Value, name?: Value): never {
  throw throwSignal(value, isNamed, name);
}

export function raiseError(message: Value): never {
  throw errorSignal(message);
}

/** The value of a `catch` whose body threw. */
export function caughtValue(thrown: unknown): Value {
  const { name, value } = signalOf(thrown);
  return name === undefined ? value : wordOf(name);
}

export function namesToCatch(names: Value): Value[] {
  return isBlock(names) ? itemsOf(names) : isWord(names) ? [names] : unexpected(names, 3);
}

export function isNamedBy(signal: Signal, names: Value[]): boolean {
  for (const name of names) if (name instanceof Word && name.atom.key === signal.name) return true;
  return false;
}

/** The same as `caughtValue`, for `catch/name`. */
export function caughtByName(thrown: unknown, names: Value[]): Value {
  const signal = signalOf(thrown);
  if (!isNamedBy(signal, names)) throw signal;
  return signal.value;
}
