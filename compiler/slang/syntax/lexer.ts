/** Tokens, one at a time: nothing is read ahead of the statement that the parser is in. */
import { CompileError, refuse, type Diagnostic } from '../../source/diagnostics.ts';
import type { SourceFile, Span } from '../../source/file.ts';
import { pastedCharacterHint } from '../../source/spelling.ts';
import { characterLiteral, numberLiteral, stringLiteral } from './literals.ts';
import { Preprocessor, type Conditions } from './preprocessor.ts';
import type { Literal } from './tree.ts';

/** A `word` is a name or a keyword. `postfix` is the dot that starts a line in postfix form. */
export interface Token {
  kind: 'word' | 'punctuation' | 'literal' | 'postfix' | 'invalid' | 'end';
  /** Empty for a literal, so that a token's text alone tells a keyword or a mark. */
  text: string;
  span: Span;
  literal: Literal | undefined;
  /** What is wrong with one that is `invalid`. */
  fault: Diagnostic | undefined;
  /** The preprocessor's state where it stands. */
  branches: string;
}

/** A place to start reading from. It is plain data. */
export interface Bookmark {
  offset: number;
  atLineStart: boolean;
  branches: string;
}

export const bookmarkAt = (offset: number): Bookmark => ({
  offset,
  atLineStart: offset === 0,
  branches: '',
});

export function bookmarkBefore({ kind, span, branches }: Token): Bookmark {
  return { offset: span.start, atLineStart: kind === 'postfix', branches };
}

const BLANK = /[ \t\f\v]*(?:%[^\r\n]*)?/y;
const REST_OF_LINE = /[^\r\n]*/y;
const POSTFIX = /\.(?!\d)/y;
const WORD = /[A-Za-z_$\x80-\uffff][\w$\x80-\uffff]*|!if\b/y;
/** As much as could be a number, so that `1x` is one bad token and not two good ones. */
const NUMBER = /0[xX][\w.]*|\.?\d(?:[eE][+-]|[\w.])*/y;
const CHARACTER = /'(?:[^'\\\r\n]|\\[^\r\n])*'/y;
const SUFFIX = /[BQR$]*/y;
const PUNCTUATION = /->|<<|>>|\+\+|--|&&|\|\||[-+*/&|<>=!]=|[-+*/&|<>=!~^#@?:;,()[\]{}]|\.(?!\d)/y;
const NOT_ASCII = /[\x80-\uffff]/;

export class Lexer {
  readonly preprocessor: Preprocessor;
  private readonly text: string;
  private position = 0;
  private atLineStart = true;
  private followsMinus = false;

  /** It reads no further than `end`. */
  constructor(
    private readonly file: SourceFile,
    private readonly conditions: Conditions,
    end = file.text.length,
  ) {
    this.text = file.text.slice(0, end);
    this.preprocessor = new Preprocessor(file, conditions);
  }

  get bookmark(): Bookmark {
    const { position, atLineStart, preprocessor } = this;
    return { offset: position, atLineStart, branches: preprocessor.branches };
  }

  moveTo({ offset, atLineStart, branches }: Bookmark): void {
    this.position = offset;
    this.atLineStart = atLineStart;
    this.preprocessor.branches = branches;
    this.followsMinus = false;
  }

  private match(pattern: RegExp): boolean {
    pattern.lastIndex = this.position;
    if (!pattern.test(this.text)) return false;
    this.position = pattern.lastIndex;
    return true;
  }

  private spanFrom(start: number, end = this.position): Span {
    return { file: this.file, start, end };
  }

  private token(kind: Token['kind'], start: number, literal?: Literal): Token {
    const text = literal || kind === 'invalid' ? '' : this.text.slice(start, this.position);
    const { branches } = this.preprocessor;
    this.followsMinus = text === '-';
    return { kind, text, span: this.spanFrom(start), literal, fault: undefined, branches };
  }

  /** Whether only blanks or a comment are left on this line. */
  isAtLineEnd(): boolean {
    this.match(BLANK);
    const unit = this.text[this.position];
    return unit === '\n' || unit === '\r' || unit === undefined;
  }

  skipLine(): void {
    this.match(REST_OF_LINE);
  }

  next(): Token {
    const { text } = this;
    for (;;) {
      if (this.atLineStart) {
        const start = (this.position = this.preprocessor.skip(this.position));
        this.atLineStart = false;
        if (this.match(POSTFIX)) return { ...this.token('postfix', start), text: '' };
      }
      if (!this.isAtLineEnd()) break;
      if (this.position >= text.length) return this.token('end', text.length);
      this.position += text.startsWith('\r\n', this.position) ? 2 : 1;
      this.atLineStart = true;
    }
    const start = this.position;
    try {
      return this.tokenAt(start);
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      this.position = Math.max(this.position, start + 1);
      return { ...this.token('invalid', start), fault: error.diagnostic };
    }
  }

  private tokenAt(start: number): Token {
    const meaningless = 'this character has no meaning here';
    if (this.match(WORD)) {
      const token = this.token('word', start);
      // Any other letter may be in a name, and one of these would only make that name unknown.
      const hint =
        NOT_ASCII.test(token.text) && !this.file.isMisencoded && pastedCharacterHint(token.text);
      return hint ? refuse('bad-syntax', meaningless, token.span, hint) : token;
    }
    if (this.match(PUNCTUATION)) return this.token('punctuation', start);
    const literal =
      this.literal(start) ?? refuse('bad-syntax', meaningless, this.spanFrom(start, start + 1));
    return this.token('literal', start, literal);
  }

  private literal(start: number): Literal | undefined {
    const { text } = this;
    const first = text[start];
    if (first === '"' || first === '`') {
      const body = this.quoted(first, start);
      const end = this.position;
      this.match(SUFFIX);
      const suffix = text.slice(end, this.position);
      const { isUtf8 } = this.conditions;
      return stringLiteral(body, first === '`', suffix, this.spanFrom(start), isUtf8);
    }
    if (first === "'") {
      if (!this.match(CHARACTER)) this.unclosed('character', start);
      return characterLiteral(text.slice(start + 1, this.position - 1), this.spanFrom(start));
    }
    if (!this.match(NUMBER)) return undefined;
    return numberLiteral(text.slice(start, this.position), this.spanFrom(start), this.followsMinus);
  }

  /** The bad token is the rest of the line. */
  private unclosed(what: string, start: number, hint?: string): never {
    this.skipLine();
    const span = this.spanFrom(start, start + 1);
    return refuse('bad-syntax', `this ${what} is never closed`, span, hint);
  }

  /** Not by a pattern, whose backtracking would overflow on a string of megabytes. */
  private quoted(quote: '"' | '`', start: number): string {
    const { text } = this;
    for (let at = start + 1; at < text.length; at++) {
      const unit = text[at];
      if (unit === quote && !(quote === '`' && text[at + 1] === '`')) {
        this.position = at + 1;
        return text.slice(start + 1, at);
      }
      if (unit === quote || (unit === '\\' && quote === '"')) {
        at += text.startsWith('\r\n', at + 1) ? 2 : 1;
      } else if (quote === '"' && (unit === '\n' || unit === '\r')) {
        this.position = at;
        this.unclosed('string', start, 'to go on to the next line, end this one with a backslash');
      }
    }
    return this.unclosed('string', start);
  }
}
