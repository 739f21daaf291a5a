/** A position in some text, and the classes of character that the reader knows. */
export class ReadError {
  constructor(
    readonly message: string,
    readonly start: number,
    readonly end: number = start + 1,
  ) {}
}

const PLAIN_DIGITS = 9;
const NEWLINE = 0x0a;
const SPACE = 0x20;
const SLASH = 0x2f;
const SEMICOLON = 0x3b;

export class Scanner {
  position = 0;

  constructor(readonly text: string) {}

  peek(ahead = 0): string {
    return this.text.charAt(this.position + ahead);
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

  /** The commonest literal in data: a few digits, and then space or the end of a block. */
  takePlainInt(): number | undefined {
    const { text, position } = this;
    let value = 0;
    let end = position;
    for (; end < position + PLAIN_DIGITS; end++) {
      const digit = text.charCodeAt(end) - 0x30;
      if (!(digit >= 0 && digit <= 9)) break;
      value = value * 10 + digit;
    }
    const next = text.charAt(end);
    if (end === position || (next > ' ' && next !== ']')) return undefined;
    this.position = end;
    return value;
  }

  /** Moves past space and comments, and gives whether a line ended among them. */
  skipSpace(): boolean {
    const { text } = this;
    let endsLine = false;
    for (let at = this.position; ; at++) {
      const code = text.charCodeAt(at);
      if (code <= SPACE) endsLine ||= code === NEWLINE;
      else if (code === SEMICOLON || (at === 0 && text.substr(0, 2) === '#!')) {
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
export const NAME = /(?:[!$&*+\-.<-Z\\^-z|~][!&*+\-.\d<-?A-Z\\^-z|~]*)?/g;
