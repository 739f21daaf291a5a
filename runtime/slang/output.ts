/** Standard output and error, as strings of bytes. */
import { isInteractive, writeStandardBytes, writeStandardStream } from '#host';
import { state } from '../core/state.ts';
import { TextWriter } from '../core/text-streams.ts';
import { bytesOfString } from '../core/unicode.ts';
import { isAscii } from './byte-strings.ts';

declare module '../core/state.ts' {
  interface ProgramState {
    /** Set once a script has closed or replaced one of the two. */
    writeRedirected?: (descriptor: 1 | 2, string: string) => void;
  }
}

const OUTPUT_CAPACITY = 0x4000;

function writeNow(descriptor: 1 | 2, string: string): void {
  if (state.writeRedirected) state.writeRedirected(descriptor, string);
  else if (isAscii(string)) writeStandardStream(descriptor, string);
  else writeStandardBytes(bytesOfString(string), descriptor);
}

export function writeOutput(string: string): void {
  state.stdout ??= new TextWriter((all) => writeNow(1, all), OUTPUT_CAPACITY, isInteractive());
  state.stdout.write(string);
}

/** Unbuffered, and in order with standard output where both go to one place. */
export function writeError(string: string): void {
  state.stdout?.flush();
  writeNow(2, string);
}

export function writeMessage(string: string): void {
  writeOutput(string + '\n');
}
