/**
 * An expression on numeric arrays of known type becomes one loop, with no array in between.
 * `sum (sqr ((y - model) / sigma))` reads each operand once and allocates nothing.
 *
 * The operands are evaluated first, in their order, and the loop reads them afterwards. That is safe
 * because `Context.settle` ends a fusion before any code that might change an array.
 */
import * as build from '../../ir/builders.ts';
import {
  Label,
  Variable,
  type Expression,
  type Lambda,
  type Statement,
  type Type,
} from '../../ir/nodes.ts';
import { isSettled } from '../../ir/traversal.ts';
import * as types from '../types.ts';
import type { Context } from './context.ts';
import { constantOf, literal, NOTHING, type Item } from './items.ts';

/** A larger expression is cut in two, so that a loop's operands stay in registers, more or less. */
const MOST_LEAVES = 16;
const MOST_OPERATORS = 48;

/**
 * V8 fetches each array's place and length again on every turn of a loop, which is half the cost of a
 * short expression. So a turn takes several elements.
 */
const ELEMENTS_PER_TURN = 4;
const MOST_OPERATORS_UNROLLED = 8;

/** An array, a range or a number that a loop is given. */
type Leaf = Item;

export interface Fused {
  leaves: Leaf[];
  operators: number;
  /** The same for two that need the same loop, given the same leaves. */
  key: string;
  /** One element of the result, from one of each leaf. */
  element(inputs: Item[]): Item;
}

/** What a loop does with its elements. */
export interface Consumer {
  name: string;
  /** Its last parameter is an array that is dead once the loop has read each element. */
  takesSpare?: boolean;
  /** Each element waits for the last, so that there is no gain in unrolling. */
  isSerial?: boolean;
  make(loop: { dims: Expression; count: Expression; type: Type }): {
    before: Statement[];
    each(at: Expression, element: Item): Statement[];
    result: Expression;
  };
}

/** The kind of a raw number, or of the elements of an array of them. */
export function elementKind({ type }: Item): Type | undefined {
  return types.isRaw(type) ? type : types.rawElementOf(type);
}

/** Nothing else refers to it, so it is dead once the loop has run. */
const isTemporary = ({ isNew, view, range }: Leaf): boolean => !!isNew && !view && !range;

export function fusedOf(context: Context, item: Item): Fused {
  const { fused } = item;
  context.ownership.noteLoan(item);
  if (fused && fused.leaves.length < MOST_LEAVES && fused.operators < MOST_OPERATORS) return fused;
  const value = fused ? undefined : constantOf(item);
  if (value !== undefined) {
    const key = `${item.type}=${Object.is(value, -0) ? '-0' : value}`;
    return { leaves: [], operators: 0, key, element: () => item };
  }
  const leaf = fused ? { type: item.type, code: item.code, isNew: true } : item;
  return {
    leaves: [leaf],
    operators: 0,
    key: `${item.type}${item.range ? ':' : isTemporary(leaf) ? '!' : ''}`,
    element: ([input]) => input,
  };
}

/** `combine` does for one element what is to be done for all. */
export function fuse(
  context: Context,
  name: string,
  operands: Item[],
  combine: (...elements: Item[]) => Item,
): Item {
  const parts = operands.map((operand) => fusedOf(context, operand));
  const fused: Fused = {
    leaves: parts.flatMap(({ leaves }) => leaves),
    operators: parts.reduce((sum, { operators }) => sum + operators, 1),
    key: `${name}(${parts.map(({ key }) => key)})`,
    element(inputs) {
      const rest = [...inputs];
      return combine(...parts.map((part) => part.element(rest.splice(0, part.leaves.length))));
    },
  };
  const { type } = combine(...operands.map((operand) => literal(elementKind(operand)!, null)));
  const { origin } = context;
  let code: Expression | undefined;
  return {
    type: types.arrayOf(type),
    fused,
    isSpare: true,
    get code() {
      return (code ??= runLoop(context, fused, FILLING, origin));
    },
  };
}

const FILLING: Consumer = {
  name: 'elementwise',
  takesSpare: true,
  make({ dims, count, type }) {
    const [result, out] = [new Variable('result'), new Variable('out')];
    const name = types.RUNTIME_TYPES.get(type);
    return {
      before: [
        build.bind(result, build.javascript(`resultArray(${name}, $0, $1)`, [dims, count])),
        build.bind(out, build.javascript('$0.data', [build.reference(result)])),
      ],
      each: (at, element) => [
        build.javascript('$0[$1] = $2', [build.reference(out), at, element.code]),
      ],
      result: build.reference(result),
    };
  },
};

/** The index of the first leaf that is the same variable. Nothing between the two can change it. */
function firstOf(leaves: Leaf[], at: number): number {
  const variableOf = ({ code }: Leaf): Variable | undefined =>
    code.kind === 'reference' && isSettled(code) ? code.variable : undefined;
  const variable = variableOf(leaves[at]);
  return variable ? leaves.findIndex((leaf) => variableOf(leaf) === variable) : at;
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

function loopFunction(fused: Fused, consumer: Consumer, isUnrolled: boolean): Lambda {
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
  fused.leaves.forEach((leaf, index) => {
    const name = leaf.code.kind === 'reference' ? leaf.code.variable.name : 'operand';
    const type = elementKind(leaf)!;
    if (firstOf(fused.leaves, index) < index) {
      inputs.push(inputs[firstOf(fused.leaves, index)]);
    } else if (leaf.range) {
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
    } else if (types.isRaw(leaf.type)) {
      const code = parameter(name);
      inputs.push(() => ({ type, code }));
    } else {
      const array = parameter(name);
      if (isTemporary(leaf)) after.push(build.javascript('recycle($0)', [array]));
      agree(build.javascript('$0.dims', [array]), build.javascript('$0.length', [array]));
      const data = bound(`${name}-data`, build.javascript('$0.data', [array]));
      inputs.push((at) => ({ type, code: build.pureJavascript('$0[$1]', [data, at]) }));
    }
  });

  if (consumer.takesSpare) before.push(build.javascript('recycle($0)', [parameter('spare')]));
  const elementAt = (at: Expression): Item => fused.element(inputs.map((input) => input(at)));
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

/** Each loop is a function of its own, which the engine can optimise apart from its caller. */
export function runLoop(
  context: Context,
  fused: Fused,
  consumer: Consumer,
  origin = context.origin,
): Expression {
  const { leaves } = fused;
  const firsts = leaves.map((_, at) => firstOf(leaves, at));
  const mayRunAgain = context.definition !== context.unit.main || !!context.innermost('loop');
  const isUnrolled =
    !!context.unit.options.unrollsLoops &&
    mayRunAgain &&
    !consumer.isSerial &&
    fused.operators <= MOST_OPERATORS_UNROLLED;
  const key = `${consumer.name} ${fused.key} ${firsts} ${isUnrolled}`;
  const callee = context.unit.hoist(key, consumer.name, () =>
    loopFunction(fused, consumer, isUnrolled),
  );
  const operands = leaves
    .filter((_, at) => firsts[at] === at)
    .flatMap((leaf) => leaf.range?.map(({ code }) => code) ?? [leaf.view ?? leaf.code]);
  return build.call(callee, operands, origin);
}
