/** `pack` and `unpack`. */
import { checkAllocation } from '#limits';
import { repeated } from '../../core/repetition.ts';
import { copyElements, NdArray } from '../arrays/arrays.ts';
import { asBytes, BString } from '../values/binary-strings.ts';
import { coerce } from '../values/coercion.ts';
import { coerceArray } from '../values/conversion.ts';
import { INVALID_PARAMETER, NOT_IMPLEMENTED, raise } from '../control/errors.ts';
import { push } from '../control/stack.ts';
import {
  CHAR,
  DOUBLE,
  FLOAT,
  INT,
  LONG,
  SHORT,
  UCHAR,
  UINT,
  ULONG,
  USHORT,
  type DataType,
} from '../values/types.ts';
import { box, unbox, type Value } from '../values/values.ts';
import {
  arrayOfBytes,
  bytesOfArray,
  bytesOfNumber,
  numberOfBytes,
  sizeOfType,
  swapped,
} from './bytes.ts';
import { remembering } from './remembering.ts';

interface Field {
  letter: string;
  /** Undefined for a string or for padding. */
  type: DataType | undefined;
  isBigEndian: boolean;
  count: number;
  /** In bytes, of the whole field. */
  size: number;
}

export type Layout = Field[];

export const compileLayout = /* @__PURE__ */ remembering((text): Layout => {
  const letters = ['c', 'C', 'hj', 'HJ', 'ik', 'IK', 'lmq', 'LMQ', 'fF', 'dD'];
  const types = [CHAR, UCHAR, SHORT, USHORT, INT, UINT, LONG, ULONG, FLOAT, DOUBLE];
  return (text.match(/[<>=]?\S\d*/g) ?? []).map((written): Field => {
    const [, order, letter, digits] = /^([<>=]?)(\S)(\d*)$/.exec(written)!;
    const type: DataType | undefined = types.filter((_, at) => letters[at].indexOf(letter) >= 0)[0];
    if (!type && !/[sSzx]/.test(letter)) {
      raise(NOT_IMPLEMENTED, `[un]pack format character '${letter}' not supported`);
    }
    const count = digits ? Number(digits) : 1;
    return {
      letter,
      type,
      isBigEndian: order === '>',
      count,
      size: count * (type ? sizeOfType(type) : 1),
    };
  });
});

export const sizeOfLayout = (layout: Layout): number =>
  layout.reduce((total, { size }) => total + size, 0);

export function alignedLayout(layout: Layout): string {
  let [text, offset] = ['', 0];
  for (const { letter, type, count, size } of layout) {
    const padding = type ? -offset & (sizeOfType(type) - 1) : 0;
    text += (padding ? 'x' + padding : '') + letter + (count === 1 && letter !== 'x' ? '' : count);
    offset += padding + size;
  }
  return text;
}

/** An array gives as many numbers as the field still has room for, and the rest are dropped. */
export function pack(layout: Layout, values: Value[]): BString {
  checkAllocation(sizeOfLayout(layout));
  let packed = '';
  let used = 0;
  for (const { letter, type, isBigEndian, count, size } of layout) {
    if (!type) {
      const room = Math.max(0, letter === 'z' ? size - 1 : size);
      const bytes = letter === 'x' ? '' : asBytes(itemAt(values, used++)).slice(0, room);
      packed += bytes + repeated(letter === 'S' ? ' ' : '\0', size - bytes.length);
      continue;
    }
    for (let left = count; left > 0;) {
      const value = itemAt(values, used++);
      if (!(value instanceof NdArray)) {
        packed += bytesOfNumber(type, unbox(coerce(value, type)), isBigEndian);
        left--;
        continue;
      }
      const end = Math.min(value.length, left);
      const part = new NdArray(value.element, copyElements(value, 0, end));
      const bytes = bytesOfArray(coerceArray(part, type));
      packed += isBigEndian ? swapped(bytes, type) : bytes;
      left -= end;
    }
  }
  return new BString(packed);
}

function itemAt(values: Value[], at: number): Value {
  return at < values.length
    ? values[at]
    : raise(INVALID_PARAMETER, 'Not enough items for pack format');
}

export function pushUnpacked(text: string, packed: string): void {
  const layout = compileLayout(text);
  if (sizeOfLayout(layout) > packed.length) {
    raise(INVALID_PARAMETER, `unpack format ${text} is too large for input string`);
  }
  let offset = 0;
  for (const { letter, type, isBigEndian, count, size } of layout) {
    const start = offset;
    offset += size;
    if (count === 0 || letter === 'x') continue;
    if (type && count === 1) {
      push(box(type, numberOfBytes(type, packed, start, isBigEndian)));
      continue;
    }
    let bytes = packed.slice(start, offset);
    if (type) push(arrayOfBytes(type, isBigEndian ? swapped(bytes, type) : bytes));
    else {
      if (letter !== 's') bytes = withoutPadding(bytes, letter === 'S' ? 0x20 : 0);
      push(bytes.indexOf('\0') < 0 ? bytes : new BString(bytes));
    }
  }
}

/** Without the zeros, and the bytes of that code, at its end. */
function withoutPadding(bytes: string, code: number): string {
  let end = bytes.length;
  while (end > 0 && (bytes.charCodeAt(end - 1) === code || bytes.charCodeAt(end - 1) === 0)) end--;
  return bytes.slice(0, end);
}
