/** Tokens, one at a time: nothing is read ahead of the statement that the parser is in. */
import { refuse } from '../source/diagnostics.ts';
import type { SourceFile, Span } from '../source/file.ts';
import { pastedCharacterHint } from '../source/spelling.ts';
import { characterLiteral, numberLiteral, stringLiteral } from './literals.ts';
import { Preprocessor, type Conditions } from './preprocessor.ts';
import type { Literal } from './syntax.ts';

/** A `word` is a name or a keyword. `postfix` is the dot that starts a line in postfix form. */
export type Token = { span: Span; text: string } & (
  { kind: 'word' | 'punctuation' | 'postfix' | 'end' } | { kind: 'literal'; literal: Literal }
);

const BLANK = /[ \t\f\v]+|%[^\r\n]*/y;
const LINE_END = /\r\n?|\n/y;
const WORD = /[A-Za-z_$\x80-\uffff][\w$\x80-\uffff]*|!if\b/y;
/** As much as could be a number, so that `1x` is one bad token and not two good ones. */
const NUMBER = /0[xX][\w.]*|\.?\d(?:[eE][+-]|[\w.])*/y;
const CHARACTER = /'((?:[^'\\\r\n]|\\[^\r\n])*)'/y;
const SUFFIX = /[BQR$]*/y;
const PUNCTUATION = /->|<<|>>|\+\+|--|&&|\|\||[-+*/&|<>=!]=|[-+*/&|<>=!~^#@?:;,.()[\]{}]/y;

export class Lexer {
  private position = 0;
  private atLineStart = true;
  private readonly preprocessor: Preprocessor;
  private previous = '';

  constructor(
    private readonly file: SourceFile,
    private readonly conditions: Conditions,
  ) {
    this.preprocessor = new Preprocessor(file, conditions);
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.position;
    const found = pattern.exec(this.file.text);
    if (found) this.position = pattern.lastIndex;
    return found;
  }

  private spanFrom(start: number, end = this.position): Span {
    return { file: this.file, start, end };
  }

  /** Whether only blanks or a comment are left on this line. */
  isAtLineEnd(): boolean {
    while (this.match(BLANK));
    return /^[\r\n]?$/.test(this.file.text.charAt(this.position));
  }

  next(): Token {
    const { text } = this.file;
    for (;;) {
      if (this.atLineStart) {
        this.position = this.preprocessor.skip(this.position);
        this.atLineStart = false;
        const start = this.position;
        if (this.match(/\.(?!\d)/y)) {
          return { kind: 'postfix', text: '.', span: this.spanFrom(start) };
        }
      }
      if (!this.isAtLineEnd()) break;
      if (!this.match(LINE_END)) return { kind: 'end', text: '', span: this.spanFrom(text.length) };
      this.atLineStart = true;
    }
    const start = this.position;
    const literal = this.literal(start);
    const kind = literal
      ? 'literal'
      : this.match(WORD)
        ? 'word'
        : this.match(PUNCTUATION) && 'punctuation';
    if (!kind) {
      refuse('bad-syntax', 'this character has no meaning here', this.spanFrom(start, start + 1));
    }
    const span = this.spanFrom(start);
    const written = (this.previous = text.slice(start, this.position));
    // Any other letter may be in a name, and one of these would only make that name unknown.
    const hint = kind === 'word' && !this.file.isMisencoded && pastedCharacterHint(written);
    if (hint) refuse('bad-syntax', 'this character has no meaning here', span, hint);
    return literal
      ? { kind: 'literal', literal, text: written, span }
      : ({ kind, text: written, span } as Token);
  }

  private literal(start: number): Literal | undefined {
    const first = this.file.text[start];
    if (first === '"' || first === '`') {
      const body = this.quoted(first, start);
      const [suffix] = this.match(SUFFIX)!;
      return stringLiteral(
        body,
        first === '`',
        suffix,
        this.spanFrom(start),
        this.conditions.isUtf8,
      );
    }
    if (first === "'") {
      const [, body] = this.match(CHARACTER) ?? this.unclosed('character', start);
      return characterLiteral(body, this.spanFrom(start));
    }
    const number = this.match(NUMBER);
    return number
      ? numberLiteral(number[0], this.spanFrom(start), this.previous === '-')
      : undefined;
  }

  private unclosed(what: string, start: number, hint?: string): never {
    return refuse(
      'bad-syntax',
      `this ${what} is never closed`,
      this.spanFrom(start, start + 1),
      hint,
    );
  }

  /** Not by a pattern, whose backtracking would overflow on a string of megabytes. */
  private quoted(quote: '"' | '`', start: number): string {
    const { text } = this.file;
    for (let at = start + 1; at < text.length; at++) {
      const unit = text[at];
      if (unit === quote && !(quote === '`' && text[at + 1] === '`')) {
        this.position = at + 1;
        return text.slice(start + 1, at);
      }
      if (unit === quote || (unit === '\\' && quote === '"')) {
        at += text.startsWith('\r\n', at + 1) ? 2 : 1;
      } else if (quote === '"' && (unit === '\n' || unit === '\r')) {
        this.unclosed('string', start, 'to go on to the next line, end this one with a backslash');
      }
    }
    return this.unclosed('string', start);
  }
}
