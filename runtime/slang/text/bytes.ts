/** Binary strings, and values as the bytes that a little-endian machine keeps them in. */
import { state } from '../../core/state.ts';
import { elementAt, NdArray, newArray, valuesOf } from '../arrays/arrays.ts';
import { asBytes, BString, DEFAULT_PRINTABLE_SIZE } from '../values/binary-strings.ts';
import { bytesOfString, stringOfBytes } from '../../core/unicode.ts';
import { asArray } from '../values/conversion.ts';
import { INVALID_PARAMETER, NOT_IMPLEMENTED, raise } from '../control/errors.ts';
import { Complex, COMPLEX } from '../library/complex.ts';
import { addLongs, multiplyLongs, shiftLongRight } from '../values/longs.ts';
import {
  CHAR,
  DOUBLE,
  FLOAT,
  INT,
  SHORT,
  toInt32,
  UCHAR,
  UINT,
  USHORT,
  type DataType,
} from '../values/types.ts';
import type { Raw, Value } from '../values/values.ts';
import { countOccurrences, joinChecked } from './splitting.ts';

const WORD = 0x100000000;
/** For one number. To ask a small typed array for its buffer costs as much as to make one. */
const SCRATCH = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** In bytes. */
export function sizeOfType(type: DataType): number {
  if (type === INT || type === UINT || type === FLOAT) return 4;
  if (type === CHAR || type === UCHAR) return 1;
  if (type === SHORT || type === USHORT) return 2;
  if (type.rank) return 8;
  return type === COMPLEX ? 16 : raise(NOT_IMPLEMENTED, type.name + ' has no binary form');
}

function bytesOfWord(word: number, size: number, isBigEndian: boolean): string {
  if (size === 1) return String.fromCharCode(word & 0xff);
  const a = word & 0xff;
  const b = (word >> 8) & 0xff;
  if (size === 2) return isBigEndian ? String.fromCharCode(b, a) : String.fromCharCode(a, b);
  const c = (word >> 16) & 0xff;
  const d = word >>> 24;
  return isBigEndian ? String.fromCharCode(d, c, b, a) : String.fromCharCode(a, b, c, d);
}

export function bytesOfNumber(type: DataType, raw: Raw, isBigEndian: boolean): string {
  const size = sizeOfType(type);
  if (type === DOUBLE) SCRATCH.setFloat64(0, raw as number, true);
  else if (type === FLOAT) SCRATCH.setFloat32(0, raw as number, true);
  else {
    SCRATCH.setInt32(0, toInt32(raw), true);
    if (size === 8) SCRATCH.setInt32(4, toInt32(shiftLongRight(raw, 32)), true);
  }
  const low = bytesOfWord(SCRATCH.getInt32(0, true), size, isBigEndian);
  if (size < 8) return low;
  const high = bytesOfWord(SCRATCH.getInt32(4, true), 4, isBigEndian);
  return isBigEndian ? high + low : low + high;
}

export function numberOfBytes(
  type: DataType,
  bytes: string,
  start: number,
  isBigEndian: boolean,
): Raw {
  const size = sizeOfType(type);
  const flip = isBigEndian ? size - 1 : 0;
  for (let at = 0; at < size; at++) SCRATCH.setUint8(at ^ flip, bytes.charCodeAt(start + at));
  if (type === DOUBLE) return SCRATCH.getFloat64(0, true);
  if (type === FLOAT) return SCRATCH.getFloat32(0, true);
  const low = SCRATCH.getInt32(0, true);
  return type.wrap(size < 8 ? low : longOfWords(low, SCRATCH.getInt32(4, true)));
}

const longOfWords = (low: number, high: number): Raw =>
  addLongs(multiplyLongs(high, WORD), low >>> 0);

export function bytesOfArray(array: NdArray): string {
  const { element, length, data } = array;
  const size = sizeOfType(element);
  if (element.rank && length === 1) return bytesOfNumber(element, data[0] as Raw, false);
  if (element.storage) {
    const { buffer, byteOffset } = array.numbers();
    return stringOfBytes(new Uint8Array(buffer, byteOffset, size * length));
  }
  const parts = element.rank ? new Int32Array(2 * length) : new Float64Array(2 * length);
  for (let at = 0; at < length; at++) {
    const item = data[at];
    parts[2 * at] = item instanceof Complex ? item.real : toInt32(item as Raw);
    parts[2 * at + 1] =
      item instanceof Complex ? item.imaginary : toInt32(shiftLongRight(item as Raw, 32));
  }
  return stringOfBytes(new Uint8Array(parts.buffer));
}

/** There must be a whole number of elements. */
export function arrayOfBytes(element: DataType, bytes: string): NdArray {
  const array = newArray(element, [bytes.length / sizeOfType(element)]);
  if (element.rank && array.length === 1) {
    array.data[0] = numberOfBytes(element, bytes, 0, false);
    return array;
  }
  const source = bytesOfString(bytes);
  if (element.storage) {
    new Uint8Array(array.numbers().buffer, array.numbers().byteOffset).set(source);
    return array;
  }
  const parts = element.rank ? new Int32Array(source.buffer) : new Float64Array(source.buffer);
  for (let at = 0; at < array.length; at++) {
    const [low, high] = [parts[2 * at], parts[2 * at + 1]];
    array.data[at] = element.rank ? element.wrap(longOfWords(low, high)) : new Complex(low, high);
  }
  return array;
}

/** With the bytes of each number of that type in the other order. */
export function swapped(bytes: string, type: DataType): string {
  const last = Math.min(sizeOfType(type), 8) - 1;
  const result = new Uint8Array(bytes.length);
  for (let at = 0; at < bytes.length; at++) result[at ^ last] = bytes.charCodeAt(at);
  return stringOfBytes(result);
}

function isBigEndian(order: number): boolean {
  const letter = String.fromCharCode(order);
  return /[bln<>=]/i.test(letter)
    ? /[b>]/i.test(letter)
    : raise(INVALID_PARAMETER, 'Invalid byte order');
}

export function swapBytes(value: Value, from: number, to: number): Value {
  const array = asArray(value);
  const bytes = bytesOfArray(array);
  const result = arrayOfBytes(
    array.element,
    isBigEndian(from) === isBigEndian(to) ? bytes : swapped(bytes, array.element),
  );
  result.setShape(array.dims);
  return value === array ? result : elementAt(result, 0);
}

export const binaryOfArray = (array: NdArray): BString => new BString(bytesOfArray(array));
export const arrayOfBinary = (bytes: string): NdArray => arrayOfBytes(UCHAR, bytes);
export const concatenateBinary = (first: string, others: string[]): BString =>
  new BString(first + joinChecked(others, ''));

export function joinBinary(strings: NdArray, delimiter = ''): BString {
  const present = valuesOf(strings).filter((each) => each !== null);
  return new BString(joinChecked(present.map(asBytes), delimiter));
}

export function countByte(bytes: string, byte: number): number {
  return countOccurrences(bytes, String.fromCharCode(byte & 0xff));
}

export function findBytes(bytes: string, sought: string, position = 1): number {
  if (position < 1) raise(INVALID_PARAMETER, 'The offset must be greater than 0');
  return sought === '' ? 0 : bytes.indexOf(sought, position - 1) + 1;
}

export function fillCharacters(array: NdArray, string: string): void {
  if (array.element !== CHAR && array.element !== UCHAR) {
    raise(INVALID_PARAMETER, 'Operation requires a character array');
  }
  if (string.length > array.length) raise(INVALID_PARAMETER, 'String too big to initialize array');
  for (let at = 0; at < array.length; at++) array.data[at] = string.charCodeAt(at) | 0;
}

export const getPrintableSize = (): number => state.printableSize ?? DEFAULT_PRINTABLE_SIZE;
export const setPrintableSize = (size: number): unknown => (state.printableSize = size);
