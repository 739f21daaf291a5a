/** A position in some text, and the classes of character that the reader knows. */
export class ReadError {
  constructor(
    readonly message: string,
    readonly start: number,
    readonly end: number = start + 1,
  ) {}
}

const PLAIN_DIGITS = 9;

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

  /** Moves past the characters that each match `pattern`. */
  takeWhile(pattern: RegExp): string {
    const start = this.position;
    while (pattern.test(this.peek())) this.position++;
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
    let endsLine = false;
    for (;;) {
      const next = this.peek();
      if (next === ';' || (this.position === 0 && next === '#' && this.peek(1) === '!')) {
        this.takeWhile(/[^\n]/);
      } else if (next === '/' && this.peek(1) === '*') {
        const end = this.text.indexOf('*/', this.position + 2);
        this.position = end < 0 ? this.text.length : end + 2;
      } else if (next !== '' && next <= ' ') {
        endsLine ||= next === '\n';
        this.position++;
      } else return endsLine;
    }
  }
}

export const WORD_START = /[!$&*+\-.<-Z\\^-z|~]/;
export const WORD_PART = /[!&*+\-.\d<-?A-Z\\^-z|~]/;
