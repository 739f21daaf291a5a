/** Numbers as C, Fortran and spreadsheets write them. */

const [PLUS, MINUS, ZERO, NINE] = [43, 45, 48, 57];
/** Up to these, both the digits and the power of ten are exact, so one operation rounds rightly. */
const [EXACT_DIGITS, EXACT_POWER] = [15, 22];
const POWERS = /* @__PURE__ */ Array.from({ length: EXACT_POWER + 1 }, (_, power) =>
  Number(`1e${power}`),
);
const [FLOAT_INTEGERS, DOUBLE_INTEGERS] = [2 ** 24, 2 ** 53];

const NOT_FINITE = /^([-+]?)(?:(nan)|inf|infinity)$/i;
/** In UTF-8 and in Latin-1. */
const HARD_SPACES = /^(?:\xc2?\xa0)+|(?:\xc2?\xa0){1,8}$/g;
const TYPESET_MINUS = /\xe2\x88\x92|\xe2\x80\x93/g;

const isDigit = (code: number): boolean => code >= ZERO && code <= NINE;
/** E, or Fortran's D or Q. */
const marksExponent = (code: number): boolean =>
  (code | 32) === 101 || (code | 32) === 100 || (code | 32) === 113;

/** What it finds is left in its fields, since a million results should not be a million objects. */
export class NumberScanner {
  value = 0.5;
  /** It has neither a point nor an exponent. */
  isInteger = false;
  /** The power of ten of its last digit that is not zero. */
  private lastPlace = 0;
  private readonly point: number;

  constructor(point = '.') {
    this.point = point.charCodeAt(0);
  }

  /** Whether the whole of that part of the text is a number. */
  scan(text: string, start = 0, end = text.length): boolean {
    return this.scanDigits(text, start, end) || this.scanUnusual(text.slice(start, end));
  }

  /** Whether single precision keeps every digit that was written. */
  get fitsFloat(): boolean {
    const { value, lastPlace } = this;
    const error = Math.abs(Math.fround(value) - value);
    if (!(error > 0)) return true;
    const size = Math.abs(value);
    if (size >= FLOAT_INTEGERS && size <= DOUBLE_INTEGERS) return false;
    const isTabled = lastPlace <= 0 && lastPlace >= -EXACT_POWER;
    return error < size * 1e-7 && error * (isTabled ? POWERS[-lastPlace] : 10 ** -lastPlace) < 0.5;
  }

  private scanDigits(text: string, start: number, end: number): boolean {
    const sign = text.charCodeAt(start);
    const first = sign === MINUS || sign === PLUS ? start + 1 : start;
    let at = first;
    let pointAt = -1;
    let mantissa = 0;
    let significant = 0;
    let zeros = 0;
    for (; at < end; at++) {
      const code = text.charCodeAt(at);
      if (isDigit(code)) {
        mantissa = mantissa * 10 + (code - ZERO);
        if (mantissa > 0) significant++;
        zeros = code === ZERO ? zeros + 1 : 0;
      } else if (code === this.point && pointAt < 0) pointAt = at;
      else break;
    }
    if (at - first <= (pointAt < 0 ? 0 : 1)) return false;
    const exponent = at < end ? exponentIn(text, at, end, pointAt >= 0) : 0;
    if (exponent !== exponent) return false;
    const power = exponent - (pointAt < 0 ? 0 : at - pointAt - 1);
    let size: number;
    if (significant <= EXACT_DIGITS && Math.abs(power) <= EXACT_POWER) {
      size = power < 0 ? mantissa / POWERS[-power] : mantissa * POWERS[power];
    } else {
      const digits =
        pointAt < 0
          ? text.slice(first, at)
          : text.slice(first, pointAt) + text.slice(pointAt + 1, at);
      size = Number(digits + 'e' + power);
      if (size === Infinity) return false;
    }
    this.value = sign === MINUS ? -size : size;
    this.isInteger = pointAt < 0 && at === end;
    this.lastPlace = power + zeros;
    return true;
  }

  private scanUnusual(cell: string): boolean {
    const plain = cell.replace(HARD_SPACES, '').replace(TYPESET_MINUS, '-');
    const [found, sign, nan] = NOT_FINITE.exec(plain) ?? [];
    if (!found) return plain !== cell && this.scanDigits(plain, 0, plain.length);
    this.value = nan ? NaN : sign === '-' ? -Infinity : Infinity;
    this.isInteger = false;
    return true;
  }
}

/** NaN if it is none. Fortran drops the letter to make room for a third digit: `1.5-100`. */
function exponentIn(text: string, at: number, end: number, hasPoint: boolean): number {
  const hasLetter = marksExponent(text.charCodeAt(at));
  if (hasLetter) at++;
  const sign = text.charCodeAt(at);
  const isSigned = sign === MINUS || sign === PLUS;
  if (isSigned) at++;
  if (at >= end || !(hasLetter || (hasPoint && isSigned && end - at === 3))) return NaN;
  let exponent = 0;
  for (; at < end; at++) {
    const code = text.charCodeAt(at);
    if (!isDigit(code)) return NaN;
    exponent = Math.min(exponent * 10 + (code - ZERO), 1e9);
  }
  return sign === MINUS ? -exponent : exponent;
}
