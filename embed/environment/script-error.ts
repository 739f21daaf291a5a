import type { Diagnostic } from '../../compiler/source/diagnostics.ts';
import { renderDiagnostic } from '../../compiler/source/render.ts';
import type { Failure } from '../../runtime/core/errors.ts';
import { traceback } from '../../runtime/core/traceback.ts';
import type { Limits, Stop } from '../../runtime/host/gated/limits.ts';

/** Whatever ends a script early. It holds nothing of the runtime's, so it can pass through other environments. */
export class ScriptError extends Error {
  override name = 'ScriptError';
  /** The message and the traceback, as `cellc run` would print them. */
  report: string = this.message;
  /** Where in the source it happened, if that is known. Lines and columns count from 1. */
  position?: { file: string; line: number; column: number };
  /** What the compiler said, if it refused the text. */
  diagnostic?: Diagnostic;
  /** What the script raised or threw. */
  value?: unknown;
  /** S-Lang's class of error. */
  code?: number;
  /** The limit that stopped the script. */
  limit?: keyof Limits;
  /** The script asked to end with this status. */
  exitStatus?: number;
}

function positionIn(lines: string[]): ScriptError['position'] {
  for (const text of lines) {
    const [, file, line, column] = /^ {2}at .*? \((.*):(\d+):(\d+)\)$/.exec(text) ?? [];
    if (file) return { file, line: Number(line), column: Number(column) };
  }
}

export function refusal(diagnostic: Diagnostic): ScriptError {
  const { file, line, column, message } = diagnostic;
  return Object.assign(new ScriptError(`${file}:${line}:${column}: ${message}`), {
    report: renderDiagnostic(diagnostic),
    position: { file, line, column },
    diagnostic,
  });
}

/** With the state of the environment that it comes from in place. */
export function scriptErrorOf(thrown: unknown): ScriptError {
  if (thrown instanceof ScriptError) return thrown;
  if (!(thrown instanceof Error)) return new ScriptError(String(thrown), { cause: thrown });
  const { diagnostic, raised, fatal, limit, exitStatus, report, notes, value, code } =
    thrown as Failure & Stop & Pick<ScriptError, 'value' | 'code'>;
  if (diagnostic) return refusal(diagnostic as Diagnostic);
  // Anything else was thrown by the host's own code, and S-Lang has it as the value.
  const cause = raised === undefined && !fatal ? thrown : value;
  const message =
    exitStatus === undefined ? thrown.message : `the script exited with status ${exitStatus}`;
  const error = new ScriptError(message, cause instanceof Error ? { cause } : {});
  const lines = [
    ...(report ?? `error: ${message}`).split('\n'),
    ...(exitStatus === undefined ? traceback(thrown, () => undefined) : []),
  ];
  const details = {
    position: positionIn(lines),
    limit,
    exitStatus,
    ...(raised !== undefined && { value, code }),
  };
  const known = Object.entries(details).filter(([, detail]) => detail !== undefined);
  const text = [...lines, notes ?? ''].join('\n').trimEnd();
  return Object.assign(error, { report: text }, Object.fromEntries(known));
}
