/** The errors and warnings of one expansion. They are held until it ends, since it may be abandoned and done again. */
import {
  CompileError,
  diagnostic,
  refuse,
  type Diagnostic,
  type DiagnosticCode,
} from '../../source/diagnostics.ts';
import { positionAt, type Position, type Span } from '../../source/file.ts';
import type { Reading } from '../syntax/reader.ts';
import { headSpelling, type Identifier, type List, type Syntax } from '../syntax/objects.ts';

const keyOf = ({ file, line, column, code }: Diagnostic): string =>
  `${file}:${line}:${column}:${code}`;

const isBefore = (a: Position, b: Position): boolean =>
  a.line < b.line || (a.line === b.line && a.column < b.column);

/** Gives back the error if expansion can go on after it. What is past a limit cannot be looked at. */
function recoverable(error: unknown): CompileError {
  if (error instanceof CompileError && error.diagnostic.code !== 'limit-exceeded') return error;
  throw error;
}

export class Faults {
  private readonly found: Diagnostic[] = [];
  private readonly byPlace = new Map<string, Diagnostic>();
  /** The reader's faults, which are never taken back. */
  private readonly unreadable: Diagnostic[] = [];
  private readonly damaged: { file: string; from: Position; to: Position }[] = [];
  private errors = 0;
  private isStrict: boolean;

  /**
   * With no errors allowed, the first is thrown. `place` stands for syntax that has no span: it is kept at the latest
   * macro use or top-level form.
   */
  constructor(
    private readonly mostErrors: number,
    public place: Span,
  ) {
    this.isStrict = mostErrors === 0;
  }

  get count(): number {
    return this.found.length;
  }

  get recovers(): boolean {
    return !this.isStrict;
  }

  get latestError(): CompileError | undefined {
    const fault = this.found.findLast(({ severity }) => severity === 'error') ?? this.unreadable[0];
    return fault && new CompileError(fault);
  }

  /** Whether it has been recorded, and not taken back. */
  has({ diagnostic }: CompileError): boolean {
    return this.byPlace.has(keyOf(diagnostic));
  }

  list(): Diagnostic[] {
    return [...this.unreadable, ...this.found];
  }

  spanOf(syntax: Syntax): Span {
    return syntax.span ?? this.place;
  }

  refuse(code: DiagnosticCode, message: string, syntax: Syntax, hint?: string): never {
    return refuse(code, message, this.spanOf(syntax), hint);
  }

  /** `shape` shows how the form is written. */
  malformed(form: List, shape: string, part: Syntax = form): never {
    const span = part.span ?? this.spanOf(form);
    return refuse('bad-form', `malformed ${headSpelling(form)}`, span, `expected ${shape}`);
  }

  /** For an error that the caller can go on from. */
  error(code: DiagnosticCode, message: string, syntax: Syntax, hint?: string): CompileError {
    return this.recover(
      new CompileError(diagnostic('error', code, message, this.spanOf(syntax), hint)),
    );
  }

  boundTwice(name: Identifier): void {
    this.error('duplicate-name', `${name.name} is bound twice here`, name);
  }

  warn(code: DiagnosticCode, message: string, span: Span, hint?: string): Diagnostic {
    return this.record(diagnostic('warning', code, message, span, hint));
  }

  /** Records what was thrown, or throws it on if there is no going on. */
  recover(thrown: unknown): CompileError {
    const error = recoverable(thrown);
    if (this.isStrict) throw error;
    this.record(error.diagnostic);
    // The report is cut short at the limit, and says so.
    if (this.errors > this.mostErrors) {
      throw new CompileError({ ...error.diagnostic, code: 'limit-exceeded' });
    }
    return error;
  }

  /** The result of `work`, or the error in the source that stopped it, which has been recorded. */
  attempt<Result>(work: () => Result): Result | CompileError {
    try {
      return work();
    } catch (error) {
      return this.recover(error);
    }
  }

  /** The result of `work`, or its first error. Then nothing that it found is recorded. */
  tentatively<Result>(work: () => Result): Result | CompileError {
    const { isStrict, count } = this;
    this.isStrict = true;
    try {
      return work();
    } catch (error) {
      const fault = recoverable(error);
      this.forgetSince(count);
      return fault;
    } finally {
      this.isStrict = isStrict;
    }
  }

  withoutWarnings<Result>(work: () => Result): Result {
    const { count } = this;
    const result = work();
    for (const fault of this.forgetSince(count)) if (fault.severity === 'error') this.record(fault);
    return result;
  }

  since(count: number): Diagnostic[] {
    return this.found.slice(count);
  }

  forgetSince(count: number): Diagnostic[] {
    const forgotten = this.found.splice(count);
    for (const fault of forgotten) {
      this.byPlace.delete(keyOf(fault));
      if (fault.severity === 'error') this.errors--;
    }
    return forgotten;
  }

  /** Takes the faults of a file, and gives its forms. */
  formsOf({ forms, faults, damaged }: Reading): Syntax[] {
    if (this.isStrict && faults.length > 0) throw new CompileError(faults[0]);
    this.unreadable.push(...faults);
    for (const { file, start, end } of damaged) {
      const [from, to] = [positionAt(file, start), positionAt(file, end)];
      this.damaged.push({ file: file.name, from, to });
    }
    return forms;
  }

  /** Whether it starts in a stretch that the reader had to guess at. */
  isDamaged(span: Span | undefined): boolean {
    if (!span || this.damaged.length === 0) return false;
    return this.isInDamage(span.file.name, positionAt(span.file, span.start));
  }

  private isInDamage(name: string, at: Position): boolean {
    return this.damaged.some(
      ({ file, from, to }) => file === name && !isBefore(at, from) && isBefore(at, to),
    );
  }

  /** Code that is expanded twice has the same fault twice. This gives the one that counts. */
  private record(fault: Diagnostic): Diagnostic {
    if (this.isInDamage(fault.file, fault)) return fault;
    const earlier = this.byPlace.get(keyOf(fault));
    if (earlier && (earlier.severity === 'error' || fault.severity === 'warning')) return earlier;
    this.byPlace.set(keyOf(fault), fault);
    this.found.push(fault);
    if (fault.severity === 'error') this.errors++;
    return fault;
  }
}
