/** Numbers from text. */
import { state } from '../../core/state.ts';
import { raise, SYNTAX_ERROR } from '../control/errors.ts';
import { COMPLEX } from '../library/complex.ts';
import { addLongs, multiplyLongs, subtractLongs, wrapLong } from '../values/longs.ts';
import { ERRNO_INVALID } from '../system/errno.ts';
import * as types from '../values/types.ts';
import type { Raw } from '../values/values.ts';

const REAL = /^[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|inf(?:inity)?|nan(?:\(\w*\))?)/i;

const PLAIN_REAL = /^-?\d+(?:\.\d*)?$/;

/** The text of the real number that `text` starts with, if it does. */
export const leadingReal = (text: string): string | undefined => REAL.exec(text)?.[0];

export function realOf(numeral: string): number {
  const real = Number(numeral);
  return real === real || /nan/i.test(numeral)
    ? real
    : numeral.charAt(0) === '-'
      ? -Infinity
      : Infinity;
}

/** A double holds so many digits in any radix up to 16. */
const EXACT_DIGITS = 13;

/** Past 64 bits it wraps round. */
export function integerOf(sign: string, digits: string, radix: number): Raw {
  if (digits.length <= EXACT_DIGITS) {
    const size = digits === '' ? 0 : parseInt(digits, radix);
    return sign === '-' ? 0 - size : size;
  }
  let integer: Raw = 0;
  for (let at = 0; at < digits.length; at++) {
    integer = wrapLong(addLongs(multiplyLongs(integer, radix), parseInt(digits.charAt(at), radix)));
  }
  return sign === '-' ? wrapLong(subtractLongs(0, integer)) : integer;
}

export const withoutLeadingSpace = (text: string): string =>
  text.charCodeAt(0) > 0x20 ? text : text.replace(/^[ \t-\r]+/, '');

export function parseReal(text: string): number {
  if (PLAIN_REAL.test(text)) return Number(text);
  const numeral = leadingReal(withoutLeadingSpace(text));
  if (numeral) return realOf(numeral);
  state.errno = ERRNO_INVALID;
  return 0;
}

/** The value of a few decimal digits with nothing around them, or -1 for any other text. */
function plainInteger(text: string): number {
  if (text.length > EXACT_DIGITS) return -1;
  let integer = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (digit >>> 0 > 9) return -1;
    integer = integer * 10 + digit;
  }
  return integer;
}

export function parseLong(text: string): Raw {
  const plain = plainInteger(text);
  if (plain >= 0) return plain;
  const [, sign, digits] = /^([-+]?)(\d*)/.exec(withoutLeadingSpace(text))!;
  return integerOf(sign, digits, 10);
}

export const parseInteger = (text: string): number => types.toInt32(parseLong(text));

/** `integer` takes what a literal may be, and nothing else. */
export function parseLiteral(text: string): number {
  const plain = text.charAt(0) === '0' ? -1 : plainInteger(text);
  if (plain >= 0) return plain | 0;
  const parts = /^([-+]?)(?:0x([\da-f]*)|0b([01]*)|(\d+))[hlu]*$/i.exec(
    withoutLeadingSpace(text) || '0',
  );
  const [, sign, hexadecimal, binary, other] = parts ?? raise(SYNTAX_ERROR);
  if (/^0.*[89]/.test(other)) {
    raise(SYNTAX_ERROR, '8 or 9 are not permitted in binary or octal numbers');
  }
  const radix = hexadecimal ? 16 : binary ? 2 : /^0/.test(other) ? 8 : 10;
  return types.toInt32(integerOf(sign, hexadecimal ?? binary ?? other, radix));
}

export function guessType(text: string): types.DataType {
  const suffix = /^[-+]?(?:0x[\da-f]+|0b[01]+|\d+)(u?(?:h|ll?)?|(?:h|ll?)u)$/i.exec(text)?.[1];
  if (suffix !== undefined) {
    const { SHORT, USHORT, INT, UINT, LONG, ULONG } = types;
    const pair = /h/i.test(suffix)
      ? [SHORT, USHORT]
      : /l/i.test(suffix)
        ? [LONG, ULONG]
        : [INT, UINT];
    return pair[+/u/i.test(suffix)];
  }
  const mark = /^[-+]?(?:\d+\.?\d*|\.\d*)(?:[eE][-+]?\d*)?([fFij]?)$/.exec(text)?.[1];
  if (mark === undefined) return types.STRING;
  return mark === '' ? types.DOUBLE : /f/i.test(mark) ? types.FLOAT : COMPLEX;
}
