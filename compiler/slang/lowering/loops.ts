import * as build from '../../ir/builders.ts';
import type { Expression, Variable } from '../../ir/nodes.ts';
import { findStatements } from '../subexpressions.ts';
import type { Loop, Name, StatementOf } from '../syntax.ts';
import * as types from '../types.ts';
import { assignTo } from './assignment.ts';
import { changing, type Context } from './context.ts';
import { arrayOfValues, integerOf, lowerAll } from './expressions.ts';
import { Join, leaveIf, leaveTo, negated, repeat } from './flow.ts';
import { boxed, constantOf, type Item } from './items.ts';
import {
  beginStatement,
  hasHooks,
  HOOKS,
  lowerHeading,
  lowerStatement,
  lowerTest,
} from './statements.ts';

/** In characters of source. A longer loop is not worth a second copy. */
const LONGEST_PEELED = 1200;

/** What a loop does before and after its body. Either may call `endIf`. */
interface Turn {
  before?(endIf: (test: Expression) => void): void;
  after?(endIf: (test: Expression) => void): void;
}

function counter(context: Context, name: string, start: Expression): Variable {
  const variable = changing(name);
  context.emit(build.bind(variable, start));
  return variable;
}

/** Gives a value to the loop's variables, or leaves it on the stack. */
function deliver(context: Context, variables: Name[], item: Item): void {
  context.push(item);
  for (const name of variables.toReversed()) assignTo(context, name);
}

/** The counter is apart from the variable, which the body may change. It does not wrap round. */
function counting(context: Context, variables: Name[], bounds: Item[]): Turn {
  const [first, last, step] = bounds.map((bound) => integerOf(context, bound));
  const next = counter(context, 'next', first);
  const [end, stride] = [context.bind(last, 'last'), context.bind(step, 'step')];
  const known = stride.kind === 'constant' ? (stride.value as number) : undefined;
  const goesOn =
    known === undefined ? '$2 < 0 ? $0 >= $1 : $0 <= $1' : known < 0 ? '$0 >= $1' : '$0 <= $1';
  const current = build.reference(next);
  return {
    before(endIf) {
      endIf(negated(build.pureJavascript(goesOn, [current, end, stride])));
      deliver(context, variables, { type: types.INT, code: current });
    },
    after: () =>
      context.emit(build.assign(next, build.pureJavascript('$0 + $1', [current, stride]))),
  };
}

function overElements(
  context: Context,
  variables: Name[],
  elements: Expression,
  type: number,
): Turn {
  const all = context.bind(elements, 'elements');
  const position = counter(context, 'at', build.constant(0));
  const at = build.reference(position);
  return {
    before(endIf) {
      endIf(negated(context.js('$0 < $1.length', at, all)));
      deliver(context, variables, { type, code: context.js('$0[$1]', all, at) });
    },
    after: () => context.emit(build.assign(position, build.pureJavascript('$0 + 1', [at]))),
  };
}

function overItems(
  context: Context,
  { variables, source, using }: Extract<Loop, { kind: 'foreach' }>,
): Turn {
  lowerHeading(context, source);
  let subject = context.take();
  const { type, range } = subject;
  if (!using) {
    if (range && constantOf(range[2])) return counting(context, variables, range);
    if (type === types.LIST) {
      return overElements(context, variables, context.js('$0.items', subject.code), types.ANY);
    }
    if (types.rawElementOf(type) || type === types.arrayOf(types.STRING)) {
      return overElements(
        context,
        variables,
        context.js('$0.data', subject.code),
        types.elementOf(type),
      );
    }
  }
  subject = context.hold(subject, 'source');
  const words = arrayOfValues(
    context,
    context.counting(() => lowerAll(context, using ?? [])),
  );
  const cursor = context.bind(context.js('cursorOf($0, $1)', boxed(subject), words), 'cursor');
  return {
    before(endIf) {
      const item = context.bind(context.js('$0.next()', cursor), 'item');
      endIf(build.pureJavascript('$0 === undefined', [item]));
      deliver(context, variables, { type: types.ANY, code: item });
    },
  };
}

/** Lowers what runs once, before the loop. */
function start(context: Context, loop: Loop): Turn {
  switch (loop.kind) {
    case 'forever':
      return {};
    case 'while':
      return { before: (endIf) => endIf(negated(lowerTest(context, loop.test))) };
    case 'do':
      return { after: (endIf) => endIf(negated(lowerTest(context, loop.test))) };
    case 'for':
      lowerHeading(context, loop.start);
      return {
        before: (endIf) => loop.test.length > 0 && endIf(negated(lowerTest(context, loop.test))),
        after: () => lowerHeading(context, loop.step),
      };
    case 'loop': {
      lowerHeading(context, loop.count);
      const turns = counter(context, 'turns', integerOf(context, context.take()));
      const left = build.reference(turns);
      return {
        before: (endIf) => endIf(negated(build.pureJavascript('$0 > 0', [left]))),
        after: () => context.emit(build.assign(turns, build.pureJavascript('$0 - 1', [left]))),
      };
    }
    case '_for':
      lowerHeading(context, loop.bounds);
      return counting(context, loop.variable ? [loop.variable] : [], context.takeMany(3));
    case 'foreach':
      return overItems(context, loop);
  }
}

export function lowerLoop(context: Context, node: StatementOf<'loop'>): void {
  const { before, after } = start(context, node.loop);
  context.flush();
  const broken = new Join(context, 'exit');
  const ended = node.then ? new Join(context, 'then') : broken;
  const endIf = (test: Expression): void => leaveIf(context, test, () => ended.jump());
  const turn = (): void => {
    const continued = new Join(context, 'turn');
    continued.around(() => {
      before?.(endIf);
      context.within({ kind: 'loop', broken, continued }, () => lowerStatement(context, node.body));
    });
    after?.(endIf);
  };
  const mayPeel =
    context.unit.optimizes &&
    node.span.end - node.span.start < LONGEST_PEELED &&
    findStatements([node.body], ({ kind }) => kind === 'loop').length === 0;
  broken.around(() => {
    if (!node.then) return repeat(context, node, turn, mayPeel);
    ended.around(() => repeat(context, node, turn, mayPeel));
    lowerStatement(context, node.then);
  });
}

/** A jump out of more loops than there are ends the outermost. */
export function lowerJump(
  context: Context,
  { kind, levels, span }: StatementOf<'break' | 'continue'>,
): void {
  if (hasHooks(context, HOOKS.jumping)) beginStatement(context, span);
  const loops = context.enclosures.filter((each) => each.kind === 'loop');
  const loop = loops[Math.max(0, loops.length - levels)];
  const continues = kind === 'continue' && levels <= loops.length;
  leaveTo(context, loop, () => (continues ? loop.continued : loop.broken).jump());
}
