/**
 * Parses a file a top-level statement at a time, since that is how it is run. A statement that has a fault is read
 * a second time, with its braces repaired, by a parser that notes each fault and goes on.
 */
import { CompileError, type Diagnostic } from '../../source/diagnostics.ts';
import type { SourceFile } from '../../source/file.ts';
import { repairBraces, type Repairs } from './layout.ts';
import { bookmarkBefore, Lexer, type Bookmark, type Token } from './lexer.ts';
import { guessedConditions, type Conditions } from './preprocessor.ts';
import { StatementParser, UNCLOSED_BLOCK } from './statements.ts';
import { Tokens } from './tokens.ts';
import type { Statement } from './tree.ts';

export interface ParserOptions {
  /** Is given each fault. Without it, the first is thrown. */
  onFault?: ((fault: Diagnostic) => void) | undefined;
  /** The part of the file to read. */
  from?: Bookmark | undefined;
  end?: number | undefined;
  /** For the conditions that were decided when the text was first read; see `Parser.answers`. */
  answers?: [offset: number, answer: boolean][] | undefined;
}

export class Parser {
  /** Words that a fault has kept from being declared, or that were meant as keywords. */
  readonly skipped = new Set<string>();
  /** Where the latest statement starts. */
  start!: Bookmark;
  private readonly tokens: Tokens;
  private readonly onFault: ParserOptions['onFault'];
  private followsFault = false;

  constructor(
    private readonly file: SourceFile,
    private readonly conditions: Conditions,
    nesting: number,
    { onFault, from, end, answers }: ParserOptions = {},
  ) {
    const lexer = new Lexer(file, conditions, end);
    if (from) lexer.moveTo(from);
    if (answers) lexer.preprocessor.answers = new Map(answers);
    this.tokens = new Tokens(lexer, nesting);
    this.onFault = onFault;
  }

  /** Where reading would go on from. */
  get bookmark(): Bookmark {
    return this.tokens.bookmark;
  }

  /** How the conditions inside the latest statement were decided. */
  get answers(): [offset: number, answer: boolean][] {
    return [...this.tokens.lexer.preprocessor.answers];
  }

  /**
   * The next statement, or undefined at the end. `resolve` sees it before an unclosed block is reported, since slsh
   * finds errors in the order of the text.
   */
  next(resolve?: (statement: Statement) => void): Statement | undefined {
    const { tokens, onFault } = this;
    const first = tokens.peek();
    if (first.kind === 'end') return undefined;
    const { answers } = tokens.lexer.preprocessor;
    if (this.start) answers.clear();
    this.start = bookmarkBefore(first);
    const statement = this.readSound(first);
    if (statement) {
      this.followsFault = false;
      resolve?.(statement);
      return statement;
    }
    const [repaired, faults] = this.readFaulty(first);
    answers.clear();
    if (onFault) faults.forEach((fault) => onFault(fault));
    else if (faults[0].message !== UNCLOSED_BLOCK) throw new CompileError(faults[0]);
    resolve?.(repaired);
    if (!onFault) throw new CompileError(faults[0]);
    return repaired;
  }

  private readSound(first: Token): Statement | undefined {
    const parser = new StatementParser(this.tokens, false);
    try {
      const statement = parser.statement();
      // With a `}` too many, a function seems to end early, and the rest of it would be taken for the top level.
      const isSuspect = parser.isMisaligned && this.onFault;
      return isSuspect && this.hasUnbalancedBraces(first) ? undefined : statement;
    } catch (error) {
      if (!(error instanceof CompileError) || error.diagnostic.code === 'limit-exceeded') {
        throw error;
      }
      // What follows may have conditions, and a running program must not run them.
      if (!this.onFault && error.diagnostic.message !== UNCLOSED_BLOCK) throw error;
      return undefined;
    }
  }

  /** This looks past the statement, where conditions cannot be decided yet. */
  private hasUnbalancedBraces(first: Token): boolean {
    let hasGuessed = false;
    const conditions = guessedConditions(this.conditions, () => (hasGuessed = true));
    const tokens = new Tokens(new Lexer(this.file, conditions), 0);
    tokens.lexer.preprocessor.answers = new Map(this.answers);
    tokens.rewind(first);
    const { unclosed, strays } = repairBraces(tokens.upcoming());
    return !hasGuessed && unclosed.size + strays.size > 0;
  }

  private readFaulty(first: Token): [Statement, Diagnostic[]] {
    const { tokens, skipped } = this;
    const faults: Diagnostic[] = [];
    tokens.rewind(first);
    const repairs: Repairs = repairBraces(tokens.upcoming());
    tokens.recovery = { ...repairs, faults, skipped };
    const statement = new StatementParser(tokens, this.followsFault).statement();
    tokens.recovery = undefined;
    tokens.isLost = false;
    this.followsFault = true;
    return [statement, faults];
  }
}
