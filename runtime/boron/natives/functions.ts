/** `func` and `does`, for blocks that the compiler could not see. */
import { enterCall, leaveCall } from '#limits';
import { bindToContext } from '../binding.ts';
import { deepCopyOf } from '../copying.ts';
import { caughtReturn, untraced } from '../errors.ts';
import { run } from '../evaluator.ts';
import { toData } from '../printing.ts';
import { signatureOf, type Signature } from '../signatures.ts';
import {
  declaredIn,
  numberOf,
  parametersOf,
  withLocalsOf,
  type Specification,
} from '../specifications.ts';
import { copyOfBlock } from '../types/blocks.ts';
import { contextWith, Layout, slotFor, type Context } from '../types/contexts.ts';
import { definitionOf, Func, funcType, type Definition } from '../types/functions.ts';
import { Series, type Block } from '../types/series.ts';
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
  /** Where each parameter is in the layout. */
  readonly positions: number[];
  readonly hasTypes: boolean;

  constructor(block: Block) {
    this.declared = declaredIn(block);
    this.signature = signatureOf(parametersOf(this.declared));
    this.source = 'func ' + toData(block);
    const { parameters, locals } = this.declared;
    for (const atom of parameters.map(({ atom }) => atom).concat(locals)) {
      if (!this.layout.indices.has(atom.key)) this.layout.add(atom);
    }
    this.positions = parameters.map(({ atom }) => this.layout.indices.get(atom.key)!);
    this.hasTypes = parameters.some(({ kinds }) => kinds);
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

/** The definition of a function that the evaluator runs. */
class Interpreted implements Definition {
  readonly signature: Signature;
  readonly invoke = invokeInterpreted;
  readonly source: string;
  readonly scope = undefined;
  readonly parts = undefined;

  constructor(
    readonly heading: Heading,
    readonly specification: Specification,
    readonly variables: Context,
  ) {
    this.signature = heading.signature;
    this.source = heading.source;
  }
}

function checkArguments(specification: Specification, values: Value[]): void {
  let isGiven = true;
  specification.parameters.forEach(({ prefix, kinds }, at) => {
    if (prefix === '/') isGiven = values[at] === true;
    else if (kinds && isGiven) checkKind(values[at], numberOf(specification, at), kinds);
  });
}

/** A variable's slot holds its value in the latest call, and each call puts back what it found. */
function invokeInterpreted(this: Func, ...values: Value[]): Value {
  const { heading, specification, variables } = this.definition as Interpreted;
  const { slots } = variables;
  const { positions } = heading;
  if (heading.hasTypes) checkArguments(specification, values);
  const saved = new Array<Value>(slots.length);
  for (let at = 0; at < saved.length; at++) {
    saved[at] = slots[at].value;
    slots[at].value = null;
  }
  for (let at = positions.length; at-- > 0;) slots[positions[at]].value = values[at];
  try {
    return runBody(this, specification.isUntraced);
  } finally {
    for (let at = 0; at < saved.length; at++) slots[at].value = saved[at];
  }
}

export function makeFunc(parameterBlock: Value, body: Value): Func {
  const heading = headingOfBlock(asBlock(parameterBlock, 1));
  const block = asBlock(body, 2);
  const specification = withLocalsOf(heading.declared, block);
  const variables = contextWith(heading.layout, 'function');
  if (specification !== heading.declared) {
    for (const atom of specification.locals) slotFor(variables, atom);
  }
  const definition = new Interpreted(heading, specification, variables);
  return new Func(funcType, definition, bindToContext(copyOfBlock(block), variables));
}
