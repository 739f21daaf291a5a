import { isGreater, isLess } from '../comparison.ts';
import { BINARY, BITSET, CHAR, COORD, LOGIC, TIME } from '../kinds.ts';
import { unexpected } from '../raising.ts';
import { Char, charOf, Double, intOf, kindOf, realOf } from '../scalars.ts';
import { isTrue } from '../types/constants.ts';
import { calculate, MarkedInt } from '../types/integers.ts';
import type { NumberSeries } from '../types/series.ts';
import { Seconds } from '../types/times.ts';
import { coordOf, Tuple, vec3Of } from '../types/tuples.ts';
import type { Value } from '../values.ts';

export function asReal(value: Value): number {
  if (value?.constructor === Double) return value.value;
  return (kindOf(value) === CHAR ? undefined : realOf(value)) ?? unexpected(value, 1);
}

export const sqrt = (value: Value): Value => new Double(Math.sqrt(asReal(value)));
export const cos = (value: Value): Value => new Double(Math.cos(asReal(value)));
export const sin = (value: Value): Value => new Double(Math.sin(asReal(value)));

export function atan(value: Value): Value {
  const isPoint = value instanceof Tuple;
  return new Double(
    isPoint ? Math.atan2(value.parts[1], value.parts[0]) : Math.atan(asReal(value)),
  );
}

export const minimum = (a: Value, b: Value): Value => (isLess(a, b) ? a : b);
export const maximum = (a: Value, b: Value): Value => (isGreater(a, b) ? a : b);

export function isZero(value: Value): boolean {
  return typeof value === 'number' ? value === 0 : realOf(value) === 0;
}

export function abs(value: Value): Value {
  if (typeof value === 'number') return Math.abs(value);
  if (value?.constructor === Double) return new Double(Math.abs(value.value));
  if (kindOf(value) === TIME) return (value as Seconds).seconds < 0 ? negate(value) : value;
  const int = intOf(value) ?? unexpected(value, 1);
  return int < 0 ? negate(int) : int;
}

export function negate(value: Value): Value {
  if (typeof value === 'number') return 0 - value;
  if (value?.constructor === Double) return new Double(-value.value);
  if (value instanceof Seconds && value.type.id === TIME) {
    return new Seconds(value.type, -value.seconds);
  }
  if (value instanceof Tuple) {
    return (value.type.id === COORD ? coordOf : vec3Of)(value.parts.map((part) => -part));
  }
  if (kindOf(value) === BITSET) return complement(value);
  return calculate('sub', 0, intOf(value) ?? unexpected(value, 1));
}

/** Bytes are changed in place. */
export function complement(value: Value): Value {
  if (kindOf(value) === LOGIC) return !isTrue(value);
  if (value instanceof Char) return charOf(~value.code);
  const kind = kindOf(value);
  if (kind === BINARY || kind === BITSET) {
    const { items, length } = (value as NumberSeries).store;
    for (let at = 0; at < length; at++) items[at] = ~items[at];
    return value;
  }
  const int = calculate('sub', -1, intOf(value) ?? unexpected(value, 1));
  return value instanceof MarkedInt && value.isHex ? new MarkedInt(int, true, false) : int;
}
