/** Calls of primitives, with any number of operands, as operations. */
import { NIL, UNSPECIFIED } from '../../../runtime/scheme/values.ts';
import * as build from '../../ir/builders.ts';
import { Variable, type Expression, type Origin } from '../../ir/nodes.ts';
import { counted } from '../../source/diagnostics.ts';
import * as T from '../types.ts';
import { any } from './declaration.ts';
import { mayAct, primitive, SchemePrimitive } from './index.ts';

/** With more operands than this, nested operations would be too deep. */
const MOST_NESTED = 64;
const LONGEST_CONSED = 4;
const LONGEST_SEARCH_UNROLLED = 12;

/** The operands as a JavaScript array. */
export const ARRAY = new SchemePrimitive('array', {
  takes: [],
  gives: T.VECTOR,
  code: '[...$all]',
  vectors: { roles: [], rest: 'item', gives: 'vector' },
  timeless: true,
});

const arrayOf = (items: Expression[]): Expression => build.operation(ARRAY, items);

export interface Arity {
  least: number;
  most: number;
}

export function arityOf({ declaration, parameters }: SchemePrimitive): Arity {
  const { takes, rest, variadic } = declaration;
  if (variadic) return { least: variadic.kind === 'fold' ? variadic.least : 1, most: Infinity };
  return { least: takes.length, most: rest ? Infinity : parameters.length };
}

/** "1 argument", "at least 2 arguments", "1 or 2 arguments". */
export function describeCounts(clauses: { required: number; rest: boolean }[]): string {
  const open = Math.min(...clauses.flatMap(({ required, rest }) => (rest ? required : [])));
  const exact = [...new Set(clauses.map(({ required }) => required))].filter(
    (count) => count < open,
  );
  exact.sort((a, b) => a - b);
  let least = open;
  while (exact.at(-1) === least - 1) least = exact.pop()!;
  const counts = [...exact.map(String), ...(least < Infinity ? [`at least ${least}`] : [])];
  if (counts.length === 0) return 'not to be called';
  if (counts.length === 1 && least === Infinity) return counted(exact[0], 'argument');
  const listed =
    counts.length > 1 ? `${counts.slice(0, -1).join(', ')} or ${counts.at(-1)}` : counts[0];
  return `${listed} argument${listed === 'at least 1' ? '' : 's'}`;
}

const LIST_WITH_TAIL = new SchemePrimitive('list*', {
  takes: [any, any],
  gives: T.PAIR,
  code: 'listOf($0, $1)',
  timeless: true,
});

export function listOf(items: Expression[], tail: Expression = build.constant(NIL)): Expression {
  if (items.length > LONGEST_CONSED) {
    return build.operation(LIST_WITH_TAIL, [arrayOf(items), tail]);
  }
  return items.reduceRight((rest, item) => primitive('cons', [item, rest]), tail);
}

export function allOf(tests: Expression[]): Expression {
  if (tests.length <= 1) return tests[0] ?? build.constant(true);
  // A long chain is balanced, so that its depth is no burden.
  const split = tests.length > MOST_NESTED ? tests.length >> 1 : 1;
  return build.conditional(
    allOf(tests.slice(0, split)),
    allOf(tests.slice(split)),
    build.constant(false),
  );
}

/** Whether `key`, which may be evaluated often, is `eqv?` to one of the values. */
export function isOneOf(key: () => Expression, values: unknown[]): Expression {
  if (values.length === 0) return build.constant(false);
  if (values.length === 1) return primitive('eqv?', [key(), build.constant(values[0])]);
  const split = values.length > LONGEST_SEARCH_UNROLLED ? values.length >> 1 : 1;
  return build.conditional(
    isOneOf(key, values.slice(0, split)),
    build.constant(true),
    isOneOf(key, values.slice(split)),
  );
}

/** Evaluates the expressions in order, for a body that uses their values any number of times. */
function withValues(
  values: Expression[],
  name: string,
  body: (variables: Variable[]) => Expression,
): Expression {
  const variables = values.map(() => new Variable(name));
  return build.block(
    values.map((value, index) => build.bind(variables[index], value)),
    body(variables),
  );
}

/** Every comparison is made, since each checks its operands' types. */
function chain(relation: SchemePrimitive, operands: Expression[], origin?: Origin): Expression {
  const compare = (left: Variable, right: Variable): Expression =>
    build.operation(relation, build.references([left, right]), origin);
  return withValues(operands, 'operand', (variables) => {
    const [first, ...others] = variables;
    if (others.length === 0) return build.block([compare(first, first)], build.constant(true));
    const comparisons = others.map((right, at) => compare(variables[at], right));
    return withValues(comparisons, 'holds', (results) => allOf(build.references(results)));
  });
}

/** In `(+ a b (leave))`, the first addition must not fail before the last operand has run. */
function fold(target: SchemePrimitive, operands: Expression[], origin?: Origin): Expression {
  const combine = (values: Expression[]): Expression =>
    values.reduce((left, right) => build.operation(target, [left, right], origin));
  const last = operands.findLastIndex(mayAct);
  if (last < 2) return combine(operands);
  return withValues(operands.slice(0, last + 1), 'operand', (variables) =>
    combine([...build.references(variables), ...operands.slice(last + 1)]),
  );
}

/** Undefined if the count is wrong, or if the first-class procedure would do better. */
export function applyPrimitive(
  target: SchemePrimitive,
  operands: Expression[],
  origin?: Origin,
): Expression | undefined {
  const { least, most } = arityOf(target);
  const count = operands.length;
  if (count < least || count > most) return undefined;
  const { takes, rest, variadic } = target.declaration;
  const apply = (given: Expression[]): Expression => build.operation(target, given, origin);

  const { name } = target;
  if (name === 'not') return build.not(operands[0]);
  if (name === 'list') return listOf(operands);
  if (name === 'values' && count === 1) return operands[0];
  if (name === 'append' && count >= 2 && count <= LONGEST_CONSED) {
    return operands.reduceRight((tail, list) => primitive('%append', [list, tail], origin));
  }
  if (name === 'make-vector' && count === 1) {
    return apply([operands[0], build.constant(UNSPECIFIED)]);
  }
  if (rest) {
    return apply([...operands.slice(0, takes.length), arrayOf(operands.slice(takes.length))]);
  }
  if (!variadic || count === 2) return apply(operands);
  if (count > MOST_NESTED) return undefined;
  if (variadic.kind === 'chain') return chain(target, operands, origin);
  if (count === 0) return build.constant(variadic.identity);
  if (count > 1) return fold(target, operands, origin);
  if (variadic.single) return primitive(variadic.single, operands, origin);
  return apply([build.constant(variadic.identity), operands[0]]);
}
