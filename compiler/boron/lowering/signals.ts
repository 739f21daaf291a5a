/**
 * Errors and exceptions as control flow. In `catch [if bad [throw 1]]`, the signal goes to its handler
 * by a jump. In `catch [check 1]`, where `check` has the `throw`, that function leaves the signal in the
 * runtime's `pending` and returns, and its caller jumps. So does a block
 * that is a value. What the runtime raises is still thrown.
 */
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import type { Frame } from './frame.ts';
import { op, runtime } from './operations.ts';
import { nothing, rescued, when } from './values.ts';

/** Takes a signal to whatever is waiting for it, with no `throw`. */
type Landing = NonNullable<Frame['landing']>;

export function send({ landing }: Pick<Frame, 'landing'>, signal: ir.Expression): ir.Expression {
  return landing ? landing(signal) : runtime('rethrow', [signal]);
}

/** Gives `receive` the signals that the body sends. `finish` wraps the body, and has no landing if it sends none. */
export function withLanding(
  frame: Frame,
  lowerBody: () => ir.Expression,
  finish: (body: ir.Expression, landing: Landing | undefined) => ir.Expression,
  receive: (signal: () => ir.Expression) => ir.Expression,
): ir.Expression {
  const outer = frame.landing;
  const label = new ir.Label('sent');
  let isUsed = false;
  const landing: Landing = (signal) => {
    isUsed = true;
    return build.jump(label, [signal]);
  };
  frame.landing = landing;
  const body = lowerBody();
  frame.landing = outer;
  if (!isUsed) return finish(body, undefined);
  const signal = new ir.Variable('signal');
  const handler = { label, parameters: [signal], body: receive(() => build.reference(signal)) };
  return build.labels([handler], finish(body, landing));
}

/** Gives `receive` both what the body sends and what it throws. */
export function intercepting(
  frame: Frame,
  lowerBody: () => ir.Expression,
  receive: (signal: () => ir.Expression) => ir.Expression,
): ir.Expression {
  const finish = (body: ir.Expression, landing: Landing | undefined): ir.Expression =>
    rescued(body, (thrown) => (landing ? landing(thrown()) : receive(thrown)));
  return withLanding(frame, lowerBody, finish, receive);
}

/** For a routine that leaves its signals pending. `leave` returns from it. */
export function returnSignals(frame: Frame, leave: (value: ir.Expression) => ir.Expression): void {
  frame.landing = (signal) => build.block([op('setPending', [signal])], leave(nothing()));
}

/** A call of a routine that may return with a signal pending. Without `name`, its value is not wanted. */
export function passingOnSignal(
  landing: Landing | undefined,
  call: ir.Expression,
  name?: string,
): ir.Expression {
  const check = when(op('isPending', []), send({ landing }, runtime('takePending', [])));
  if (name === undefined) return build.block([call], check);
  return build.withValue(call, (use) => build.block([check], use()), name);
}
