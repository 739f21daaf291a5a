/** Files of help. An entry starts with its topic on a line of its own, and ends at a line of dashes. */
import { state } from '../../core/state.ts';
import { arrayOf, valuesOf, type NdArray } from '../arrays/arrays.ts';
import { asString } from '../values/conversion.ts';
import { STRING } from '../values/types.ts';
import { readWholeFile } from './standard-io.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    helpFiles?: string[];
  }
}

export const getHelpFiles = (): NdArray => arrayOf(STRING, state.helpFiles ?? []);
export const addHelpFile = (path: string): unknown => (state.helpFiles ??= []).push(path);
export const setHelpFiles = (paths: NdArray): unknown =>
  (state.helpFiles = valuesOf(paths).filter(Boolean).map(asString));

function entryIn(path: string, topic: string): string | undefined {
  const lines = (readWholeFile(path) ?? '').split('\n');
  const start = lines.map((line) => line.split(/[ \t\r]/)[0]).indexOf(topic);
  if (start < 0 || topic === '') return undefined;
  let end = start + 1;
  while (end < lines.length && !/^-/.test(lines[end])) end++;
  return (
    lines
      .slice(start, end)
      .filter((line) => line.charAt(0) !== '#')
      .join('\n') + '\n'
  );
}

/** With one argument, that is the topic, and the files are those that have been added. */
export function findHelp(first: string, topic?: string): string | null {
  for (const path of topic === undefined ? (state.helpFiles ?? []) : [first]) {
    const entry = entryIn(path, topic ?? first);
    if (entry) return entry;
  }
  return null;
}
