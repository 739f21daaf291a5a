/** Laying arrays out as a binary table. */
import {
  ARRAY,
  CHAR,
  DOUBLE,
  STRING,
  UCHAR,
  type DataType,
  type Element,
  type NdArray,
} from '../../../../runtime/slang/index.ts';
import type { Column } from '../dataset.ts';
import { badRequest, counted, quoted, within } from '../faults.ts';
import { encoderFor, LOGICAL, stringEncoder, type Encoder } from './encoders.ts';
import { storageCalled, viewOf } from './encodings.ts';
import { isPrintable, padded, type CardValue, type Header } from './header.ts';
import { withoutLayout } from './keywords.ts';

export type Entry = [keyword: string, value: CardValue];

/** A block that is ready to be written. */
export interface Draft {
  /** From BITPIX on. */
  layout: Entry[];
  /** The other cards. */
  header: Header;
  /** With its padding. */
  data: Uint8Array;
}

/** The value of one of a column's keywords in the header that it was read with. */
type Former = (stem: string) => string | undefined;

interface Field {
  /** By stem. */
  entries: Entry[];
  /** In bytes. */
  width: number;
  heapSize: number;
  write(view: DataView, shift: number, stride: number, heap: Heap): void;
}

interface Heap {
  start: number;
  used: number;
}

const MOST_COLUMNS = 999;
const MOST_HEAP = 2 ** 31 - 1;

const numberEncoder = (type: DataType): Encoder =>
  encoderFor(type) ?? badRequest(`it holds ${type.name}, which FITS has no form for`);

/** One encoder for all of the parts, whose elements have that type. */
function encoderOf(element: DataType, parts: ArrayLike<Element>[], former: Former): Encoder {
  if (element === STRING) {
    const strings = parts.flatMap((part) => Array.from(part)) as (string | null)[];
    const row = strings.findIndex((text) => !isPrintable(text ?? ''));
    if (row >= 0) {
      badRequest(
        `element ${row}, ${quoted(strings[row]!)}, is not printable ASCII, as FITS requires`,
      );
    }
    return stringEncoder(strings.reduce((most, text) => Math.max(most, text?.length ?? 0), 1));
  }
  // Comparisons give Char_Type, and a logical column is read as that, with -1 for a null.
  const format = former('TFORM');
  const least = format === undefined ? 0 : /L/i.test(format) ? -1 : Infinity;
  const isLogical =
    element === CHAR &&
    least < Infinity &&
    parts.every((part) => (part as Int8Array).every((each) => each >= least && each <= 1));
  return isLogical ? LOGICAL : numberEncoder(element);
}

/** The null is kept only while the integers are stored as they were. */
function scalingOf({ letter, zero }: Encoder, former: Former): Entry[] {
  const entries: Entry[] = zero === 0 ? [] : [['TZERO', BigInt(zero)]];
  const blank = former('TNULL') ?? '';
  const isSame =
    /[BIJK]/.exec(former('TFORM') ?? '')?.[0] === letter &&
    Number(former('TZERO') ?? 0) === zero &&
    Number(former('TSCAL') ?? 1) === 1;
  return isSame && /^[-+]?\d+$/.test(blank) ? [...entries, ['TNULL', BigInt(blank)]] : entries;
}

function fixedField(values: NdArray, former: Former): Field {
  const encoder = encoderOf(values.element, [values.data], former);
  const { letter, size, put } = encoder;
  const [rows, ...shape] = values.dims;
  const count = shape.reduce((a, b) => a * b, 1);
  const bits = Number(/^(\d*)X$/.exec(former('TFORM') ?? '')?.[1].replace(/^$/, '1'));
  const isBits = values.element === UCHAR && shape.length < 2 && Math.ceil(bits / 8) === count;
  const isText = letter === 'A';
  const entries: Entry[] = [
    ['TFORM', isBits ? `${bits}X` : `${isText ? count * size : count}${letter}`],
    ...scalingOf(encoder, former),
  ];
  if (count > 0 && !isBits && shape.length > (isText || count === 1 ? 0 : 1)) {
    entries.push(['TDIM', `(${[...shape, ...(isText ? [size] : [])].reverse().join()})`]);
  }
  const { data } = values;
  function write(view: DataView, shift: number, stride: number): void {
    for (let row = 0, from = 0; row < rows; row++) {
      for (let at = 0; at < count; at++) put(view, row * stride + shift + at * size, data[from++]);
    }
  }
  return { entries, width: count * size, heapSize: 0, write };
}

/** Each row has a descriptor: its count of what TFORM's letter stands for, and where they are. */
function fieldInHeap(
  letter: string,
  counts: number[],
  sizes: number[],
  put: (view: DataView, at: number, row: number) => void,
): Field {
  function write(view: DataView, shift: number, stride: number, heap: Heap): void {
    counts.forEach((count, row) => {
      view.setInt32(row * stride + shift, count);
      view.setInt32(row * stride + shift + 4, heap.used);
      put(view, heap.start + heap.used, row);
      heap.used += sizes[row];
    });
  }
  const longest = counts.reduce((a, b) => Math.max(a, b), 0);
  const heapSize = sizes.reduce((a, b) => a + b, 0);
  return { entries: [['TFORM', `1P${letter}(${longest})`]], width: 8, heapSize, write };
}

/** Strings go back to the heap if they came from it. */
function heapStringField({ data }: NdArray, former: Former): Field {
  const { put } = encoderOf(STRING, [data], former);
  const lengths = (data as (string | null)[]).map((text) => text?.length ?? 0);
  return fieldInHeap('A', lengths, lengths, (view, at, row) => put(view, at, data[row]));
}

/** What a column of arrays held, for when it has none to tell by. */
function formerElement(former: Former): DataType {
  const letter = /[PQ](.)/.exec(former('TFORM') ?? '')?.[1] ?? 'D';
  return { L: CHAR, X: UCHAR, A: STRING }[letter] ?? storageCalled(letter)?.type ?? DOUBLE;
}

/** An array of arrays has rows of any length. One TDIM gives all of them their other dimensions. */
function heapField(values: NdArray, former: Former): Field {
  const arrays = values.data as (NdArray | null)[];
  const filled = arrays.filter((array) => array?.length) as NdArray[];
  const type = (filled[0] ?? arrays[0])?.element ?? formerElement(former);
  const inner = filled[0]?.dims.slice(1) ?? [];
  const isUniform = ({ element, dims }: NdArray): boolean =>
    element === type && dims.slice(1).join() === inner.join();
  if (values.dims.length > 1 || !filled.every(isUniform)) {
    badRequest(
      'an array of arrays must be a vector of arrays that have one type, ' +
        'and differ only in their first dimension',
    );
  }
  const parts = filled.map(({ data }) => data);
  const encoder = encoderOf(type, parts, former);
  const { letter, size, put } = encoder;
  const isText = letter === 'A';
  const bits = /[PQ]X(?:\((\d+))?/.exec(former('TFORM') ?? '');
  const isBits = bits !== null && type === UCHAR && inner.length === 0;
  const lengths = arrays.map((array) => array?.length ?? 0);
  const sizes = lengths.map((length) => length * size);
  // Bits are read in whole bytes, so only the old format's maximum tells where they ended.
  const most = Number(bits?.[1]);
  const bitsIn = (bytes: number): number => (Math.ceil(most / 8) === bytes ? most : bytes * 8);
  const counts = isBits ? lengths.map(bitsIn) : isText ? sizes : lengths;
  const field = fieldInHeap(isBits ? 'X' : letter, counts, sizes, (view, start, row) => {
    for (let at = 0; at < lengths[row]; at++) put(view, start + at * size, arrays[row]!.data[at]);
  });
  field.entries.push(...scalingOf(encoder, former));
  if (isText || inner.length > 0) {
    const longest = filled.reduce((most, { dims }) => Math.max(most, dims[0]), 1);
    const shape = [longest, ...inner, ...(isText ? [size] : [])];
    field.entries.push(['TDIM', `(${shape.reverse().join()})`]);
  }
  return field;
}

function fieldOf(values: NdArray, former: Former): Field {
  if (values.element === ARRAY) return heapField(values, former);
  const isStrings = values.element === STRING && values.dims.length === 1;
  const wasInHeap = /^1?[PQ]A/.test(former('TFORM') ?? '');
  return (isStrings && wasInHeap ? heapStringField : fixedField)(values, former);
}

/** Each column's number in the old header, found by its name. No two have the same. */
function formerNumbers(columns: Column[], header: Header): (number | undefined)[] {
  const count = header.numberIfAny('TFIELDS') ?? 0;
  const names = Array.from(
    { length: MOST_COLUMNS },
    (_, at) => header.text(`TTYPE${at + 1}`)?.trim() || (at < count ? `col${at + 1}` : undefined),
  );
  function claim(matches: (name: string) => boolean): number | undefined {
    const at = names.findIndex((name) => name !== undefined && matches(name));
    if (at < 0) return undefined;
    names[at] = undefined;
    return at + 1;
  }
  const exact = columns.map(({ name }) => claim((old) => old === name));
  // A name that the file has twice is read with the column's number after it.
  return columns.map(({ name }, at) => {
    const lower = name.toLowerCase();
    return (
      exact[at] ??
      claim((old) => old.toLowerCase() === lower) ??
      claim((old) => `${old.toLowerCase()}_${at + 1}` === lower && names.indexOf(old) === at)
    );
  });
}

export function draftTable(columns: Column[], header: Header): Draft {
  if (columns.length === 0) badRequest('the structure has no arrays to write');
  if (columns.length > MOST_COLUMNS) badRequest(`a table has at most ${MOST_COLUMNS} columns`);
  const rows = columns[0].values.dims[0];
  const formers = formerNumbers(columns, header);
  const fields = columns.map(({ name, values }, at) =>
    within(`the field ${name}`, () => {
      if (values.dims[0] !== rows) {
        badRequest(`it has ${counted(values.dims[0], 'row')}, but ${columns[0].name} has ${rows}`);
      }
      const former: Former = (stem) => (formers[at] ? header.text(stem + formers[at]) : undefined);
      return fieldOf(values, former);
    }),
  );
  const stride = fields.reduce((sum, { width }) => sum + width, 0);
  const heapSize = fields.reduce((sum, field) => sum + field.heapSize, 0);
  if (heapSize > MOST_HEAP) badRequest('the arrays of arrays take more than 2 GB');

  const data = new Uint8Array(padded(stride * rows + heapSize));
  const heap = { start: stride * rows, used: 0 };
  let shift = 0;
  for (const field of fields) {
    field.write(viewOf(data), shift, stride, heap);
    shift += field.width;
  }
  const counts = { NAXIS1: stride, NAXIS2: rows, PCOUNT: heapSize, GCOUNT: 1 };
  const layout: Entry[] = [
    ...Object.entries({ BITPIX: 8, NAXIS: 2, ...counts, TFIELDS: fields.length }).map(
      ([keyword, count]): Entry => [keyword, BigInt(count)],
    ),
    ...fields.flatMap(({ entries }, at) =>
      [['TTYPE', columns[at].name], ...entries].map(([stem, value]): Entry => [
        `${stem}${at + 1}`,
        value,
      ]),
    ),
  ];
  const numbers = new Map(formers.map((former, at) => [former ?? 0, at + 1]));
  return { layout, header: withoutLayout(header, numbers), data };
}
