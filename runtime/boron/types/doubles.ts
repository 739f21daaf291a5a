import type { Comparison, Operator } from '../../core/datatype.ts';
import { scriptError, typeError } from '../errors.ts';
import { DOUBLE, LOGIC, NONE, STRING } from '../kinds.ts';
import { isOrder, orderOf } from '../order.ts';
import { Double, kindOf, realOf, secondsOrRealOf, textOfString } from '../scalars.ts';
import type { Type, Value } from '../values.ts';
import { isTrue } from './constants.ts';
import { printedDouble } from './real-digits.ts';

/** Boron takes doubles this close as equal: it is C's `FLT_EPSILON`. */
const TOLERANCE = 1.1920928955078125e-7;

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
  const first = text.charCodeAt(0);
  if (first > 0x30 && first <= 0x39) return parseFloat(text);
  const [, sign, name, digits] = /^\s*([+-]?)(?:(inf|nan)|0x([\da-f]+))?/i.exec(text)!;
  const special = digits ? parseInt(digits, 16) : /inf/i.test(name) ? Infinity : NaN;
  if (name || digits) return sign === '-' ? -special : special;
  const real = parseFloat(text);
  return real === real ? real : 0;
}

export function toReal(from: Value): number {
  const kind = kindOf(from);
  if (kind === STRING) return realOfText(textOfString(from));
  if (kind === NONE || kind === LOGIC) return +isTrue(from);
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
