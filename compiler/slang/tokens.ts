import { refuse } from '../source/diagnostics.ts';
import type { Span } from '../source/file.ts';
import { raiseLimitHint } from '../source/limits.ts';
import type { Lexer, Token } from './lexer.ts';

/** They may still name a field or a qualifier. */
export const KEYWORDS: ReadonlySet<string> = new Set(
  `!if ERROR_BLOCK EXIT_BLOCK USER_BLOCK0 USER_BLOCK1 USER_BLOCK2 USER_BLOCK3 USER_BLOCK4 __tmp _for
  and andelse break case catch continue define do else exch finally for foreach forever if ifnot loop
  mod not or orelse pop private public return shl shr static struct switch then throw try typedef
  using variable while xor`.split(/\s+/),
);

/** The parser's view of the lexer. A token is read only when it is looked at. */
export class Tokens {
  private ahead: Token | undefined;
  private last: Token | undefined;
  private depth = 0;

  constructor(
    readonly lexer: Lexer,
    private readonly deepest: number,
  ) {}

  peek(): Token {
    return (this.ahead ??= this.lexer.next());
  }

  take(): Token {
    this.last = this.peek();
    this.ahead = undefined;
    return this.last;
  }

  /** Whether the next token is one of these keywords or marks. */
  at(...texts: string[]): boolean {
    const { kind, text } = this.peek();
    return (kind === 'word' || kind === 'punctuation') && texts.includes(text);
  }

  accept(...texts: string[]): string | undefined {
    return this.at(...texts) ? this.take().text : undefined;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.expected(`'${text}'`);
  }

  atIdentifier(): boolean {
    const { kind, text } = this.peek();
    return kind === 'word' && !KEYWORDS.has(text);
  }

  /** A missing mark is shown where it belongs, after the last token, if the next is on another line. */
  expected(what: string): never {
    const { kind, text, span } = this.peek();
    const found =
      kind === 'end' ? 'the end of the file' : `'${text.split(/[\r\n]/)[0].slice(0, 30)}'`;
    const end = this.last?.span.end ?? span.start;
    const isLater =
      /[\r\n]/.test(span.file.text.slice(end, span.start)) &&
      (kind === 'end' || /^'[;)\]]'$/.test(what));
    return refuse(
      'bad-syntax',
      `expected ${what}, found ${found}`,
      isLater ? { ...span, start: end, end } : span,
    );
  }

  /** From the start of `first` to the end of the last token that was taken. */
  since(first: { span: Span }): Span {
    return { ...first.span, end: Math.max(first.span.start, this.last?.span.end ?? 0) };
  }

  nested<Result>(parse: () => Result): Result {
    if (++this.depth > this.deepest) {
      refuse(
        'limit-exceeded',
        `the source is nested more than ${this.deepest} deep`,
        this.peek().span,
        raiseLimitHint('nesting'),
      );
    }
    const result = parse();
    this.depth--;
    return result;
  }

  /** Items with commas between them, and perhaps after the last, up to one of the `closers`. */
  separated<Item>(item: () => Item, ...closers: string[]): Item[] {
    const items: Item[] = [];
    while (!this.at(...closers)) {
      items.push(item());
      if (!this.accept(',')) break;
    }
    return items;
  }
}
