/** The columns of a TABLE extension, whose fields have Fortran's formats. */
import {
  DOUBLE,
  INT,
  isExact,
  LONG,
  STRING,
  wrapLong,
  type Raw,
} from '../../../../runtime/slang/index.ts';
import { badData, quoted } from '../faults.ts';
import type { Source } from '../source.ts';
import { NumberScanner } from '../text/numbers.ts';
import type { Block } from './blocks.ts';
import type { Header } from './header.ts';
import { stringAt, tableOf, type Codec, type FitsTable } from './table.ts';

const FORMAT = /^([AIFED])(\d+)(?:\.(\d+))?$/;
const INT_DIGITS = 9;

interface Field {
  type: Codec['type'];
  /** Undefined if the text is not of the type. */
  parse(text: string): Raw | string | undefined;
}

function numberField(header: Header, number: number, format: string[]): Field {
  const [, letter, width, decimals = '0'] = format;
  const [scale, zero] = [header.number(`TSCAL${number}`, 1), header.number(`TZERO${number}`, 0)];
  const blank = header.text(`TNULL${number}`)?.trim();
  const scanner = new NumberScanner();
  if (letter === 'I' && scale === 1 && zero === 0 && blank === undefined) {
    return {
      type: Number(width) > INT_DIGITS ? LONG : INT,
      parse(text) {
        const digits = text.trim() || '0';
        if (!/^[-+]?\d+$/.test(digits)) return undefined;
        if (isExact(Number(digits))) return Number(digits) + 0;
        return wrapLong(BigInt(digits)) === BigInt(digits) ? BigInt(digits) : undefined;
      },
    };
  }
  const implied = letter === 'I' ? 1 : Number(`1e${decimals}`);
  return {
    type: DOUBLE,
    parse(text) {
      if (text === '' || text.trim() === blank) return NaN;
      // An exponent needs no letter if it has a sign.
      const plain = text.replaceAll(' ', '').replace(/([\d.])([-+]\d+)$/, '$1E$2');
      if (!scanner.scan(plain)) return undefined;
      const value = plain.includes('.') ? scanner.value : scanner.value / implied;
      return scale === 1 && zero === 0 ? value : value * scale + zero;
    },
  };
}

export function asciiTable(source: Source, block: Block): FitsTable {
  const { header, axes } = block;
  return tableOf(source, block, (number, format) => {
    const parts =
      FORMAT.exec(format) ?? badData(`TFORM${number} is ${quoted(format)}, which is no format`);
    const [shift, width] = [header.count(`TBCOL${number}`) - 1, Number(parts[2])];
    if (shift < 0 || shift + width > axes[0]) {
      badData(`TBCOL${number} and TFORM${number} put it outside a row of ${axes[0]} characters`);
    }
    const { type, parse }: Field =
      parts[1] === 'A'
        ? { type: STRING, parse: (text) => text }
        : numberField(header, number, parts);
    return {
      type,
      shape: [],
      decode: ({ view, offsets, done, rowNumber }, { data }) =>
        offsets.forEach((offset, index) => {
          const text = stringAt(view, offset + shift, width);
          data[done + index] =
            parse(text) ??
            badData(`row ${rowNumber(index)} has ${quoted(text)}, which is no ${format} number`);
        }),
    };
  });
}
