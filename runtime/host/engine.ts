/** What a control loop needs of the engine. Engines of one target differ in it, so it is looked for. */

/** A page's bundler may supply a `process` that is not Node's. */
function nodeProcess(): NodeJS.Process | undefined {
  return typeof process === 'object' && process.versions?.node ? process : undefined;
}

export function isLinux(): boolean {
  return nodeProcess()?.platform === 'linux';
}

export function logsToTerminal(): boolean {
  return nodeProcess()?.stderr.isTTY === true;
}

/** Blocks for about that long where the engine can, and otherwise returns at once. */
export function doze(milliseconds: number): void {
  if (nodeProcess()) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** False if the engine has no timers. */
export function callAfter(milliseconds: number, action: () => void): boolean {
  if (typeof setTimeout !== 'function') return false;
  setTimeout(action, milliseconds);
  return true;
}

/** Gives a function that runs `action` after the event loop's next turn, or at once if there is none. */
export function afterEachTurn(action: () => void): () => void {
  if (typeof setImmediate === 'function') return () => void setImmediate(action);
  if (typeof MessageChannel !== 'function') return () => void (callAfter(0, action) || action());
  // A page holds nested timeouts back by 4 ms.
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = action;
  return () => port2.postMessage(0);
}

/** `stop` is given the status that a shell reports for the signal. */
export function onStopSignal(stop: (status: number) => void): void {
  const signals = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };
  for (const name of Object.keys(signals) as (keyof typeof signals)[]) {
    nodeProcess()?.once(name, () => stop(signals[name]));
  }
}
