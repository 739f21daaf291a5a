/** A position in some text, and the classes of character that the reader knows. */
import { Double } from '../scalars.ts';

export class ReadError {
  constructor(
    readonly message: string,
    readonly start: number,
    readonly end: number = start + 1,
  ) {}
}

const PLAIN_DIGITS = 15;
const NEWLINE = 0x0a;
const SPACE = 0x20;
const HASH = 0x23;
const MINUS = 0x2d;
const POINT = 0x2e;
const SLASH = 0x2f;
const ZERO = 0x30;
const SEMICOLON = 0x3b;
const CLOSING_BRACKET = 0x5d;

export class Scanner {
  position = 0;

  constructor(readonly text: string) {}

  peek(ahead = 0): string {
    const at = this.position + ahead;
    return at < this.text.length ? this.text[at] : '';
  }

  /** `pattern` starts with `^`. It sees no more than the longest number that is ever written. */
  match(pattern: RegExp): RegExpExecArray | null {
    return pattern.exec(this.text.substr(this.position, 400));
  }

  take(pattern: RegExp): string {
    const taken = this.match(pattern)?.[0] ?? '';
    this.position += taken.length;
    return taken;
  }

  /** `run` is global and may match nothing, and so matches just here. ES5 has no sticky flag. */
  takeRun(run: RegExp): string {
    const start = (run.lastIndex = this.position);
    // It fails only past the end of the text.
    if (run.test(this.text)) this.position = run.lastIndex;
    return this.text.slice(start, this.position);
  }

  /** Past the end of the text, it is -1. */
  codeAt(at: number): number {
    return at < this.text.length ? this.text.charCodeAt(at) : -1;
  }

  /** The commonest literals in data: a short int or decimal, and then space or the end of a block. */
  takePlainNumber(): number | Double | undefined {
    const isNegative = this.codeAt(this.position) === MINUS;
    const start = this.position + +isNegative;
    let value = 0;
    let scale = 0;
    let end = start;
    let code = this.codeAt(end);
    for (; end < start + PLAIN_DIGITS; code = this.codeAt(++end)) {
      if (code === POINT && scale === 0 && end > start) scale = 1;
      else if (code < ZERO || code > ZERO + 9) break;
      else {
        value = value * 10 + code - ZERO;
        scale *= 10;
      }
    }
    if (end === start || (code > SPACE && code !== CLOSING_BRACKET)) return undefined;
    this.position = end;
    // Both are exact, so their quotient is the nearest double.
    if (scale > 0) return new Double((isNegative ? -value : value) / scale);
    return isNegative ? 0 - value : value;
  }

  /** A word without its marks, or nothing. */
  takeName(): string {
    const start = this.position;
    let end = start;
    for (let code = this.codeAt(end); (code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a;) {
      code = this.codeAt(++end);
    }
    // Most are only letters.
    if (this.codeAt(end) > SPACE) return this.takeRun(NAME);
    return this.text.slice(start, (this.position = end));
  }

  /** Moves past space and comments, and gives whether a line ended among them. */
  skipSpace(): boolean {
    const { text } = this;
    let endsLine = false;
    for (let at = this.position; ; at++) {
      const code = this.codeAt(at);
      if (code >= 0 && code <= SPACE) endsLine ||= code === NEWLINE;
      else if (code === SEMICOLON || (at === 0 && code === HASH && text.charAt(1) === '!')) {
        at = this.indexOrEnd('\n', at) - 1;
      } else if (code === SLASH && text.charAt(at + 1) === '*') {
        at = this.indexOrEnd('*/', at + 2) + 1;
      } else {
        this.position = Math.min(at, text.length);
        return endsLine;
      }
    }
  }

  private indexOrEnd(part: string, from: number): number {
    const index = this.text.indexOf(part, from);
    return index < 0 ? this.text.length : index;
  }
}

/** A word without its marks, or nothing. */
const NAME = /(?:[!$&*+\-.<-Z\\^-z|~][!&*+\-.\d<-?A-Z\\^-z|~]*)?/g;
