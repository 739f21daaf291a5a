/** What the `process` library asks of the system. */
import * as system from '#system';
import { state } from '../../core/state.ts';
import type { Child, Streams } from '../../host/system/records.ts';
import { channelAt, findChannel } from './channels.ts';
import { looking, trying } from './errno.ts';

export type { Child };

const SHORTEST_PAUSE = 0.0005;
const LONGEST_PAUSE = 0.05;

/** `numbers` has the script's descriptor for each of the child's. A standard one may be closed. */
export function startProcess(
  words: string[],
  numbers: (number | undefined)[],
  directory: string,
): Child | null {
  state.mayHaveChangedFiles = true;
  state.stdout?.flush();
  return looking(null, () => {
    const streams: Streams = [];
    for (let at = 0; at < numbers.length; at++) {
      const number = numbers[at];
      const isClosed = number === undefined || (number === at && at <= 2 && !findChannel(at));
      streams.push(isClosed ? 'ignore' : channelAt(number).descriptor);
    }
    return system.startChild(words, streams, directory);
  });
}

/** It sleeps between looks, so a limit on time still holds. */
export function waitFor(child: Child): number {
  for (let time = SHORTEST_PAUSE; ; time = Math.min(1.5 * time, LONGEST_PAUSE)) {
    const status = trying(-1, child.status);
    if (status !== undefined) return status;
    system.pause(time);
  }
}

/** Afterwards the variables of the environment are as they were. */
export function keepingEnvironment<Result>(action: () => Result): Result {
  const names = system.environmentNames();
  const values = names.map(system.environmentValue);
  try {
    return action();
  } finally {
    for (const name of system.environmentNames().concat(names)) {
      const old = values[names.indexOf(name)] ?? null;
      if (system.environmentValue(name) !== old) system.setEnvironment(name, old ?? undefined);
    }
  }
}
