/** `pack` and `unpack`. */
import { repeated } from '../../core/repetition.ts';
import { elementAt } from '../arrays/arrays.ts';
import { asBytes, BString } from '../values/binary-strings.ts';
import { asArray, coerceArray } from '../values/conversion.ts';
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
import type { Value } from '../values/values.ts';
import { arrayOfBytes, bytesOfArray, sizeOfType, swapped } from './bytes.ts';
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

/** An array gives as many numbers as the field still has room for, and the rest go to the next. */
export function pack(layout: Layout, values: Value[]): BString {
  let [packed, used, taken] = ['', 0, 0];
  const current = (): Value =>
    used < values.length
      ? values[used]
      : raise(INVALID_PARAMETER, 'Not enough items for pack format');
  for (const { letter, type, isBigEndian, size } of layout) {
    let bytes = '';
    while (type && bytes.length < size) {
      const array = coerceArray(asArray(current()), type);
      const each = sizeOfType(type);
      const part = bytesOfArray(array).slice(taken * each, taken * each + size - bytes.length);
      bytes += isBigEndian ? swapped(part, type) : part;
      taken += part.length / each;
      if (taken >= array.length) [used, taken] = [used + 1, 0];
    }
    if (!type && letter !== 'x') {
      bytes = asBytes(current()).slice(0, Math.max(0, letter === 'z' ? size - 1 : size));
      [used, taken] = [used + 1, 0];
    }
    packed += bytes + repeated(letter === 'S' ? ' ' : '\0', size - bytes.length);
  }
  return new BString(packed);
}

export function pushUnpacked(text: string, packed: string): void {
  const layout = compileLayout(text);
  if (sizeOfLayout(layout) > packed.length) {
    raise(INVALID_PARAMETER, `unpack format ${text} is too large for input string`);
  }
  let offset = 0;
  for (const { letter, type, isBigEndian, count, size } of layout) {
    let bytes = packed.slice(offset, (offset += size));
    if (count === 0 || letter === 'x') continue;
    if (type) {
      const array = arrayOfBytes(type, isBigEndian ? swapped(bytes, type) : bytes);
      push(count === 1 ? elementAt(array, 0) : array);
    } else {
      if (letter !== 's') bytes = bytes.replace(letter === 'S' ? /[\0 ]+$/ : /\0+$/, '');
      push(bytes.indexOf('\0') < 0 ? bytes : new BString(bytes));
    }
  }
}
