/** Guards, and the code that hands a statement to the evaluator when one fails. */
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import type { Fallback, Statement, Step } from '../analysis/tree.ts';
import { blockCode, shiftOf } from './blocks.ts';
import { definitionConstant } from './definitions.ts';
import type { Frame } from './frame.ts';
import { nameOfValue } from './names.ts';
import { op, runtime } from './operations.ts';
import { nothing, unless, when } from './values.ts';

/** The code of a statement that may have guards. `leave` is given the evaluator's cursor, and must jump. */
export function guardable(
  frame: Frame,
  statement: Statement,
  leave: (cursor: ir.Expression) => ir.Expression,
  lower: () => ir.Expression,
): ir.Expression {
  frame.exits.set(statement, leave);
  const held = (statement.held ?? []).map(({ value }) => {
    const variable = new ir.Variable(nameOfValue(value));
    frame.temporaries.set(value, variable);
    return build.bind(variable, nothing());
  });
  return build.block(held, lower());
}

/** The evaluator takes the statement from its start, with the values of the operands so far. */
function fallBack(frame: Frame, { statement, operands }: Fallback): ir.Expression {
  const { block } = statement;
  const shift = shiftOf(frame, block);
  const known = operands.flatMap(({ start, end, value }) => [
    build.constant(start - shift),
    build.constant(end - shift),
    build.reference(frame.temporaries.get(value)!),
  ]);
  const cursor = op('newCursor', [
    blockCode(frame, block),
    build.constant(statement.index - shift),
    ...(known.length > 0 ? [op('array', known)] : []),
  ]);
  return frame.exits.get(statement)!(
    frame.output.trustsData ? runtime('unforeseen', [cursor]) : cursor,
  );
}

export function lowerGuard(frame: Frame, guard: Step & { kind: 'guard' }): ir.Expression {
  const { assumption, site } = guard;
  const isUnchanged = assumption.kind === 'unchanged';
  const value = isUnchanged ? build.reference(frame.given!) : frame.boxed(assumption.value);
  const failure = fallBack(frame, guard.fallback);
  switch (assumption.kind) {
    case 'unchanged':
      return when(runtime('isStale', [value]), failure);
    case 'takes-nothing-more':
      return when(runtime('readsOn', [value], frame.originOf(site!)), failure);
    case 'data':
      return unless(runtime('isData', [value]), failure);
    case 'shape':
      return unless(runtime('hasShape', [value, build.constant(assumption.shape)]), failure);
    case 'function': {
      const definition = definitionConstant(frame.output, assumption.source);
      return unless(runtime('isInstanceOf', [value, definition]), failure);
    }
  }
}
