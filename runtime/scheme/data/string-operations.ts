import { checkAllocation } from '#limits';
import { LONGEST_SEQUENCE, LONGEST_TEXT } from '../../core/sizes.ts';
import { codeAt, codesOfText, textOfCodes } from '../../core/unicode.ts';
import { char, Char } from './characters.ts';
import {
  badIndex,
  checkLength,
  checkRange,
  checkRoom,
  tooLong,
  wrongType,
} from '../control/errors.ts';
import { checkListLength, listToArray } from './lists.ts';
import { narrowString, SchemeString, stringOfCodes } from './strings.ts';
import { NIL, Pair, type Value } from '../values.ts';

function codeIn({ codes, text }: SchemeString, index: number): number {
  return codes === null ? text!.charCodeAt(index) : codes[index];
}

/** The codes of a string that is about to change. */
function writableCodes(who: string, target: SchemeString): number[] {
  if (!target.codes && target.length > LONGEST_SEQUENCE) checkLength(who, target.length);
  const codes = target.codes ?? (target.codes = codesOfText(target.text!));
  target.text = null;
  return codes;
}

export function stringRef(source: SchemeString, index: number): Char {
  if (index < 0 || index >= source.length) badIndex('string-ref', index, source.length);
  return char(codeIn(source, index));
}

export function stringSet(target: SchemeString, index: number, { code }: Char): void {
  if (index < 0 || index >= target.length) badIndex('string-set!', index, target.length);
  writableCodes('string-set!', target)[index] = code;
}

export function makeString(length: number, fill?: Char): SchemeString {
  checkLength('make-string', length);
  const code = fill ? fill.code : 32;
  const codes = new Array<number>(length);
  for (let index = 0; index < length; index++) codes[index] = code;
  return stringOfCodes(codes);
}

/** Below this length, appending characters one by one is the quickest way to make a string. */
const SHORT = 13;

export function stringOfChars(who: string, chars: Value[]): SchemeString {
  checkAllocation(chars.length);
  const checked = (item: Value): Char =>
    item instanceof Char ? item : wrongType(who, 'a character', item);
  if (chars.length < SHORT) {
    let text = '';
    for (let index = 0; index < chars.length; index++) text += checked(chars[index]).text;
    if (text.length === chars.length) return narrowString(text);
  }
  return stringOfCodes(chars.map((item) => checked(item).code));
}

export function listToString(list: Value): SchemeString {
  return stringOfChars('list->string', listToArray('list->string', list));
}

export function stringToList(source: SchemeString, start = 0, end = source.length): Value {
  checkRange('string->list', start, end, source.length);
  checkListLength('string->list', end - start);
  let list: Value = NIL;
  while (end > start) list = new Pair(char(codeIn(source, --end)), list);
  return list;
}

export function stringToVector(source: SchemeString, start = 0, end = source.length): Value[] {
  checkRange('string->vector', start, end, source.length);
  checkLength('string->vector', end - start);
  const vector = new Array<Value>(end - start);
  for (let index = start; index < end; index++) vector[index - start] = char(codeIn(source, index));
  return vector;
}

export function vectorToString(vector: Value[], start = 0, end = vector.length): SchemeString {
  checkRange('vector->string', start, end, vector.length);
  return stringOfChars('vector->string', vector.slice(start, end));
}

/** Part of a string, as JavaScript text. */
export function textBetween(
  who: string,
  source: SchemeString,
  start = 0,
  end = source.length,
): string {
  checkRange(who, start, end, source.length);
  if (source.codes === null) return source.text!.slice(start, end);
  return end - start === source.length ? source.toString() : textOfCodes(source.codes, start, end);
}

export function substring(
  who: string,
  source: SchemeString,
  start = 0,
  end = source.length,
): SchemeString {
  checkRange(who, start, end, source.length);
  const { codes } = source;
  if (codes === null) return narrowString(source.text!.slice(start, end));
  if (end - start < SHORT) {
    let text = '';
    for (let index = start; index < end; index++) text += char(codes[index]).text;
    if (text.length === end - start) return narrowString(text);
  }
  return stringOfCodes(codes.slice(start, end));
}

export function stringAppend(parts: Value[]): SchemeString {
  let text = '';
  let length = 0;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index];
    if (!(part instanceof SchemeString)) wrongType('string-append', 'a string', part);
    const piece = part.toString();
    if (text.length + piece.length > LONGEST_TEXT) tooLong('string-append');
    text += piece;
    length += part.length;
  }
  checkAllocation(length);
  if (text.length === length) return narrowString(text);
  checkLength('string-append', length);
  const codes = codesOfText(text);
  return new SchemeString(text, codes, codes.length);
}

export function stringCopyInto(
  target: SchemeString,
  at: number,
  source: SchemeString,
  start = 0,
  end = source.length,
): void {
  checkRange('string-copy!', start, end, source.length);
  checkRoom('string-copy!', at, end - start, target.length);
  const codes = writableCodes('string-copy!', target);
  if (at <= start) while (start < end) codes[at++] = codeIn(source, start++);
  else for (at += end - start; start < end;) codes[--at] = codeIn(source, --end);
}

export function stringFill(target: SchemeString, fill: Char, start = 0, end = target.length): void {
  checkRange('string-fill!', start, end, target.length);
  const codes = writableCodes('string-fill!', target);
  while (start < end) codes[start++] = fill.code;
}

/** Orders by code point. JavaScript orders by code unit, which puts U+10000 before U+E000. */
export function compareText(a: string, b: string): number {
  const shorter = Math.min(a.length, b.length);
  for (let index = 0; index < shorter; index++) {
    if (a.charCodeAt(index) !== b.charCodeAt(index)) return codeAt(a, index) - codeAt(b, index);
  }
  return a.length - b.length;
}
