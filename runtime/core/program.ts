import { endProgram } from '#host';
import type { Failure } from './errors.ts';
import { state } from './state.ts';
import { trampoline, type Entry } from './trampoline.ts';

/** Flushes and releases what the program left open, and reports how it ended. */
export function finishProgram(error?: Failure): void {
  try {
    try {
      state.stdout?.flush();
    } finally {
      state.releaseAll?.();
    }
  } catch (late) {
    if (!error || error.exitStatus !== undefined) error = late as Failure;
  }
  endProgram(error);
}

/** Runs a program's top level. */
export function runProgram(main: () => unknown): void {
  try {
    main();
  } catch (thrown) {
    return finishProgram(thrown instanceof Error ? thrown : new Error(String(thrown)));
  }
  finishProgram();
}

/** The same, for a top level that follows the unwinding protocol. */
export function runOnTrampoline(main: Entry): void {
  runProgram(() => trampoline(main));
}
