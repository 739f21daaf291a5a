import type { Comparison, Operator } from '../../core/datatype.ts';
import { isOrder, orderOf } from '../comparison.ts';
import { scriptError, typeError } from '../errors.ts';
import { DATE, DOUBLE, STRING, TIME } from '../kinds.ts';
import { toText } from '../printing.ts';
import { kindOf, type Type, type Value } from '../values.ts';
import { integerOf } from './integers.ts';
import { printedDouble } from './real-digits.ts';
import type { Seconds } from './times.ts';

export class Double {
  declare startsLine?: boolean;

  constructor(readonly value: number) {}
}

/** Boron takes doubles this close as equal: it is C's `FLT_EPSILON`. */
const TOLERANCE = 1.1920928955078125e-7;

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

export function areClose(a: number, b: number): boolean {
  return a >= b - TOLERANCE && a <= b + TOLERANCE;
}

export function compareReals(a: number, b: number, test: Comparison): number {
  if (isOrder(test)) return orderOf(a, b);
  return (test === 'same' ? a === b : areClose(a, b)) ? 0 : NaN;
}

export function divideReals(a: number, b: number): number {
  return b === 0 ? scriptError('double! divide by zero') : a / b;
}

export function remainderOfReals(a: number, b: number): number {
  return b === 0 ? scriptError('double! divide by zero') : a % b;
}

export function calculateReals(operator: Operator, a: Value, b: Value): number {
  const x = secondsOrRealOf(a);
  const y = secondsOrRealOf(b);
  if (x === undefined || y === undefined) {
    typeError('double! operator exepected char!/int!/double!/time!/date!');
  }
  if (operator === 'add' || operator === 'sub') return operator === 'add' ? x + y : x - y;
  if (operator === 'mul') return x * y;
  if (operator === 'div') return divideReals(x, y);
  return operator === 'mod' ? remainderOfReals(x, y) : 0;
}

/** As C's `strtod`. */
function realOfText(text: string): number {
  const [, sign, name, digits] = /^\s*([+-]?)(?:(inf|nan)|0x([\da-f]+))?/i.exec(text)!;
  const special = digits ? parseInt(digits, 16) : /inf/i.test(name) ? Infinity : NaN;
  if (name || digits) return sign === '-' ? -special : special;
  const real = parseFloat(text);
  return real === real ? real : 0;
}

export function toReal(from: Value): number {
  if (kindOf(from) === STRING) return realOfText(toText(from));
  if (from === null || typeof from === 'boolean') return from ? 1 : 0;
  return (
    secondsOrRealOf(from) ?? typeError('make double! expected number or none!/logic!/char!/string!')
  );
}

export const doubleType: Type<Double> = {
  name: 'double!',
  id: DOUBLE,
  make: (from) => new Double(toReal(from)),
  compare(a, b, test) {
    const x = realOf(a);
    const y = realOf(b);
    return x === undefined || y === undefined ? NaN : compareReals(x, y, test);
  },
  operate: (operator, a, b) => new Double(calculateReals(operator, a, b)),
  toData: ({ value }) => printedDouble(value),
};

/** For compiled code, which keeps a double bare in a variable that may also be none or unset. */
export function boxedIfPresent(real: number | null | undefined): Value {
  return typeof real === 'number' ? new Double(real) : real;
}
