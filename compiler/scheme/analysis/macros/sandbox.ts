/** Calls a procedure at compile time. It is metered, what it prints is dropped, and it has no input. */
import { budget } from '../../../../runtime/core/budget.ts';
import { state } from '../../../../runtime/core/state.ts';
import { TextReader, TextWriter } from '../../../../runtime/core/text-streams.ts';
import { trampoline } from '../../../../runtime/core/trampoline.ts';
import { Port } from '../../../../runtime/scheme/io/ports.ts';
import { applyToArray } from '../../../../runtime/scheme/control/procedures.ts';
import type { Value } from '../../../../runtime/scheme/values.ts';
import { refuse } from '../../../source/diagnostics.ts';
import type { Span } from '../../../source/file.ts';
import { raiseLimitHint, type Limits } from '../../../source/limits.ts';

const STEPS_PER_MACRO_STEP = 100;

/** It sees nothing of a program that is running `eval`. A failure is reported at `span`. */
export function callInSandbox(
  procedure: Value,
  operands: Value[],
  limits: Limits,
  span: Span,
): Value {
  const { handler, wind, inputPort, outputPort, errorPort } = state;
  const outerBudget = { ...budget };
  const nowhere = new Port(null, new TextWriter(() => undefined, 0));
  Object.assign(state, {
    handler: undefined,
    wind: undefined,
    inputPort: new Port(new TextReader(''), null),
    outputPort: nowhere,
    errorPort: nowhere,
  });
  budget.refill = undefined;
  budget.steps = limits.macroSteps * STEPS_PER_MACRO_STEP;
  try {
    return trampoline(applyToArray, [procedure, operands]) as Value;
  } catch (error) {
    if (budget.steps >= 0) {
      return refuse('macro-error', `the macro failed: ${(error as Error).message}`, span);
    }
    const hint = `it may never end; if it does, ${raiseLimitHint('macroSteps')}`;
    return refuse('limit-exceeded', 'the macro takes more steps than the limit allows', span, hint);
  } finally {
    Object.assign(state, { handler, wind, inputPort, outputPort, errorPort });
    Object.assign(budget, outerBudget);
  }
}
