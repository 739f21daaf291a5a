/**
 * Procedures as they cross between Scheme and JavaScript. A call converts values, and a value may hold procedures, so
 * each of these is handed the conversions.
 */
import type { Failure } from '../../core/errors.ts';
import { reentrant } from '../../core/javascript.ts';
import { flushOutputs } from '../../core/program.ts';
import { state } from '../../core/state.ts';
import { trampoline } from '../../core/trampoline.ts';
import { leaveAllWinds } from '../control/continuations.ts';
import { applyToArray, operandArray, variadic, type Arity } from '../control/procedures.ts';
import { UNSPECIFIED, type Procedure, type Value } from '../values.ts';

type Outward = (value: Value) => unknown;
type Inward = (value: unknown) => Value;

export type JavaScriptFunction = (...operands: unknown[]) => unknown;

declare module '../../core/state.ts' {
  interface ProgramState {
    /** Stands for a stretch of time in which only Scheme has run, so no import has changed. */
    turn?: object | undefined;
  }
}

/** For wherever Scheme goes on after JavaScript has run. */
export function endTurn(): void {
  state.turn = undefined;
}

/** An error that leaves Scheme says, in `value`, what was raised, unless that is the error itself. */
function leaving(thrown: unknown, outward: Outward): unknown {
  const { raised } = (thrown instanceof Error ? thrown : {}) as Failure;
  const value = raised === undefined ? thrown : outward(raised as Value);
  if (value !== thrown && !('value' in (thrown as Error))) {
    Object.defineProperty(thrown, 'value', { value });
  }
  return thrown;
}

/** Runs the `after` thunks that an error passes. One that fails replaces it, and the rest still run. */
export function unwindAll(thrown: unknown, outward: Outward): unknown {
  while (state.wind) {
    try {
      trampoline(leaveAllWinds);
    } catch (later) {
      thrown = later;
    }
  }
  return leaving(thrown, outward);
}

/**
 * The callee starts with no handlers and no winds, so an error comes out as a JavaScript exception,
 * through any JavaScript in between.
 */
export function enterScheme(procedure: Value, operands: Value[], outward: Outward): Value {
  const { handler, wind } = state;
  state.handler = state.wind = undefined;
  endTurn();
  try {
    return trampoline(applyToArray, [procedure, operands]) as Value;
  } catch (thrown) {
    throw unwindAll(thrown, outward);
  } finally {
    state.handler = handler;
    state.wind = wind;
    flushOutputs();
  }
}

/**
 * As in JavaScript, extra arguments are dropped and missing ones are `undefined`. A `case-lambda` gets
 * only as many of those as its next clause needs.
 */
function callbackOperands(procedure: Procedure & Arity, given: unknown[], inward: Inward): Value[] {
  const { standsFor, variadic, fewer = [] } = procedure;
  if (standsFor) return callbackOperands(standsFor, given, inward);
  const named = procedure.length - 1;
  const operands = (variadic ? given : given.slice(0, named)).map((each) => inward(each));
  while (operands.length < named && fewer.indexOf(operands.length) < 0) operands.push(UNSPECIFIED);
  return operands;
}

export function functionOver(
  procedure: Procedure,
  outward: Outward,
  inward: Inward,
): JavaScriptFunction {
  return reentrant((...given) =>
    outward(enterScheme(procedure, callbackOperands(procedure, given, inward), outward)),
  );
}

/** Does something in JavaScript for Scheme. Whatever it throws becomes a Scheme error. */
export function enterJavaScript(action: () => unknown, inward: Inward): Value {
  state.stdout?.flush();
  try {
    return inward(action());
  } finally {
    endTurn();
  }
}

export function procedureOver(
  target: JavaScriptFunction,
  outward: Outward,
  inward: Inward,
): Procedure {
  return variadic(function (): Value {
    // eslint-disable-next-line prefer-rest-params -- `apply` may pass its arguments in an overflow
    const operands = operandArray(arguments).map(outward);
    return enterJavaScript(() => target(...operands), inward);
  });
}
