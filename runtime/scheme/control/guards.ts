/**
 * `guard`. Entering one only marks the stack with a call of `callWithGuard`. A raise unwinds the stack to the heap, where
 * that call has become a frame, and goes on from the frame beneath it.
 */
import { captureFrames, Frame, push, replaceFrames, save, unwind } from '../../core/frames.ts';
import { state } from '../../core/state.ts';
import { control, escapeTo, unwindAndThrow } from '../../core/trampoline.ts';
import type { Outcome, Procedure, Value } from '../values.ts';
import { jump, pushWindThunks, Snapshot } from './continuations.ts';
import { failureOf, type Condition } from './errors.ts';
import { callHandler, Handler, throwUncaught } from './handlers.ts';

/** Its procedure tries the clauses. That takes what was raised, and a `Raise` for `raiseAgain`. */
class Guard extends Handler {
  readonly wind = state.wind;
  readonly activation = control.activation!;
  /** Its frame, once that has been found. Until then it may be the frame of a guard inside it. */
  private nearest: Frame | null = null;

  constructor(select: Procedure, discardsErrors: boolean) {
    super(select, discardsErrors);
    this.guard = this;
  }

  override receive(_fuel: number, raised: Value): null {
    return unwind(leaveBody, this, raised);
  }

  /** Only code that runs on an empty stack may ask. There is none if the guard was entered in another activation. */
  frame(): Frame | null {
    let frame = this.nearest ?? captureFrames();
    while (frame && !(frame.resume === afterBody && frame.a === this)) frame = frame.next;
    const outer = this.outer?.guard as Guard | undefined;
    if (outer?.activation === this.activation) outer.nearest ??= frame;
    return (this.nearest = frame);
  }
}

/** What was raised, and a continuation that hands it to the next handler there. */
class Raise extends Snapshot {
  constructor(readonly raised: Value) {
    super();
    this.frames = new Frame(raiseToOuter, this.frames, 0, 0, 0);
  }
}

function afterBody(_fuel: number, value: Value, guard: Guard): Value {
  state.handler = guard.outer;
  return value;
}

export function callWithGuard(
  fuel: number,
  body: Procedure,
  select: Procedure,
  discardsErrors: boolean,
): Outcome {
  const guard = (state.handler = new Guard(select, discardsErrors));
  try {
    const result = body(fuel - 32);
    if (result !== null) return afterBody(fuel, result, guard);
  } catch (thrown) {
    // To let it pass would drop the callers of the guard.
    unwindAndThrow(thrown, callWithGuard);
  }
  return save(afterBody, guard);
}

function tryClauses(fuel: number, _value: unknown, guard: Guard, raise: Raise): Outcome {
  state.wind = guard.wind;
  state.handler = guard.outer;
  return guard.procedure(fuel, raise.raised, raise);
}

function returnToGuard(fuel: number, _value: unknown, guard: Guard, raise: Raise): Outcome {
  if (guard.activation !== control.activation && guard.activation.running) {
    escapeTo(guard.activation, new Frame(returnToGuard, null, guard, raise, 0));
  }
  const frame = guard.frame();
  if (!frame) return raiseAgain(fuel, raise);
  replaceFrames(frame.next);
  if (state.wind === guard.wind) return tryClauses(fuel, true, guard, raise);
  push(tryClauses, guard, raise);
  pushWindThunks(guard.wind);
  return true;
}

function leaveBody(fuel: number, value: unknown, guard: Guard, raised: Value): Outcome {
  return returnToGuard(fuel, value, guard, new Raise(raised));
}

function raiseToOuter(fuel: number, raised: Value): Outcome {
  if (!state.handler) throwUncaught(raised);
  return callHandler(fuel, state.handler as Handler, raised);
}

/** For a guard with no clause that applies: goes back to the raise, and calls the next handler there. */
export function raiseAgain(_fuel: number, raise: Raise): null {
  return unwind(jump, raise, raise.raised);
}

/** `error`, in a function that may unwind, which takes a tenth of the time of a throw. */
export function raiseError(fuel: number, condition: Condition): Outcome {
  const { handler } = state;
  if (!handler?.discardsErrors) throw failureOf(condition);
  return callHandler(fuel, handler as Handler, condition);
}
