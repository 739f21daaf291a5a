/** `BString_Type`: a string that may hold zero bytes. */
import { checkAllocation } from '#limits';
import { state } from '../../core/state.ts';
import { asInt, asString } from './conversion.ts';
import { onlyIndex, selectBytes } from '../arrays/indexing.ts';
import { stringOperation } from '../operators/operations.ts';
import { checkIndex, contiguousRun, isMultiple } from '../arrays/subscripts.ts';
import { dataType, STRING, UCHAR, type DataType } from './types.ts';
import { Scalar, type Value } from './values.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    /** How many characters `string` may give for a binary string. */
    printableSize?: number;
  }
}

export const DEFAULT_PRINTABLE_SIZE = 256;

export const BSTRING: DataType = /* @__PURE__ */ dataType<BString>('BString_Type', 7, {
  show: showBinary,
  adopt: (value) => (typeof value === 'string' ? new BString(value) : undefined),
  convert: ({ bytes }, to) => (to === STRING ? untilZero(bytes) : undefined),
  select(string, indices) {
    const { bytes } = string;
    const index = onlyIndex(string, indices);
    if (!isMultiple(index)) {
      const at = checkIndex(asInt(index), bytes.length);
      return new Scalar(UCHAR, partOf(string, at, at + 1).charCodeAt(0));
    }
    const run = contiguousRun(index, bytes.length);
    return new BString(
      run ? partOf(string, run.first, run.first + run.count) : selectBytes(bytes, index),
    );
  },
  binary(operator, left, right) {
    const isString = (type: DataType): boolean => type === STRING || type === BSTRING;
    if (!isString(left) || !isString(right)) return undefined;
    return stringOperation(operator, BSTRING, asBytes, appended);
  },
});

/**
 * `bytes` is `head + tail`. An engine copies all of a concatenation when it is next read, so a loop that appends
 * and reads, as a decompressor does, reads the two parts instead. The tail joins the head ever more seldom.
 */
export class BString {
  readonly type: DataType = BSTRING;

  constructor(
    readonly bytes: string,
    readonly head = bytes,
    readonly tail = '',
  ) {
    checkAllocation(bytes.length);
  }
}

function appended(bytes: string, first: Value, added: string): BString {
  const hasRoom =
    first instanceof BString && first.tail.length * first.tail.length < first.head.length;
  return hasRoom ? new BString(bytes, first.head, first.tail + added) : new BString(bytes);
}

function partOf({ head, tail }: BString, start: number, end: number): string {
  const { length } = head;
  return (
    head.slice(start, end) +
    (end > length ? tail.slice(Math.max(start - length, 0), end - length) : '')
  );
}

/** As much as C would take for a string. */
export function untilZero(bytes: string): string {
  const end = bytes.indexOf('\0');
  return end < 0 ? bytes : bytes.slice(0, end);
}

/** The bytes of a string of either kind. */
export function asBytes(value: Value): string {
  return value instanceof BString ? value.bytes : asString(value);
}

function showBinary({ bytes }: BString): string {
  const room = state.printableSize ?? DEFAULT_PRINTABLE_SIZE;
  const octal = (byte: string): string => '\\' + (0x200 + byte.charCodeAt(0)).toString(8).slice(1);
  let shown = '';
  for (let at = 0; at < bytes.length; at++) {
    const piece = bytes.charAt(at).replace(/[^ -~]|\\/, octal);
    if (shown.length + piece.length > room - 4) return shown + '...';
    shown += piece;
  }
  return shown;
}
