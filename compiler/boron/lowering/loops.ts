/** Loops whose blocks are written in place. */
import { rangeOf } from '../../../runtime/boron/natives/loops.ts';
import { isWord } from '../../../runtime/boron/types/words.ts';
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import type { Node } from '../source.ts';
import {
  BLOCK,
  CHAR,
  DATA,
  INT,
  isWithin,
  LOGIC,
  narrowed,
  NONE,
  SERIES,
  SMALL,
  TEXT,
} from '../types.ts';
import type { Argument, Call } from './calls.ts';
import type { Form } from './natives.ts';
import { elementType } from './paths.ts';
import { placeOf } from './resolution.ts';
import { lowerBlock } from './sequences.ts';
import type { Loop, Unit } from './unit.ts';
import {
  boxedValue,
  forever,
  fromBoxed,
  leavable,
  nothing,
  reading,
  runtime,
  steady,
  unless,
  type Lowered,
  type Want,
} from './values.ts';

type Statements = () => ir.Statement[];

interface Shape {
  /** Before the loop. */
  readonly setup?: Statements;
  /** Lowers what starts a turn: the test that there is one, and the assignments. */
  head(): { test?: Lowered; assignments?: Lowered[] };
  /** Lowers what ends a turn, even after `continue`. */
  step?(): Statements;
  /** Takes the value of a turn that ran to its end. */
  use?(value: Lowered): ir.Expression;
  /** The loop's value if it is not that of its body, and whether that holds after `break` too. */
  readonly result?: Lowered;
  readonly isResultSure?: boolean;
}

function lowerLoop(unit: Unit, node: Node, shape: Shape): Lowered {
  const { program } = unit;
  const loop: Loop = { exit: new ir.Label('exit'), next: new ir.Label('turn'), isBroken: false };
  let catches = false;
  const {
    test,
    assignments = [],
    body,
    step,
  } = unit.flow.repeatedly(() => {
    const head = shape.head();
    const { calls } = unit;
    const turn = unit.flow.maybe(() => unit.with({ loop }, () => lowerBlock(unit, node)));
    catches = program.has('breaks') && unit.calls > calls;
    return { ...head, body: turn, step: shape.step?.() };
  });
  const isSure = shape.result !== undefined && (shape.isResultSure || !(loop.isBroken || catches));
  const keeps = (want: Want): boolean => want !== 'effect' && !isSure;
  const type = isSure ? shape.result!.type : program.anything;

  function emit(want: Want, previous?: ir.Expression): ir.Expression {
    const result = (loop.result = keeps(want) ? new ir.Variable('result') : undefined);
    const setup = shape.setup?.() ?? [];
    const ending = result && shape.result ? [build.assign(result, shape.result.emit('boxed'))] : [];
    const start = test
      ? [unless(test.emit('test'), build.block(ending, build.jump(loop.exit, [])))]
      : [];
    if (result && !shape.result) program.lose(body);
    const kept = (): Lowered =>
      boxedValue(body.type, () =>
        build.block([build.assign(result!, body.emit('boxed'))], build.reference(result!)),
      );
    const value = result && !shape.result ? kept() : body;
    let turn = shape.use?.(value) ?? value.emit('effect');
    if (catches) {
      const thrown = new ir.Variable('thrown');
      const rescue = build.conditional(
        runtime('isBreak', [build.reference(thrown)]),
        build.jump(loop.exit, []),
        nothing(),
      );
      turn = build.attempt(turn, { variable: thrown, body: rescue });
    }
    const turns = forever(() => [
      ...start,
      ...assignments.map((each) => each.emit('effect')),
      leavable(loop.next, turn),
      ...(step?.() ?? []),
    ]);
    const first = result
      ? [build.bind(result, previous ?? build.constant(shape.result ? undefined : null))]
      : [];
    const last = result
      ? fromBoxed(build.reference(result), type, want)
      : want === 'effect'
        ? nothing()
        : shape.result!.emit(want);
    return build.block([...first, ...setup, leavable(loop.exit, turns)], last);
  }

  return { type, emit, takesPrevious: (want) => keeps(want) && !shape.result };
}

const advance = (counter: ir.Variable, step: number): ir.Expression =>
  build.assign(counter, reading('$0 + $1', [build.reference(counter), build.constant(step)]));

const whileLoop: Form = ({ unit, args: [test, body] }) =>
  test.block &&
  body.block &&
  lowerLoop(unit, body.block, {
    head: () => ({ test: lowerBlock(unit, test.block!) }),
    result: boxedValue(LOGIC, () => build.constant(false)),
  });

const countedLoop: Form = ({ unit, origin, args: [range, { block: body }] }) => {
  if (!body) return undefined;
  const { block } = range;
  const given = block ? undefined : range.value();
  if (block) unit.mutable?.parts.push(block);
  const [count, computed] = [new ir.Variable('count'), new ir.Variable('range')];
  const { counter, start, end, step } = rangeOf(block?.items ?? []);
  const isComputed = given !== undefined && !isWithin(given.type, INT);
  const part = (name: string): ir.Expression => reading(`$0.${name}`, [build.reference(computed)]);
  const limit = (): ir.Expression =>
    isComputed ? part('end') : given ? build.reference(computed) : build.constant(end);
  if (isComputed) unit.flow.epoch++;
  const setup = (): ir.Statement[] => [
    ...(given
      ? [
          build.bind(
            computed,
            given.type === SMALL
              ? given.emit('boxed')
              : runtime(isComputed ? 'computedRange' : 'realOf', [given.emit('boxed')], origin),
          ),
        ]
      : []),
    build.bind(count, isComputed ? part('start') : build.constant(start)),
  ];
  return lowerLoop(unit, body, {
    setup,
    head: () => ({
      test: boxedValue(LOGIC, () =>
        isComputed
          ? runtime('entersTurn', build.references([computed, count]), origin)
          : reading('$0 <= $1', [build.reference(count), limit()]),
      ),
      assignments:
        counter === undefined
          ? []
          : [
              placeOf(unit, block!, counter, true).store(
                boxedValue(SMALL, () => build.reference(count)),
              ),
            ],
    }),
    step: () => () => [
      isComputed
        ? build.assign(count, reading('$0 + $1', [build.reference(count), part('step')]))
        : advance(count, step),
    ],
  });
};

/** Where the words of `foreach` are written; undefined if they are not all words. */
function wordsOf(
  { unit, node }: Call,
  { block, item, index }: Argument,
): [Node, number][] | undefined {
  if (!block) return isWord(item) ? [[node, index]] : undefined;
  unit.mutable?.parts.push(block);
  return block.items.length > 0 && block.items.every(isWord)
    ? block.items.map((_, at) => [block, at])
    : undefined;
}

/** `foreach`, `remove-each` and `map`. */
const eachElement: Form = (call, { name }) => {
  const { unit, origin, args } = call;
  const words = wordsOf(call, args[0]);
  const isMap = name === 'map';
  if (!words || !args[2].block || (isMap && args[0].block)) return undefined;
  const source = args[1].value();
  const [series, index] = [new ir.Variable('series'), steady('index')];
  const at = (offset = 0): ir.Expression[] => [
    build.reference(series),
    offset
      ? reading('$0 + $1', [build.reference(index), build.constant(offset)])
      : build.reference(index),
  ];
  const element = (offset: number): Lowered => {
    const type =
      offset === 0 && source.type !== 0 && isWithin(source.type, TEXT | NONE)
        ? CHAR
        : elementType(unit, source.type);
    return boxedValue(type, () =>
      offset === 0 && source.type === BLOCK
        ? reading('$0.store.items[$1]', at())
        : runtime(offset ? 'elementOrNone' : 'elementOf', at(offset)),
    );
  };
  const uses: Record<string, Shape['use']> = {
    map(value) {
      unit.program.lose(value);
      return runtime('replaceElement', [...at(), value.emit('boxed')]);
    },
    'remove-each': (value) =>
      build.conditional(
        value.emit('test'),
        build.block(
          [runtime('removeElements', [...at(), build.constant(words.length)])],
          advance(index, -words.length),
        ),
        nothing(),
      ),
  };
  const checked = (): ir.Expression =>
    isMap
      ? runtime('asSeries', [source.emit('boxed'), build.constant(2)], origin)
      : runtime('iterated', [source.emit('boxed')], origin);
  return lowerLoop(unit, args[2].block, {
    setup: () => [
      build.bind(series, checked()),
      build.bind(index, reading('$0.index', [build.reference(series)])),
    ],
    head: () => ({
      test: boxedValue(LOGIC, () =>
        reading('$1 < $0.store.length && ($0.end < 0 || $1 < $0.end)', at()),
      ),
      assignments: words.map(([node, position], offset) =>
        placeOf(unit, node, position, true).store(element(offset)),
      ),
    }),
    step: () => () => [advance(index, words.length)],
    use: uses[name],
    ...(isMap && {
      result: boxedValue(source.type & SERIES, () => build.reference(series)),
      isResultSure: true,
    }),
  });
};

const forAll: Form = ({ unit, node, origin, args: [word, body] }) => {
  if (!isWord(word.item) || !body.block) return undefined;
  const current = (): Lowered => {
    const place = placeOf(unit, node, word.index);
    return place.load(place.known);
  };
  const first = current();
  return lowerLoop(unit, body.block, {
    setup: () => [runtime('checkPosition', [first.emit('boxed')], origin)],
    head() {
      const position = current();
      return { test: boxedValue(LOGIC, () => runtime('isUnfinished', [position.emit('boxed')])) };
    },
    step() {
      const position = current();
      const moved = boxedValue(narrowed(position, DATA), () =>
        runtime('advanced', [position.emit('boxed')]),
      );
      const stored = placeOf(unit, node, word.index, true).store(moved);
      return () => [stored.emit('effect')];
    },
  });
};

/** The statement before a `break` gives the loop its value. */
const leaveLoop: Form = ({ unit: { loop } }, { name }) => {
  if (!loop) return undefined;
  loop.isBroken ||= name === 'break';
  return {
    type: 0,
    takesPrevious: () => loop.result !== undefined,
    emit: (_, previous) =>
      build.block(
        previous ? [build.assign(loop.result!, previous)] : [],
        build.jump(name === 'break' ? loop.exit : loop.next, []),
      ),
  };
};

export const LOOP_FORMS: Record<string, Form> = {
  while: whileLoop,
  forever: ({ unit, args: [{ block }] }) => block && lowerLoop(unit, block, { head: () => ({}) }),
  loop: countedLoop,
  foreach: eachElement,
  'remove-each': eachElement,
  map: eachElement,
  forall: forAll,
  break: leaveLoop,
  continue: leaveLoop,
};
