/** The errors and exceptions whose messages show a value. */
import { prepared, Signal, typeError } from './errors.ts';
import { toText } from './printing.ts';
import { typeOf, type Value } from './values.ts';

export function signalFor(value: Value, name?: string): Signal {
  return prepared(new Signal(name, value, toText));
}

/** Arguments count from 1. */
export function unexpected(value: Value, position: number): never {
  return typeError(`Unexpected ${typeOf(value).name} for argument ${position}`);
}
