/** Laying arrays out as a binary table. */
import {
  ARRAY,
  CHAR,
  DOUBLE,
  STRING,
  UCHAR,
  type DataType,
  type NdArray,
} from '../../../runtime/slang/index.ts';
import type { Column } from '../dataset.ts';
import { badRequest, counted, quoted, within } from '../faults.ts';
import { encoderFor, LOGICAL, stringEncoder, type Encoder } from './encoders.ts';
import { viewOf } from './encodings.ts';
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

function encoderOf({ element, data }: NdArray, former: Former): Encoder {
  if (element === STRING) {
    const strings = data as (string | null)[];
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
  const least = format === undefined ? 0 : /L/.test(format) ? -1 : Infinity;
  const isLogical =
    element === CHAR && (data as Int8Array).every((each) => each >= least && each <= 1);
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
  const encoder = encoderOf(values, former);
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

/** An array of arrays has rows of any length, whose elements go in the heap. */
function heapField(values: NdArray, former: Former): Field {
  const arrays = values.data as (NdArray | null)[];
  const type = arrays.find((array) => array?.length)?.element ?? arrays[0]?.element ?? DOUBLE;
  const isUniform = (array: NdArray | null): boolean =>
    !array?.length || (array.element === type && array.dims.length === 1);
  if (values.dims.length > 1 || !arrays.every(isUniform)) {
    badRequest('an array of arrays must be a vector of vectors that have one type');
  }
  const encoder = numberEncoder(type);
  const { letter, size, put } = encoder;
  const lengths = arrays.map((array) => array?.length ?? 0);
  const longest = lengths.reduce((a, b) => Math.max(a, b), 0);
  function write(view: DataView, shift: number, stride: number, heap: Heap): void {
    lengths.forEach((length, row) => {
      view.setInt32(row * stride + shift, length);
      view.setInt32(row * stride + shift + 4, heap.used);
      for (let at = 0; at < length; at++, heap.used += size) {
        put(view, heap.start + heap.used, arrays[row]!.data[at]);
      }
    });
  }
  return {
    entries: [['TFORM', `1P${letter}(${longest})`], ...scalingOf(encoder, former)],
    width: 8,
    heapSize: lengths.reduce((a, b) => a + b, 0) * size,
    write,
  };
}

/** Each column's number in the old header, found by its name. */
function formerNumbers(columns: Column[], header: Header): (number | undefined)[] {
  const names = Array.from({ length: MOST_COLUMNS }, (_, at) => header.text(`TTYPE${at + 1}`));
  const lower = names.map((name) => name?.toLowerCase());
  return columns.map(
    ({ name }) => names.indexOf(name) + 1 || lower.indexOf(name.toLowerCase()) + 1 || undefined,
  );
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
      return (values.element === ARRAY ? heapField : fixedField)(values, former);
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
