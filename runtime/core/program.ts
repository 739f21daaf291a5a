import { endProgram } from '#host';
import type { Failure } from './errors.ts';
import { state } from './state.ts';
import { trampoline, type Entry } from './trampoline.ts';

export function flushOutputs(): void {
  try {
    state.stdout?.flush();
  } finally {
    state.flushFiles?.();
  }
}

/** Writes out what the program has buffered, and reports how it ended. */
export function finishProgram(thrown?: unknown): void {
  let error = thrown as Failure | undefined;
  try {
    flushOutputs();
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
    return finishProgram(thrown);
  }
  finishProgram();
}

/** The same, for a top level that follows the unwinding protocol. */
export function runOnTrampoline(main: Entry): void {
  runProgram(() => trampoline(main));
}

/** Runs a library's top level. An error is its importer's to handle. */
export function initializeLibrary(main: Entry): void {
  try {
    trampoline(main);
  } finally {
    flushOutputs();
  }
}
