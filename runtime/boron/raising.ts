/** The errors and exceptions whose messages show a value. */
import { headingOf, Problem, send, Signal, typeError } from './errors.ts';
import { toText } from './printing.ts';
import { typeOf, type Value } from './values.ts';

export function raise(value: Value, name?: string): never {
  return send(new Signal(name, value), messageOf);
}

export function messageOf({ name, value }: Signal): string {
  if (name !== undefined) return '** Unhandled exception ' + name;
  return value instanceof Problem ? headingOf(value) : '** Unhandled exception ' + toText(value);
}

/** Arguments count from 1. */
export function unexpected(value: Value, position: number): never {
  return typeError(`Unexpected ${typeOf(value).name} for argument ${position}`);
}
