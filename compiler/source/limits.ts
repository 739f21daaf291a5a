import { diagnostic, type Diagnostic } from './diagnostics.ts';

export interface Limits {
  /** The size of one source file, in bytes. */
  sourceSize: number;
  /** How deep source may nest. Macros may double it. */
  nesting: number;
  /** Macro uses, and steps of procedural macros in hundreds, for each top-level form. */
  macroSteps: number;
  /** Pieces of syntax that macros may make for each top-level form. */
  macroSize: number;
  /** How many errors are reported before the compiler gives up. */
  errors: number;
  /** Calls that may be pending at run time. */
  frames: number;
}

export const DEFAULT_LIMITS: Readonly<Limits> = {
  sourceSize: 64 * 1024 * 1024,
  nesting: 1000,
  macroSteps: 500_000,
  macroSize: 20_000_000,
  errors: 100,
  frames: 10_000_000,
};

/** A limit as the command line spells it. */
export function limitOption(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

export function raiseLimitHint(name: keyof Limits): string {
  return `--limit ${limitOption(name)}=N raises this limit`;
}

/** In KB: most of the 8 MB that a main thread has on Linux, macOS and Windows. */
export const STACK_FLAG = '--stack-size=7000';

export const STACK_TOO_SMALL = "the source is nested too deep for this JavaScript engine's stack";

export function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && /call stack size|too much recursion/.test(error.message);
}

export function stackTooSmall(name: string): Diagnostic {
  const start = { file: { name, text: '' }, start: 0, end: 0 };
  return diagnostic(
    'error',
    'limit-exceeded',
    STACK_TOO_SMALL,
    start,
    `node ${STACK_FLAG} gives it more`,
  );
}
