/** The loop of a fused operation. Each is a function of its own, which the engine can optimise apart from its caller. */
import * as build from '../../ir/builders.ts';
import { Label, Variable, type Expression, type Lambda, type Statement } from '../../ir/nodes.ts';
import { isSettled } from '../../ir/traversal.ts';
import type { Formula, Fused, ScalarOperation } from '../ir/operations.ts';
import * as types from '../types/type.ts';
import { NOTHING, type Item } from './items.ts';
import { Inputs, isArray, isTemporary } from './loop-inputs.ts';
import { CONSUMERS, type Consumer } from './reductions.ts';
import type { Site } from './site.ts';

/**
 * V8 fetches each array's place and length again on every turn of a loop, which is half the cost of a
 * short expression. So a turn takes several elements.
 */
const ELEMENTS_PER_TURN = 4;
const MOST_OPERATORS_UNROLLED = 8;

function nameOf(scalar: ScalarOperation): string {
  switch (scalar.kind) {
    case 'binary':
      return scalar.operator;
    case 'unary':
      return scalar.form.runtime;
    case 'cast':
      return `cast ${scalar.type.kinds}`;
    case 'function':
      return scalar.name;
    case 'extreme':
      return `extreme ${scalar.better}`;
  }
}

/** The same for two formulas that need the same loop, given operands that do. */
function keyOf(formula: Formula): string {
  switch (formula.kind) {
    case 'constant':
      return `${formula.type.kinds}=${Object.is(formula.value, -0) ? '-0' : formula.value}`;
    case 'operand':
      return `$${formula.index}`;
    case 'gather':
      return `$${formula.source}[${keyOf(formula.position)}]`;
    case 'apply':
      return `${nameOf(formula.scalar)}(${formula.operands.map(keyOf)})`;
  }
}

function formOf(operand: Item): string {
  const form = operand.view ?? (operand.range ? ':' : isTemporary(operand) ? '!' : '[]');
  return types.arithmeticKindOf(operand.type)!.kinds + (isArray(operand) ? form : '');
}

/** For each operand, the index of the first that is the same variable. Nothing between the two can change it. */
function firstsOf(operands: Item[]): number[] {
  const variables = operands.map(({ code }) =>
    code.kind === 'reference' && isSettled(code) ? code.variable : undefined,
  );
  return variables.map((variable, at) => (variable ? variables.indexOf(variable) : at));
}

/** A loop that takes `width` elements a turn from `start`, and goes on to `rest` with those that are left. */
function elementLoop(
  start: Expression,
  count: Expression,
  width: number,
  each: (at: Expression) => Statement[],
  rest: (at: Expression) => Expression,
): Expression {
  const position = new Variable('at');
  const at = (offset: number): Expression =>
    offset === 0
      ? build.reference(position)
      : build.pureJavascript(`$0 + ${offset}`, [build.reference(position)]);
  const label = new Label('elements', true);
  const turn = Array.from({ length: width }, (_, offset) => each(at(offset))).flat();
  const body = build.conditional(
    build.pureJavascript('$0 < $1', [at(width - 1), count]),
    build.block(turn, build.jump(label, [at(width)])),
    rest(at(0)),
  );
  return build.labels([{ label, parameters: [position], body }], build.jump(label, [start]));
}

function loopFunction(
  formula: Formula,
  operands: Item[],
  consumer: Consumer,
  isUnrolled: boolean,
): Lambda {
  const inputs = new Inputs(operands, firstsOf(operands));
  const { parameters, before, given } = inputs;
  const elementAt = inputs.readerOf(formula);
  inputs.agreeOnSpreads();
  const { dims, count } = inputs;
  if (!consumer.make) return build.lambda(consumer.name, parameters, build.block(before, NOTHING));
  const after = operands.flatMap((operand, at) =>
    isTemporary(operand) ? [build.javascript('recycle($0)', given[at])] : [],
  );
  const first = build.constant(0);
  const made = consumer.make({
    dims: dims!,
    count,
    type: elementAt(first).type,
    spare: () => inputs.parameter('spare'),
    target: () => ({
      line: given[0][0],
      isRun: operands[0].view === 'run',
      isUnsafe: inputs.isUnsafe(),
    }),
  });
  const each = (at: Expression): Statement[] => made.each(at, elementAt(at));
  const singly = (start: Expression): Expression =>
    elementLoop(start, count, 1, each, () => NOTHING);
  const loop = isUnrolled
    ? elementLoop(first, count, ELEMENTS_PER_TURN, each, singly)
    : singly(first);
  return build.lambda(
    consumer.name,
    parameters,
    build.block([...before, ...made.before, loop, ...after], made.result),
  );
}

const CHEAP_FUNCTIONS = ['SQRT', 'FLOOR', 'CEIL'];

/** An engine inlines only so many calls, and boxes the doubles of the others. Longs and complex numbers need calls too. */
const needsCalls = ({ type }: Item): boolean =>
  [types.LONGS, types.COMPLEX].some((kinds) => types.mayBe(type.element ?? type, kinds));

function hasCall(formula: Formula): boolean {
  if (formula.kind !== 'apply') return false;
  const { scalar, operands } = formula;
  const isSquare = operands[1]?.kind === 'constant' && operands[1].value === 2;
  const isCall =
    scalar.kind === 'unary'
      ? scalar.form.result === 'real' && !CHEAP_FUNCTIONS.includes(scalar.form.runtime)
      : scalar.kind === 'function' ||
        (scalar.kind === 'binary' && scalar.operator === '^' && !isSquare);
  return isCall || operands.some(hasCall);
}

/** A call of the loop. Only one that `mayRunAgain` is worth unrolling. */
export function selectFused(
  site: Site,
  fused: Fused,
  operands: Item[],
  mayRunAgain: boolean,
): Item {
  const { module, origin, type } = site;
  const { formula, operators } = fused;
  const consumer = CONSUMERS[fused.consumer];
  const firsts = firstsOf(operands);
  const isUnrolled =
    module.options.unrollsLoops &&
    mayRunAgain &&
    !consumer.isSerial &&
    operators <= MOST_OPERATORS_UNROLLED &&
    !operands.some(needsCalls) &&
    !hasCall(formula);
  const key = `${consumer.name} ${keyOf(formula)} ${operands.map(formOf)} ${firsts} ${isUnrolled}`;
  const callee = module.hoist(key, consumer.name, () =>
    loopFunction(formula, operands, consumer, isUnrolled),
  );
  const given = operands
    .filter((_, at) => firsts[at] === at)
    .flatMap(({ range, code }) => range ?? [code]);
  return {
    type,
    code: build.call(callee, given, origin),
    isSpare: fused.consumer === 'elementwise',
  };
}
