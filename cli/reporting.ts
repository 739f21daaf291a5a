import { writeStandardStream } from '../runtime/host/node.ts';
import type { Diagnostic } from '../compiler/source/diagnostics.ts';
import { renderDiagnostic } from '../compiler/source/render.ts';

export function failOnErrors(diagnostics: Diagnostic[]): void {
  if (diagnostics.some(({ severity }) => severity === 'error')) process.exitCode = 1;
}

export function report(diagnostics: Diagnostic[]): void {
  for (const diagnostic of diagnostics) writeStandardStream(2, `${renderDiagnostic(diagnostic)}\n`);
  failOnErrors(diagnostics);
}

/** Our own, the system's and the linker's errors are for the user. Any other is a fault in cellc. */
export function reportProblem(error: unknown): void {
  const { name, message, syscall, exitStatus } = error as NodeJS.ErrnoException & {
    exitStatus?: number;
  };
  if (exitStatus === undefined) {
    if (name !== 'BuildError' && name !== 'RollupError' && !syscall) throw error;
    writeStandardStream(2, `cellc: ${message}\n`);
  }
  process.exitCode = exitStatus ?? 1;
}
