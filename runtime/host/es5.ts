/** The host for bare ES5 engines, which have `print` or `console.log` and little else. */
import { stackAboveWaiting, type Failure } from '../core/errors.ts';
import { forEachWaiting } from '../core/frames.ts';
import { decodeUtf8, encodeUtf8 } from '../core/unicode.ts';
import { endWith, writeLines } from './console.ts';
import { hostOptions } from './options.ts';

export { lineWriter as openStandardOutput } from '../core/text-streams.ts';
export * from './memory.ts';
export { decodeUtf8 as decodeText } from '../core/unicode.ts';

/** In slots, for about fifty calls: on a microcontroller the stack and the heap share a few KB. */
export const STACK_FUEL = 1200;

const WAITING_FRAMES_SHOWN = 20;

declare const print: (text: string | Uint8Array) => void;
declare const Duktape: unknown;

type DuktapeBytes = { plainOf?(bytes: Uint8Array): Uint8Array };

/** Duktape prints a plain buffer as it is: with no line end, and in UTF-8 rather than CESU-8. */
function printExactly(bytes: () => Uint8Array): boolean {
  if (typeof Duktape !== 'object' || typeof print !== 'function' || hostOptions().stdout) {
    return false;
  }
  const { plainOf } = Uint8Array as DuktapeBytes;
  if (plainOf) print(plainOf(bytes()));
  return plainOf !== undefined;
}

function show(descriptor: 1 | 2, line: string): void {
  if (typeof console !== 'object') print(line);
  // Duktape's `console.error` adds a stack trace to each line.
  else if (descriptor === 2 && console.warn) console.warn(line);
  else console.log(line);
}

export function writeStandardStream(descriptor: 1 | 2, text: string): void {
  if (descriptor === 2 || !printExactly(() => encodeUtf8(text))) writeLines(descriptor, text, show);
}

export function writeStandardBytes(bytes: Uint8Array, descriptor: 1 | 2 = 1): void {
  if (descriptor === 2 || !printExactly(() => new Uint8Array(bytes))) {
    writeLines(descriptor, decodeUtf8(bytes, 0, bytes.length), show);
  }
}

let start: number | undefined;

export function elapsedMicroseconds(): number {
  return (Date.now() - (start ??= Date.now())) * 1000;
}

/** Most callers wait on the heap here, so they are added to the stack for `cellc trace` to find. */
function withWaitingFrames(error: Failure): Failure {
  let lines = '';
  let count = 0;
  forEachWaiting(error.waiting, ({ name }) => {
    if (count++ < WAITING_FRAMES_SHOWN) lines += '\n    at ' + name + ' (waiting)';
  });
  if (lines) {
    Object.defineProperty(error, 'stack', {
      value: stackAboveWaiting(error).replace(/\n$/, '') + lines,
    });
  }
  return error;
}

export function endProgram(error?: Failure): void {
  endWith(error && withWaitingFrames(error), writeStandardStream);
}
