import { canInputBlock, openStandardOutput, readStandardInput, writeStandardStream } from '#host';
import { BUFFER_SIZE, ByteReader } from './byte-streams.ts';
import { state } from './state.ts';
import { TextWriter, type TextOutput } from './text-streams.ts';

export function standardOutput(): TextOutput {
  return (state.stdout ??= openStandardOutput((text) => writeStandardStream(1, text), 'utf8'));
}

/** Unbuffered, and in order with standard output where both go to one place. */
export function standardError(): TextOutput {
  return (state.stderr ??= new TextWriter((text) => {
    state.stdout?.flush();
    writeStandardStream(2, text);
  }, 0));
}

/** Shows any prompt before it waits. */
export function openStandardInput(): ByteReader {
  const reader = new ByteReader(new Uint8Array(BUFFER_SIZE), 0, (into) => {
    state.stdout?.flush();
    const count = readStandardInput(into);
    reader.mayBlock &&= count > 0;
    return count;
  });
  reader.mayBlock = canInputBlock();
  return reader;
}
