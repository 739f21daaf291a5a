/** Splitting a line into cells. */

/** The delimiter that stands for any run of blanks and tabs. */
export const BLANKS = ' ';

const [TAB, FORM_FEED, SPACE, BANG, QUOTE, HASH, PERCENT] = [9, 12, 32, 33, 34, 35, 37];
const SPREADSHEET_ERROR = /^#(N\/A|DIV\/0!|VALUE!|NUM!|REF!|NAME\?|NULL!)/;

const isBlank = (code: number): boolean => code === SPACE || (code >= TAB && code <= FORM_FEED);

const startsComment = (text: string, at: number): boolean =>
  text.charCodeAt(at) === HASH && !SPREADSHEET_ERROR.test(text.slice(at, at + 8));

/** Whether a line is neither blank nor a comment. */
export function hasContent(text: string, start: number, end: number): boolean {
  while (start < end && isBlank(text.charCodeAt(start))) start++;
  const first = text.charCodeAt(start);
  return start < end && first !== PERCENT && first !== BANG && !startsComment(text, start);
}

/** The cells of the latest line, as places in its text, without their blanks and quotes. */
export class Cells {
  count = 0;
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  private text = '';
  private readonly code: number;

  constructor(readonly delimiter: string) {
    this.code = delimiter.charCodeAt(0);
  }

  /** A row of empty cells, as spreadsheets write for a blank line, has none. */
  split(text: string, start: number, end: number): void {
    const { code, starts, ends } = this;
    const isSpaced = code === SPACE;
    let count = 0;
    let filled = 0;
    for (let at = start; at <= end; at++) {
      while (at < end && this.isPadding(text.charCodeAt(at))) at++;
      if (isSpaced && (at === end || startsComment(text, at))) break;
      let first = at;
      let last = text.charCodeAt(at) === QUOTE ? this.closingQuote(text, at, end) : -1;
      if (last >= 0) {
        first++;
        at = last + 1;
        while (!isSpaced && at < end && text.charCodeAt(at) !== code) at++;
      } else if (isSpaced) {
        while (at < end && !isBlank(text.charCodeAt(at))) at++;
        last = at;
      } else {
        while (at < end && text.charCodeAt(at) !== code) at++;
        for (last = at; last > first && isBlank(text.charCodeAt(last - 1));) last--;
      }
      starts[count] = first;
      ends[count++] = last;
      filled += last - first;
    }
    this.text = text;
    this.count = filled > 0 ? count : 0;
  }

  cell(index: number): string {
    const start = this.starts[index];
    const text = this.text.slice(start, this.ends[index]);
    return this.text.charCodeAt(start - 1) === QUOTE ? text.replaceAll('""', '"') : text;
  }

  of(line: string): string[] {
    this.split(line, 0, line.length);
    return Array.from({ length: this.count }, (_, index) => this.cell(index));
  }

  private isPadding(code: number): boolean {
    return isBlank(code) && (code === SPACE || code !== this.code);
  }

  /** -1 unless the whole cell is quoted. */
  private closingQuote(text: string, open: number, end: number): number {
    for (let at = open + 1; at < end; at++) {
      if (text.charCodeAt(at) !== QUOTE) continue;
      if (text.charCodeAt(++at) === QUOTE) continue;
      let after = at;
      while (after < end && this.isPadding(text.charCodeAt(after))) after++;
      const endsCell = this.code === SPACE ? after > at : text.charCodeAt(after) === this.code;
      return after === end || endsCell ? at - 1 : -1;
    }
    return -1;
  }
}
