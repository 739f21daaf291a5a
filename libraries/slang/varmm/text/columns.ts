/** Collecting a text table's cells into arrays. */
import {
  arrayOfElements,
  DOUBLE,
  FLOAT,
  isExact,
  LONG,
  newArray,
  STRING,
  wrapLong,
  type NdArray,
} from '../../../../runtime/slang/index.ts';
import { badData, quoted } from '../faults.ts';
import type { Cells } from './cells.ts';
import { isPlaceholder } from './kinds.ts';
import { asUtf8, type Lines } from './lines.ts';
import { NumberScanner } from './numbers.ts';

export interface Collector {
  /** No cell has had anything in it. */
  isEmpty: boolean;
  add(lines: Lines, cells: Cells): void;
  finish(): NdArray;
}

export const HEADING_ADVICE = 'if the line is a heading, start it with # or skip it with nskip';
const LARGEST_PIECE = 0x8000;

export class TextCollector implements Collector {
  isEmpty = false;
  private readonly strings: string[] = [];

  constructor(private readonly index: number) {}

  add(lines: Lines, cells: Cells): void {
    const cell = cells.cell(this.index);
    const text = asUtf8(cell);
    // Western words have few accents in a row, and words in other scripts have nothing else.
    if (text !== cell && /[\x80-\xff]{4}/.test(cell)) {
      badData(
        `line ${lines.number}, column ${this.index + 1}: the text is neither UTF-8 nor Latin-1; ` +
          'name its encoding with a qualifier, such as encoding="gbk"',
      );
    }
    this.strings.push(text);
  }

  finish(): NdArray {
    return arrayOfElements(STRING, this.strings);
  }
}

function adviceFor(cell: string, point: string, isFirst: boolean): string {
  if (/^\*+$/.test(cell)) return ': it overflowed its Fortran format';
  if (/^[-+]?[\d.]{1,40}[edED]\+?\d{3,}$/.test(cell)) return ' that a double can hold';
  if (/^[-+]?\d*,\d+$/.test(cell) && point === '.') {
    return '; if its comma is a decimal mark, add the qualifier decimal=",", and otherwise remove it';
  }
  if (/^[-+]?\d*\.\d+$/.test(cell) && point === ',') {
    return ' in a table whose decimal mark is a comma';
  }
  if (/^[<>]=? ?[-+.]?\d/.test(cell)) return ' but a limit, which needs a column of its own';
  if (isFirst && !isPlaceholder(cell)) return `; ${HEADING_ADVICE}`;
  return /\d/.test(cell) ? '' : `; the qualifier missing=${quoted(cell)} would read it as NaN`;
}

/** The type is the first of Float, Long and Double that loses no digit of any cell. */
export class NumberCollector implements Collector {
  isEmpty = true;
  private readonly scanner: NumberScanner;
  private readonly full: Float64Array[] = [];
  private piece = new Float64Array(4);
  private used = 0;
  private count = 0;
  private fitsFloat = true;
  private isInteger = true;
  /** By row, the integers that a double would round. */
  private readonly longs = new Map<number, bigint>();

  constructor(
    private readonly index: number,
    private readonly point: string,
    private readonly missing: string[],
  ) {
    this.scanner = new NumberScanner(point);
  }

  add(lines: Lines, cells: Cells): void {
    const { index, scanner } = this;
    const start = cells.starts[index];
    const end = cells.ends[index];
    if (this.used === this.piece.length) {
      this.full.push(this.piece);
      this.piece = new Float64Array(Math.min(this.used * 2, LARGEST_PIECE));
      this.used = 0;
    }
    if (start === end || (this.missing.length > 0 && this.missing.includes(cells.cell(index)))) {
      this.piece[this.used++] = NaN;
      this.isInteger = false;
    } else if (scanner.scan(lines.text, start, end)) {
      this.piece[this.used++] = scanner.value;
      this.fitsFloat &&= scanner.fitsFloat;
      this.isInteger &&= scanner.isInteger;
      if (this.isInteger && !isExact(scanner.value)) this.addLong(cells.cell(index));
    } else {
      const cell = asUtf8(cells.cell(index));
      const place = `line ${lines.number}, column ${index + 1}`;
      badData(
        `${place}: ${quoted(cell)} is not a number${adviceFor(cell, this.point, this.count === 0)}`,
      );
    }
    this.isEmpty &&= start === end;
    this.count++;
  }

  private addLong(cell: string): void {
    const long = /^[-+]?\d+$/.test(cell) ? BigInt(cell) : undefined;
    if (long !== undefined && wrapLong(long) === long) this.longs.set(this.count, long);
    else this.isInteger = false;
  }

  finish(): NdArray {
    const isLong = this.isInteger && this.longs.size > 0;
    const array = newArray(this.fitsFloat && !isLong ? FLOAT : DOUBLE, [this.count]);
    let at = 0;
    for (const piece of [...this.full.splice(0), this.piece.subarray(0, this.used)]) {
      array.numbers().set(piece, at);
      at += piece.length;
    }
    if (!isLong) return array;
    return arrayOfElements(
      LONG,
      Array.from(array.numbers(), (value, row) => this.longs.get(row) ?? value + 0),
    );
  }
}
