/**
 * The run-time half of the unwinding protocol; `compiler/passes/unwinding.ts` is the other.
 *
 * A procedure's first argument is its fuel: the stack slots that are left. When they are spent it
 * calls `defer` and returns null. Each non-tail caller that sees null calls `save` and returns null
 * too. The trampoline then runs the saved frames, innermost first, each on an empty stack.
 */
import { STACK_FUEL } from '#host';
import { failure, type Failure } from './errors.ts';
import { state } from './state.ts';

// Each frame and procedure has argument types of its own, which only its compiler knows.
/* eslint-disable @typescript-eslint/no-explicit-any */
export type Resume = (fuel: number, value: any, a: any, b: any, c: any) => unknown;
export type Entry = (fuel: number, ...operands: any[]) => unknown;
/* eslint-enable @typescript-eslint/no-explicit-any */

/** A caller waiting for a value. It never changes once the trampoline has linked it. */
export class Frame {
  constructor(
    readonly resume: Resume,
    public next: Frame | null,
    readonly a: unknown,
    readonly b: unknown,
    readonly c: unknown,
  ) {}
}

/** One run of the trampoline. Runs nest when JavaScript calls back into compiled code. */
export interface Activation {
  outer: Activation | null;
  fuel: number;
  running: boolean;
}

/** Thrown to leave nested activations, and the JavaScript between them, for an outer one. */
interface Escape extends Failure {
  target?: Activation;
  frame?: Frame;
}

export const limits = { frames: 10_000_000, fuel: /* @__PURE__ */ (() => STACK_FUEL)() };

export const control = {
  /** The frames on the heap, innermost first, and their number. */
  continuation: null as Frame | null,
  depth: 0,
  /** The two ends of the frames that the unwinding in progress has saved. */
  first: null as Frame | null,
  last: null as Frame | null,
  activation: null as Activation | null,
};

/** Starts to unwind the stack. When it is empty, `resume` is called with `a`, `b` and `c`. */
export function unwind(resume: Resume, a?: unknown, b?: unknown, c?: unknown): null {
  control.first = control.last = new Frame(resume, null, a, b, c);
  control.depth++;
  return null;
}

/** Records a caller as the stack unwinds through it. */
export function save(resume: Resume, a?: unknown, b?: unknown, c?: unknown): null {
  control.last = control.last!.next = new Frame(resume, null, a, b, c);
  control.depth++;
  return null;
}

/** Adds a caller to the continuation. Only code that runs on an empty stack may do this. */
export function push(resume: Resume, a?: unknown, b?: unknown, c?: unknown): void {
  control.continuation = new Frame(resume, control.continuation, a, b, c);
  control.depth++;
}

function callDeferred(fuel: number, _value: unknown, entry: Entry, operands: unknown[]): unknown {
  operands[0] = fuel;
  return entry(...(operands as [number]));
}

/** Postpones a call that has no fuel. The first operand is a place for the new fuel. */
export function defer(entry: Entry, operands: unknown[]): null {
  return unwind(callDeferred, entry, operands);
}

export function tooDeep(): never {
  throw failure('recursion is too deep: over the limit of ' + limits.frames + ' pending calls');
}

/**
 * Fuel for some twenty calls. A processor predicts only that many returns, so a chain of nothing but
 * tail calls, as in continuation-passing style, runs much faster in short stretches.
 */
const FUEL_FOR_TAIL_CALLS = 500;

function runFrames(full: number, value: unknown): unknown {
  let fuel = full;
  for (let frame = control.continuation; frame !== null; frame = control.continuation) {
    control.continuation = frame.next;
    const depth = --control.depth;
    const { resume } = frame;
    value = resume(fuel, value, frame.a, frame.b, frame.c);
    if (value === null) {
      const first = control.first!;
      const onlyTailCalls = first.resume === callDeferred && control.depth <= depth + 2;
      fuel = onlyTailCalls && full > FUEL_FOR_TAIL_CALLS ? FUEL_FOR_TAIL_CALLS : full;
      control.last!.next = control.continuation;
      control.continuation = first;
      control.first = control.last = null;
      if (control.depth > limits.frames) tooDeep();
    }
  }
  return value;
}

/** Runs `frames` to their end in `activation`, giving the first of them `value`. */
export function activate(
  activation: Activation,
  frames: Frame | null,
  depth: number,
  value?: unknown,
): unknown {
  const outerFrames = control.continuation;
  const outerDepth = control.depth;
  const outer = (activation.outer = control.activation);
  // The outer activation may have spent all its fuel, so each level takes a smaller share.
  activation.fuel = outer ? outer.fuel >> 1 : limits.fuel;
  activation.running = true;
  control.activation = activation;
  control.continuation = frames;
  control.depth = depth;
  try {
    for (;;) {
      try {
        return runFrames(activation.fuel, value);
      } catch (thrown) {
        recover(thrown as Escape, activation);
      }
    }
  } finally {
    activation.running = false;
    control.activation = outer;
    control.continuation = outerFrames;
    control.depth = outerDepth;
  }
}

function recover(thrown: Escape, activation: Activation): void {
  if (thrown instanceof Error) {
    if (thrown.target === activation) {
      control.continuation = thrown.frame!;
      return;
    }
    if (!('frames' in thrown) && !Object.isFrozen?.(thrown)) {
      Object.defineProperty(thrown, 'frames', { value: control.continuation });
    }
    if (thrown.fatal) throw thrown;
  }
  if (!state.handler) throw thrown;
  state.handler.recover(thrown);
}

/** Leaves every activation inside `target`, which goes on with `frame` as its only frame. */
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
  return activate({ outer: null, fuel: 0, running: false }, firstFrame(entry, operands), 1);
}
