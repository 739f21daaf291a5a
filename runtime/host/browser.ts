/** The host for pages and workers. It has the exports of `node.ts`. */
import type { Failure } from '../core/errors.ts';
import { state } from '../core/state.ts';
import { endWith, writeLines } from './console.ts';

export { lineWriter as openStandardOutput } from '../core/text-streams.ts';
export * from './memory.ts';

/** In 8-byte slots. A worker's stack may be half the size of Node's. */
export const STACK_FUEL = 20_000;

export function writeStandardStream(descriptor: 1 | 2, text: string): void {
  writeLines(descriptor, text, (stream, line) =>
    stream === 1 ? console.log(line) : console.error(line),
  );
}

export function writeStandardBytes(bytes: Uint8Array, descriptor: 1 | 2 = 1): void {
  const decoder = (state.outputDecoder ??= new TextDecoder());
  writeStandardStream(descriptor, decoder.decode(bytes, { stream: true }));
}

declare module '../core/state.ts' {
  interface ProgramState {
    /** It holds the start of a character whose other bytes are still to be written. */
    outputDecoder?: InstanceType<typeof TextDecoder>;
  }
}

export function decodeText(bytes: Uint8Array, start: number, end: number): string {
  return new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes.subarray(start, end));
}

export function elapsedMicroseconds(): number {
  return Math.floor(performance.now() * 1000);
}

export function endProgram(error?: Failure): void {
  endWith(error, writeStandardStream);
}
