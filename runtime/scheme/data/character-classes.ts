/** Unicode classes and cases, from the engine's own tables. ASCII never needs them. */
import { hasUnicodeProperty } from '#builtins';
import { codeAt, textOfCode } from '../../core/unicode.ts';
import { char, type Char } from './characters.ts';

const isAsciiUpper = (code: number): boolean => code >= 65 && code <= 90;
const isAsciiLower = (code: number): boolean => code >= 97 && code <= 122;

export function isAlphabetic({ code, text }: Char): boolean {
  return code < 128 ? isAsciiLower(code | 32) : hasUnicodeProperty('Alphabetic', text);
}

export function isNumeric({ code, text }: Char): boolean {
  return code < 128 ? code >= 48 && code <= 57 : hasUnicodeProperty('Nd', text);
}

export function isWhitespace({ code, text }: Char): boolean {
  if (code < 128) return code === 32 || (code >= 9 && code <= 13);
  return hasUnicodeProperty('White_Space', text);
}

export function isUpperCase({ code, text }: Char): boolean {
  return code < 128 ? isAsciiUpper(code) : hasUnicodeProperty('Uppercase', text);
}

export function isLowerCase({ code, text }: Char): boolean {
  return code < 128 ? isAsciiLower(code) : hasUnicodeProperty('Lowercase', text);
}

/** Unicode keeps decimal digits in runs from 0 to 9, though some runs touch. */
export function digitValue(digit: Char): number | false {
  if (!isNumeric(digit)) return false;
  if (digit.code < 128) return digit.code - 48;
  let zero = digit.code;
  while (hasUnicodeProperty('Nd', textOfCode(zero - 1))) zero--;
  return (digit.code - zero) % 10;
}

/** A character whose other case is several characters, such as ß, stays as it is. */
function singleOr(original: Char, text: string): Char {
  const code = codeAt(text, 0);
  return text.length === (code > 0xffff ? 2 : 1) ? char(code) : original;
}

export function charUpcase(original: Char): Char {
  const { code, text } = original;
  if (code < 128) return isAsciiLower(code) ? char(code - 32) : original;
  return singleOr(original, text.toUpperCase());
}

export function charDowncase(original: Char): Char {
  const { code, text } = original;
  if (code < 128) return isAsciiUpper(code) ? char(code + 32) : original;
  return singleOr(original, text.toLowerCase());
}

const DOTLESS_I = 0x131;

export function charFoldcase(original: Char): Char {
  return charDowncase(original.code === DOTLESS_I ? original : charUpcase(original));
}

/** Full case folding. Lower-casing alone would keep ß, ſ and the final sigma apart. */
export function foldCase(text: string): string {
  if (!/[\x80-\uffff]/.test(text)) return text.toLowerCase();
  return text
    .toLowerCase()
    .replace(/[^ı]+/g, (run) => run.toUpperCase().toLowerCase())
    .replace(/ς/g, 'σ');
}
