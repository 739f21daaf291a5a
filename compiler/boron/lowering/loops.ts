/** Loops whose blocks are written in place. */
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import type { ExpressionOf, LoopControl } from '../analysis/tree.ts';
import { BLOCK, INT, isWithin, SMALL } from '../analysis/types.ts';
import { keepsValue } from '../analysis/uses.ts';
import type { Frame } from './frame.ts';
import { op, runtime } from './operations.ts';
import { assignBoxed } from './places.ts';
import { intercepting, send } from './signals.ts';
import {
  boxed,
  forever,
  fromBoxed,
  leavable,
  nothing,
  steady,
  unless,
  when,
  type Supplier,
  type Want,
} from './values.ts';

/** The code around a loop's body. */
interface Skeleton {
  readonly setup?: ir.Statement[];
  /** Whether there is another turn. */
  readonly test?: ir.Expression;
  readonly assignments?: ir.Statement[];
  /** What ends a turn, even after `continue`. */
  readonly step?: ir.Statement;
  /** Takes the value of a turn that ran to its end. */
  use?(value: Supplier): ir.Expression;
  /** The loop's value once its test fails, if that is not the body's. */
  readonly result?: Supplier;
}

type Control<Kind> = LoopControl & { kind: Kind };

const advance = (counter: ir.Variable, step: ir.Expression): ir.Expression =>
  build.assign(counter, op('add', [build.reference(counter), step]));

function counting(count: ir.Variable, start: number, end: ir.Expression, step: number): Skeleton {
  return {
    setup: [build.bind(count, build.constant(start))],
    test: op('atMost', [build.reference(count), end]),
    step: advance(count, build.constant(step)),
  };
}

function rangeLoop(frame: Frame, { range, counter }: Control<'range'>): Skeleton {
  const count = new ir.Variable('count');
  const assignments = counter ? [assignBoxed(frame, counter, () => build.reference(count))] : [];
  return { ...counting(count, range.start, build.constant(range.end), range.step), assignments };
}

function countLoop(frame: Frame, { limit }: Control<'count'>, origin: ir.Origin): Skeleton {
  const count = new ir.Variable('count');
  const given = frame.boxed(limit);
  if (isWithin(limit.type, INT)) {
    const end = new ir.Variable('limit');
    const skeleton = counting(count, 1, build.reference(end), 1);
    const value = limit.type === SMALL ? given : runtime('realOf', [given], origin);
    return { ...skeleton, setup: [build.bind(end, value), ...skeleton.setup!] };
  }
  const range = new ir.Variable('range');
  return {
    setup: [
      build.bind(range, runtime('computedRange', [given], origin)),
      build.bind(count, op('rangeStart', [build.reference(range)])),
    ],
    test: runtime('entersTurn', build.references([range, count]), origin),
    step: advance(count, op('rangeStep', [build.reference(range)])),
  };
}

function elementLoop(
  frame: Frame,
  { kind, series: source, words }: Control<'foreach' | 'remove-each' | 'map'>,
  origin: ir.Origin,
): Skeleton {
  const [series, index] = [new ir.Variable('series'), steady('index')];
  const at = (offset = 0): ir.Expression[] => [
    build.reference(series),
    offset ? op('add', [build.reference(index), build.constant(offset)]) : build.reference(index),
  ];
  const element = (offset: number): ir.Expression => {
    if (offset > 0) return runtime('elementOrNone', at(offset));
    return source.type === BLOCK ? op('blockElement', at()) : runtime('elementOf', at());
  };
  const checked =
    kind === 'map'
      ? runtime('asSeries', [frame.boxed(source), build.constant(2)], origin)
      : runtime('iterated', [frame.boxed(source)], origin);
  const skeleton: Skeleton = {
    setup: [
      build.bind(series, checked),
      build.bind(index, op('position', [build.reference(series)])),
    ],
    test: op('hasElement', at()),
    assignments: words.map((word, offset) => assignBoxed(frame, word, () => element(offset))),
    step: advance(index, build.constant(words.length)),
  };
  if (kind === 'foreach') return skeleton;
  if (kind === 'map') {
    return {
      ...skeleton,
      use: (value) => runtime('replaceElement', [...at(), value('boxed')]),
      result: boxed(source.type, () => build.reference(series)),
    };
  }
  const removal = build.block(
    [runtime('removeElements', [...at(), build.constant(words.length)])],
    advance(index, build.constant(-words.length)),
  );
  return { ...skeleton, use: (value) => when(value('test'), removal) };
}

function skeletonOf(frame: Frame, control: LoopControl, origin: ir.Origin): Skeleton {
  switch (control.kind) {
    case 'forever':
      return {};
    case 'while':
      return { test: frame.lower(control.test, 'test'), result: () => build.constant(false) };
    case 'range':
      return rangeLoop(frame, control);
    case 'count':
      return countLoop(frame, control, origin);
    case 'forall': {
      const [first, before, after] = frame.allBoxed(control.reads);
      return {
        setup: [runtime('checkPosition', [first], origin)],
        test: runtime('isUnfinished', [before]),
        step: assignBoxed(frame, control.advance, () => runtime('advanced', [after])),
      };
    }
    default:
      return elementLoop(frame, control, origin);
  }
}

export function lowerLoop(
  frame: Frame,
  loop: ExpressionOf<'loop'>,
  want: Want,
  previous: ir.Expression | undefined,
): ir.Expression {
  const { body, type } = loop;
  const skeleton = skeletonOf(frame, loop.control, frame.originOf(loop.site));
  const { setup = [], test, assignments = [], step, result: ending } = skeleton;
  const [exit, next] = [new ir.Label('exit'), new ir.Label('turn')];
  const result = keepsValue(loop, want !== 'effect') ? new ir.Variable('result') : undefined;
  frame.loops.set(loop.target, { exit, next, result });

  const kept = (): ir.Expression =>
    build.block([build.assign(result!, frame.boxed(body))], build.reference(result!));
  const value: Supplier =
    result && !ending ? boxed(body.type, kept) : (own) => frame.lower(body, own);
  const lowerTurn = (): ir.Expression => skeleton.use?.(value) ?? value('effect');
  const receive = (signal: () => ir.Expression): ir.Expression =>
    build.conditional(
      runtime('endsTurn', [signal()]),
      when(op('isBreakSignal', [signal()]), build.jump(exit, [])),
      send(frame, signal()),
    );
  const turn = loop.catchesBreak ? intercepting(frame, lowerTurn, receive) : lowerTurn();
  const finishing = result && ending ? [build.assign(result, ending('boxed'))] : [];
  const turns = forever([
    ...(test ? [unless(test, build.block(finishing, build.jump(exit, [])))] : []),
    ...assignments,
    leavable(next, turn),
    ...(step ? [step] : []),
  ]);
  const statements = [...setup, leavable(exit, turns)];
  if (!result) return build.block(statements, want === 'effect' ? nothing() : ending!(want));
  const first = build.bind(result, previous ?? build.constant(ending ? undefined : null));
  return build.block([first, ...statements], fromBoxed(build.reference(result), type, want));
}

/** The statement before a `break` gives the loop its value. */
export function lowerBreak(
  frame: Frame,
  { target, continues }: ExpressionOf<'break'>,
  previous: ir.Expression | undefined,
): ir.Expression {
  const { exit, next, result } = frame.loops.get(target)!;
  const keeping = previous ? [build.assign(result!, previous)] : [];
  return build.block(keeping, build.jump(continues ? next : exit, []));
}
