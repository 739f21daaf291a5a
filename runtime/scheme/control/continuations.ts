/** `call/cc`, and the parts of `dynamic-wind` that Scheme cannot say. */
import { captureFrames, Frame, push, replaceFrames, unwind } from '../../core/frames.ts';
import { state, type Recovery } from '../../core/state.ts';
import { control, escapeTo, type Activation } from '../../core/trampoline.ts';
import { wrongType } from './errors.ts';
import { operandArray, values } from './procedures.ts';
import type { Outcome, Procedure, Value } from '../values.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    /** The innermost `dynamic-wind` whose body is running. */
    wind?: Wind | undefined;
  }
}

export interface Wind {
  readonly outer: Wind | undefined;
  readonly depth: number;
  readonly handler: Recovery | undefined;
  /** It only swaps the value of a parameter. */
  readonly isBinding: boolean;
  before(fuel: number): Outcome;
  after(fuel: number): Outcome;
}

export function enterWind(before: Procedure, after: Procedure): void {
  const { wind: outer, handler } = state;
  state.wind = {
    outer,
    depth: outer ? outer.depth + 1 : 1,
    handler,
    isBinding: false,
    before,
    after,
  };
}

export function leaveWind(): void {
  state.wind = state.wind!.outer;
}

function runWindThunk(fuel: number, _value: unknown, wind: Wind, isEntering: boolean): Outcome {
  state.wind = wind.outer;
  state.handler = wind.handler;
  return isEntering ? wind.before(fuel) : wind.after(fuel);
}

/** Pushes a frame for each thunk on the way from the current wind to `target`. */
export function pushWindThunks(target: Wind | undefined): void {
  const leaving: Wind[] = [];
  for (let from = state.wind, to = target; from !== to;) {
    if (from && (!to || from.depth >= to.depth)) {
      leaving.push(from);
      from = from.outer;
    } else {
      push(runWindThunk, to, true);
      to = to!.outer;
    }
  }
  for (const wind of leaving.reverse()) push(runWindThunk, wind, false);
}

/** All that a continuation restores. Frames are immutable, so it shares them. */
export class Snapshot {
  frames = captureFrames();
  readonly activation: Activation = control.activation!;
  readonly wind = state.wind;
  readonly handler = state.handler;
}

function arrive(_fuel: number, _value: unknown, target: Snapshot, value: Value): Value {
  state.wind = target.wind;
  state.handler = target.handler;
  return value;
}

export function jump(fuel: number, _value: unknown, target: Snapshot, value: Value): Value {
  if (target.activation !== control.activation && target.activation.running) {
    escapeTo(target.activation, new Frame(jump, null, target, value, 0));
  }
  replaceFrames(target.frames);
  if (state.wind === target.wind) return arrive(fuel, value, target, value);
  push(arrive, target, value);
  pushWindThunks(target.wind);
  return value;
}

function capture(fuel: number, _value: unknown, receiver: Procedure): Outcome {
  const snapshot = new Snapshot();
  return receiver(fuel, function continuation(_fuel: number, value: Value): null {
    if (arguments.length !== 2) {
      // eslint-disable-next-line prefer-rest-params -- a rest parameter allocates on every call
      value = values(operandArray(arguments));
    }
    return unwind(jump, snapshot, value);
  });
}

/** Moves the stack to the heap, where the continuation is one pointer. */
export function callWithContinuation(_fuel: number, receiver: Value): null {
  if (typeof receiver !== 'function') wrongType('call/cc', 'a procedure', receiver);
  return unwind(capture, receiver);
}

function leaveWinds(_fuel: number, _value: unknown): Value {
  pushWindThunks(undefined);
  return true;
}

/** Runs the `after` thunk of every `dynamic-wind` in progress. */
export function leaveAllWinds(_fuel: number): null {
  return unwind(leaveWinds);
}
