/** `call/cc`, and the parts of `dynamic-wind` and exception handling that Scheme cannot say. */
import { failure, type Failure } from '../../core/errors.ts';
import { captureFrames, Frame, push, replaceFrames, unwind } from '../../core/frames.ts';
import { state, type Recovery } from '../../core/state.ts';
import { control, escapeTo, type Activation } from '../../core/trampoline.ts';
import { Condition, describeRaised, fail, wrongType } from './errors.ts';
import { operandArray, values } from './procedures.ts';
import { string } from '../data/strings.ts';
import type { Outcome, Procedure, Value } from '../values.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    /** The innermost `dynamic-wind` whose body is running. */
    wind?: Wind | undefined;
  }
}

export class Wind {
  readonly outer = state.wind;
  readonly depth: number = this.outer ? this.outer.depth + 1 : 1;
  readonly handler = state.handler;

  constructor(
    readonly before: Procedure,
    readonly after: Procedure,
    /** Its thunks only swap the values of parameters. */
    readonly isBinding: boolean,
  ) {}
}

export function enterWind(before: Procedure, after: Procedure, isBinding = false): void {
  state.wind = new Wind(before, after, isBinding);
}

export function leaveWind(): void {
  state.wind = state.wind!.outer;
}

function runWindThunk(fuel: number, _value: unknown, wind: Wind, thunk: Procedure): Outcome {
  state.wind = wind.outer;
  state.handler = wind.handler;
  return thunk(fuel);
}

/** Pushes a frame for each thunk on the way from the current wind to `target`. */
function pushWindThunks(target: Wind | undefined): void {
  const leaving: Wind[] = [];
  for (let from = state.wind, to = target; from !== to;) {
    if (from && (!to || from.depth >= to.depth)) {
      leaving.push(from);
      from = from.outer;
    } else {
      push(runWindThunk, to, to!.before);
      to = to!.outer;
    }
  }
  for (const wind of leaving.reverse()) push(runWindThunk, wind, wind.after);
}

/** All that a continuation restores. Frames are immutable, so it shares them. */
class Snapshot {
  readonly frames = captureFrames();
  readonly activation: Activation = control.activation!;
  readonly wind = state.wind;
  readonly handler = state.handler;
}

function arrive(_fuel: number, _value: unknown, target: Snapshot, value: Value): Value {
  state.wind = target.wind;
  state.handler = target.handler;
  return value;
}

function jump(fuel: number, _value: unknown, target: Snapshot, value: Value): Value {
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

export function handlerReturned(raised: Value): never {
  return fail('the handler returned from a raise that is not continuable:', raised);
}

/** The callers of a thrown error are gone by now, so the new error takes over its traceback. */
function afterHandler(_fuel: number, _value: unknown, raised: Value, first: Failure): never {
  try {
    return handlerReturned(raised);
  } catch (error) {
    const callers = String(first.stack).replace(/^(?! +at ).*\n?/gm, '');
    throw Object.defineProperties(error, {
      stack: { value: String(error) + '\n' + callers, configurable: true },
      waiting: { value: first.waiting },
    });
  }
}

function callHandler(fuel: number, _value: unknown, handler: Handler, raised: Value): Outcome {
  state.handler = handler.outer;
  return handler.procedure(fuel, raised);
}

/** What a handler sees for something thrown in JavaScript. */
export function raisedBy(thrown: unknown): Value {
  const error: Failure = thrown instanceof Error ? thrown : new Error(String(thrown));
  if (error.raised !== undefined) return error.raised as Value;
  const condition = new Condition('error', string(error.message), []);
  condition.thrown = error;
  return condition;
}

export class Handler implements Recovery {
  readonly outer = state.handler;

  constructor(readonly procedure: Procedure) {}

  recover(thrown: unknown): void {
    const raised = raisedBy(thrown);
    // A thrown error is never returned from, so its callers are dropped.
    replaceFrames(null);
    push(afterHandler, raised, Object(thrown));
    push(callHandler, this, raised);
  }
}

export function currentHandler(): Handler | false {
  return (state.handler as Handler | undefined) ?? false;
}

export function setHandler(handler: Handler | false): void {
  state.handler = handler || undefined;
}

/** The JavaScript error for what was raised. An error object keeps that of its first raise. */
export function errorFor(raised: Value): Failure {
  const first = raised instanceof Condition ? raised.thrown : undefined;
  if (!first) {
    return Object.defineProperty(failure(describeRaised(raised)), 'raised', { value: raised });
  }
  if (first.raised !== undefined && !first.message) {
    // The message was put off, because the error had a handler.
    first.message = describeRaised(raised);
    Object.defineProperty(first, 'stack', {
      value: String(first.stack).replace(/^Error(?=\n)/, () => String(first)),
    });
  }
  return first;
}

export function throwUncaught(raised: Value): never {
  throw errorFor(raised);
}
