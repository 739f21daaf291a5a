import { fail } from '../control/errors.ts';
import { polar, rectangular } from './complex.ts';
import { Flonum } from './flonum.ts';
import {
  addIntegers,
  big,
  isFixnumRange,
  multiplyIntegers,
  powerOfInteger,
  type Integer,
} from './integers.ts';
import { ratio } from './ratios.ts';
import { negate, toDouble, type SchemeNumber } from './tower.ts';

type Exactness = 'e' | 'i' | '';

const RADIXES: Record<string, number | undefined> = { b: 2, o: 8, d: 10, x: 16 };
const NINE = 57;
const DECIMAL = /^(?:(\d+)\.?(\d*)|\.(\d+))(?:[esfdl]([+-]?\d+))?$/;

export function checkRadix(who: string, radix: number): void {
  if (radix < 2 || radix > 36) fail(`${who}: the radix must be from 2 to 36, not`, radix);
}

function areDigits(text: string, radix: number): boolean {
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    const digit = code >= 48 && code <= 57 ? code - 48 : code >= 97 ? code - 87 : radix;
    if (digit >= radix) return false;
  }
  return text !== '';
}

function parseDigits(digits: string, radix: number): Integer {
  const value = parseInt(digits, radix);
  if (isFixnumRange(value)) return value;
  if (radix === 10) return big(digits);
  const half = digits.length >> 1;
  const high = multiplyIntegers(
    parseDigits(digits.slice(0, -half), radix),
    powerOfInteger(radix, half),
  );
  return addIntegers(high, parseDigits(digits.slice(-half), radix));
}

/** Digits with a point; `exponent` counts in the same radix. */
function scaled(whole: string, fraction: string, exponent: number, radix: number): SchemeNumber {
  const digits = parseDigits(whole + fraction, radix);
  const scale = exponent - fraction.length;
  const power = digits === 0 ? 1 : powerOfInteger(radix, Math.abs(scale));
  return scale < 0 ? ratio(digits, power) : multiplyIntegers(digits, power);
}

function parseUnsigned(text: string, radix: number, exactness: Exactness): SchemeNumber | false {
  const rounded = (value: SchemeNumber, byDefault: Exactness): SchemeNumber =>
    (exactness || byDefault) === 'i' ? new Flonum(toDouble(value)) : value;
  if (areDigits(text, radix)) return rounded(parseDigits(text, radix), 'e');
  const fraction = text.split('/');
  if (fraction.length === 2 && fraction.every((part) => areDigits(part, radix))) {
    const [top, bottom] = fraction.map((part) => parseDigits(part, radix));
    if (bottom !== 0) return rounded(ratio(top, bottom), 'e');
    return exactness === 'i' && new Flonum(Number(top) / 0);
  }
  if (radix !== 10) {
    const parts = text.split('.');
    const isValid = parts.length === 2 && areDigits(parts.join(''), radix);
    return isValid && rounded(scaled(parts[0], parts[1], 0, radix), 'i');
  }
  const match = DECIMAL.exec(text);
  if (!match) return false;
  if (exactness !== 'e') return new Flonum(Number(text.replace(/[sfdl]/, 'e')));
  return scaled(match[1] || '', match[2] || match[3] || '', Number(match[4] || 0), 10);
}

function parseReal(text: string, radix: number, exactness: Exactness): SchemeNumber | false {
  const sign = text.charAt(0);
  if (sign !== '+' && sign !== '-') return parseUnsigned(text, radix, exactness);
  const rest = text.slice(1);
  const value =
    rest === 'inf.0' || rest === 'nan.0'
      ? exactness !== 'e' && new Flonum(rest === 'inf.0' ? Infinity : NaN)
      : parseUnsigned(rest, radix, exactness);
  return value !== false && sign === '-' ? negate(value) : value;
}

function parseComplex(text: string, radix: number, exactness: Exactness): SchemeNumber | false {
  const real = (part: string): SchemeNumber | false => parseReal(part, radix, exactness);
  const at = text.indexOf('@');
  if (at >= 0) {
    const magnitude = real(text.slice(0, at));
    const angle = real(text.slice(at + 1));
    return magnitude !== false && angle !== false && polar(magnitude, angle);
  }
  if (text.charAt(text.length - 1) !== 'i') return false;
  // The imaginary part starts at the last sign, or at the one before if that is an exponent's.
  for (let start = text.length - 2, signs = 0; start >= 0 && signs < 2; start--) {
    if ('+-'.indexOf(text.charAt(start)) < 0) continue;
    signs++;
    const digits = text.slice(start, -1);
    const left = start === 0 ? 0 : real(text.slice(0, start));
    const right = real(digits.length === 1 ? digits + '1' : digits);
    if (left !== false && right !== false) return rectangular(left, right);
  }
  return false;
}

export function parseNumber(source: string, radix = 10): SchemeNumber | false {
  checkRadix('string->number', radix);
  if (radix === 10) {
    // A tokeniser asks about every word, and no number starts past the digits.
    if (!(source.charCodeAt(0) <= NINE)) return false;
    if (/^-?\d{1,15}$/.test(source)) return Number(source) + 0;
    if (/^-?\d*\.\d+(e[+-]?\d+)?$/.test(source)) return new Flonum(Number(source));
  }
  let text = source.toLowerCase();
  let exactness: Exactness = '';
  for (let hasRadix = false; text.charAt(0) === '#'; text = text.slice(2)) {
    const letter = text.charAt(1);
    if ((letter === 'e' || letter === 'i') && !exactness) {
      exactness = letter;
    } else if (RADIXES[letter] && !hasRadix) {
      radix = RADIXES[letter];
      hasRadix = true;
    } else {
      return false;
    }
  }
  const real = parseReal(text, radix, exactness);
  return real !== false ? real : parseComplex(text, radix, exactness);
}
