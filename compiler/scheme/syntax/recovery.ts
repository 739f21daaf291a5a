/** Reads a file that has faults: it reports each, and gives the forms that its author most likely meant. */
import { TextReader } from '../../../runtime/core/text-streams.ts';
import { Unique } from '../../../runtime/scheme/values.ts';
import { CompileError, diagnostic, refuse, type Diagnostic } from '../../source/diagnostics.ts';
import { positionAt, type SourceFile, type Span } from '../../source/file.ts';
import { raiseLimitHint } from '../../source/limits.ts';
import { balance, closerOf } from './brackets.ts';
import { SyntaxReader, type ReadOptions } from './builder.ts';
import { identifier, list, literal, vector, type Syntax } from './objects.ts';
import { NO_SCOPES } from './scopes.ts';
import { tokenize, type Findings, type Token } from './tokens.ts';

export interface Reading {
  forms: Syntax[];
  /** In the order of the text. */
  faults: Diagnostic[];
  /** The stretches whose syntax is a guess, so that what seems wrong in them may not be. */
  damaged: Span[];
}

const PREFIXES: Readonly<Record<string, string>> = {
  "'": 'quote',
  '`': 'quasiquote',
  ',': 'unquote',
  ',@': 'unquote-splicing',
};

/** A token that waits for data, and those that it has so far. */
interface Waiting {
  token: Token;
  items: Syntax[];
  /** How many items came before the dot. */
  dotAt?: number;
  isDamaged?: boolean;
}

class Recovery implements Findings, Reading {
  readonly forms: Syntax[] = [];
  readonly faults: Diagnostic[] = [];
  readonly damaged: Span[] = [];
  private readonly stack: Waiting[] = [];
  private readonly labels = new Set<string>();
  private foldCase: boolean;

  constructor(
    private readonly file: SourceFile,
    private readonly options: ReadOptions,
  ) {
    this.foldCase = options.foldCase ?? false;
  }

  get isFull(): boolean {
    return this.faults.length > (this.options.errors ?? Infinity);
  }

  fault(message: string, start: number, end: number, hint?: string): void {
    this.faults.push(diagnostic('error', 'bad-syntax', message, this.span(start, end), hint));
  }

  damage(start: number, end: number): void {
    this.damaged.push(this.span(start, end));
  }

  lineOf(offset: number): number {
    return positionAt(this.file, offset).line;
  }

  private span(start: number, end: number): Span {
    return { file: this.file, start, end };
  }

  private faultInList(message: string, { start, end }: Token): void {
    const open = this.stack.findLast(({ token }) => token.kind === 'open');
    if (!open?.isDamaged) this.fault(message, start, end);
    if (open) open.isDamaged = true;
  }

  private standIn(start: number, end: number): Syntax {
    this.damage(start, end);
    return literal(new Unique('#<unreadable>'), this.span(start, end));
  }

  /** Undefined for a directive, such as `#!fold-case`. */
  private atom(start: number, end: number): Syntax | undefined {
    const { file, foldCase } = this;
    const text = file.text.slice(start, end);
    // The data of a program that will not run need no sharing.
    if (this.labels.has(text)) return this.standIn(start, end);
    const input = new TextReader(text);
    input.consumed = start;
    const reader = new SyntaxReader(file, input, { ...this.options, foldCase });
    try {
      const datum = reader.read();
      this.foldCase = reader.foldCase;
      return datum;
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      this.faults.push(error.diagnostic);
      return this.standIn(start, end);
    }
  }

  private deliver(datum: Syntax | undefined): void {
    const { stack } = this;
    while (datum && stack.length > 0 && stack.at(-1)!.token.kind !== 'open') {
      const { kind, text, start, end } = stack.pop()!.token;
      if (kind === 'comment') return;
      if (kind === 'label') continue;
      const keyword = identifier(PREFIXES[text], NO_SCOPES, this.span(start, end));
      datum = list([keyword, datum], undefined, this.span(start, datum.span!.end));
    }
    if (datum) (stack.at(-1)?.items ?? this.forms).push(datum);
  }

  private close(closer: Token): Syntax | undefined {
    const { stack } = this;
    const isWritten = closer.end > closer.start;
    for (; stack.at(-1)!.token.kind !== 'open'; stack.pop()) {
      if (isWritten) this.faultInList(`no datum before ${closer.text}`, closer);
    }
    const { token, items, dotAt } = stack.at(-1)!;
    if (closer.text !== closerOf(token)) {
      this.faultInList(`expected ${closerOf(token)}, not ${closer.text}`, closer);
    }
    const hasTail = dotAt === items.length - 1;
    if (dotAt !== undefined && !hasTail && isWritten) {
      this.faultInList('exactly one datum must follow the dot', closer);
    }
    const span = this.span(token.start, closer.end);
    const { isDamaged } = stack.pop()!;
    if (isDamaged) this.damaged.push(span);
    if (token.text === '#(') return vector(items, span);
    if (token.text.length === 1) return list(items, hasTail ? items.pop() : undefined, span);
    const isSound = isWritten && !isDamaged && (this.damaged.at(-1)?.start ?? 0) <= span.start;
    return isSound ? this.atom(span.start, span.end) : this.standIn(span.start, span.end);
  }

  private dot(token: Token): void {
    const open = this.stack.at(-1);
    const isInList = open?.token.kind === 'open' && open.token.text.length === 1;
    if (isInList && open.items.length > 0 && open.dotAt === undefined) {
      open.dotAt = open.items.length;
    } else {
      this.faultInList('a dot belongs before the last datum of a list', token);
    }
  }

  private take(token: Token): void {
    const { kind, text, start, end } = token;
    if (kind === 'atom') return this.deliver(this.atom(start, end));
    if (kind === 'close') return this.deliver(this.close(token));
    if (kind === 'dot') return this.dot(token);
    if (kind === 'broken') {
      // It may have swallowed other items of its list.
      const open = this.stack.at(-1);
      if (open) open.isDamaged = true;
      return this.deliver(this.standIn(start, end));
    }
    if (kind === 'label') this.labels.add(text.replace('=', '#'));
    const { nesting } = this.options;
    if (this.stack.push({ token, items: [] }) > nesting) {
      const message = `the source is nested more than ${nesting} deep`;
      refuse('limit-exceeded', message, this.span(start, end), raiseLimitHint('nesting'));
    }
  }

  read(): Reading {
    const { text } = this.file;
    const tokens = tokenize(text, this.options.from ?? 0, this);
    const isCut = this.damaged.length > 0;
    const { length } = this.faults;
    balance(tokens, this);
    // A comment that is never closed has taken the closing brackets with it.
    if (isCut) this.faults.length = length;
    // Faults inside the forms may come before those of the brackets, so each kind has its own allowance.
    const structural = this.faults.splice(0);
    for (const token of tokens) if (!this.isFull) this.take(token);
    const start = this.stack[0]?.token.start;
    if (start !== undefined && !this.isFull) {
      this.fault('the input ends inside a datum', start, start + 1);
    }
    this.faults.push(...structural);
    this.faults.sort((a, b) => a.line - b.line || a.column - b.column);
    return this;
  }
}

export function recover(file: SourceFile, options: ReadOptions): Reading {
  return new Recovery(file, options).read();
}
