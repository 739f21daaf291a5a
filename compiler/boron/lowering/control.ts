/** Choices, exits and handlers, where their blocks are written in place. */
import { ERRORS, THROWS } from '../../../runtime/boron/errors.ts';
import { PAREN } from '../../../runtime/boron/kinds.ts';
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import type { Node } from '../source.ts';
import { BLOCK, LOGIC, narrowed, NONE, SMALL, union, UNSET, type Known } from '../types.ts';
import { withItems } from './blocks.ts';
import type { Argument, Call } from './calls.ts';
import { lowerOperand } from './expressions.ts';
import { quotedItem } from './literals.ts';
import type { Form } from './natives.ts';
import { Reading, type Piece } from './reading.ts';
import { lowerBlock, withExit } from './sequences.ts';
import type { Unit } from './unit.ts';
import {
  after,
  boxedValue,
  choice,
  constantValue,
  fromBoxed,
  nothing,
  reading,
  runtime,
  type Lowered,
  type Want,
} from './values.ts';

/** Evaluates a value now, for use later. */
export function held(value: Lowered, name: string): [bind: () => ir.Statement, use: Lowered] {
  const variable = new ir.Variable(name);
  return [
    () => build.bind(variable, value.emit('boxed')),
    boxedValue(union(value), () => build.reference(variable)),
  ];
}

/** A branch that is not a block is evaluated whichever way the test goes. */
function conditional(
  { unit, origin }: Call,
  test: Argument,
  branches: (Argument | undefined)[],
): Lowered {
  const isEager = branches.some((branch) => branch && branch.item === undefined);
  const tested = test.value(false);
  const [bindTest, heldTest] = held(tested, 'test');
  const before = isEager ? [bindTest] : [];
  const [first, second] = branches.map((branch) => {
    if (!branch || branch.block) {
      return () => (branch ? lowerBlock(unit, branch.block!) : constantValue(null));
    }
    const [bind, value] =
      branch.item === undefined ? held(branch.value(), 'branch') : [undefined, branch.value()];
    if (bind) before.push(bind);
    if (!(value.type & BLOCK)) return () => value;
    unit.noteCall(true);
    return () =>
      boxedValue(union(value, { type: unit.program.anything }), () =>
        runtime('runBranch', [value.emit('boxed')], origin),
      );
  });
  const result = choice(isEager ? heldTest : tested, ...unit.flow.either(first, second));
  return after(() => before.map((bind) => bind()), result);
}

/** Gives the code for a block whose expressions may each be the last to run. `rest` names the evaluator's way to finish it. */
function shortCircuit(
  unit: Unit,
  node: Node,
  pieces: Piece[],
  known: Known,
  rest: string,
  emit: (want: Want, test: (piece: Piece, want: Want) => ir.Expression) => ir.Expression,
): Lowered {
  if (!pieces.some(({ isGuarded }) => isGuarded)) {
    return {
      ...known,
      emit: (want) =>
        withItems(unit, node, () => emit(want, (piece, own) => piece.value.emit(own))),
    };
  }
  const { anything } = unit.program;
  const guarded = (want: Want): ir.Expression =>
    withExit(want, (leave) =>
      emit(want, (piece, own) => {
        const finish = (cursor: ir.Expression): ir.Expression =>
          runtime(rest, [cursor], unit.originOf(node, piece.start));
        return piece.emit(
          () => piece.value.emit(own),
          (cursor) => leave(fromBoxed(finish(cursor), anything, want)),
        );
      }),
    );
  return {
    ...union(known, { type: anything }),
    emit: (want) => withItems(unit, node, () => guarded(want)),
  };
}

/** A longer `all` or `any` is laid out flat. */
const MOST_NESTED = 64;

type Stop = (value: ir.Expression) => ir.Expression;

/** `all` stops at a false value, and `any` at a true one. */
function logical(isAll: boolean): Form {
  return ({ unit, args: [{ block }] }) => {
    if (!block) return undefined;
    const at = new Reading(unit, block);
    const read = (): Piece => at.piece(() => lowerOperand(at));
    const pieces = at.hasMore ? [read()] : [];
    unit.flow.maybe(() => {
      while (at.hasMore) pieces.push(read());
    });
    const stopping = union(...pieces.map(({ value }) => narrowed(value, isAll ? NONE : ~NONE)), {
      type: LOGIC,
    });
    return shortCircuit(
      unit,
      block,
      pieces,
      stopping,
      isAll ? 'allFrom' : 'anyFrom',
      (want, emit) => {
        const isBoolean = want === 'test' || want === 'effect' || stopping.type === LOGIC;
        const codes = pieces.map((piece) => emit(piece, isBoolean ? 'test' : 'boxed'));
        const last = isBoolean && codes.length > 0 ? codes.pop()! : build.constant(isAll);
        /** Goes on with `rest`, or else gives `stop` the value. */
        const step = (index: number, rest: ir.Expression, stop: Stop): ir.Expression => {
          const choose = (test: ir.Expression, value: ir.Expression): ir.Expression =>
            isAll
              ? build.conditional(test, rest, stop(value))
              : build.conditional(test, stop(value), rest);
          if (isBoolean) return choose(codes[index], build.constant(!isAll));
          return build.withValue(codes[index], (use) =>
            choose(fromBoxed(use(), pieces[index].value.type, 'test'), use()),
          );
        };
        if (codes.length <= MOST_NESTED) {
          return codes.reduceRight((rest, _, index) => step(index, rest, (value) => value), last);
        }
        return withExit('boxed', (leave) =>
          build.block(
            codes.map((_, index) => step(index, nothing(), leave)),
            last,
          ),
        );
      },
    );
  };
}

/** What `case` and `switch` choose: a block or a paren is run, and anything else is itself. */
function outcome(unit: Unit, node: Node, index: number): Lowered {
  const child = node.child(index);
  return unit.flow.maybe(() =>
    child && child.block.type.id <= PAREN
      ? lowerBlock(unit, child, true)
      : quotedItem(unit, node, index, true),
  );
}

/** A flat run of tests that each leave, so that a long one does not nest. */
function firstThatHolds(
  want: Want,
  clauses: [test: ir.Expression, value: Lowered][],
  otherwise: Lowered,
): ir.Expression {
  return withExit(want, (leave) =>
    build.block(
      clauses.map(([test, value]) => build.conditional(test, leave(value.emit(want)), nothing())),
      otherwise.emit(want),
    ),
  );
}

const firstCase: Form = ({ unit, args: [{ block }] }) => {
  if (!block) return undefined;
  const at = new Reading(unit, block);
  const none = constantValue(null);
  const tests: Piece[] = [];
  const outcomes: Lowered[] = [];
  unit.flow.maybe(() => {
    while (at.hasMore) {
      tests.push(at.piece(() => lowerOperand(at, false)));
      outcomes.push(at.hasMore ? outcome(unit, block, at.index++) : none);
    }
  });
  return shortCircuit(unit, block, tests, union(none, ...outcomes), 'caseFrom', (want, emit) =>
    firstThatHolds(
      want,
      tests.map((test, index) => [emit(test, 'test'), outcomes[index]]),
      none,
    ),
  );
};

const switchOn: Form = ({ unit, args: [subject, { block }] }) => {
  if (!block) return undefined;
  unit.mutable?.parts.push(block);
  const [bind, value] = held(subject.value(false), 'subject');
  const { length } = block.items;
  const clauses: [Lowered, Lowered][] = [];
  for (let at = 0; at + 1 < length; at += 2) {
    clauses.push([quotedItem(unit, block, at, false), outcome(unit, block, at + 1)]);
  }
  const otherwise = length % 2 ? outcome(unit, block, length - 1) : constantValue(null);
  const matches = (label: Lowered): ir.Expression => {
    const operands = [value.emit('boxed'), label.emit('boxed')];
    return value.type === SMALL && label.type === SMALL
      ? reading('$0 === $1', operands)
      : runtime('isEqual', operands);
  };
  const emit = (want: Want): ir.Expression =>
    withItems(unit, block, () =>
      firstThatHolds(
        want,
        clauses.map(([label, result]) => [matches(label), result]),
        otherwise,
      ),
    );
  return after(() => [bind()], {
    ...union(otherwise, ...clauses.map(([, result]) => result)),
    emit,
  });
};

function handling(
  unit: Unit,
  handles: number,
  body: () => Lowered,
  recover: (thrown: ir.Expression) => ir.Expression,
): Lowered {
  unit.program.add('catches');
  const value = unit.flow.repeatedly(() => unit.traced(body));
  const [outer, thrown] = [new ir.Variable('handled'), new ir.Variable('thrown')];
  const known = union(value, { type: unit.program.anything });
  const emit = (want: Want): ir.Expression =>
    build.block(
      [build.bind(outer, runtime('enterHandler', [build.constant(handles)]))],
      build.attempt(
        value.emit(want),
        { variable: thrown, body: fromBoxed(recover(build.reference(thrown)), known.type, want) },
        runtime('leaveHandler', [build.reference(outer)]),
      ),
    );
  return { ...known, emit };
}

const tryBlock: Form = ({ unit, args: [{ block }] }) =>
  block &&
  handling(
    unit,
    ERRORS,
    () => lowerBlock(unit, block),
    (thrown) => runtime('caughtError', [thrown]),
  );

/** A `catch` stops `break` and `return` too, so in it they are thrown. */
const catchBlock: Form = ({ unit, options, origin, args: [{ block }, , given] }) => {
  if (!block) return undefined;
  const body = (): Lowered =>
    unit.with({ loop: undefined, exit: undefined }, () => lowerBlock(unit, block));
  if (options.length === 0) {
    return handling(unit, ERRORS | THROWS, body, (thrown) => runtime('caughtValue', [thrown]));
  }
  const [names, list] = [given.value(false), new ir.Variable('names')];
  const recover = (thrown: ir.Expression): ir.Expression =>
    runtime('caughtByName', [thrown, build.reference(list)]);
  unit.noteCall(true);
  return after(
    () => [build.bind(list, runtime('namesToCatch', [names.emit('boxed')], origin))],
    handling(unit, THROWS, body, recover),
  );
};

const returnValue: Form = ({ unit, args }) => {
  const { exit, instance, program } = unit;
  if (!exit) return undefined;
  const value = args[0]?.value() ?? boxedValue(UNSET, nothing);
  program.learn(instance!.result, value);
  const emit = (): ir.Expression =>
    exit.want === 'effect'
      ? build.block([value.emit('effect')], build.jump(exit.label, [nothing()]))
      : build.jump(exit.label, [value.emit(exit.want)]);
  return { type: 0, emit };
};

export const CONTROL_FORMS: Record<string, Form> = {
  if: (call) => conditional(call, call.args[0], [call.args[1], undefined]),
  ifn: (call) => conditional(call, call.args[0], [undefined, call.args[1]]),
  either: (call) => conditional(call, call.args[0], call.args.slice(1)),
  all: logical(true),
  any: logical(false),
  case: firstCase,
  switch: switchOn,
  try: tryBlock,
  catch: catchBlock,
  return: returnValue,
  exit: returnValue,
};
