/**
 * Standard output on Node. A signal or a full heap ends the process with no chance to flush: a
 * handler would wait for ever behind a loop. So nothing waits long in the buffer. The first pieces
 * are written as they come. A program that prints more gets a thread, which writes out whatever the
 * program has left there.
 */
import type { Encoding, TextOutput } from '../core/text-streams.ts';
import { fs } from './node-fs.ts';
import { hostOptions } from './options.ts';

/** So many system calls cost about as much as starting the thread. */
const PIECES_WRITTEN_AT_ONCE = 1000;
const CAPACITY = 0x10000;
/** V8 keeps a string flat up to this length, and then a loop is quicker than Node's encoder. */
const SHORT_PIECE = 12;
/**
 * To encode long pieces one by one slows a program that does little but print by half. So after some
 * 2 MB they are joined first, out of the thread's sight. Less is held than C's stdio would lose.
 */
const BUFFERS_BEFORE_HOLDING = 32;
const MOST_HELD = 1024;

// The shared words. The thread holds the lock while it writes, and the program while it takes the bytes back.
const LOCK = 0;
const SENT = 1;
const END = 2;
const SEEN = 3;

/**
 * Every 10 ms it writes what was there the time before. Those bytes have long reached its processor,
 * so the program needs no atomic store to publish them. Errors are left for `flush` to meet.
 */
const THREAD =
  "for(const[w,b]=require('worker_threads').workerData;;Atomics.wait(w,4,0,10))" +
  'if(!Atomics.exchange(w,0,1)){' +
  "try{if(w[3]>w[1])w[1]+=require('fs').writeSync(1,b,w[1],w[3]-w[1])}catch{}" +
  'w[3]=w[2];Atomics.store(w,0,0)}';

/** `send` writes all of its bytes, or throws. */
export function sharedOutput(send: (bytes: Uint8Array) => void, encoding: Encoding): TextOutput {
  const words = new Int32Array(new SharedArrayBuffer(20));
  const bytes = Buffer.from(new SharedArrayBuffer(CAPACITY));
  // The host's own function cannot be called from a thread, and is given each line as it ends.
  const hasSink = hostOptions().stdout;
  let piecesLeft = PIECES_WRITTEN_AT_ONCE;
  let buffersLeft = BUFFERS_BEFORE_HOLDING;
  let mayHold = false;
  let held = '';

  function sendBytes(): void {
    while (Atomics.exchange(words, LOCK, 1)) Atomics.wait(words, LOCK, 1, 1);
    const unsent = bytes.subarray(words[SENT], words[END]);
    words[SENT] = words[END] = words[SEEN] = 0;
    Atomics.store(words, LOCK, 0);
    if (unsent.length) send(unsent);
  }

  function writeAtOnce(): void {
    try {
      words[SENT] += fs.writeSync(1, bytes, words[SENT], words[END] - words[SENT]);
      if (piecesLeft === 1) {
        const { Worker } = process.getBuiltinModule('node:worker_threads');
        // With streams of its own, it does not make the process's non-blocking.
        new Worker(THREAD, {
          eval: true,
          stdout: true,
          stderr: true,
          execArgv: [],
          env: {},
          workerData: [words, bytes],
        })
          .on('error', () => (piecesLeft = Infinity))
          .unref();
      }
      piecesLeft--;
    } catch {
      // Bytes that could not be written are left for `flush`. Where threads are forbidden, this goes on.
    }
  }

  function share(text: string): void {
    const { length } = text;
    if (words[END] + 3 * length > CAPACITY) {
      sendBytes();
      if (--buffersLeft === 0) {
        mayHold = !hasSink && !process.getBuiltinModule('node:tty').isatty(1);
      }
      if (3 * length > CAPACITY) return send(Buffer.from(text, encoding));
    }
    const end = words[END];
    let at = 0;
    if (length <= SHORT_PIECE) {
      for (let code; at < length && (code = text.charCodeAt(at)) < 0x80; at++) {
        bytes[end + at] = code;
      }
    }
    words[END] = end + (at < length ? bytes.write(text, end, encoding) : length);
    if (!piecesLeft) return;
    if (!hasSink) writeAtOnce();
    else if (text.includes('\n')) sendBytes();
  }

  function write(text: string, isUrgent?: boolean): void {
    if (mayHold && (held || text.length > SHORT_PIECE)) {
      held += text;
      if (held.length < MOST_HELD && !isUrgent) return;
      text = held;
      held = '';
    }
    share(text);
  }

  function flush(): void {
    if (held) write('', true);
    sendBytes();
  }

  return { write, flush };
}
