/** The characters of a string of bytes. In UTF-8 mode, a byte that is not valid counts as its negative. */
import { hasUnicodeProperty } from '#builtins';
import { hasUtf8Locale } from '#system';
import { state } from '../../core/state.ts';
import { textOfCode } from '../../core/unicode.ts';
import { usingChoice, type Cursor } from '../control/iteration.ts';
import { UCHAR, UINT } from '../values/types.ts';
import { Scalar, type Value } from '../values/values.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    isUtf8?: boolean;
  }
}

export const LAST_UNICODE = 0x10ffff;
const FIRST_COMBINING = 0x300;

export function isUtf8Mode(): boolean {
  return (state.isUtf8 ??= hasUtf8Locale());
}

/** In the original UTF-8, which has up to six bytes. */
export function utf8Length(code: number): number {
  let length = code < 0x80 ? 1 : 2;
  while (length > 1 && length < 6 && code >= 1 << (5 * length + 1)) length++;
  return length;
}

export function utf8OfCode(code: number): string {
  if (code < 0x80) return String.fromCharCode(code < 0 ? -code & 0xff : code);
  let following = utf8Length(code) - 1;
  let bytes = String.fromCharCode(((0xff80 >> following) | (code >> (6 * following))) & 0xff);
  while (following-- > 0) bytes += String.fromCharCode(0x80 | ((code >> (6 * following)) & 0x3f));
  return bytes;
}

export function utf8CodeAt(string: string, at: number): number {
  const lead = string.charCodeAt(at);
  if (lead < 0x80) return lead;
  let length = 0;
  while (lead & (0x80 >> length)) length++;
  if (length < 2 || length > 6) return -lead;
  let code = lead & (0x7f >> length);
  for (let next = at + 1; next < at + length; next++) {
    const byte = string.charCodeAt(next);
    if (byte >> 6 !== 2) return -lead;
    code = (code << 6) | (byte & 0x3f);
  }
  const isForbidden = (code >= 0xd800 && code <= 0xdfff) || code === 0xfffe || code === 0xffff;
  return isForbidden || utf8Length(code) !== length ? -lead : code;
}

export function characterAt(string: string, at: number): number {
  const byte = string.charCodeAt(at);
  return byte < 0x80 || !isUtf8Mode() ? byte : utf8CodeAt(string, at);
}

/** How many bytes a character takes. */
export function sizeOfCharacter(code: number): number {
  return code < 0x80 || !isUtf8Mode() ? 1 : utf8Length(code);
}

/** Where the character that ends at `end` starts. */
export function characterBefore(string: string, end: number): number {
  let start = end - 1;
  while (start > 0 && start > end - 6 && string.charCodeAt(start) >> 6 === 2) start--;
  return start + sizeOfCharacter(characterAt(string, start)) === end ? start : end - 1;
}

/** `char`. */
export function stringOfCharacter(code: number): string {
  if (code > 0 && code < 0x80) return String.fromCharCode(code);
  if (code > 0 && !isUtf8Mode()) code = -(code & 0xff);
  return code === 0 ? '' : utf8OfCode(code);
}

export function charactersOf(string: string): number[] {
  const codes: number[] = [];
  for (let at = 0; at < string.length; at += sizeOfCharacter(codes[codes.length - 1])) {
    codes.push(characterAt(string, at));
  }
  return codes;
}

const combining: (boolean | undefined)[] = [];

/** Whether it takes no room of its own on a line. */
export function isCombining(code: number): boolean {
  if (code < FIRST_COMBINING || code > LAST_UNICODE || !isUtf8Mode()) return false;
  return (combining[code] ??= (['Mn', 'Me', 'Cf'] as const).some((property) =>
    hasUnicodeProperty(property, textOfCode(code)),
  ));
}

/** A character as `strskipchar` and `foreach` give it. */
export const boxCharacter = (code: number): Value => (code < 0 ? code : new Scalar(UINT, code));

/** `foreach (string) using ("bytes")`, or `"chars"`. */
export function stringCursor(string: string, using: Value[]): Cursor {
  const decodes = usingChoice(using, ['bytes', 'chars']) === 'chars' && isUtf8Mode();
  let at = 0;
  return {
    next() {
      if (at >= string.length) return undefined;
      if (!decodes) return new Scalar(UCHAR, string.charCodeAt(at++));
      const code = utf8CodeAt(string, at);
      at += sizeOfCharacter(code);
      return boxCharacter(code);
    },
  };
}
