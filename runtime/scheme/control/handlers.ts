/** Exception handlers, and how an error that is thrown in JavaScript reaches one. */
import { failure, type Failure } from '../../core/errors.ts';
import { push, replaceFrames, type Frame } from '../../core/frames.ts';
import { state, type Recovery } from '../../core/state.ts';
import { string } from '../data/strings.ts';
import type { Outcome, Procedure, Value } from '../values.ts';
import { Condition, describeRaised, fail } from './errors.ts';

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

/** A handler runs with the handler outside it in force. */
export function callHandler(fuel: number, handler: Handler, raised: Value): Outcome {
  state.handler = handler.outer;
  return handler.receive(fuel, raised);
}

function enterHandler(fuel: number, _value: unknown, handler: Handler, raised: Value): Outcome {
  return callHandler(fuel, handler, raised);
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
  readonly outer = state.handler as Handler | undefined;
  /** The innermost `guard`: this handler, or one outside it. */
  guard: { frame(): Frame | null } | undefined = this.outer?.guard;

  constructor(
    readonly procedure: Procedure,
    readonly discardsErrors = false,
  ) {}

  receive(fuel: number, raised: Value): Outcome {
    return this.procedure(fuel, raised);
  }

  recover(thrown: unknown): void {
    const raised = raisedBy(thrown);
    // A thrown error is never returned from, so only a guard can still need its callers.
    replaceFrames(this.guard ? this.guard.frame() : null);
    push(afterHandler, raised, Object(thrown));
    push(enterHandler, this, raised);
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
