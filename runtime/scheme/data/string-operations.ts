import { hasSurrogates } from '#builtins';
import { checkAllocation } from '#limits';
import { repeated } from '../../core/repetition.ts';
import { LONGEST_SEQUENCE, LONGEST_TEXT } from '../../core/sizes.ts';
import { codesOfText, textOfCodes } from '../../core/unicode.ts';
import { foldCase } from './character-classes.ts';
import { char, Char } from './characters.ts';
import {
  badIndex,
  checkLength,
  checkRange,
  checkRoom,
  tooLong,
  wrongType,
} from '../control/errors.ts';
import { checkListLength, properLength } from './lists.ts';
import { narrowString, SchemeString, string, stringOfCodes } from './strings.ts';
import type { SchemeSymbol } from './symbols.ts';
import { NIL, type Pair, type Value } from '../values.ts';

/** The codes of a string that is about to change. */
function writableCodes(who: string, target: SchemeString): number[] {
  if (target.codes === null || target.isShared) takeOwnCodes(who, target);
  target.text = null;
  return target.codes!;
}

function takeOwnCodes(who: string, target: SchemeString): void {
  const { start, length } = target;
  if (length > LONGEST_SEQUENCE) checkLength(who, length);
  target.codes = target.codes
    ? target.decodedCodes().slice(start, start + length)
    : codesOfText(target.text!);
  target.start = 0;
  target.isShared = false;
}

export function stringRef(source: SchemeString, index: number): Char {
  if (index < 0 || index >= source.length) badIndex('string-ref', index, source.length);
  return char(source.codeAt(index));
}

export function stringSet(target: SchemeString, index: number, { code }: Char): void {
  if (index < 0 || index >= target.length) badIndex('string-set!', index, target.length);
  writableCodes('string-set!', target)[index] = code;
}

/** As text, a string of one character repeated takes no room until it is used, and then little. */
const LONGEST_MADE_OF_CODES = 0x10000;

export function makeString(length: number, fill?: Char): SchemeString {
  checkLength('make-string', length);
  const code = fill ? fill.code : 32;
  if (length > LONGEST_MADE_OF_CODES && code < 0xd800) {
    return narrowString(repeated(char(code).text, length));
  }
  const codes = new Array<number>(length);
  for (let index = 0; index < length; index++) codes[index] = code;
  return stringOfCodes(codes);
}

/** Below this length, appending characters one by one is the quickest way to make a string. */
const SHORT = 13;

function checkChar(who: string, item: Value): Char {
  return item instanceof Char ? item : wrongType(who, 'a character', item);
}

export function stringOfChars(who: string, chars: Value[]): SchemeString {
  checkAllocation(chars.length);
  if (chars.length < SHORT) {
    let text = '';
    for (let index = 0; index < chars.length; index++) text += checkChar(who, chars[index]).text;
    if (text.length === chars.length) return narrowString(text);
  }
  return stringOfCodes(chars.map((item) => checkChar(who, item).code));
}

export function listToString(list: Value): SchemeString {
  const length = properLength('list->string', list);
  checkAllocation(length);
  const codes = new Array<number>(length);
  for (let index = 0; index < length; index++, list = (list as Pair).cdr) {
    codes[index] = checkChar('list->string', (list as Pair).car).code;
  }
  return length < SHORT ? string(textOfCodes(codes)) : stringOfCodes(codes);
}

export function symbolToString(symbol: SchemeSymbol): SchemeString {
  const { name } = symbol;
  symbol.isNarrow ??= !hasSurrogates(name);
  return symbol.isNarrow ? narrowString(name) : string(name);
}

export function stringToList(source: SchemeString, start = 0, end = source.length): Value {
  checkRange('string->list', start, end, source.length);
  checkListLength('string->list', end - start);
  let list: Value = NIL;
  while (end > start) list = { car: char(source.codeAt(--end)), cdr: list };
  return list;
}

export function stringToVector(source: SchemeString, start = 0, end = source.length): Value[] {
  checkRange('string->vector', start, end, source.length);
  checkLength('string->vector', end - start);
  const vector = new Array<Value>(end - start);
  for (let index = start; index < end; index++) vector[index - start] = char(source.codeAt(index));
  return vector;
}

export function vectorToString(vector: Value[], start = 0, end = vector.length): SchemeString {
  checkRange('vector->string', start, end, vector.length);
  return stringOfChars(
    'vector->string',
    end - start === vector.length ? vector : vector.slice(start, end),
  );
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
  if (end - start === source.length) return source.toString();
  return textOfCodes(source.decodedCodes(), source.start + start, source.start + end);
}

/** A shorter part, or a smaller share, is copied: sharing makes the source's next change copy all of it. */
const SHORTEST_SHARED = 64;
const SMALLEST_SHARE = 1 / 8;

export function substring(
  who: string,
  source: SchemeString,
  start = 0,
  end = source.length,
): SchemeString {
  checkRange(who, start, end, source.length);
  const { text } = source;
  if (source.codes === null || text?.length === source.length) {
    return narrowString(text!.slice(start, end));
  }
  const codes = source.decodedCodes();
  const length = end - start;
  const from = source.start + start;
  if (length < SHORT) {
    const part = textOfCodes(codes, from, from + length);
    if (part.length === length) return narrowString(part);
  }
  if (length < SHORTEST_SHARED || (!source.isShared && length < SMALLEST_SHARE * source.length)) {
    return stringOfCodes(codes.slice(from, from + length));
  }
  const part = new SchemeString(null, codes, length);
  part.start = from;
  part.isShared = source.isShared = true;
  return part;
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
  const result = new SchemeString(text, [], length);
  // So its first change fetches its codes.
  result.isShared = true;
  return result;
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
  if (at <= start) while (start < end) codes[at++] = source.codeAt(start++);
  else for (at += end - start; start < end;) codes[--at] = source.codeAt(--end);
}

export function stringFill(target: SchemeString, fill: Char, start = 0, end = target.length): void {
  checkRange('string-fill!', start, end, target.length);
  const codes = writableCodes('string-fill!', target);
  while (start < end) codes[start++] = fill.code;
}

/** Orders by code point. JavaScript orders by code unit, which puts U+10000 before U+E000. */
export function compareStrings(a: SchemeString, b: SchemeString): number {
  const shorter = Math.min(a.length, b.length);
  for (let index = 0; index < shorter; index++) {
    const difference = a.codeAt(index) - b.codeAt(index);
    if (difference !== 0) return difference;
  }
  return a.length - b.length;
}

const lowerAscii = (code: number): number => (code >= 65 && code <= 90 ? code + 32 : code);

/** Past ASCII a character may fold to several, so then the whole strings are folded. */
export function compareFolded(a: SchemeString, b: SchemeString): number {
  const shorter = Math.min(a.length, b.length);
  for (let index = 0; index < shorter; index++) {
    const left = a.codeAt(index);
    const right = b.codeAt(index);
    if (left === right) continue;
    if ((left | right) > 127) {
      return compareStrings(string(foldCase(a.toString())), string(foldCase(b.toString())));
    }
    const difference = lowerAscii(left) - lowerAscii(right);
    if (difference !== 0) return difference;
  }
  return a.length - b.length;
}
