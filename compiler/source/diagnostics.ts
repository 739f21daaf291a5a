import { lineText, positionAt, type Span } from './file.ts';

/** Codes are stable: tools may match on them. `docs/diagnostics.md` explains each. */
export type DiagnosticCode =
  | 'bad-encoding'
  | 'bad-export'
  | 'bad-form'
  | 'bad-import'
  | 'bad-syntax'
  | 'duplicate-name'
  | 'import-cycle'
  | 'limit-exceeded'
  | 'macro-error'
  | 'missing-file'
  | 'missing-library'
  | 'unknown-name'
  | 'unsupported'
  | 'wrong-argument-count';

export interface Diagnostic {
  severity: 'error' | 'warning';
  code: DiagnosticCode;
  message: string;
  file: string;
  /** Lines and columns count from 1. The end is just past the last character. */
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  /** The text of `line`. */
  source: string;
  hint?: string;
}

export function diagnostic(
  severity: Diagnostic['severity'],
  code: DiagnosticCode,
  message: string,
  { file, start, end }: Span,
  hint?: string,
): Diagnostic {
  const { line, column } = positionAt(file, start);
  const { line: endLine, column: endColumn } = positionAt(file, end);
  const source = lineText(file, line);
  const place = { file: file.name, line, column, endLine, endColumn, source };
  return { severity, code, message, ...place, ...(hint === undefined ? {} : { hint }) };
}

/** Stops a compilation. `compile` turns it into a result. */
export class CompileError extends Error {
  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.message);
  }
}

export function refuse(code: DiagnosticCode, message: string, span: Span, hint?: string): never {
  throw new CompileError(diagnostic('error', code, message, span, hint));
}

export function counted(count: number, noun: string): string {
  return `${count === 0 ? 'no' : count} ${noun}${count === 1 ? '' : 's'}`;
}
