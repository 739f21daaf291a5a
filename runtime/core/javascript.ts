/** What every language needs to take JavaScript's values in, and to give its own out. */
import { WeakTable, type Table } from '#builtins';
import { state, type Purpose } from './state.ts';

/** Things that keep their identity as they cross: each side's object, by the other's. */
export interface Pairings {
  inside: Table<object, unknown>;
  outside: Table<object, object>;
}

declare module './state.ts' {
  interface ProgramState {
    pairings?: Pairings;
  }
}

export function pairings(): Pairings {
  return (state.pairings ??= { inside: new WeakTable(), outside: new WeakTable() });
}

/** A value that crosses and comes back is itself. */
export function pairUp<Outside extends object>(own: object, foreign: Outside): Outside {
  pairings().outside.set(own, foreign);
  pairings().inside.set(foreign, own);
  return foreign;
}

class Opaque {}

/** For a value that JavaScript can only hand back. Another environment must not see into it. */
export function standInFor(own: object): object {
  return state.entrance ? new Opaque() : own;
}

/** For a function that JavaScript will call later, perhaps while another environment is running. */
export function reentrant<Operands extends unknown[], Result>(
  action: (...operands: Operands) => Result,
  purpose: Purpose = 'call',
): (...operands: Operands) => Result {
  const enter = state.entrance?.(purpose);
  return enter ? (...operands) => enter(() => action(...operands)) : action;
}

/** The name that JavaScript gives to the kind of a value: `Object`, `Date`, `Uint8Array`. */
export function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (classOf(value) !== 'Object') return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || prototype === Object.prototype;
}

export function globalObject(): Record<PropertyKey, unknown> {
  return typeof globalThis === 'object' ? globalThis : new Function('return this')();
}

/** `new maker(...operands)`, in a form that ES5 has. */
export function construct(maker: object, operands: unknown[]): unknown {
  const bound = [null].concat(operands as null[]) as [null];
  return new (Function.prototype.bind.apply(maker as () => unknown, bound))();
}
