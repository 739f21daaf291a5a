/** `isalpha` and its kin, and case. Out of UTF-8 mode, they know ASCII and what `define_case` adds. */
import { hasUnicodeProperty, type UnicodeProperty } from '#builtins';
import { state } from '../../core/state.ts';
import { codeAt, textOfCode } from '../../core/unicode.ts';
import { isAscii } from '../values/byte-strings.ts';
import { asInt } from '../values/conversion.ts';
import type { Value } from '../values/values.ts';
import {
  characterAt,
  isUtf8Mode,
  LAST_UNICODE,
  sizeOfCharacter,
  stringOfCharacter,
} from './characters.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    /** By byte: its capital, and its small letter. */
    cases?: [number[], number[]];
  }
}

const NO_BREAK_SPACES = /[\x85\xa0\u2007\u202f]/;

const isWide = (code: number): boolean => code >= 0x80 && code <= LAST_UNICODE && isUtf8Mode();
const has = (property: UnicodeProperty, code: number): boolean =>
  isWide(code) && hasUnicodeProperty(property, textOfCode(code));

/** A string stands for its first character. */
export function asCharacter(value: Value): number {
  if (typeof value !== 'string') return asInt(value);
  return value === '' ? 0 : characterAt(value, 0);
}

export const isAsciiCode = (code: number): boolean => code >= 0 && code < 0x80;
export const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39;
export const isHexDigit = (code: number): boolean =>
  isDigit(code) || ((code | 0x20) >= 0x61 && (code | 0x20) <= 0x66);
export const isUpper = (code: number): boolean =>
  (code >= 0x41 && code <= 0x5a) || has('Uppercase', code);
export const isLower = (code: number): boolean =>
  (code >= 0x61 && code <= 0x7a) || has('Lowercase', code);
export const isAlphabetic = (code: number): boolean =>
  code < 0x80 ? isUpper(code) || isLower(code) : has('Alphabetic', code);
export const isAlphanumeric = (code: number): boolean => isDigit(code) || isAlphabetic(code);
export const isSpace = (code: number): boolean =>
  code === 0x20 ||
  (code >= 9 && code <= 13) ||
  (code >= 0x80 && has('White_Space', code) && !NO_BREAK_SPACES.test(textOfCode(code)));
export const isBlank = (code: number): boolean =>
  code === 9 || (code >= 0x20 && code >> 1 !== 0x1014 && isSpace(code));
export const isControl = (code: number): boolean =>
  (code >= 0 && code < 0x20) || code === 0x7f || (isWide(code) && code < 0xa0);
export const isPrintable = (code: number): boolean =>
  (isAsciiCode(code) || isWide(code)) && !isControl(code);
export const isGraphic = (code: number): boolean => isPrintable(code) && !isSpace(code);
export const isPunctuation = (code: number): boolean => isGraphic(code) && !isAlphanumeric(code);

/** By code: the capitals, and the small letters, that have been asked for. */
const wideCases: (number | undefined)[][] = [[], []];

/** One that would become several characters, like ß, stays as it is. */
function wideCaseOf(code: number, lowers: boolean): number {
  const text = textOfCode(code);
  const changed = lowers ? text.toLowerCase() : text.toUpperCase();
  return changed.length === text.length ? codeAt(changed, 0) : code;
}

function changeCase(code: number, lowers: boolean): number {
  if (!isAsciiCode(code) && !isWide(code)) return state.cases?.[+lowers][code] ?? code;
  if (code < 0x80) return (lowers ? isUpper(code) : isLower(code)) ? code ^ 0x20 : code;
  return (wideCases[+lowers][code] ??= wideCaseOf(code, lowers));
}

export const toUpper = (code: number): number => changeCase(code, false);
export const toLower = (code: number): number => changeCase(code, true);

export function defineCase(upper: number, lower: number): void {
  const [capitals, smalls] = (state.cases ??= [[], []]);
  capitals[lower & 0xff] = upper & 0xff;
  smalls[upper & 0xff] = lower & 0xff;
}

function mapCharacters(string: string, change: (code: number) => number): string {
  let done = '';
  for (let at = 0, code; at < string.length; at += sizeOfCharacter(code)) {
    code = characterAt(string, at);
    done += stringOfCharacter(change(code));
  }
  return done;
}

export function upperCase(string: string): string {
  return isAscii(string) ? string.toUpperCase() : mapCharacters(string, toUpper);
}

export function lowerCase(string: string): string {
  return isAscii(string) ? string.toLowerCase() : mapCharacters(string, toLower);
}
