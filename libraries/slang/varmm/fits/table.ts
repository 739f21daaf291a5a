/** Reading some rows of some columns of a FITS table, with only a few rows in memory at once. */
import {
  newArray,
  type DataType,
  type NdArray,
  type Raw,
} from '../../../../runtime/slang/index.ts';
import type { Named } from '../dataset.ts';
import { badData, quoted, within } from '../faults.ts';
import { CHUNK, type Source } from '../source.ts';
import type { Block } from './blocks.ts';
import { viewOf } from './encodings.ts';
import type { Header } from './header.ts';

/** The rows that `list` numbers, in order and from 0; or without that, `count` rows from `first`. */
export interface Selection {
  first: number;
  count: number;
  list?: Int32Array | undefined;
}

export const rowAt = ({ first, list }: Selection, index: number): number =>
  list ? list[index] : first + index;

/** Rows that have been read, and where in `view` each starts. */
export interface Batch {
  view: DataView;
  offsets: Int32Array;
  /** How many selected rows come before these. */
  done: number;
  /** For messages: the number in the table, from 1, of one of these. */
  rowNumber(index: number): number;
}

export interface Codec {
  type: DataType;
  /** Of one row's value. Empty for a scalar. */
  shape: number[];
  isBits?: boolean;
  isLogical?: boolean;
  /** What a null is read as, among integers. */
  blank?: Raw | undefined;
  decode(batch: Batch, into: NdArray): void;
}

export interface FitsColumn extends Named, Codec {
  /** From 1, as in its keywords. */
  number: number;
}

export interface FitsTable {
  source: Source;
  block: Block;
  rows: number;
  columns: FitsColumn[];
}

const MOST_COLUMNS = 999;

const describeColumn = ({ number, name }: { number: number; name: string }): string =>
  `column ${number}, ${quoted(name)}`;

/** `codecOf` is called for each column in turn. */
export function tableOf(
  source: Source,
  block: Block,
  codecOf: (number: number, format: string) => Codec,
): FitsTable {
  const { header, axes } = block;
  if (axes.length !== 2 || header.number('BITPIX') !== 8) {
    badData('a table must have NAXIS = 2 and BITPIX = 8');
  }
  const length = header.count('TFIELDS', undefined, MOST_COLUMNS);
  const columns = Array.from({ length }, (_, at): FitsColumn => {
    const number = at + 1;
    const name = header.text(`TTYPE${number}`)?.trim() || `col${number}`;
    const format = header.text(`TFORM${number}`) ?? badData(`the header has no TFORM${number}`);
    const codec = within(describeColumn({ number, name }), () =>
      codecOf(number, format.trim().toUpperCase()),
    );
    return { ...codec, name, number };
  });
  // Rows of no bytes take no room in the file, so nothing would bound their number.
  return { source, block, rows: axes[0] > 0 ? axes[1] : 0, columns };
}

export function readColumns(
  { source, block }: FitsTable,
  columns: FitsColumn[],
  selection: Selection,
): NdArray[] {
  const { count } = selection;
  const arrays = columns.map(({ type, shape }) => newArray(type, [count, ...shape]));
  const width = block.axes[0];
  const span = Math.max(1, Math.floor(Math.max(CHUNK, columns.length * 0x400) / width));
  const room = new Int32Array(Math.min(span, count));
  for (let done = 0; done < count && columns.length > 0;) {
    const first = rowAt(selection, done);
    let taken = 0;
    for (; done + taken < count && rowAt(selection, done + taken) < first + span; taken++) {
      room[taken] = (rowAt(selection, done + taken) - first) * width;
    }
    const batch: Batch = {
      view: viewOf(source.bytes(block.start + first * width, room[taken - 1] + width)),
      offsets: room.subarray(0, taken),
      done,
      rowNumber: (index) => first + room[index] / width + 1,
    };
    columns.forEach((column, at) =>
      within(describeColumn(column), () => column.decode(batch, arrays[at])),
    );
    done += taken;
  }
  return arrays;
}

/** It ends at a zero byte, and blanks at its end do not count. */
export function stringAt(view: DataView, start: number, length: number): string {
  let end = start;
  for (let at = start; at < start + length && view.getUint8(at) !== 0; at++) {
    if (view.getUint8(at) !== 32) end = at + 1;
  }
  let text = '';
  for (let at = start; at < end; at++) text += String.fromCharCode(view.getUint8(at));
  return text;
}

/** The Data Model's names for groups of columns: `sky` for `x` and `y`. */
export function groupCalled(header: Header, name: string): string[] | undefined {
  for (let number = 1; header.text(`MTYPE${number}`) !== undefined; number++) {
    if (header.text(`MTYPE${number}`)!.toLowerCase() !== name.toLowerCase()) continue;
    return header
      .text(`MFORM${number}`)
      ?.split(',')
      .map((each) => each.trim());
  }
}
