/** `binary!` and `bitset!`. */
import { checkAllocation, checkTransient } from '#limits';
import type { Comparison, Operator } from '../../core/datatype.ts';
import { LONGEST_TEXT, MOST_BYTES } from '../../core/sizes.ts';
import { stringOfBytes } from '../../core/unicode.ts';
import { outOfMemory, typeError } from '../errors.ts';
import { BINARY, BITSET, INT, STRING, VECTOR } from '../kinds.ts';
import { Char, integerOf, intOf, kindOf, realOf } from '../scalars.ts';
import { typeOf, type Value } from '../values.ts';
import { isTrue } from './constants.ts';
import { bitwise, lowBits } from './integers.ts';
import {
  compareIdentity,
  compareNumbers,
  derived,
  movedTo,
  NO_END,
  selectByPosition,
  seriesOf,
  viewOf,
  type NumberItems,
  type NumberSeries,
  type SeriesType,
  type Store,
} from './series.ts';
import { isText } from './strings.ts';

export const BASE64_DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

const HEX_DIGITS = '0123456789ABCDEF';

/** Enough for Latin-1. */
const LEAST_CHARSET_SIZE = 32;

export function binaryOf(bytes: Uint8Array, base = '16'): NumberSeries {
  return seriesOf(binaryType, bytes as NumberItems, base);
}

function zeros(size: number): Uint8Array {
  checkAllocation(size);
  return size > MOST_BYTES ? outOfMemory() : new Uint8Array(size);
}

function bitsetOf(bytes: Uint8Array): NumberSeries {
  return seriesOf(bitsetType, bytes as NumberItems, '16');
}

/** The memory of a string, a binary or a vector, and not a copy. */
export function bytesOf(series: NumberSeries): Uint8Array {
  const { buffer, byteOffset, byteLength } = viewOf(series);
  return new Uint8Array(buffer, byteOffset, byteLength);
}

export function hasBit({ items, length }: Store<NumberItems>, bit: number): boolean {
  return bit >> 3 < length && (items[bit >> 3] & (1 << (bit & 7))) !== 0;
}

export function bitsetOfCodes(
  codes: ArrayLike<number>,
  leastSize = LEAST_CHARSET_SIZE,
): NumberSeries {
  let size = codes.length > 0 ? leastSize : 0;
  for (let at = 0; at < codes.length; at++) size = Math.max(size, (codes[at] >> 3) + 1);
  const bytes = zeros(size);
  for (let at = 0; at < codes.length; at++) bytes[codes[at] >> 3] |= 1 << (codes[at] & 7);
  return bitsetOf(bytes);
}

function digitsOf(bytes: NumberItems, base: string): string {
  const width = base === '2' ? 9 : base === '16' ? 2 : 4;
  const size = width * Math.ceil(bytes.length / (base === '64' ? 3 : 1));
  if (size > LONGEST_TEXT) outOfMemory();
  checkTransient(size);
  const codes = new Uint8Array(size);
  let count = 0;
  const put = (digits: string, digit: number): number =>
    (codes[count++] = digits.charCodeAt(digit));
  for (let at = 0; at < bytes.length; at++) {
    if (base === '16') {
      put(HEX_DIGITS, bytes[at] >> 4);
      put(HEX_DIGITS, bytes[at] & 15);
    } else if (base === '2') {
      if (at > 0) put(' ', 0);
      for (let bit = 7; bit >= 0; bit--) put(HEX_DIGITS, (bytes[at] >> bit) & 1);
    } else if (at % 3 === 0) {
      const group = (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2];
      for (let digit = 0; digit < 4; digit++) {
        if (at + digit > bytes.length) put('=', 0);
        else put(BASE64_DIGITS, (group >> (18 - 6 * digit)) & 63);
      }
    }
  }
  return stringOfBytes(codes.subarray(0, count));
}

function compareBytes(a: Value, b: Value, test: Comparison): number {
  if (typeOf(a) !== typeOf(b)) return NaN;
  return (test === 'same' ? compareIdentity : compareNumbers)(a as NumberSeries, b as NumberSeries);
}

function operateOnBytes(operator: Operator, a: Value, b: Value): Value {
  if (typeOf(a) !== typeOf(b) || !/and|or/.test(operator)) return undefined;
  const [x, y] = [viewOf(a as NumberSeries), viewOf(b as NumberSeries)];
  const bytes = new Uint8Array(Math.max(x.length, y.length));
  for (let at = 0; at < bytes.length; at++) {
    bytes[at] = bitwise(operator, at < x.length ? x[at] : 0, at < y.length ? y[at] : 0);
  }
  return seriesOf((a as NumberSeries).type, bytes as NumberItems, '16');
}

export const binaryType: SeriesType<NumberItems> = {
  name: 'binary!',
  id: BINARY,
  make(from) {
    const kind = kindOf(from);
    if (kind === INT) return binaryOf(new Uint8Array(0));
    if (kind !== BINARY && kind !== VECTOR && !isText(from)) {
      typeError('make binary! expected int!/binary!/string!/file!');
    }
    return derived(binaryOf(new Uint8Array(bytesOf(from as NumberSeries))));
  },
  copy: (binary) => binaryOf(new Uint8Array(viewOf(binary))),
  compare: compareBytes,
  operate: operateOnBytes,
  select: (binary, selector) => selectByPosition(binary, selector, 'binary'),
  elementAt: ({ items }, index) => items[index],
  setElement({ items }, index, value) {
    items[index] = lowBits(integerOf(value) ?? items[index]);
  },
  toData(binary) {
    const base = binary.store.form;
    return `${base === '16' ? '' : base}#{${digitsOf(viewOf(binary), base)}}`;
  },
};

const allBytes = (bitset: NumberSeries): NumberItems => viewOf(movedTo(bitset, 0, NO_END));

/** It has the length of its bytes, though its elements are bits. */
export const bitsetType: SeriesType<NumberItems> = {
  name: 'bitset!',
  id: BITSET,
  make(from) {
    const kind = kindOf(from);
    if (kind === INT) {
      return bitsetOf(zeros(Math.max(0, Math.ceil(Number(intOf(from)) / 8))));
    }
    if (kind === BINARY) return bitsetOf(new Uint8Array(viewOf(from as NumberSeries)));
    if (kind === STRING) return bitsetOfCodes(viewOf(from as NumberSeries));
    if (from instanceof Char) return bitsetOfCodes([from.code & 0xffff], 0);
    return typeError('make bitset! expected int!/char!/binary!/string!');
  },
  copy: (bitset) => bitsetOf(new Uint8Array(allBytes(bitset))),
  compare(a, b, test) {
    if (test === 'same' || typeOf(a) !== typeOf(b)) return compareBytes(a, b, test);
    const [x, y] = [viewOf(a as NumberSeries), viewOf(b as NumberSeries)];
    for (let at = 0; at < x.length || at < y.length; at++) if (x[at] ^ y[at]) return NaN;
    return 0;
  },
  operate: operateOnBytes,
  elementAt: hasBit,
  setElement({ items }, bit, value) {
    if (isTrue(value) && realOf(value) !== 0) items[bit >> 3] |= 1 << (bit & 7);
    else items[bit >> 3] &= ~(1 << (bit & 7));
  },
  toData: (bitset) => `make bitset! #{${digitsOf(allBytes(bitset), '16')}}`,
};
