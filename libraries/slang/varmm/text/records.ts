/** A text table's records: its lines, but that a cell in quotes may run over several. */
import type { Source } from '../source.ts';
import { Cells, hasContent, undoubledQuote } from './cells.ts';
import { Lines } from './lines.ts';

/** A quote that is not closed within this many bytes is an ordinary character. */
const LONGEST_RECORD = 0x100000;

export class Records extends Lines {
  readonly cells: Cells;
  /** Those that have been passed over, until this is dropped. */
  headings: string[] | undefined;
  /** The number of columns, once it is known. */
  width = 0;

  constructor(source: Source, delimiter: string, encoding: string | undefined) {
    super(source, encoding);
    this.cells = new Cells(delimiter);
  }

  /** Splits the current line, unless it is blank or a comment. */
  take(): boolean {
    const { cells } = this;
    if (!hasContent(this.text, this.start, this.end)) return this.takeIndented();
    cells.split(this.text, this.start, this.end);
    if (cells.openQuote >= 0) this.takeQuotedLines();
    return true;
  }

  /** Moves to the next that has a cell, starting no earlier than that line. */
  nextRow(line = 0): boolean {
    while (this.next()) {
      if (this.take() && this.cells.count > 0 && this.number >= line) return true;
      if (this.headings && this.end > this.start) this.headings.push(this.line);
    }
    return false;
  }

  /** After a tab that ends an empty cell, the mark of a comment starts the second cell. */
  private takeIndented(): boolean {
    const { cells, text, start, end } = this;
    if (cells.delimiter !== '\t' || text[start] !== '\t') return false;
    cells.split(text, start, end);
    return cells.count === this.width && /^\t+[#%!]\S/.test(this.line);
  }

  private takeQuotedLines(): void {
    const { cells } = this;
    while (cells.openQuote >= 0) {
      const { text, end } = this;
      const open = cells.openQuote;
      const close = undoubledQuote(text, open + 1, text.length);
      if (close >= 0) {
        const lineEnd = text.indexOf('\n', close);
        if (!cells.endsCell(text, close, lineEnd) || this.isDitto(open, lineEnd)) return;
        this.extendTo(lineEnd);
      } else if (text.length - end > LONGEST_RECORD || !this.readAhead()) return;
      cells.split(this.text, this.start, this.end);
    }
  }

  /** A quote that is a whole cell means "as above", if it and the next are in lines of one width. */
  private isDitto(open: number, lineEnd: number): boolean {
    const { cells, text, end } = this;
    if (!cells.endsCell(text, open, end)) return false;
    const last = new Cells(cells.delimiter);
    last.split(text, text.lastIndexOf('\n', lineEnd - 1) + 1, lineEnd);
    return last.count === cells.count && last.openQuote >= 0;
  }
}
