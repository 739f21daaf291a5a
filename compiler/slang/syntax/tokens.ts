/** The parser's view of the lexer, and the ways to get back in step with the text after a fault. */
import { CompileError, diagnostic, refuse, type Diagnostic } from '../../source/diagnostics.ts';
import type { Span } from '../../source/file.ts';
import { raiseLimitHint } from '../../source/limits.ts';
import { isOutdented, startsLine, type Repairs } from './layout.ts';
import { bookmarkBefore, type Bookmark, type Lexer, type Token } from './lexer.ts';

/** These can only start a statement, or a clause of one. */
const STATEMENT_KEYWORDS: ReadonlySet<string> = new Set(
  `!if ERROR_BLOCK EXIT_BLOCK USER_BLOCK0 USER_BLOCK1 USER_BLOCK2 USER_BLOCK3 USER_BLOCK4 _for break
  catch continue define do else finally for foreach forever if ifnot loop private public return static
  switch then throw try typedef variable while`.split(/\s+/),
);

/** They may still name a field or a qualifier. */
export const KEYWORDS: ReadonlySet<string> = new Set([
  ...STATEMENT_KEYWORDS,
  ...'__tmp and andelse case exch mod not or orelse pop shl shr struct using xor'.split(' '),
]);

const CLOSERS: Record<string, string | undefined> = { '(': ')', '[': ']', '{': '}' };

/** What is known of a statement that has faults, while it is read for the second time. */
export interface Recovery extends Repairs {
  faults: Diagnostic[];
  /** Words that were passed over, and may have been meant to declare something. */
  skipped: Set<string>;
}

/** A token is read only when it is looked at. */
export class Tokens {
  /** Without it, the first fault is thrown. */
  recovery: Recovery | undefined = undefined;
  /** The first token of the statement that is being read. */
  head: Token | undefined = undefined;
  /** A fault has been reported, and what goes wrong before the next statement is taken to follow from it. */
  isLost = false;
  private ahead: Token | undefined = undefined;
  private last: Token | undefined = undefined;
  private depth = 0;

  constructor(
    readonly lexer: Lexer,
    private readonly deepest: number,
  ) {}

  /** Where the next token is to be found. */
  get bookmark(): Bookmark {
    return this.ahead ? bookmarkBefore(this.ahead) : this.lexer.bookmark;
  }

  /** Goes back to the start of a top-level statement. */
  rewind(first: Token): void {
    this.lexer.moveTo(bookmarkBefore(first));
    this.ahead = this.last = undefined;
    this.depth = 0;
    this.isLost = false;
  }

  peek(): Token {
    return (this.ahead ??= this.lexer.next());
  }

  take(): Token {
    const token = (this.last = this.peek());
    this.ahead = undefined;
    if (token.fault) this.lose(token.fault);
    return token;
  }

  /** Whether the next token is this keyword or mark. */
  at(text: string): boolean {
    return this.peek().text === text;
  }

  atAny(texts: readonly string[]): boolean {
    return texts.includes(this.peek().text);
  }

  accept(text: string): boolean {
    return this.at(text) && !!this.take();
  }

  acceptAny(texts: readonly string[]): string | undefined {
    return this.atAny(texts) ? this.take().text : undefined;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.expected(`'${text}'`);
  }

  /** Takes a closing bracket. After a fault, that is the one that matches, if the statement has one. */
  close(closer: string): void {
    if (this.accept(closer)) return;
    this.expected(`'${closer}'`);
    const found = this.findCloser(closer);
    while (found && this.peek().span.start <= found.span.start) {
      const { kind, text } = this.take();
      if (kind === 'word') this.recovery!.skipped.add(text);
    }
  }

  atIdentifier(): boolean {
    const { kind, text } = this.peek();
    return kind === 'word' && !KEYWORDS.has(text);
  }

  private report(fault: Diagnostic): void {
    if (!this.recovery) throw new CompileError(fault);
    if (!this.isLost) this.recovery.faults.push(fault);
  }

  private lose(fault: Diagnostic): void {
    this.report(fault);
    this.isLost = true;
  }

  /** For a fault that leaves the parser in step with the text. */
  complain(message: string, span: Span, hint?: string): void {
    this.report(diagnostic('error', 'bad-syntax', message, span, hint));
  }

  /** A missing mark is shown where it belongs, after the last token, if the next is on another line. */
  expected(what: string, hint?: string): void {
    const { kind, span, fault } = this.peek();
    const { text } = span.file;
    const written = text.slice(span.start, Math.min(span.end, span.start + 30)).split(/[\r\n]/)[0];
    const message = `expected ${what}, found ${kind === 'end' ? 'the end of the file' : `'${written}'`}`;
    const end = this.last?.span.end ?? span.start;
    const isLater =
      /[\r\n]/.test(text.slice(end, span.start)) && (kind === 'end' || /^'[;)\]}]'$/.test(what));
    const place = isLater ? { ...span, start: end, end } : span;
    this.lose(fault ?? diagnostic('error', 'bad-syntax', message, place, hint));
  }

  /** Notes that a statement starts here. */
  begin(): Token {
    const head = (this.head = this.peek());
    if (this.isLost) this.isLost = !startsLine(head) && !/^[;{}]$/.test(this.last!.text);
    return head;
  }

  /** The tokens from the next one on, which stay to be taken. */
  *upcoming(): Generator<Token, undefined> {
    let token = this.peek();
    const { bookmark } = this.lexer;
    try {
      for (; token.kind !== 'end'; token = this.lexer.next()) yield token;
      yield token;
    } finally {
      this.lexer.moveTo(bookmark);
    }
  }

  /** The first bracket that closes one that is open now, if it is `closer` and is in this statement. */
  findCloser(closer: string): Token | undefined {
    const wanted = [closer];
    let previous = '';
    for (const token of this.upcoming()) {
      const { text, span } = token;
      if (this.recovery!.strays.has(span.start)) continue;
      if (text === ';' && wanted.at(-1) !== ')') return undefined;
      const mayStart = previous === ';' || (STATEMENT_KEYWORDS.has(text) && previous !== '.');
      if (mayStart && text !== closer && isOutdented(token, this.head!)) return undefined;
      if (text === wanted.at(-1)) wanted.pop();
      else if (/^[)\]}]$/.test(text)) return undefined;
      else if (token.kind === 'punctuation' && CLOSERS[text]) wanted.push(CLOSERS[text]);
      if (wanted.length === 0) return token;
      previous = text;
    }
  }

  /** Passes over what is left of a bad statement, with any block that seems to belong to it. */
  skipStatement(): void {
    const { strays, unclosed, skipped } = this.recovery!;
    let [braces, brackets] = [0, 0];
    for (let token = this.peek(); token.kind !== 'end'; token = this.peek()) {
      const { kind, text, span } = token;
      const isPaired = !strays.has(span.start) && !unclosed.has(span.start);
      if (braces === 0) {
        if (text === '}' && isPaired) return;
        if (STATEMENT_KEYWORDS.has(text) && !/^[.;,]$/.test(this.last!.text)) return;
        if (!/^[{)\]]$/.test(text) && isOutdented(token, this.head!)) return;
        if (kind === 'word') skipped.add(text);
      }
      this.take();
      if (isPaired) braces += Number(text === '{') - Number(text === '}');
      brackets += Number(text === '(') - Number(text === ')');
      if (text === ';' && braces === 0 && brackets <= 0) return;
    }
  }

  /** From the start of `first` to the end of the last token that was taken. */
  since({ span: { file, start } }: { span: Span }): Span {
    return { file, start, end: Math.max(start, this.last?.span.end ?? 0) };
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

  /** Items with commas between them, and perhaps after the last, up to the `closer`. */
  separated<Item>(item: () => Item, closer?: string): Item[] {
    const items: Item[] = [];
    while (this.peek().text !== closer) {
      items.push(item());
      if (!this.accept(',')) break;
    }
    return items;
  }
}
