/** Activations that may wait for a promise, and go on from the event loop. */
import { catchUncaught } from '#host';
import type { Frame } from './frames.ts';
import { finishProgram, flushOutputs } from './program.ts';
import { activate, control, firstFrame, type Activation, type Entry } from './trampoline.ts';

export interface Task extends Activation {
  /** It has stopped for now, and whatever it returned is not its result. */
  waiting: boolean;
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

/** The current activation, if it may wait. One with a JavaScript caller beneath it may not. */
export function currentTask(): Task | undefined {
  return control.activation && 'waiting' in control.activation
    ? (control.activation as Task)
    : undefined;
}

export function continueTask(task: Task, continuation: Frame): void {
  let value: unknown;
  task.waiting = false;
  try {
    value = activate(task, continuation);
    flushOutputs();
  } catch (error) {
    return task.reject(error);
  }
  if (!task.waiting) task.resolve(value);
}

export function startTask(
  entry: Entry,
  operands: unknown[],
  resolve: Task['resolve'],
  reject: Task['reject'],
): void {
  continueTask(
    { fuel: 0, running: false, waiting: false, resolve, reject },
    firstFrame(entry, operands),
  );
}

/** Runs the top level of a program that works with JavaScript, and so may outlast its last form. */
export function runAsTask(main: Entry): void {
  catchUncaught(finishProgram);
  startTask(main, [], () => finishProgram(), finishProgram);
}
