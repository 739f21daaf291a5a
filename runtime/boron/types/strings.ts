/**
 * `string!` and `file!`. Text is kept as Latin-1 where that is enough, then as UCS-2, and past that
 * as UTF-8, whose elements are its bytes.
 */
import { pooledBytes, writeLatin1 } from '#builtins';
import { decodeText } from '#host';
import { encodeUtf8, stringOfBytes } from '../../core/unicode.ts';
import { BINARY, FILE, INT, STRING } from '../kinds.ts';
import { toEscapedData } from '../printing.ts';
import { charOf, integerOf, kindOf } from '../scalars.ts';
import type { Value } from '../values.ts';
import { caretForm } from './chars.ts';
import { lowBits } from './integers.ts';
import {
  compareIdentity,
  compareNumbers,
  copyOfNumbers,
  derived,
  endOf,
  NO_END,
  selectByPosition,
  Series,
  seriesOf,
  sizeOf,
  viewOf,
  type NumberItems,
  type NumberSeries,
  type SeriesType,
  Store,
} from './series.ts';

export type Encoding = 'latin1' | 'ucs2' | 'utf8';

/** Longer strings are molded in braces. */
const LONGEST_QUOTED = 40;
const SHORT_TEXT = 32;
const INVERTED_QUESTION_MARK = 0xbf;

export function isText(value: Value): value is NumberSeries {
  return value instanceof Series && (value.type.id === STRING || value.type.id === FILE);
}

export function encodingFor(text: string): Encoding {
  if (!/[\u0100-\uffff]/.test(text)) return 'latin1';
  return /[\ud800-\udbff]/.test(text) ? 'utf8' : 'ucs2';
}

/** From this length on, the engine is quicker than a loop. */
const LONG_TEXT = 256;

/** For text that has a code unit for each byte. */
export function writeBytes(text: string, bytes: Uint8Array, start: number): void {
  if (text.length >= LONG_TEXT && writeLatin1(text, bytes.subarray(start))) return;
  for (let at = 0; at < text.length; at++) bytes[start + at] = text.charCodeAt(at);
}

export function encoded(text: string, encoding: string): NumberItems {
  if (encoding === 'utf8') return encodeUtf8(text);
  const isWide = encoding === 'ucs2';
  const codes = isWide ? new Uint16Array(text.length) : pooledBytes(text.length);
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    codes[at] = isWide || code < 0x100 ? code : INVERTED_QUESTION_MARK;
  }
  return codes;
}

export function stringOf(text: string, type = stringType, encoding?: Encoding): NumberSeries {
  if (!encoding && text.length <= SHORT_TEXT) {
    // A short string has room to grow, which it is often made for.
    const codes = pooledBytes(SHORT_TEXT);
    let all = 0;
    for (let at = 0; at < text.length; at++) all |= codes[at] = text.charCodeAt(at);
    if (all < 0x100) {
      return new Series(type, new Store(codes, text.length, 'latin1'), 0, NO_END, false);
    }
  }
  const form = encoding ?? encodingFor(text);
  if (encoding || form !== 'latin1') return seriesOf(type, encoded(text, form), form);
  const bytes = pooledBytes(text.length);
  writeBytes(text, bytes, 0);
  return seriesOf(type, bytes, form);
}

export function derivedString(text: string): NumberSeries {
  return derived(stringOf(text));
}

export function fileOf(text: string): NumberSeries {
  return stringOf(text, fileType);
}

/** A code unit for each element. */
export function textOfElements(string: NumberSeries): string {
  const { items } = string.store;
  const end = endOf(string);
  let at = string.index;
  if (end - at > SHORT_TEXT) return stringOfBytes(viewOf(string) as Uint8Array);
  let text = '';
  for (; at + 4 <= end; at += 4) {
    text += String.fromCharCode(items[at], items[at + 1], items[at + 2], items[at + 3]);
  }
  while (at < end) text += String.fromCharCode(items[at++]);
  return text;
}

export function textOf(string: NumberSeries): string {
  const { items, form } = string.store;
  return form === 'utf8' && sizeOf(string) > 0
    ? decodeText(items as Uint8Array, string.index, endOf(string))
    : textOfElements(string);
}

/** Such codes mean the same in every encoding. */
export function areAscii(codes: NumberItems): boolean {
  const { buffer, byteOffset, length } = codes;
  const isAligned = codes instanceof Uint8Array && length >= LONG_TEXT && byteOffset % 4 === 0;
  const count = isAligned ? length >> 2 : 0;
  let all = 0;
  if (isAligned) {
    const words = new Int32Array(buffer, byteOffset, count);
    for (let at = 0; at < count; at++) all |= words[at];
    all &= 0x80808080;
  }
  for (let at = count * 4; at < length; at++) all |= codes[at] & ~0x7f;
  return all === 0;
}

/** From UTF-8. The string may keep the bytes for its own. */
export function stringOfUtf8(bytes: Uint8Array): NumberSeries {
  return areAscii(bytes) ? seriesOf(stringType, bytes, 'latin1') : stringOf(textOfBytes(bytes));
}

/** Bytes that are not UTF-8 are left out. */
export function textOfBytes(bytes: Uint8Array): string {
  const text = decodeText(bytes, 0, bytes.length);
  const hasOwn = /\ufffd/.test(text) && /\xef\xbf\xbd/.test(stringOfBytes(bytes));
  return hasOwn ? text : text.replace(/\ufffd/g, '');
}

/** Changes a string's encoding if it could not hold text that needs `needed`. */
export function widen(store: Store<NumberItems>, needed: Encoding): void {
  if (needed === 'latin1' || store.form === needed || store.form === 'utf8') return;
  store.items = encoded(stringOfBytes(store.items.subarray(0, store.length) as Uint8Array), needed);
  store.length = store.items.length;
  store.lead = 0;
  store.form = needed;
}

/** For each code past ASCII that has been asked about: its lower case, and then its upper. */
let cases: Uint16Array | undefined;

/** Chinese and Japanese script, which has no cases. */
const FIRST_IDEOGRAPH = 0x3000;
const LAST_IDEOGRAPH = 0x9fff;
/** The alphabets that have cases are nearly all below this. */
const CACHED_CODES = 0x600;

function changedCase(code: number, isUpper: 0 | 1): number {
  const at = code * 2 + isUpper;
  cases ??= new Uint16Array(CACHED_CODES * 2);
  if (code < CACHED_CODES && cases[at] > 0) return cases[at];
  if (code >= FIRST_IDEOGRAPH && code <= LAST_IDEOGRAPH) return code;
  const character = String.fromCharCode(code);
  const text = isUpper ? character.toUpperCase() : character.toLowerCase();
  const changed = text.length === 1 ? text.charCodeAt(0) : code;
  if (code < CACHED_CODES) cases[at] = changed;
  return changed;
}

export function lowerCode(code: number): number {
  if (code < 0x80) return code >= 0x41 && code <= 0x5a ? code + 0x20 : code;
  return changedCase(code, 0);
}

export function upperCode(code: number): number {
  if (code < 0x80) return code >= 0x61 && code <= 0x7a ? code - 0x20 : code;
  return changedCase(code, 1);
}

function moldedString(string: NumberSeries): string {
  const text = textOf(string);
  if (sizeOf(string) <= LONGEST_QUOTED && !/[^ !#-\]_-\uffff]/.test(text)) return `"${text}"`;
  const escape = (character: string): string =>
    character > '\x0f' && !/[\^{}]/.test(character) ? character : caretForm(character);
  return sizeOf(string) > LONGEST_QUOTED || /"/.test(text)
    ? `{${text.replace(/[^\n -\]_-z|~-\uffff]/g, escape)}}`
    : `"${text.replace(/[^ -\]_-\uffff]/g, escape)}"`;
}

function moldedFile(file: NumberSeries): string {
  const text = textOf(file);
  return /[ ()[\];]/.test(text) ? `%"${text}"` : '%' + text;
}

function textKind(
  name: string,
  id: number,
  toData: (text: NumberSeries) => string,
): SeriesType<NumberItems> {
  const convert = (from: Value): Value => {
    if (isText(from)) return copyOfNumbers(from, type);
    const isBinary = kindOf(from) === BINARY;
    const text = isBinary
      ? textOfBytes(viewOf(from as NumberSeries) as Uint8Array)
      : toEscapedData(from);
    return derived(stringOf(text, type));
  };
  const type: SeriesType<NumberItems> = {
    name,
    id,
    make: (from) => (kindOf(from) === INT ? stringOf('', type) : convert(from)),
    convert,
    copy: (text) => copyOfNumbers(text),
    compare(a, b, test) {
      if (!isText(a) || !isText(b)) return NaN;
      if (test === 'same') return compareIdentity(a, b);
      if (test === 'equal' && sizeOf(a) !== sizeOf(b)) return NaN;
      return compareNumbers(a, b, test === 'equal' || test === 'order' ? lowerCode : undefined);
    },
    select: (text, selector) => selectByPosition(text, selector, 'string'),
    elementAt: ({ items }, index) => charOf(items[index]),
    setElement(store, index, value) {
      const code = integerOf(value);
      if (code === undefined) return;
      if (code > 0xff) widen(store, 'ucs2');
      store.items[index] = lowBits(code);
    },
    toData,
    toText: textOf,
  };
  return type;
}

export const stringType = /* @__PURE__ */ textKind('string!', STRING, moldedString);
export const fileType = /* @__PURE__ */ textKind('file!', FILE, moldedFile);
