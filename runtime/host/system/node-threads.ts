/** Threads that talk without the event loop: a message is posted, then a shared counter wakes its reader. */
import type { MessagePort } from 'node:worker_threads';
import type { Channel } from './records.ts';

const threads = (): typeof import('node:worker_threads') =>
  process.getBuiltinModule('node:worker_threads');

/** For each end: how often it has been signalled, and whether it has closed. Then the child's state. */
const [SIGNALS, CLOSED, STATE] = [0, 2, 4];
const [STARTING, RUNNING, ENDED] = [0, 1, 2];
const LONGEST_START_MILLISECONDS = 30_000;

interface Start {
  program: string;
  text: string;
  port: MessagePort;
  shared: Int32Array;
  hasChannel: boolean;
}

function channelOf(port: MessagePort, shared: Int32Array, own: number): Channel {
  const other = 1 - own;
  let waiting: { message: Uint8Array } | undefined;
  const signal = (): void => {
    Atomics.add(shared, SIGNALS + other, 1);
    Atomics.notify(shared, SIGNALS + other);
  };
  const isReady = (): boolean => {
    const isClosed = Atomics.load(shared, CLOSED + other) === 1;
    return (waiting ??= threads().receiveMessageOnPort(port)) !== undefined || isClosed;
  };
  port.unref();
  return {
    isReady,
    send(message) {
      port.postMessage(message);
      signal();
    },
    receive() {
      for (
        let seen = Atomics.load(shared, SIGNALS + own);
        !isReady();
        seen = Atomics.load(shared, SIGNALS + own)
      ) {
        Atomics.wait(shared, SIGNALS + own, seen);
      }
      const message = waiting?.message;
      waiting = undefined;
      return message;
    },
    close() {
      Atomics.store(shared, CLOSED + own, 1);
      signal();
    },
    join() {
      if (own === 0) Atomics.wait(shared, STATE, RUNNING);
    },
  };
}

/** Runs `program`, which is to call `serveThread`. It returns once that has started. */
export function startThread(program: string, text: string, hasChannel: boolean): Channel {
  const { MessageChannel, Worker } = threads();
  const { port1, port2 } = new MessageChannel();
  const shared = new Int32Array(new SharedArrayBuffer(4 * (STATE + 1)));
  const workerData: Start = { program, text, port: port2, shared, hasChannel };
  new Worker(program, { eval: true, workerData, transferList: [port2], execArgv: [] }).unref();
  Atomics.wait(shared, STATE, STARTING, LONGEST_START_MILLISECONDS);
  return channelOf(port1, shared, 0);
}

export function serveThread(serve: (text: string, channel: Channel | undefined) => void): void {
  const { text, port, shared, hasChannel } = threads().workerData as Start;
  const channel = channelOf(port, shared, 1);
  const announce = (state: number): void => {
    Atomics.store(shared, STATE, state);
    Atomics.notify(shared, STATE);
  };
  announce(RUNNING);
  try {
    serve(text, hasChannel ? channel : undefined);
  } finally {
    channel.close();
    announce(ENDED);
  }
}
