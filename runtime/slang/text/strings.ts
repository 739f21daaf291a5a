/** Measuring, comparing and searching strings, and taking parts of them. */
import { arrayOfElements, type NdArray } from '../arrays/arrays.ts';
import { untilZero } from '../values/binary-strings.ts';
import { asString, coerceArray } from '../values/conversion.ts';
import { INVALID_INDEX, INVALID_PARAMETER, raise } from '../control/errors.ts';
import { INT } from '../values/types.ts';
import type { Value } from '../values/values.ts';
import type { CharacterTest } from './character-sets.ts';
import {
  boxCharacter,
  characterAt,
  characterBefore,
  isCombining,
  sizeOfCharacter,
  stringOfCharacter,
  utf8CodeAt,
  utf8Length,
  utf8OfCode,
} from './characters.ts';
import { countOccurrences } from './splitting.ts';
import { isSingleByte, offsetOf, surveyOf } from './surveys.ts';

export const byteCount = (string: string): number => string.length;

export function characterCount(string: string): number {
  return isSingleByte(string) ? string.length : surveyOf(string).characters;
}

/** Combining characters do not count. */
export function visibleCount(string: string): number {
  return isSingleByte(string) ? string.length : surveyOf(string).visible;
}

/** The offset that is `count` characters after `at`, or the end. */
function advance(string: string, at: number, count: number, joinsCombining: boolean): number {
  while (at < string.length) {
    const code = characterAt(string, at);
    if (!(joinsCombining && isCombining(code)) && count-- === 0) break;
    at += sizeOfCharacter(code);
  }
  return at;
}

function checkPosition(position: number, length = Infinity): number {
  return position < 1 || position > length ? raise(INVALID_PARAMETER) : position - 1;
}

export function subBytes(string: string, position: number, length: number): string {
  const start = checkPosition(position);
  return length < 0 ? string.slice(start) : string.slice(start, start + length);
}

/** So few are stepped over, and the rest of the string is not looked at. */
const FEW_CHARACTERS = 8;

export function substring(string: string, position: number, length: number): string {
  const isAtStart = position <= FEW_CHARACTERS && length <= FEW_CHARACTERS;
  if (!isAtStart && isSingleByte(string)) return subBytes(string, position, length);
  const index = checkPosition(position);
  const start = isAtStart ? advance(string, 0, index, false) : offsetOf(string, index);
  return string.slice(start, length < 0 ? undefined : advance(string, start, length, false));
}

export function replaceByte(string: string, position: number, byte: number): string {
  const at = checkPosition(position, string.length);
  return untilZero(string.slice(0, at) + String.fromCharCode(byte & 0xff) + string.slice(at + 1));
}

export function replaceCharacter(string: string, position: number, code: number): string {
  const index = checkPosition(position, characterCount(string));
  const at = isSingleByte(string) ? index : offsetOf(string, index);
  const rest = code === 0 ? '' : string.slice(advance(string, at, 1, false));
  return string.slice(0, at) + stringOfCharacter(code) + rest;
}

export function findSubstring(string: string, sought: string): number {
  const at = string.indexOf(sought);
  return at <= 0 ? at + 1 : characterCount(string.slice(0, at)) + 1;
}

export function countCharacter(string: string, code: number): number {
  return code === 0 ? 0 : countOccurrences(string, stringOfCharacter(code));
}

/** An array of strings may hold NULL, which comes before any string. */
export const asStringOrNull = (value: Value): string | null =>
  value === null ? null : asString(value);

/** The difference of the first bytes that differ, among the first `count`. */
export function compareBytes(a: string | null, b: string | null, count = Infinity): number {
  if (a === null || b === null) return +(a !== null) - +(b !== null);
  const end = Math.min(count, Math.max(a.length, b.length));
  for (let at = 0; at < end; at++) {
    const difference =
      (at < a.length ? a.charCodeAt(at) : 0) - (at < b.length ? b.charCodeAt(at) : 0);
    if (difference !== 0) return difference;
  }
  return 0;
}

function compareStarts(
  a: string | null,
  b: string | null,
  count: number,
  joinsCombining: boolean,
): number {
  const start = (string: string | null): string | null =>
    string && string.slice(0, advance(string, 0, count, joinsCombining));
  return compareBytes(start(a), start(b));
}

export const compareCharacters = (a: string | null, b: string | null, count: number): number =>
  compareStarts(a, b, count, false);
export const compareVisible = (a: string | null, b: string | null, count: number): number =>
  compareStarts(a, b, count, true);

function checkOffset(string: string, offset: number): void {
  if (offset < 0 || offset > string.length) {
    raise(INVALID_INDEX, 'String index lies outside the string');
  }
}

export function skipCharacter(string: string, at: number, joinsCombining = 1): [number, Value] {
  checkOffset(string, at);
  if (at === string.length) return [at, boxCharacter(0)];
  const code = characterAt(string, at);
  return [advance(string, at + sizeOfCharacter(code), 0, joinsCombining !== 0), boxCharacter(code)];
}

export function skipCharacterBack(string: string, at: number, joinsCombining = 1): [number, Value] {
  checkOffset(string, at);
  if (at === 0) return [at, boxCharacter(0)];
  do at = characterBefore(string, at);
  while (at > 0 && joinsCombining && isCombining(characterAt(string, at)));
  return [at, boxCharacter(characterAt(string, at))];
}

export function skipBytes(
  string: string,
  has: CharacterTest,
  start = 0,
  stop = string.length,
): number {
  const offset = (given: number): number => (given < 0 ? given + string.length : given);
  let at = offset(start);
  if (at < 0) checkOffset(string, at);
  const end = Math.min(offset(stop), string.length);
  while (at < end && has(string.charCodeAt(at))) at++;
  return at;
}

/** This and the next take UTF-8, whatever the mode. */
export function wideCharactersOf(string: string): NdArray {
  const codes: number[] = [];
  for (let at = 0, code; at < string.length; at += utf8Length(code)) {
    codes.push((code = utf8CodeAt(string, at)));
  }
  return arrayOfElements(INT, codes);
}

export function stringOfWideCharacters(codes: NdArray): string {
  const { data, length } = coerceArray(codes, INT);
  let string = '';
  for (let at = 0; at < length; at++) string += utf8OfCode(data[at] as number);
  return untilZero(string);
}
