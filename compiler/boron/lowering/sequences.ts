/** Blocks of statements, and blocks of expressions that are all wanted. */
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import { isGuarded } from '../analysis/sequences.ts';
import type { ExpressionOf, LoopTarget, Statement } from '../analysis/tree.ts';
import { takesPrevious } from '../analysis/uses.ts';
import { shiftOf, withItems } from './blocks.ts';
import type { Frame } from './frame.ts';
import { guardable } from './guards.ts';
import { numbers, op, runtime } from './operations.ts';
import { fromBoxed, nothing, withExit, type Want } from './values.ts';

type LowerStatement = (
  at: number,
  want: Want,
  previous: ir.Expression | undefined,
) => ir.Expression;

function lowerStatement(
  frame: Frame,
  { value, line }: Statement,
  want: Want,
  previous: ir.Expression | undefined,
): ir.Expression {
  const showing = frame.showLine(line);
  if (!previous) return build.block(showing, frame.lower(value, want));
  return frame.lower(
    value,
    want,
    build.withValue(previous, (use) => build.block(showing, use())),
  );
}

/** A statement whose value the next may leave as its own is handed to that one. */
function inTurn(
  frame: Frame,
  statements: Statement[],
  want: Want,
  lower: LowerStatement,
): ir.Expression {
  const last = statements.length - 1;
  const isKept = (target: LoopTarget): boolean => frame.loops.get(target)!.result !== undefined;
  const code: ir.Expression[] = [];
  let previous: ir.Expression | undefined;
  for (let at = 0; at < last; at++) {
    const isNextUsed = at + 1 === last && want !== 'effect';
    const isTaken = takesPrevious(statements[at + 1].value, isNextUsed, isKept);
    const lowered = lower(at, isTaken ? 'boxed' : 'effect', previous);
    previous = isTaken ? lowered : undefined;
    if (!isTaken) code.push(lowered);
  }
  return build.block(code, lower(last, want, previous));
}

/** After a guard has failed, the evaluator goes on until it is at the start of a later statement. */
function lowerGuarded(frame: Frame, node: ExpressionOf<'sequence'>, want: Want): ir.Expression {
  const { statements } = node;
  const { anything } = frame.output.program.traits;
  const shift = shiftOf(frame, node.block);
  const first = statements.findIndex(isGuarded);
  const last = statements.length - 1;
  const position = new ir.Variable('resume-at');
  const starts = (): ir.Expression =>
    frame.output.constant(statements, 'statement-starts', () =>
      op('array', numbers(statements.slice(first + 1).map(({ index }) => index - shift))),
    );
  const resumed = (): ir.Expression => runtime('valueOfResumed', []);

  const lower: LowerStatement = (at, own, previous) => {
    const statement = statements[at];
    const onward = (cursor: ir.Expression): ir.Expression => {
      const origin = frame.originOf(statement);
      if (at === last) return fromBoxed(runtime('finishBlock', [cursor], origin), anything, own);
      const resuming = build.assign(position, runtime('resume', [cursor, starts()], origin));
      return own === 'effect' ? resuming : build.block([resuming], resumed());
    };
    // The statement before must run even if this one is skipped, or is handed over.
    const before = previous && build.bind(new ir.Variable('previous'), previous);
    const plain = (): ir.Expression =>
      lowerStatement(frame, statement, own, before && build.reference(before.variable));
    let code = statement.isGuarded
      ? withExit(own, (leave) =>
          guardable(frame, statement, (cursor) => leave(onward(cursor)), plain),
        )
      : plain();
    if (at > first) {
      const isDue = op('atMost', [
        build.reference(position),
        build.constant(statement.index - shift),
      ]);
      const skipped = own === 'effect' ? nothing() : fromBoxed(resumed(), anything, own);
      code = build.conditional(isDue, code, skipped);
    }
    return before ? build.block([before], code) : code;
  };

  const start = first < last ? [build.bind(position, build.constant(0))] : [];
  return build.block(start, inTurn(frame, statements, want, lower));
}

export function lowerSequence(
  frame: Frame,
  node: ExpressionOf<'sequence'>,
  want: Want,
): ir.Expression {
  const { block, statements } = node;
  return withItems(frame, block, () =>
    statements.some(isGuarded)
      ? lowerGuarded(frame, node, want)
      : inTurn(frame, statements, want, (at, own, previous) =>
          lowerStatement(frame, statements[at], own, previous),
        ),
  );
}

function guardedValues(frame: Frame, statements: Statement[]): ir.Expression {
  const values = new ir.Variable('values');
  const list = (): ir.Expression => build.reference(values);
  const filling = withExit('effect', (leave) => {
    const adding = statements.map((statement) =>
      guardable(
        frame,
        statement,
        (cursor) => leave(runtime('reduceFrom', [cursor, list()], frame.originOf(statement))),
        () => op('push', [list(), frame.boxed(statement.value)]),
      ),
    );
    return build.block(adding, nothing());
  });
  return build.block([build.bind(values, op('newList', [])), filling], list());
}

/** Gives an array of the values. */
export function lowerReduction(frame: Frame, node: ExpressionOf<'reduction'>): ir.Expression {
  const { block, statements } = node;
  return withItems(frame, block, () =>
    statements.some(isGuarded)
      ? guardedValues(frame, statements)
      : op('array', frame.allBoxed(statements.map(({ value }) => value))),
  );
}
