import * as ir from '../ir/builders.ts';
import { Cursor, Temporary, type Expression } from '../ir/nodes.ts';
import { findStatements } from '../syntax/subexpressions.ts';
import type { Expression as Syntax, Loop, Name, StatementOf } from '../syntax/tree.ts';
import { assignTo } from './assignment.ts';
import { Join, leaveIf, path, repeat } from './control.ts';
import { listOfAll, type Lowering } from './lowering.ts';
import { beginStatement, hasHooks, HOOKS, lowerHeading, lowerTest } from './places.ts';

/** In characters of source. A longer loop is not worth a second copy. */
const LONGEST_PEELED = 1200;

/** What a loop does before and after its body. `end` is the jump that ends the loop. */
interface Turn {
  before?(end: () => void): void;
  after?(end: () => void): void;
}

/** Each turn's item goes to the loop's variables, or stays on the stack if there are none. */
function driven(
  lowering: Lowering,
  kind: Cursor['kind'],
  operands: Expression[],
  variables?: Name[],
): Turn {
  const { code } = lowering;
  const cursor = new Cursor(kind);
  code.emit({ kind: 'open', cursor, operands, span: code.span });
  return {
    before(end) {
      const item = new Temporary('item');
      code.emit({ kind: 'fetch', cursor, item, exhausted: path(code, end) });
      if (!variables) return;
      code.push(ir.use(item));
      for (const name of variables.toReversed()) assignTo(lowering, name);
    },
    after: () => code.emit({ kind: 'step', cursor }),
  };
}

/** Lowers what runs once, before the loop. */
function start(lowering: Lowering, loop: Loop): Turn {
  const { code } = lowering;
  const endUnless = (test: Syntax[]) => (end: () => void) =>
    leaveIf(code, lowerTest(lowering, test, true), end);
  const integers = (count: number): Expression[] =>
    code.takeMany(count).map((value) => code.apply({ op: 'to-integer' }, value));
  switch (loop.kind) {
    case 'forever':
      return {};
    case 'while':
      return { before: endUnless(loop.test) };
    case 'do':
      return { after: endUnless(loop.test) };
    case 'for':
      lowerHeading(lowering, loop.start);
      return {
        ...(loop.test.length > 0 && { before: endUnless(loop.test) }),
        after: () => lowerHeading(lowering, loop.step),
      };
    case 'loop':
      lowerHeading(lowering, loop.count);
      return driven(lowering, 'turns', integers(1));
    case '_for':
      lowerHeading(lowering, loop.bounds);
      return driven(lowering, 'range', integers(3), loop.variable ? [loop.variable] : []);
    case 'foreach': {
      lowerHeading(lowering, loop.source);
      const source = code.take();
      const operands = loop.using
        ? [code.hold(source, 'source'), listOfAll(lowering, loop.using)]
        : [source];
      return driven(lowering, 'items', operands, loop.variables);
    }
  }
}

export function lowerLoop(lowering: Lowering, node: StatementOf<'loop'>): void {
  const { code, enclosures, options } = lowering;
  const { before, after } = start(lowering, node.loop);
  code.flush();
  const broken = new Join(code, 'exit');
  const ended = node.then ? new Join(code, 'then') : broken;
  const end = (): void => ended.jump();
  const turn = (): void => {
    const continued = new Join(code, 'turn');
    continued.around(() => {
      before?.(end);
      enclosures.within({ kind: 'loop', broken, continued }, () => lowering.statement(node.body));
    });
    after?.(end);
  };
  const mayPeel =
    options.optimizes &&
    node.span.end - node.span.start < LONGEST_PEELED &&
    findStatements([node.body], ({ kind }) => kind === 'loop').length === 0;
  broken.around(() => {
    if (!node.then) return repeat(code, turn, mayPeel);
    ended.around(() => repeat(code, turn, mayPeel));
    lowering.statement(node.then);
  });
}

/** A jump out of more loops than there are ends the outermost. */
export function lowerJump(
  lowering: Lowering,
  { kind, levels, span }: StatementOf<'break' | 'continue'>,
): void {
  const { enclosures } = lowering;
  if (hasHooks(lowering, HOOKS.jumping)) beginStatement(lowering, span);
  const loops = enclosures.ofKind('loop');
  const loop = loops[Math.max(0, loops.length - levels)];
  const continues = kind === 'continue' && levels <= loops.length;
  enclosures.leaveTo(loop, () => (continues ? loop.continued : loop.broken).jump());
}
