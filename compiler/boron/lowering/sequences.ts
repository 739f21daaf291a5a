/** Blocks of statements, and blocks of expressions that are all wanted. */
import { lineAt } from '../../../runtime/boron/evaluator.ts';
import { startsLine } from '../../../runtime/boron/lines.ts';
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import { keyOf, type Node } from '../source.ts';
import { union } from '../types.ts';
import { shiftOf, withItems } from './blocks.ts';
import { lowerExpression, lowerOperand } from './expressions.ts';
import { markedLiteral } from './literals.ts';
import { Reading, type Piece } from './reading.ts';
import type { Unit } from './unit.ts';
import {
  after,
  constantValue,
  fromBoxed,
  leavable,
  nothing,
  reading,
  runtime,
  withCode,
  type Lowered,
  type Want,
} from './values.ts';

/** Code that `leave` can jump out of, with a value. */
export function withExit(
  want: Want,
  body: (leave: (value: ir.Expression) => ir.Expression) => ir.Expression,
): ir.Expression {
  const label = new ir.Label('done');
  if (want === 'effect') {
    return leavable(
      label,
      body((value) => build.block([value], build.jump(label, []))),
    );
  }
  const result = new ir.Variable('result');
  const handler = { label, parameters: [result], body: build.reference(result) };
  return build.labels(
    [handler],
    body((value) => build.jump(label, [value])),
  );
}

/** A block that is a value may have been changed by what it has run so far. */
function withFreshnessCheck(at: Reading, lower: () => Lowered): Lowered {
  const { mutable, flow, root } = at.unit;
  if (!mutable || mutable.checkedAt === flow.epoch) return lower();
  const fallback = at.fallback();
  mutable.checkedAt = flow.epoch;
  const check = (): ir.Statement[] => [
    build.conditional(runtime('isStale', [build.reference(root!.block)]), fallback(), nothing()),
  ];
  return after(check, lower());
}

function readStatements(unit: Unit, node: Node): Piece[] {
  const at = new Reading(unit, node);
  const pieces: Piece[] = [];
  for (let lineEnd = 0; at.hasMore;) {
    const start = at.index;
    if (unit.trace && start >= lineEnd) {
      unit.trace.line = lineAt(node.items, start);
      for (lineEnd = start + 1; lineEnd < node.items.length && !startsLine(node.items[lineEnd]);) {
        lineEnd++;
      }
    }
    const line = unit.updateLine();
    const piece = at.piece(() => withFreshnessCheck(at, () => lowerExpression(at)));
    const { value } = piece;
    const emit: Lowered['emit'] = (want, previous) =>
      previous
        ? value.emit(
            want,
            build.withValue(previous, (use) => build.block(line, use())),
          )
        : build.block(line, value.emit(want));
    piece.value = withCode(value, { emit, takesPrevious: value.takesPrevious });
    pieces.push(piece);
    // To read a parameter and drop its value makes sense only if that is a function.
    const key = at.index === start + 1 && at.hasMore ? keyOf(node.items[start]) : undefined;
    if (key && unit.instance) unit.program.include(unit.instance.template.callbacks, key);
  }
  return pieces;
}

/** Emits statements in turn. One whose value the next may leave as its own is handed to that one. */
function emitInTurn(
  { program }: Unit,
  values: Lowered[],
  want: Want,
  emit: (index: number, want: Want, previous: ir.Expression | undefined) => ir.Expression,
): ir.Expression {
  const wantOf = (index: number): Want => (index === values.length - 1 ? want : 'effect');
  const code: ir.Expression[] = [];
  let previous: ir.Expression | undefined;
  values.forEach((value, at) => {
    const isTaken = values[at + 1]?.takesPrevious?.(wantOf(at + 1));
    if (isTaken) program.lose(value);
    const emitted = emit(at, isTaken ? 'boxed' : wantOf(at), previous);
    previous = isTaken ? emitted : undefined;
    if (!isTaken) code.push(emitted);
  });
  return build.block(code.slice(0, -1), code.at(-1)!);
}

/** After a guard has failed, the evaluator goes on until it is at the start of a later statement. */
function emitGuarded(unit: Unit, node: Node, pieces: Piece[], want: Want): ir.Expression {
  const shift = shiftOf(unit, node);
  const first = pieces.findIndex(({ isGuarded }) => isGuarded);
  const position = new ir.Variable('position');
  const starts = (): ir.Expression =>
    unit.pass.constant(pieces, 'starts', () =>
      build.arrayOf(pieces.slice(first + 1).map(({ start }) => build.constant(start - shift))),
    );
  const resumed = (): ir.Expression => runtime('valueOfResumed', []);

  function emitPiece(at: number, own: Want, previous: ir.Expression | undefined): ir.Expression {
    const piece = pieces[at];
    const origin = unit.originOf(node, piece.start);
    const evaluated = (value: ir.Expression): ir.Expression =>
      fromBoxed(value, unit.program.anything, own);
    const onward = (cursor: ir.Expression): ir.Expression => {
      if (at === pieces.length - 1) return evaluated(runtime('finishBlock', [cursor], origin));
      const resuming = build.assign(position, runtime('resume', [cursor, starts()], origin));
      return own === 'effect' ? resuming : build.block([resuming], resumed());
    };
    // The statement before must run even if this one is skipped, or is handed over.
    const before = new ir.Variable('previous');
    const emit = (): ir.Expression => piece.value.emit(own, previous && build.reference(before));
    let statement = piece.isGuarded
      ? withExit(own, (leave) => piece.emit(emit, (cursor) => leave(onward(cursor))))
      : emit();
    if (at > first) {
      const isDue = reading('$0 <= $1', [
        build.reference(position),
        build.constant(piece.start - shift),
      ]);
      statement = build.conditional(
        isDue,
        statement,
        own === 'effect' ? nothing() : evaluated(resumed()),
      );
    }
    return build.block(previous ? [build.bind(before, previous)] : [], statement);
  }

  const start = first < pieces.length - 1 ? [build.bind(position, build.constant(0))] : [];
  return build.block(
    start,
    emitInTurn(
      unit,
      pieces.map(({ value }) => value),
      want,
      emitPiece,
    ),
  );
}

/** With `showsOuter`, an error's trace has the line that the block is on, too. */
export function lowerBlock(unit: Unit, node: Node, showsOuter = false): Lowered {
  const { trace } = unit;
  const inner = trace && {
    ...trace,
    outer: showsOuter ? `\n${trace.line}${trace.outer}` : trace.outer,
  };
  const pieces = unit.with({ trace: inner }, () => readStatements(unit, node));
  if (pieces.length === 0) return constantValue(null);
  const last = pieces.at(-1)!.value;
  if (pieces.some(({ isGuarded }) => isGuarded)) {
    const known = union(last, { type: unit.program.anything });
    return {
      ...known,
      emit: (want) => withItems(unit, node, () => emitGuarded(unit, node, pieces, want)),
    };
  }
  const values = pieces.map(({ value }) => value);
  return {
    ...union(last),
    emit: (want) =>
      withItems(unit, node, () =>
        emitInTurn(unit, values, want, (at, own, previous) => values[at].emit(own, previous)),
      ),
  };
}

export interface Reduction {
  /** Its expressions, if they have no guards and can be emitted one by one. */
  readonly values: Lowered[] | undefined;
  readonly starts: number[];
  /** Nothing in it changes anything. */
  readonly isQuiet: boolean;
  /** An array of the values. */
  emit(): ir.Expression;
}

/** As `reduce` does. With `isKept`, the values go on to be data. */
export function lowerReduction(unit: Unit, node: Node, isKept: boolean): Reduction {
  const at = new Reading(unit, node);
  const pieces: Piece[] = [];
  const { epoch } = unit.flow;
  while (at.hasMore) {
    pieces.push(
      at.piece(() => (isKept ? markedLiteral(at) : undefined) ?? lowerOperand(at, isKept)),
    );
  }
  const values = pieces.map(({ value }) => value);
  if (isKept) for (const value of values) unit.program.lose(value);
  const isGuarded = pieces.some((piece) => piece.isGuarded);

  function emitGuardedValues(): ir.Expression {
    const array = new ir.Variable('values');
    const filling = withExit('effect', (leave) => {
      const adding = pieces.map((piece) => {
        const rest = (cursor: ir.Expression): ir.Expression =>
          leave(
            runtime(
              'reduceFrom',
              [cursor, build.reference(array)],
              unit.originOf(node, piece.start),
            ),
          );
        return piece.emit(
          () =>
            build.javascript('$0.push($1)', [build.reference(array), piece.value.emit('boxed')]),
          rest,
        );
      });
      return build.block(adding, nothing());
    });
    return build.block(
      [build.bind(array, build.javascript('[]')), filling],
      build.reference(array),
    );
  }

  const emitValues = (): ir.Expression => build.arrayOf(values.map((value) => value.emit('boxed')));
  return {
    values: isGuarded ? undefined : values,
    starts: pieces.map(({ start }) => start),
    isQuiet: unit.flow.epoch === epoch,
    emit: () => withItems(unit, node, isGuarded ? emitGuardedValues : emitValues),
  };
}
