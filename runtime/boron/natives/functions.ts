/** `func` and `does`, for blocks that the compiler could not see. */
import { enterCall, leaveCall } from '#limits';
import { bindToContext } from '../binding.ts';
import { deepCopyOf } from '../copying.ts';
import { caughtReturn, untraced } from '../errors.ts';
import { run } from '../evaluator.ts';
import { toData } from '../printing.ts';
import { unexpected } from '../raising.ts';
import { kindOf } from '../scalars.ts';
import { signatureOf, type Signature } from '../signatures.ts';
import {
  declaredIn,
  numberOf,
  parametersOf,
  withLocalsOf,
  type Specification,
} from '../specifications.ts';
import { copyOfBlock } from '../types/blocks.ts';
import { contextWith, Layout, slotFor } from '../types/contexts.ts';
import { definitionOf, Func, funcType, type Definition } from '../types/functions.ts';
import { Series, type Block } from '../types/series.ts';
import type { Slot } from '../types/words.ts';
import type { Value } from '../values.ts';
import { asBlock } from './arguments.ts';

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

let doesDefinition: Definition | undefined;

export function makeDoes(body: Value): Func {
  doesDefinition ??= definitionOf(
    '',
    function (this: Func) {
      return runBody(this, false);
    },
    'does ',
  );
  return new Func(funcType, doesDefinition, deepCopyOf(asBlock(body, 1)));
}

/** What follows from the first block of `func` alone. It is kept with that block until it changes. */
class Heading {
  readonly declared: Specification;
  readonly signature: Signature;
  readonly source: string;
  readonly layout = new Layout();

  constructor(block: Block) {
    this.declared = declaredIn(block);
    this.signature = signatureOf(parametersOf(this.declared));
    this.source = 'func ' + toData(block);
    const { parameters, locals } = this.declared;
    for (const atom of parameters.map(({ atom }) => atom).concat(locals)) {
      if (!this.layout.indices.has(atom.key)) this.layout.add(atom);
    }
  }
}

function headingOfBlock(block: Block): Heading {
  const { store } = block;
  const isWhole = block.index === 0 && block.end < 0;
  if (isWhole && store.decoded instanceof Heading) return store.decoded;
  const heading = new Heading(block);
  // A series in it could change unnoticed.
  if (isWhole && !store.items.some((item) => item instanceof Series)) store.decoded = heading;
  return heading;
}

/** A variable's slot holds its value in the latest call, and each call puts back what it found. */
export function makeFunc(parameterBlock: Value, body: Value): Func {
  const { declared, signature, source, layout } = headingOfBlock(asBlock(parameterBlock, 1));
  const specification = withLocalsOf(declared, asBlock(body, 2));
  const { parameters, locals, isUntraced } = specification;
  const scope = contextWith(layout, 'function');
  const slots: Slot[] = [];
  for (const { atom } of parameters) slots.push(slotFor(scope, atom));
  for (const atom of locals) slots.push(slotFor(scope, atom));

  function invoke(this: Func, ...values: Value[]): Value {
    let isGiven = true;
    for (let at = 0; at < parameters.length; at++) {
      const { prefix, kinds } = parameters[at];
      if (prefix === '/') isGiven = values[at] === true;
      else if (kinds && isGiven) {
        const value = values[at];
        if (kinds.indexOf(kindOf(value)) < 0) unexpected(value, numberOf(specification, at));
      }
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

  const definition = { signature, invoke, source, scope: undefined, parts: undefined };
  return new Func(funcType, definition, bindToContext(copyOfBlock(asBlock(body, 2)), scope));
}
