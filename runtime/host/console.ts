/** Output and errors for hosts whose console takes whole lines. */
import type { Failure } from '../core/errors.ts';
import { state } from '../core/state.ts';
import { hostOptions } from './options.ts';

declare module '../core/state.ts' {
  interface ProgramState {
    /** For each stream, the start of a line that has not ended. */
    unfinishedLines?: string[];
  }
}

export function writeLines(
  descriptor: 1 | 2,
  text: string,
  show: (descriptor: 1 | 2, line: string) => void,
): void {
  const sink = hostOptions()[descriptor === 1 ? 'stdout' : 'stderr'];
  if (sink) return sink(text);
  const unfinished = (state.unfinishedLines ??= ['', '', '']);
  const lines = (unfinished[descriptor] + text).split('\n');
  unfinished[descriptor] = lines.pop()!;
  for (const line of lines) show(descriptor, line);
}

/** Shows what is left of each line, and hands any error to the host, which prints its stack. */
export function endWith(
  error: Failure | undefined,
  write: (descriptor: 1 | 2, text: string) => void,
): void {
  if (state.unfinishedLines?.[1]) write(1, '\n');
  if (state.unfinishedLines?.[2]) write(2, '\n');
  if (error && error.exitStatus !== 0) throw error;
}
