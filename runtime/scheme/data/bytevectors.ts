import { fillBytes, isBytes } from '#builtins';
import { decodeText } from '#host';
import { checkAllocation } from '#limits';
import { MOST_BYTES, LONGEST_TEXT } from '../../core/sizes.ts';
import { decodeUtf8, encodeUtf8 } from '../../core/unicode.ts';
import {
  badIndex,
  checkLength,
  checkRange,
  checkRoom,
  tooLong,
  wrongType,
} from '../control/errors.ts';
import { textBetween } from './string-operations.ts';
import { string, type SchemeString } from './strings.ts';
import type { Value } from '../values.ts';

/** The host's decoder is faster, but costs more to start than this many bytes take. */
const SHORT_TEXT = 32;

export function checkByte(who: string, value: Value): number {
  if (typeof value === 'number' && value >= 0 && value <= 255) return value;
  return wrongType(who, 'a byte (an exact integer from 0 to 255)', value);
}

/** The error of a `bytevector-u8-ref` or `bytevector-u8-set!` whose inline checks failed. */
export function badByteAccess(who: string, bytes: Value, index: Value, byte: Value = 0): never {
  if (!isBytes(bytes)) wrongType(who, 'a bytevector', bytes);
  checkByte(who, byte);
  return badIndex(who, index, bytes.length);
}

/** V8 gives a small array a buffer only when a view of it is made, which takes as long as copying so many bytes. */
const MOST_COPIED_SINGLY = 64;

export function copyBytes(
  target: Uint8Array,
  at: number,
  source: Uint8Array,
  start: number,
  end: number,
): void {
  if (end - start > MOST_COPIED_SINGLY) return target.set(source.subarray(start, end), at);
  // Two arrays from JavaScript may be views of one buffer.
  if (target.byteOffset + at <= source.byteOffset + start) {
    while (start < end) target[at++] = source[start++];
  } else for (at += end - start; start < end;) target[--at] = source[--end];
}

export function bytevectorOf(items: Value[]): Uint8Array {
  const bytes = new Uint8Array(items.length);
  for (let at = 0; at < items.length; at++) bytes[at] = checkByte('bytevector', items[at]);
  return bytes;
}

export function makeBytevector(length: number, fill: Value = 0): Uint8Array {
  checkLength('make-bytevector', length, MOST_BYTES);
  const bytes = new Uint8Array(length);
  return fill === 0 ? bytes : fillBytes(bytes, checkByte('make-bytevector', fill));
}

export function bytevectorCopy(bytes: Uint8Array, start = 0, end = bytes.length): Uint8Array {
  checkRange('bytevector-copy', start, end, bytes.length);
  const copy = new Uint8Array(end - start);
  copyBytes(copy, 0, bytes, start, end);
  return copy;
}

export function bytevectorCopyInto(
  target: Uint8Array,
  at: number,
  source: Uint8Array,
  start = 0,
  end = source.length,
): void {
  checkRange('bytevector-copy!', start, end, source.length);
  checkRoom('bytevector-copy!', at, end - start, target.length);
  copyBytes(target, at, source, start, end);
}

export function bytevectorAppend(parts: Value[]): Uint8Array {
  let length = 0;
  for (const part of parts) {
    if (!isBytes(part)) wrongType('bytevector-append', 'a bytevector', part);
    length += part.length;
  }
  checkLength('bytevector-append', length, MOST_BYTES);
  const bytes = new Uint8Array(length);
  let at = 0;
  for (const part of parts as Uint8Array[]) {
    copyBytes(bytes, at, part, 0, part.length);
    at += part.length;
  }
  return bytes;
}

export function utf8ToString(bytes: Uint8Array, start = 0, end = bytes.length): SchemeString {
  checkRange('utf8->string', start, end, bytes.length);
  if (end - start > LONGEST_TEXT) tooLong('utf8->string');
  return string((end - start < SHORT_TEXT ? decodeUtf8 : decodeText)(bytes, start, end));
}

export function stringToUtf8(source: SchemeString, start?: number, end?: number): Uint8Array {
  const bytes = encodeUtf8(textBetween('string->utf8', source, start, end));
  checkAllocation(bytes.length);
  return bytes;
}
