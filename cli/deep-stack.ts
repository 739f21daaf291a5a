import { STACK_FLAG, STACK_TOO_SMALL } from '../compiler/source/limits.ts';
import type { Diagnostic } from '../compiler/source/diagnostics.ts';

/**
 * The compiler recurses on nesting, and V8's default stack is too small for the deepest allowed. Its
 * size is fixed when Node starts, so the command is run again. `input` is what it read from standard
 * input, if anything.
 */
export function restartIfStackTooSmall(diagnostics: Diagnostic[], input?: Uint8Array): void {
  const { execPath, execArgv, argv } = process;
  if (
    !diagnostics.some(({ message }) => message === STACK_TOO_SMALL) ||
    execArgv.includes(STACK_FLAG)
  ) {
    return;
  }
  const stdio = [input ? 'pipe' : 'inherit', 'inherit', 'inherit'] as const;
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const { status } = spawnSync(execPath, [...execArgv, STACK_FLAG, ...argv.slice(1)], {
    input,
    stdio: [...stdio],
  });
  process.exit(status ?? 1);
}
