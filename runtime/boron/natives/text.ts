import { imul } from '#builtins';
import { scriptError, typeError } from '../errors.ts';
import { padded } from '../formatting.ts';
import { BINARY, STRING } from '../kinds.ts';
import { unexpected } from '../raising.ts';
import { unindented } from '../reading/literals.ts';
import { Char, charOf, integerOf, intOf, kindOf } from '../scalars.ts';
import { binaryOf, bytesOf } from '../types/binaries.ts';
import { hex, intOfDigits } from '../types/integers.ts';
import {
  derived,
  endOf,
  movedTo,
  NO_END,
  sizeOf,
  splice,
  type NumberSeries,
} from '../types/series.ts';
import {
  derivedString,
  encoded,
  isText,
  lowerCode,
  stringOf,
  textOf,
  upperCode,
  type Encoding,
} from '../types/strings.ts';
import { isWord, Word, wordOf } from '../types/words.ts';
import type { Value } from '../values.ts';
import { asString, asText, asWord } from './arguments.ts';

const LETTERS = 26;

/** `first` is the first of the ASCII letters that change. */
function withCase(value: Value, change: (code: number) => number, first: number): Value {
  if (value instanceof Char) return charOf(change(value.code));
  if (!isText(value)) unexpected(value, 1);
  const { items, form } = value.store;
  const limit = form === 'utf8' ? 0x80 : form === 'latin1' ? 0x100 : 0x10000;
  for (let at = value.index, end = endOf(value); at < end; at++) {
    const code = items[at];
    if (code < 0x80) {
      if ((code - first) >>> 0 < LETTERS) items[at] = code ^ 0x20;
    } else if (code < limit && change(code) < limit) items[at] = change(code);
  }
  return value;
}

export const lowercase = (value: Value): Value => withCase(value, lowerCode, 0x41);
export const uppercase = (value: Value): Value => withCase(value, upperCode, 0x61);

const isSpace = (code: number): boolean => code <= 0x20;

/** Space at the start is skipped, and not removed. */
export function trim(value: Value, unindents?: Value, joinsLines?: Value): Value {
  const string = asString(value, 1);
  const { store } = string;
  let start = string.index;
  let end = endOf(string);
  if (start >= end) return string;
  if (unindents || joinsLines) {
    while (joinsLines && start < end && isSpace(store.items[start])) start++;
    const text = textOf(movedTo(string, start));
    const joined = (): string =>
      text
        .replace(/([\t ])[\t\n\r ]+|[\n\r][\t\n\r ]*/g, (_, first = ' ') => first)
        .replace(/[\t ]$/, '');
    const codes = encoded(unindents ? unindented(text) : joined(), store.form);
    // A slice leaves the rest of the string where it is.
    splice(store, start, string.end < 0 ? end - start : codes.length, codes);
    return movedTo(string, start, string.end < 0 ? NO_END : start + codes.length);
  }
  while (end > start && isSpace(store.items[end - 1])) end--;
  while (start < end && isSpace(store.items[start])) start++;
  if (string.end >= 0) return movedTo(string, start, end);
  store.length = end;
  return movedTo(string, start);
}

export function toHex(value: Value): Value {
  const kind = kindOf(value);
  if (kind !== STRING && kind !== BINARY) return hex(integerOf(value) ?? unexpected(value, 1));
  const text = value as NumberSeries;
  return hex(intOfDigits(text.store.items, text.index, endOf(text), 16));
}

export function toDecimal(value: Value): Value {
  return intOf(value) ?? unexpected(value, 1);
}

export function hash(value: Value): Value {
  const text = value instanceof Word ? value.atom.key : asText(value, 1);
  let sum = 0;
  for (let at = 0; at < text.length; at++) {
    sum = (imul(sum, 33) + 720 + lowerCode(text.charCodeAt(at))) >>> 0;
  }
  return hex(sum);
}

export function encodingOf(value: Value): Value {
  if (isText(value)) return wordOf(value.store.form);
  return kindOf(value) === BINARY ? +(value as NumberSeries).store.form : null;
}

const HIGH_SURROGATES = 0xd800 >> 10;
const BYTE_ORDER_MARK = '\ufeff';

/** For each Latin-1 character that has been met, what it is in a URL. */
const urlForms: string[] = [];

function urlFormOf(code: number): string {
  const character = String.fromCharCode(code);
  if (/[\w.~-]/.test(character)) return character;
  return character === ' ' ? '+' : '%' + padded(code.toString(16).toUpperCase(), 2);
}

function percentEncoded(text: string): string {
  let result = '';
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code <= 0xff) result += urlForms[code] ??= urlFormOf(code);
    else {
      result += encodeURIComponent(
        code >> 10 === HIGH_SURROGATES ? text.substr(at++, 2) : text[at],
      );
    }
  }
  return result;
}

export function encode(type: Value, data: Value, addsMark?: Value): Value {
  if (kindOf(data) === BINARY) {
    if (!/^(2|16|64)$/.test('' + intOf(type))) {
      typeError('encode expected type 2, 16, or 64 for binary');
    }
    (data as NumberSeries).store.form = '' + intOf(type);
    return data;
  }
  if (!isText(data)) typeError('encode expected binary!/string! data');
  if (!isWord(type)) typeError('encode expected word! type');
  const { key, name } = type.atom;
  if (key === 'url') {
    return derivedString(percentEncoded(textOf(data)));
  }
  if (!/^(latin1|utf8|ucs2)$/.test(key)) typeError("encode passed invalid type '" + name);
  const mark = addsMark && key !== 'latin1' ? BYTE_ORDER_MARK : '';
  const string = stringOf(mark + textOf(data), undefined, key as Encoding);
  return derived(addsMark ? binaryOf(bytesOf(string)) : string);
}

export function decode(type: Value, data: Value): Value {
  const string = asString(data, 2);
  if (asWord(type, 1).atom.key !== 'url') scriptError("decode expected 'url");
  const decoded = (all: string, digits?: string): string =>
    all === '+' ? ' ' : String.fromCharCode(parseInt(digits!, 16) || 0);
  return stringOf(sizeOf(string) > 0 ? textOf(string).replace(/\+|%(..)/g, decoded) : '');
}
