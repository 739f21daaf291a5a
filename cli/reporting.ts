import { writeStandardStream } from '#host';
import type { Diagnostic } from '../compiler/source/diagnostics.ts';
import { renderDiagnostic } from '../compiler/source/render.ts';

export function failOnErrors(diagnostics: Diagnostic[]): void {
  if (diagnostics.some(({ severity }) => severity === 'error')) process.exitCode = 1;
}

export function report(diagnostics: Diagnostic[]): void {
  for (const diagnostic of diagnostics) writeStandardStream(2, `${renderDiagnostic(diagnostic)}\n`);
  failOnErrors(diagnostics);
}
