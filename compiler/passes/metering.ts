/** Makes code count its steps and its calls, so that it can be stopped. */
import * as build from '../ir/builders.ts';
import { jumpsToAny } from '../ir/groups.ts';
import type { Expression, Labels, Lambda, Module } from '../ir/nodes.ts';
import { walk } from '../ir/traversal.ts';

const spendStep = (): Expression => build.javascript('spendStep()');

/** The call of `pause` unwinds the stack, so it can go on from the event loop. */
const pausePoint = (): Expression =>
  build.conditional(
    build.javascript('isPauseDue()'),
    build.call(build.reference(build.imported('pause')), []),
    build.constant(true),
  );

function meterLoops({ handlers }: Labels, step: () => Expression): void {
  for (const handler of handlers) {
    if (!handler.label.isBounded && jumpsToAny(handler.body, handlers)) {
      handler.body = build.block([step()], handler.body);
    }
  }
}

/** Spends a step in every function and loop. With `pauses`, the code may also give way there. */
export function meter(module: Module, pauses = false): void {
  const step = pauses ? pausePoint : spendStep;
  walk(module.main.body, (node) => {
    if (node.kind === 'labels') meterLoops(node, step);
    if (node.kind !== 'functions') return;
    for (const { callable } of node.definitions) {
      if (callable.kind === 'lambda') callable.body = build.block([step()], callable.body);
    }
  });
}

/** The same for a language with plain calls. Calls of the `counted` functions add to the depth. */
export function meterPlainCalls(module: Module, counted: ReadonlySet<Lambda>): void {
  for (const lambda of [module.main, ...module.functions.map((each) => each.lambda)]) {
    walk(lambda.body, (node) => void (node.kind === 'labels' && meterLoops(node, spendStep)));
    if (lambda === module.main || !counted.has(lambda)) continue;
    lambda.body = build.block(
      [build.javascript('enterCall()')],
      build.attempt(lambda.body, undefined, build.javascript('leaveCall()')),
    );
  }
}
