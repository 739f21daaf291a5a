/** The loop of a fused operation. Each is a function of its own, which the engine can optimise apart from its caller. */
import * as build from '../../ir/builders.ts';
import { Label, Variable, type Expression, type Lambda, type Statement } from '../../ir/nodes.ts';
import { isSettled } from '../../ir/traversal.ts';
import type { Formula, Fused, ScalarOperation } from '../ir/operations.ts';
import * as types from '../types/type.ts';
import { literal, NOTHING, type Item } from './items.ts';
import { CONSUMERS, type Consumer } from './reductions.ts';
import { selectScalar } from './scalars.ts';
import type { Site } from './site.ts';

/**
 * V8 fetches each array's place and length again on every turn of a loop, which is half the cost of a
 * short expression. So a turn takes several elements.
 */
const ELEMENTS_PER_TURN = 4;
const MOST_OPERATORS_UNROLLED = 8;

/** Nothing else refers to it, so it is dead once the loop has run. */
const isTemporary = ({ isNew, range }: Item): boolean => !!isNew && !range;

function nameOf(scalar: ScalarOperation): string {
  switch (scalar.kind) {
    case 'binary':
      return scalar.operator;
    case 'unary':
      return scalar.form.runtime;
    case 'cast':
      return `cast ${scalar.type.kinds}`;
    case 'extreme':
      return `extreme ${scalar.better}`;
  }
}

/** The same for two formulas that need the same loop. */
function keyOf(formula: Formula, operands: Item[]): string {
  if (formula.kind === 'constant') {
    return `${formula.type.kinds}=${Object.is(formula.value, -0) ? '-0' : formula.value}`;
  }
  if (formula.kind === 'apply') {
    return `${nameOf(formula.scalar)}(${formula.operands.map((operand) => keyOf(operand, operands))})`;
  }
  const operand = operands[formula.index];
  const form = types.isRaw(operand.type)
    ? ''
    : operand.range
      ? ':'
      : isTemporary(operand)
        ? '!'
        : '[]';
  return types.numberKindOf(operand.type)!.kinds + form;
}

function elementOf(formula: Formula, inputs: Item[]): Item {
  if (formula.kind === 'constant') return literal(formula.type, formula.value);
  if (formula.kind === 'operand') return inputs[formula.index];
  return selectScalar(
    formula.scalar,
    formula.operands.map((operand) => elementOf(operand, inputs)),
  );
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
  const parameters: Variable[] = [];
  const before: Statement[] = [];
  const after: Statement[] = [];
  const parameter = (name: string): Expression => {
    parameters.push(new Variable(name));
    return build.reference(parameters.at(-1)!);
  };
  const bound = (name: string, value: Expression): Expression => {
    const variable = new Variable(name);
    before.push(build.bind(variable, value));
    return build.reference(variable);
  };
  let dims: Expression | undefined;
  let count!: Expression;
  const agree = (shape: Expression, length: Expression): void => {
    if (dims) before.push(build.javascript('checkShape($0, $1)', [dims, shape]));
    else [dims, count] = [bound('dims', shape), bound('count', length)];
  };

  const inputs: ((at: Expression) => Item)[] = [];
  const firsts = firstsOf(operands);
  operands.forEach((operand, index) => {
    const name = operand.code.kind === 'reference' ? operand.code.variable.name : 'operand';
    const type = types.numberKindOf(operand.type)!;
    if (firsts[index] < index) {
      inputs.push(inputs[firsts[index]]);
    } else if (operand.range) {
      const [first, last, step] = ['first', 'last', 'step'].map(parameter);
      const length = bound(
        'length',
        build.javascript('rangeLength($0, $1, $2)', [first, last, step]),
      );
      agree(build.arrayOf([length]), length);
      inputs.push((at) => ({
        type,
        code: build.pureJavascript('$0 + imul($1, $2) | 0', [first, at, step]),
      }));
    } else if (types.isRaw(operand.type)) {
      const code = parameter(name);
      inputs.push(() => ({ type, code }));
    } else {
      const array = parameter(name);
      if (isTemporary(operand)) after.push(build.javascript('recycle($0)', [array]));
      agree(build.javascript('$0.dims', [array]), build.javascript('$0.length', [array]));
      const data = bound(`${name}-data`, build.javascript('$0.data', [array]));
      inputs.push((at) => ({ type, code: build.pureJavascript('$0[$1]', [data, at]) }));
    }
  });

  if (consumer.takesSpare) before.push(build.javascript('recycle($0)', [parameter('spare')]));
  const elementAt = (at: Expression): Item =>
    elementOf(
      formula,
      inputs.map((input) => input(at)),
    );
  const first = build.constant(0);
  const made = consumer.make({ dims: dims!, count, type: elementAt(first).type });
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

/** A call of the loop. Only one that `mayRunAgain` is worth unrolling. */
export function selectFused(
  site: Site,
  { formula, operators, reduction }: Fused,
  operands: Item[],
  mayRunAgain: boolean,
): Item {
  const { module, origin, type } = site;
  const consumer = CONSUMERS[reduction ?? 'elementwise'];
  const firsts = firstsOf(operands);
  const isUnrolled =
    module.options.unrollsLoops &&
    mayRunAgain &&
    !consumer.isSerial &&
    operators <= MOST_OPERATORS_UNROLLED;
  const key = `${consumer.name} ${keyOf(formula, operands)} ${firsts} ${isUnrolled}`;
  const callee = module.hoist(key, consumer.name, () =>
    loopFunction(formula, operands, consumer, isUnrolled),
  );
  const given = operands
    .filter((_, at) => firsts[at] === at)
    .flatMap(({ range, code }) => range ?? [code]);
  return { type, code: build.call(callee, given, origin), isSpare: !reduction };
}
