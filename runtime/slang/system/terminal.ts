/** slsh's ways to ask for a line. The terminal does the editing. */
import { screenSize, setEcho } from '#system';
import { state } from '../../core/state.ts';
import { asString } from '../values/conversion.ts';
import { writeOutput } from '../output.ts';
import { dataType } from '../values/types.ts';
import type { Value } from '../values/values.ts';
import { isTerminal } from './descriptors.ts';
import { standardInput } from './streams.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    promptHook?: Value;
  }
}

const USUAL_ROWS = 24;
const USUAL_COLUMNS = 80;

export const LINE_READER = /* @__PURE__ */ dataType('RLine_Type', 256);

/** A reader stands for a history, and there is none. */
export const newLineReader = (): Value => ({ type: LINE_READER });

/** The prompt is the last argument, after any reader. */
export function askForLine(first: Value, prompt: Value = first): string | null {
  writeOutput(asString(prompt));
  return standardInput().readLine()?.replace(/\n$/, '') ?? null;
}

export function askForSecret(first: Value, prompt?: Value): string | null {
  if (!isTerminal(0)) return askForLine(first, prompt);
  setEcho(false);
  try {
    return askForLine(first, prompt);
  } finally {
    setEcho(true);
    writeOutput('\n');
  }
}

export function terminalSize(): number[] {
  const [rows, columns] = screenSize();
  return [rows || USUAL_ROWS, columns || USUAL_COLUMNS];
}

export const getPromptHook = (): Value => state.promptHook ?? null;
export const setPromptHook = (hook: Value = null): unknown => (state.promptHook = hook);
