/** The immediate values, and what can be asked of any value without the methods of its datatype. */
import { CHAR, DATE, DOUBLE, INT, LOGIC, NONE, TIME, UNSET } from './kinds.ts';
import type { MarkedInt } from './types/integers.ts';
import type { Seconds } from './types/times.ts';
import type { Cell, Value } from './values.ts';

export class Char {
  declare startsLine?: boolean;

  constructor(readonly code: number) {}
}

const common: Char[] = /* @__PURE__ */ (() => {
  const chars = [];
  for (let code = 0; code < 0x100; code++) chars.push(new Char(code));
  return chars;
})();

export function charOf(code: number): Char {
  return code >>> 0 < 0x100 ? common[code] : new Char(code);
}

export class Double {
  declare startsLine?: boolean;

  constructor(readonly value: number) {}
}

export function kindOf(value: Value): number {
  if (typeof value !== 'object') {
    return value === undefined ? UNSET : typeof value === 'boolean' ? LOGIC : INT;
  }
  if (value === null) return NONE;
  if (value instanceof Double) return DOUBLE;
  return value instanceof Char ? CHAR : value.type.id;
}

/** A number wherever that is exact. */
export type Int = number | bigint;

export function intOf(value: Value): Int | undefined {
  if (typeof value === 'number' || typeof value === 'bigint') return value;
  return kindOf(value) === INT ? (value as MarkedInt).value : undefined;
}

/** Of an int or a char. */
export function integerOf(value: Value): Int | undefined {
  return value instanceof Char ? value.code : intOf(value);
}

/** Of a double, an int or a char. */
export function realOf(value: Value): number | undefined {
  if (value instanceof Double) return value.value;
  const integer = integerOf(value);
  return integer === undefined ? undefined : Number(integer);
}

export function secondsOrRealOf(value: Value): number | undefined {
  const kind = kindOf(value);
  return kind === TIME || kind === DATE ? (value as Seconds).seconds : realOf(value);
}

/** Of a value that is known to be a string. */
export const textOfString = (string: Value): string =>
  (string as Cell).type.toText!(string as never);
