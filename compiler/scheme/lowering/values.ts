/**
 * Cancels `values` against its receiver, once inlining has brought them together:
 *
 *   (let-values (((q r) (if exact? (values a 0) (split a)))) …)
 *
 * The first branch then assigns `q` and `r`, and makes nothing. Only the second takes its values apart. Two or three
 * values that do pass between functions go in one object, and not in an array inside one.
 */
import * as build from '../../ir/builders.ts';
import {
  Label,
  Variable,
  type Block,
  type Expression,
  type Let,
  type Module,
  type Operation,
  type Statement,
} from '../../ir/nodes.ts';
import { forEachTail, replaceTails, rewrite, walk } from '../../ir/traversal.ts';
import { ARRAY } from '../primitives/calls.ts';
import { any } from '../primitives/declaration.ts';
import { primitive, PRIMITIVES, SchemePrimitive } from '../primitives/index.ts';
import * as T from '../types.ts';

const [VALUES, RECEIVE, ELEMENT] = ['values', '%receive', '%element'].map((name) =>
  PRIMITIVES.get(name)!,
);

const isUseOf = (used: SchemePrimitive, node: Statement): node is Operation =>
  node.kind === 'operation' && node.primitive === used;

const constantOf = (node: Expression): unknown =>
  node.kind === 'constant' ? node.value : undefined;

/** The operands of `(values …)`, if there are so many. */
function itemsOf(node: Expression, count: number): Expression[] | undefined {
  if (!isUseOf(VALUES, node)) return undefined;
  const [array] = node.operands;
  const fits =
    array.kind === 'operation' && array.primitive === ARRAY && array.operands.length === count;
  return fits ? array.operands : undefined;
}

/** How many values a statement receives, if it takes a fixed number and can see some of them being made. */
function countOf(statement: Statement): number | undefined {
  if (statement.kind !== 'let' || statement.variable.global) return undefined;
  if (!isUseOf(RECEIVE, statement.value)) return undefined;
  const [producer, wanted, rest] = statement.value.operands;
  const count = constantOf(wanted) as number;
  let isInSight = false;
  forEachTail(producer, (tail) => (isInSight ||= itemsOf(tail, count) !== undefined));
  return isInSight && constantOf(rest) === false ? count : undefined;
}

const element = (array: Variable, index: number): Expression =>
  primitive('%element', [build.reference(array), build.constant(index)]);

/** The receiver as a join point, whose parameters stand for the elements of its array in `rest`. */
function joined({ variable, value }: Let, count: number, rest: Expression): Expression {
  const { operands, origin } = value as Operation;
  const parameters = Array.from({ length: count }, () => new Variable('value'));
  const label = new Label('values');
  const producer = replaceTails(operands[0], (tail) => {
    if (tail.kind === 'jump') return tail;
    const items = itemsOf(tail, count);
    if (items) return build.jump(label, items);
    const array = new Variable('values');
    const received = [tail, build.constant(count), build.constant(false)];
    const elements = parameters.map((_, index) => element(array, index));
    return build.block(
      [build.bind(array, primitive('%receive', received, origin))],
      build.jump(label, elements),
    );
  });
  const body = rewrite(rest, (node) => {
    if (!isUseOf(ELEMENT, node)) return node;
    const [array, index] = node.operands;
    const isOwn = array.kind === 'reference' && array.variable === variable;
    return isOwn ? build.reference(parameters[constantOf(index) as number]) : node;
  });
  // With one way out and nothing before it, the join point is a row of bindings.
  const last = producer.kind === 'block' ? producer.result : producer;
  if (last.kind !== 'jump' || last.label !== label) {
    return build.labels([{ label, parameters, body }], producer);
  }
  const bindings = parameters.map((each, index) => build.bind(each, last.operands[index]));
  return build.block(
    [...(producer.kind === 'block' ? producer.statements : []), ...bindings],
    body,
  );
}

/** Each join point nests the rest of its block. */
const MOST_IN_BLOCK = 20;

function cancelIn(node: Block): void {
  for (let at = node.statements.length - 1, left = MOST_IN_BLOCK; at >= 0 && left > 0; at--) {
    const count = countOf(node.statements[at]);
    if (count === undefined) continue;
    const rest = build.block(node.statements.slice(at + 1), node.result);
    node.result = joined(node.statements[at] as Let, count, rest);
    node.statements = node.statements.slice(0, at);
    left--;
  }
}

export function cancelValues(module: Module): void {
  const blocks: Block[] = [];
  walk(module.main.body, (node) => {
    if (node.kind === 'block' && node !== module.main.body) blocks.push(node);
  });
  blocks.reverse().forEach(cancelIn);
}

const declare = (gives: number, code: string, timeless: boolean): SchemePrimitive =>
  new SchemePrimitive('values', { takes: [any], gives, code, timeless });

const receiver = (count: number, comparison: string): SchemePrimitive =>
  declare(
    T.OTHER,
    `$0.constructor === FewValues && $0.third ${comparison} undefined ? $0 : receiveFew($0, ${count})`,
    false,
  );

const MAKE_FEW = declare(T.ANY, 'new FewValues(...$all)', true);
const RECEIVE_FEW = new Map<unknown, SchemePrimitive>([
  [2, receiver(2, '===')],
  [3, receiver(3, '!==')],
]);
const ONE_OF_FEW = ['first', 'second', 'third'].map((field) => declare(T.ANY, `$0.${field}`, true));

/** Runs once nothing more will be inlined. */
export function packFewValues(module: Module): void {
  const received = new Set<Variable>();
  const become = (node: Operation, other: SchemePrimitive, operands: Expression[]): void => {
    node.primitive = other;
    node.operands = operands;
  };
  walk(module.main.body, (node) => {
    if (node.kind === 'let' && !node.variable.assigned && isUseOf(RECEIVE, node.value)) {
      const [producer, count, rest] = node.value.operands;
      const few = RECEIVE_FEW.get(constantOf(count));
      if (!few || constantOf(rest) !== false || node.variable.global) return;
      become(node.value, few, [producer]);
      received.add(node.variable);
    } else if (node.kind !== 'operation') return;
    else if (node.primitive === ELEMENT) {
      const [values, index] = node.operands;
      if (values.kind !== 'reference' || !received.has(values.variable)) return;
      become(node, ONE_OF_FEW[constantOf(index) as number], [values]);
    } else if (node.primitive === VALUES) {
      const items = itemsOf(node, 2) ?? itemsOf(node, 3);
      if (items) become(node, MAKE_FEW, items);
    }
  });
}
