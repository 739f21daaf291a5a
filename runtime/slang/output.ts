/** Standard output and error, as strings of bytes. */
import { openStandardOutput, writeStandardBytes, writeStandardStream } from '#host';
import { state } from '../core/state.ts';
import { lineWriter } from '../core/text-streams.ts';
import { bytesOfString } from '../core/unicode.ts';
import { isAscii } from './values/byte-strings.ts';

declare module '../core/state.ts' {
  interface ProgramState {
    /** Set once a script has closed or replaced one of the two. */
    writeRedirected?: (descriptor: 1 | 2, string: string) => void;
  }
}

function writeNow(descriptor: 1 | 2, string: string): void {
  if (state.writeRedirected) state.writeRedirected(descriptor, string);
  else if (isAscii(string)) writeStandardStream(descriptor, string);
  else writeStandardBytes(bytesOfString(string), descriptor);
}

export function writeOutput(string: string, isUrgent?: boolean): void {
  state.stdout ??= openStandardOutput((all) => writeNow(1, all), 'latin1');
  state.stdout.write(string, isUrgent);
}

/** Descriptor 1 is about to mean something other than the host's standard output. */
export function detachOutput(): void {
  state.stdout?.flush();
  state.stdout = lineWriter((all) => writeNow(1, all));
}

/** Unbuffered, and in order with standard output where both go to one place. */
export function writeError(string: string): void {
  state.stdout?.flush();
  writeNow(2, string);
}

/** slsh flushes after each message. */
export function writeMessage(string: string): void {
  writeOutput(string + '\n', true);
}
