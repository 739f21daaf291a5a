/** Where a front end reports faults, so that it can go on and find the next. */
import { CompileError, diagnostic, type Diagnostic, type DiagnosticCode } from './diagnostics.ts';
import type { Span } from './file.ts';
import { raiseLimitHint } from './limits.ts';

export const isError = ({ severity }: Diagnostic): boolean => severity === 'error';

/** What is past a limit cannot be looked at, so there is no going on. */
const isFatal = ({ code }: Diagnostic): boolean => code === 'limit-exceeded';

export class DiagnosticSink {
  /** By place and code, since code that is analysed twice has the same fault twice. */
  private readonly found = new Map<string, Diagnostic>();
  private errors = 0;

  /**
   * After `mostErrors` errors the next one stops the analysis. With none allowed, the first is thrown
   * as it is, which is what code that is compiled while a program runs needs.
   */
  constructor(private readonly mostErrors = 0) {}

  get hasErrors(): boolean {
    return this.errors > 0;
  }

  /** Whether an error is recorded and not thrown. */
  get recovers(): boolean {
    return this.mostErrors > 0;
  }

  /** Records a diagnostic whatever the limit is. An error replaces a warning of the same fault. */
  record(fault: Diagnostic): void {
    const key = `${fault.file}:${fault.line}:${fault.column}:${fault.code}`;
    const earlier = this.found.get(key);
    if (earlier && (isError(earlier) || !isError(fault))) return;
    this.found.set(key, fault);
    if (isError(fault)) this.errors++;
  }

  add(fault: Diagnostic): void {
    if (isError(fault) && !this.recovers) throw new CompileError(fault);
    if (isError(fault) && this.errors >= this.mostErrors) {
      const message = `there are more than ${this.mostErrors} errors, and the rest are not shown`;
      const hint = raiseLimitHint('errors');
      throw new CompileError({ ...fault, code: 'limit-exceeded', message, hint });
    }
    this.record(fault);
  }

  error(code: DiagnosticCode, message: string, span: Span, hint?: string): void {
    this.add(diagnostic('error', code, message, span, hint));
  }

  warn(code: DiagnosticCode, message: string, span: Span, hint?: string): void {
    this.add(diagnostic('warning', code, message, span, hint));
  }

  /** Gives the result of `work`. If that refuses the source, the error is recorded and `recover` gives the result. */
  attempt<Result>(work: () => Result, recover: (fault: Diagnostic) => Result): Result {
    if (!this.recovers) return work();
    try {
      return work();
    } catch (error) {
      if (!(error instanceof CompileError) || isFatal(error.diagnostic)) throw error;
      this.add(error.diagnostic);
      return recover(error.diagnostic);
    }
  }

  /** File by file, in the order of the text. */
  list(): Diagnostic[] {
    const all = [...this.found.values()];
    const files = [...new Set(all.map(({ file }) => file))];
    return all.sort(
      (a, b) =>
        files.indexOf(a.file) - files.indexOf(b.file) || a.line - b.line || a.column - b.column,
    );
  }
}
