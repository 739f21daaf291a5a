/** Splitting a line into cells. */

/** The delimiter that stands for any run of blanks and tabs. */
export const BLANKS = ' ';
/** The delimiter that leaves a line whole. */
export const WHOLE_LINES = '\n';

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

/** The first quote from `at` on that is not one of a pair, or -1. */
export function undoubledQuote(text: string, at: number, end: number): number {
  for (; at < end; at++) {
    if (text.charCodeAt(at) === QUOTE && text.charCodeAt(++at) !== QUOTE) return at - 1;
  }
  return -1;
}

/** The cells of the latest line, as places in its text, without their blanks and quotes. */
export class Cells {
  count = 0;
  /** Where the first cell starts whose quote the line does not close, or -1. */
  openQuote = -1;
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
    this.openQuote = -1;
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
    // But `""` is how an empty string is written alone, or between blanks.
    this.count = filled > 0 || isSpaced || (count === 1 && starts[0] > start) ? count : 0;
  }

  cell(index: number): string {
    const start = this.starts[index];
    const text = this.text.slice(start, this.ends[index]);
    return this.text.charCodeAt(start - 1) === QUOTE ? text.replaceAll('""', '"') : text;
  }

  all(): string[] {
    return Array.from({ length: this.count }, (_, index) => this.cell(index));
  }

  of(line: string): string[] {
    this.split(line, 0, line.length);
    return this.all();
  }

  /** Whether only padding is between that character and the end of its cell. */
  endsCell(text: string, at: number, end: number): boolean {
    let after = at + 1;
    while (after < end && this.isPadding(text.charCodeAt(after))) after++;
    if (after === end) return true;
    return this.code === SPACE ? after > at + 1 : text.charCodeAt(after) === this.code;
  }

  private isPadding(code: number): boolean {
    return isBlank(code) && (code === SPACE || code !== this.code);
  }

  /** -1 unless the whole cell is quoted. */
  private closingQuote(text: string, open: number, end: number): number {
    const close = undoubledQuote(text, open + 1, end);
    if (close < 0 && this.openQuote < 0) this.openQuote = open;
    return close >= 0 && this.endsCell(text, close, end) ? close : -1;
  }
}
