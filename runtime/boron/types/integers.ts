/** `int!`: 64 bits that wrap around. */
import { imul, trunc } from '#builtins';
import type { Operator } from '../../core/datatype.ts';
import { scriptError, typeError } from '../errors.ts';
import { padded } from '../formatting.ts';
import { BINARY, FILE, INT, LOGIC, NONE, STRING } from '../kinds.ts';
import { orderOf } from '../order.ts';
import { Char, charOf, integerOf, kindOf, secondsOrRealOf, type Int } from '../scalars.ts';
import type { Type, Value } from '../values.ts';
import { isTrue } from './constants.ts';
import { endOf, Series, type NumberItems, type NumberSeries } from './series.ts';

export const LARGEST_SMALL = 0x1fffffffffffff;
const WORD_SIZE = 0x100000000;

/** An int that prints in hexadecimal, or starts a line. */
export class MarkedInt {
  readonly type: Type<MarkedInt> = intType;

  constructor(
    readonly value: Int,
    readonly isHex: boolean,
    readonly startsLine: boolean,
  ) {}
}

export function hex(value: Int): MarkedInt {
  return new MarkedInt(value, true, false);
}

const isSmall = (value: number): boolean => value <= LARGEST_SMALL && value >= -LARGEST_SMALL;

export function big(value: Int | string): bigint {
  if (typeof BigInt !== 'function') scriptError('an int! past 2^53 needs an engine with BigInt');
  return BigInt(value);
}

/** One int, and the same memory as its two halves. An engine converts far more quickly this way than with `BigInt`. */
const halves = /* @__PURE__ */ new Int32Array(2);
const whole = /* @__PURE__ */ (() =>
  typeof BigInt64Array === 'function' ? new BigInt64Array(halves.buffer) : undefined)()!;

export function wrapped(value: bigint): Int {
  whole[0] = value;
  return intOfHalves(halves[1], halves[0]);
}

/** The low 32 bits, with a sign. */
export function lowBits(value: Int): number {
  if (typeof value === 'number') return value | 0;
  whole[0] = value;
  return halves[0];
}

/** The high 32 bits, with a sign. */
export function highBits(value: Int): number {
  if (typeof value === 'number') return Math.floor(value / WORD_SIZE) | 0;
  whole[0] = value;
  return halves[1];
}

export function intOfHalves(high: number, low: number): Int {
  const near = (high | 0) * WORD_SIZE + (low >>> 0);
  if (isSmall(near)) return near;
  halves[0] = low;
  halves[1] = high;
  return whole ? whole[0] : big(near);
}

/** What does not fit becomes the least int, as on x86. */
export function intOfReal(real: number): Int {
  if (isSmall(real)) return trunc(real) + 0;
  return Math.abs(real) < WORD_SIZE * 0x80000000 ? big(real) : intOfHalves(0x80000000, 0);
}

export function bitwise(operator: Operator, a: number, b: number): number {
  return operator === 'and' ? a & b : operator === 'or' ? a | b : a ^ b;
}

export function multiplyInts(a: Int, b: Int): Int {
  const x = lowBits(a) >>> 0;
  const y = lowBits(b) >>> 0;
  const low = imul(x, y);
  // The product of the low halves is rounded, but by far less than its own low half can hide.
  const carry = (x * y - (low >>> 0)) / WORD_SIZE + 0.5;
  return intOfHalves(imul(highBits(a), y) + imul(x, highBits(b)) + (carry | 0), low);
}

export function combineBits(operator: Operator, a: Int, b: Int): Int {
  const high = bitwise(operator, highBits(a), highBits(b));
  return intOfHalves(high, bitwise(operator, lowBits(a), lowBits(b)));
}

export function calculate(operator: Operator, a: Int, b: Int): Int {
  if (operator === 'mul') return multiplyInts(a, b);
  if (operator === 'add' || operator === 'sub') {
    const sign = operator === 'add' ? 1 : -1;
    const low = (lowBits(a) >>> 0) + sign * (lowBits(b) >>> 0);
    return intOfHalves(highBits(a) + sign * highBits(b) + Math.floor(low / WORD_SIZE), low);
  }
  if (operator !== 'div' && operator !== 'mod') return combineBits(operator, a, b);
  if (b === 0) scriptError('int! divide by zero');
  if (typeof a === 'number' && typeof b === 'number') {
    return (operator === 'mod' ? a % b : (a - (a % b)) / b) + 0;
  }
  return wrapped(operator === 'div' ? big(a) / big(b) : big(a) % big(b));
}

/** The result has the type of the first operand. */
export function operateOnIntegers(operator: Operator, a: Value, b: Value): Value {
  const isBitwise = operator === 'and' || operator === 'or' || operator === 'xor';
  if (!isBitwise && (kindOf(a) === LOGIC || kindOf(b) === LOGIC)) return undefined;
  const operand = (value: Value): Int =>
    kindOf(value) === LOGIC
      ? +isTrue(value)
      : (integerOf(value) ?? typeError('int! operator exepected logic!/char!/int!'));
  const result = calculate(operator, operand(a), operand(b));
  if (kindOf(a) === LOGIC) return result !== 0;
  return a instanceof Char ? charOf(lowBits(result)) : result;
}

export function compareIntegers(a: Value, b: Value): number {
  const x = integerOf(a);
  const y = integerOf(b);
  return x === undefined || y === undefined ? NaN : orderOf(x, y);
}

export function digitValue(code: number): number {
  if (code >= 0x30 && code <= 0x39) return code - 0x30;
  return (code | 0x20) >= 0x61 && (code | 0x20) <= 0x66 ? (code | 0x20) - 0x57 : 16;
}

/** The digits at the start of some characters. */
export function intOfDigits(codes: NumberItems, start: number, end: number, base: number): Int {
  let value: Int = 0;
  for (let at = start; at < end; at++) {
    const digit = digitValue(codes[at]);
    if (digit >= base) break;
    if (typeof value === 'number' && value < 1e14) value = value * base + digit;
    else value = calculate('add', calculate('mul', value, base), digit);
  }
  return value;
}

export function intOfCodes(codes: NumberItems, start: number, end: number): Value {
  const first = start < end ? codes[start] : 0;
  if (first === 0x2d) return calculate('sub', 0, intOfDigits(codes, start + 1, end, 10));
  if (first === 0x30 && end - start > 1 && codes[start + 1] === 0x78) {
    return hex(intOfDigits(codes, start + 2, end, 16));
  }
  return intOfDigits(codes, first === 0x2b ? start + 1 : start, end, 10);
}

/** So many decimal digits make an int that every engine keeps in a register. */
const QUICK_DIGITS = 9;

export function toInt(from: Value): Value {
  const string = from as NumberSeries | undefined;
  if (string?.constructor === Series && string.type.id === STRING) {
    const { items } = string.store;
    const end = endOf(string);
    let value = 0;
    let at = end - string.index > QUICK_DIGITS ? end + 1 : string.index;
    for (; at < end; at++) {
      const digit = items[at] - 0x30;
      if (digit >>> 0 > 9) break;
      value = (value * 10 + digit) | 0;
    }
    if (at === end) return value;
  }
  return from instanceof Char ? from.code : convertedToInt(from);
}

function convertedToInt(from: Value): Value {
  const kind = kindOf(from);
  if (kind === STRING || kind === BINARY) {
    const text = from as NumberSeries;
    return intOfCodes(text.store.items, text.index, endOf(text));
  }
  if (kind === NONE || kind === LOGIC) return +isTrue(from);
  const real = kind === FILE ? undefined : secondsOrRealOf(from);
  if (real === undefined) typeError('make int! expected number or none!/logic!/char!/string!');
  return integerOf(from) ?? intOfReal(real);
}

export const intType: Type<Int | MarkedInt> = {
  name: 'int!',
  id: INT,
  make: toInt,
  compare: compareIntegers,
  operate: operateOnIntegers,
  toData(int) {
    if (!(int instanceof MarkedInt)) return '' + int;
    if (!int.isHex) return '' + int.value;
    const high = (highBits(int.value) >>> 0).toString(16);
    const low = (lowBits(int.value) >>> 0).toString(16);
    return '0x' + (high === '0' ? low : high + padded(low, 8)).toUpperCase();
  },
};
