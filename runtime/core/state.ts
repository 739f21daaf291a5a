import type { TextOutput } from './text-streams.ts';

/** The innermost active error handler of a program that runs on the trampoline. */
export interface Recovery {
  /** It takes every error object, and keeps none, so their tracebacks can never be shown. */
  readonly discardsErrors: boolean;
  /** Arranges for the trampoline to go on in the handler. */
  recover(thrown: unknown): void;
}

/** A `call` has limits of its own, a `continuation` shares those of the present, and a `cleanup` has no caller. */
export type Purpose = 'call' | 'continuation' | 'cleanup';

export type Entrance = <Result>(action: () => Result) => Result;

/**
 * Everything that a running program can change, apart from its own variables. Each language adds
 * its fields by declaration merging. All are made on first use, so that unused ones cost nothing.
 */
export interface ProgramState {
  stdout?: TextOutput;
  stderr?: TextOutput;
  handler?: Recovery | undefined;
  /** Writes out what open files have buffered. */
  flushFiles?: () => void;
  /** The program's name, then its arguments. The host's are used where this is not set. */
  commandLine?: string[];
  /** Where code that is compiled at run time looks for source files. */
  searchPath?: string[];
  /** In an embedded environment: makes a way back into it, for code that is called from outside. */
  entrance?(purpose: Purpose): Entrance;
}

export const state: ProgramState = {};
