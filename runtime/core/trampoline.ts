/**
 * The run-time half of the unwinding protocol; `compiler/passes/unwinding.ts` is the other.
 *
 * A procedure's first argument is its fuel: the stack slots that are left. When they are spent it
 * calls `defer` and returns null. Each non-tail caller that sees null calls `save` and returns null
 * too. The trampoline then runs the saved frames, innermost first, each on an empty stack.
 */
import { STACK_FUEL } from '#host';
import { checkDepth } from '#limits';
import { failure, type Failure } from './errors.ts';
import {
  finishUnwinding,
  Frame,
  frames,
  pendingCount,
  push,
  replaceFrames,
  SLOTS,
  unwind,
  waitingCalls,
  type Resume,
} from './frames.ts';
import { state } from './state.ts';

// Each procedure has argument types of its own, which only its compiler knows.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Entry = (fuel: number, ...operands: any[]) => unknown;

/** One run of the trampoline. Runs nest when JavaScript calls back into compiled code. */
export interface Activation {
  fuel: number;
  running: boolean;
}

/** Thrown to leave nested activations, and the JavaScript between them, for an outer one. */
interface Escape extends Failure {
  target?: Activation;
  frame?: Frame;
}

export const limits = { frames: 10_000_000, fuel: /* @__PURE__ */ (() => STACK_FUEL)() };

export const control = { activation: null as Activation | null };

function callDeferred(fuel: number, _value: unknown, entry: Entry, operands: unknown[]): unknown {
  operands[0] = fuel;
  return entry(...(operands as [number]));
}

/** Postpones a call that has no fuel. The first operand is a place for the new fuel. */
export function defer(entry: Entry, operands: unknown[]): null {
  return unwind(callDeferred, entry, operands);
}

const goOn = (): boolean => true;

/** Unwinds the stack, only to drop what its frames hold and will not use. */
export function releaseStack(_fuel: number): null {
  return unwind(goOn);
}

export function tooDeep(): never {
  checkDepth();
  throw failure('recursion is too deep: over the limit of ' + limits.frames + ' pending calls');
}

/**
 * Fuel for some twenty calls. A processor predicts only that many returns, so a chain of nothing but
 * tail calls, as in continuation-passing style, runs much faster in short stretches.
 */
const FUEL_FOR_TAIL_CALLS = 500;

function runFrames(full: number): unknown {
  const { stack, base } = frames;
  let fuel = full;
  for (let value: unknown; ;) {
    const at = frames.top - SLOTS;
    if (at >= base) {
      const resume = stack[at] as Resume;
      const a = stack[at + 1];
      const b = stack[at + 2];
      const c = stack[at + 3];
      stack[at + 1] = stack[at + 2] = stack[at + 3] = undefined;
      frames.top = at;
      value = resume(fuel, value, a, b, c);
    } else if (frames.linked !== null) {
      const { resume, next, a, b, c } = frames.linked;
      frames.linked = next;
      value = resume(fuel, value, a, b, c);
    } else {
      return value;
    }
    if (value === null) {
      const { unwoundFrom, top } = frames;
      const onlyTailCalls =
        stack[unwoundFrom] === callDeferred && top - Math.max(at, base) <= 2 * SLOTS;
      fuel = onlyTailCalls && full > FUEL_FOR_TAIL_CALLS ? FUEL_FOR_TAIL_CALLS : full;
      finishUnwinding();
      if (pendingCount() > limits.frames) tooDeep();
    }
  }
}

/** An array of more slots than this is given back when the last activation ends. */
const SLOTS_KEPT = 4096;

/** Runs a continuation to its end. */
export function activate(activation: Activation, continuation: Frame): unknown {
  const { base, linked } = frames;
  const outer = control.activation;
  // The outer activation may have spent all its fuel, so each level takes a smaller share.
  activation.fuel = outer ? outer.fuel >> 1 : limits.fuel;
  activation.running = true;
  control.activation = activation;
  frames.base = frames.top;
  frames.linked = continuation;
  try {
    for (;;) {
      try {
        return runFrames(activation.fuel);
      } catch (thrown) {
        recover(thrown as Escape);
      }
    }
  } finally {
    replaceFrames(linked);
    frames.base = base;
    if (!outer && frames.stack.length > SLOTS_KEPT) frames.stack.length = 0;
    if (!outer) frames.spare = undefined;
    activation.running = false;
    control.activation = outer;
  }
}

function recoverOnEmptyStack(
  _fuel: number,
  _value: unknown,
  thrown: Escape,
  catcher: string,
): true {
  recover(thrown, catcher);
  return true;
}

/** For a function that has caught something: starts to unwind the stack, so that its callers are kept, and then goes on with the throw. */
export function unwindAndThrow(thrown: unknown, catcher: { name: string }): null {
  return unwind(recoverOnEmptyStack, thrown, catcher.name);
}

function recover(thrown: Escape, catcher?: string): void {
  if (thrown instanceof Error) {
    if (thrown.target === control.activation) {
      const { resume, a, b, c } = thrown.frame!;
      return push(resume, a, b, c);
    }
    if (thrown.fatal) throw thrown;
    if (!('waiting' in thrown) && !Object.isFrozen?.(thrown)) {
      Object.defineProperty(thrown, 'waiting', { value: waitingCalls(catcher) });
    }
  }
  if (!state.handler) throw thrown;
  state.handler.recover(thrown);
}

/** Leaves every activation inside `target`, which goes on with `frame`. */
export function escapeTo(target: Activation, frame: Frame): never {
  const escape: Escape = new Error('A continuation is escaping through this JavaScript function');
  escape.fatal = true;
  escape.target = target;
  escape.frame = frame;
  throw escape;
}

/** The frame that makes a call. */
export function firstFrame(entry: Entry, operands: unknown[]): Frame {
  return new Frame(callDeferred, null, entry, [0, ...operands], 0);
}

/** Calls compiled code from JavaScript. */
export function trampoline(entry: Entry, operands: unknown[] = []): unknown {
  return activate({ fuel: 0, running: false }, firstFrame(entry, operands));
}
