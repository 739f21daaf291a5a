/** `func` and `does`, for blocks that the compiler could not see. */
import { enterCall, leaveCall } from '#limits';
import { bindToContext } from '../binding.ts';
import { deepCopyOf } from '../copying.ts';
import { caughtReturn, untraced } from '../errors.ts';
import { run } from '../evaluator.ts';
import { toData } from '../printing.ts';
import { numberOf, parametersOf, specificationOf } from '../specifications.ts';
import { copyOfBlock } from '../types/blocks.ts';
import { Context, Layout, slotFor } from '../types/contexts.ts';
import { definitionOf, Func, funcType } from '../types/functions.ts';
import type { Slot } from '../types/words.ts';
import type { Value } from '../values.ts';
import { asBlock, checkKind } from './arguments.ts';

function runBody({ body }: Func, isUntraced: boolean): Value {
  enterCall();
  try {
    return run(body!);
  } catch (thrown) {
    return caughtReturn(isUntraced ? untraced(thrown) : thrown);
  } finally {
    leaveCall();
  }
}

export function makeDoes(body: Value): Func {
  const definition = definitionOf(
    '',
    function (this: Func) {
      return runBody(this, false);
    },
    'does ',
  );
  return new Func(funcType, definition, deepCopyOf(asBlock(body, 1)));
}

/** A variable's slot holds its value in the latest call, and each call puts back what it found. */
export function makeFunc(parameterBlock: Value, body: Value): Func {
  const specification = specificationOf(asBlock(parameterBlock, 1), asBlock(body, 2));
  const { parameters, locals, isUntraced } = specification;
  const numbers = parameters.map((_, at) => numberOf(specification, at));
  const scope = new Context(new Layout(), 'function');
  const slots: Slot[] = parameters.map(({ atom }) => slotFor(scope, atom));
  for (const atom of locals) slots.push(slotFor(scope, atom));

  function invoke(this: Func, ...values: Value[]): Value {
    let isGiven = true;
    for (let at = 0; at < parameters.length; at++) {
      const { prefix, kinds } = parameters[at];
      if (prefix === '/') isGiven = values[at] === true;
      else if (kinds && isGiven) checkKind(values[at], numbers[at], kinds);
    }
    const saved: Value[] = [];
    for (const slot of slots) saved.push(slot.value);
    for (let at = slots.length; at-- > 0;) {
      slots[at].value = at < parameters.length ? values[at] : null;
    }
    try {
      return runBody(this, isUntraced);
    } finally {
      for (let at = 0; at < slots.length; at++) slots[at].value = saved[at];
    }
  }

  const definition = definitionOf(
    parametersOf(specification),
    invoke,
    'func ' + toData(parameterBlock),
  );
  return new Func(funcType, definition, bindToContext(copyOfBlock(asBlock(body, 2)), scope));
}
