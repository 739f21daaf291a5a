/** The start and the end of a program, and its arguments. */
import { atExit, hostCommandLine } from '#host';
import { exitProgram, type Failure } from '../../core/errors.ts';
import { finishProgram, flushOutputs } from '../../core/program.ts';
import { state } from '../../core/state.ts';
import { arrayOf, type NdArray } from '../arrays/arrays.ts';
import { byteStringOfText } from '../values/byte-strings.ts';
import { coerceArray } from '../values/conversion.ts';
import { FORBIDDEN, MOST_FRAMES, OPEN_ERROR, raise } from './errors.ts';
import { translated } from './exceptions.ts';
import type { Callable } from '../values/references.ts';
import { STRING } from '../values/types.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    /** Runs what `atexit` was given, the latest first. */
    runExitHooks?: () => void;
    exitHooks?: Callable[];
    scriptArguments?: NdArray;
    debugInfo?: number;
    modulePath?: string;
    /** `eval`, for libraries, if the program has the compiler. */
    evaluateText?: (text: string) => void;
  }
}

function attempt(action: (() => void) | undefined): Failure | undefined {
  try {
    action?.();
  } catch (thrown) {
    return translated(thrown);
  }
}

/** Runs a program's top level. */
export function runScript(main: () => void): void {
  const limit = Error.stackTraceLimit;
  // For the errors that the engine makes itself.
  Error.stackTraceLimit = MOST_FRAMES;
  const error = attempt(main);
  Error.stackTraceLimit = limit;
  const last = attempt(state.runExitHooks) ?? error;
  if (last?.raised) last.quotesSource = !last.report;
  finishProgram(last);
}

/** Runs the top level of a module that JavaScript imports. An error is the importer's to handle. */
export function initializeModule(main: () => void): void {
  const error = attempt(main);
  flushOutputs();
  if (error) throw error;
}

export function exitScript(status = 0): never {
  return exitProgram(status & 0xff);
}

export function addExitHook(hook: Callable): void {
  if (!state.exitHooks) {
    const hooks: Callable[] = (state.exitHooks = []);
    const runAll = (state.runExitHooks = () => {
      while (hooks.length > 0) hooks.pop()!.invoke(0, null);
      flushOutputs();
    });
    atExit(runAll);
  }
  state.exitHooks.push(hook);
}

export function getArguments(): NdArray {
  const given = (): string[] => (state.commandLine ?? hostCommandLine()).map(byteStringOfText);
  return (state.scriptArguments ??= arrayOf(STRING, given()));
}

export function getArgumentCount(): number {
  return getArguments().length;
}

export function setArguments(array: NdArray): void {
  state.scriptArguments = coerceArray(array, STRING);
}

export function refuseArguments(): never {
  return raise(FORBIDDEN, '__argv may not be assigned to; use __set_argc_argv');
}

/** Line numbers are always known, so this has no effect. */
export function getDebugInfo(): number {
  return state.debugInfo ?? 0;
}

export function setDebugInfo(level: number): void {
  state.debugInfo = level;
}

/** No C module can be loaded, so this has no effect either. */
export function getModulePath(): string {
  return state.modulePath ?? '';
}

export function setModulePath(path: string): void {
  state.modulePath = path;
}

/** For the top level of a file that several functions are autoloaded from. */
export function loadOnce(load: () => void): () => void {
  let isLoaded = false;
  return () => {
    if (isLoaded) return;
    isLoaded = true;
    load();
  };
}

/** `autoload`: running the file is to give the function its definition. */
export function loadOnFirstCall(callable: Callable, load: () => void): void {
  const stub = (callable.invoke = (count, qualifiers) => {
    load();
    if (callable.invoke === stub) raise(OPEN_ERROR, callable.name + ': Function did not autoload');
    callable.invoke(count, qualifiers);
  }) as Callable['invoke'];
}

/** What a function does that has only been declared. */
export function doNothing(): void {}
