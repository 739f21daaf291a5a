/** A row's fields, to and from text, as RFC 4180 has them. */
import { DATA_ERROR, dataType, errorOf, type DataType } from '../../../runtime/slang/index.ts';

export const CSV = /* @__PURE__ */ dataType('CSV_Type', 67);

export const [SKIP_BLANK_ROWS, STOP_AT_BLANK_ROWS, QUOTE_SOME, QUOTE_ALL] = [1, 2, 4, 8];

const BYTE_ORDER_MARK = '\xef\xbb\xbf';

export class RowCoder {
  readonly type: DataType = CSV;
  readonly delimiter: string;
  readonly quote: string;

  /** A character's code of 0 means the usual one. */
  constructor(
    delimiter: number,
    quote: number,
    readonly flags: number,
  ) {
    this.delimiter = String.fromCharCode(delimiter & 0xff || 0x2c);
    this.quote = String.fromCharCode(quote & 0xff || 0x22);
  }

  encode(fields: string[], flags = this.flags): string {
    const { delimiter, quote } = this;
    let line = '';
    for (let at = 0; at < fields.length; at++) {
      const field = fields[at];
      const needsQuotes =
        flags & QUOTE_ALL ||
        (flags & QUOTE_SOME && /^$|[\0- ]/.test(field)) ||
        field.indexOf(delimiter) >= 0 ||
        field.indexOf(quote) >= 0 ||
        field.indexOf('\n') >= 0;
      if (at > 0) line += delimiter;
      line += needsQuotes ? quote + field.split(quote).join(quote + quote) + quote : field;
    }
    return line + '\r\n';
  }
}

/** Gives a line, or undefined at the end. It is told whether the line goes on with a quoted field. */
export type LineSource = (isInQuotes: boolean) => string | undefined;

export class RowDecoder extends RowCoder {
  /** How many lines have been taken, for the report of an error. */
  lineNumber = 0;
  source: LineSource = () => undefined;
  comment = '';

  /** Without its ending. */
  nextLine(isInQuotes: boolean): string | undefined {
    for (let line; (line = this.source(isInQuotes)) !== undefined;) {
      if (++this.lineNumber === 1 && line.slice(0, 3) === BYTE_ORDER_MARK) line = line.slice(3);
      if (this.comment && !isInQuotes && line.lastIndexOf(this.comment, 0) === 0) continue;
      const end = line.indexOf('\n');
      return end < 0 ? line : line.slice(0, line.charAt(end - 1) === '\r' ? end - 1 : end);
    }
    return undefined;
  }

  decode(flags = this.flags): string[] | undefined {
    let line = this.nextLine(false);
    while (line === '' && flags & SKIP_BLANK_ROWS) line = this.nextLine(false);
    if (line === undefined) return undefined;
    return line === '' && flags & STOP_AT_BLANK_ROWS ? [] : this.fieldsOf(line);
  }

  private fail(message: string, fields: string[]): never {
    const error = errorOf(DATA_ERROR, `${message} field #${fields.length + 1}`);
    error.message += ` (line ${this.lineNumber})`;
    throw error;
  }

  private fieldsOf(first: string): string[] {
    const { delimiter, quote } = this;
    const fields: string[] = [];
    let line = first;
    for (let at = 0, nextQuote = line.indexOf(quote); at <= line.length; at++) {
      if (at !== nextQuote) {
        const found = line.indexOf(delimiter, at);
        const end = found < 0 ? line.length : found;
        if (nextQuote >= 0 && nextQuote < end) {
          this.fail('Misplaced quote character inside csv', fields);
        }
        fields.push(line.slice(at, (at = end)));
        continue;
      }
      let field = '';
      for (at++; ;) {
        const end = line.indexOf(quote, at);
        field += end < 0 ? line.slice(at) + '\n' : line.slice(at, end);
        at = end + 1;
        if (end < 0) {
          line = this.nextLine(true) ?? this.fail('No closing quote seen parsing CSV data', fields);
        } else if (line.charAt(at) === quote) field += line.charAt(at++);
        else break;
      }
      if (at < line.length && line.charAt(at) !== delimiter) {
        this.fail('Expecting a delimiter after an end-quote character in', fields);
      }
      fields.push(field);
      nextQuote = line.indexOf(quote, at);
    }
    return fields;
  }
}
