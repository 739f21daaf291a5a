/** The running worker's line to the page, on which output keeps its place among the other replies. */
import type { RunnerReply } from '../messages.ts';
import { Scrollback, type Stream } from '../scrollback.ts';
import { Pacer } from './pacing.ts';

const CHARACTERS_A_MESSAGE = 500;

const pacer = new Pacer(10_000);
let held: Scrollback | undefined;

const post = (message: RunnerReply): void => postMessage(message);

export function flushOutput(): void {
  if (held) post({ kind: 'output', pieces: held.contents(), isCut: held.isCut });
  held = undefined;
}

export function write(stream: Stream, text: string): void {
  (held ??= new Scrollback()).add({ stream, text });
  if (pacer.allows(1 + text.length / CHARACTERS_A_MESSAGE)) flushOutput();
}

export function reply(message: RunnerReply): void {
  flushOutput();
  post(message);
}
