/** `node.ts` for pages and workers. */
export const TARGET = 'browser';

/** Nothing can end code here, short of ending its worker. */
export function watched(action: () => void): undefined {
  action();
}

/** A timer would wait for at least four milliseconds. */
export function giveWay(resume: () => void): void {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    port1.close();
    resume();
  };
  port2.postMessage(null);
}

export function loadLinkable(): undefined {}
