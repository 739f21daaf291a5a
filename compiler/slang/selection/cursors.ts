/** How a loop counts, or goes through a container. */
import * as build from '../../ir/builders.ts';
import { Variable, type Expression, type Statement } from '../../ir/nodes.ts';
import { isAtomic } from '../../ir/traversal.ts';
import type { Cursor } from '../ir/nodes.ts';
import * as types from '../types/type.ts';
import { changing } from './expressions.ts';
import { boxed, fromValue, type Item } from './items.ts';
import type { Site } from './site.ts';

export interface CursorCode {
  open: Statement[];
  /** What a turn does first, the test that there is no item, and the item if there is one. */
  fetch(): { before: Statement[]; isExhausted: Expression; item: Item };
  step(): Statement[];
}

const applied = (template: string, ...operands: Expression[]): Expression =>
  build.pureJavascript(template, operands);

function bound(name: string, value: Expression, statements: Statement[]): Expression {
  if (isAtomic(value)) return value;
  const variable = new Variable(name);
  statements.push(build.bind(variable, value));
  return build.reference(variable);
}

/** The counter is apart from the loop's variable, which the body may change. It does not wrap round. */
function counting([first, last, step]: Expression[]): CursorCode {
  const next = changing('next');
  const open: Statement[] = [build.bind(next, first)];
  const [end, stride] = [bound('last', last, open), bound('step', step, open)];
  const known = stride.kind === 'constant' ? (stride.value as number) : undefined;
  const goesOn =
    known === undefined ? '$2 < 0 ? $0 >= $1 : $0 <= $1' : known < 0 ? '$0 >= $1' : '$0 <= $1';
  const code = build.reference(next);
  return {
    open,
    fetch: () => ({
      before: [],
      isExhausted: build.not(applied(goesOn, code, end, stride)),
      item: { type: types.INT, code },
    }),
    step: () => [build.assign(next, applied('$0 + $1', code, stride))],
  };
}

function countingDown(count: Expression): CursorCode {
  const turns = changing('turns');
  const code = build.reference(turns);
  return {
    open: [build.bind(turns, count)],
    fetch: () => ({
      before: [],
      isExhausted: build.not(applied('$0 > 0', code)),
      item: { type: types.INT, code },
    }),
    step: () => [build.assign(turns, applied('$0 - 1', code))],
  };
}

function overElements(
  site: Site,
  elements: Expression,
  read: string,
  itemOf: (code: Expression) => Item,
): CursorCode {
  const open: Statement[] = [];
  const all = bound('elements', elements, open);
  const position = changing('at');
  const at = build.reference(position);
  return {
    open: [...open, build.bind(position, build.constant(0))],
    fetch: () => ({
      before: [],
      isExhausted: build.not(site.js('$0 < $1.length', at, all)),
      item: itemOf(site.js(read, all, at)),
    }),
    step: () => [build.assign(position, applied('$0 + 1', at))],
  };
}

function overAnything(site: Site, source: Item, using: Expression): CursorCode {
  const open: Statement[] = [];
  const cursor = bound('cursor', site.js('cursorOf($0, $1)', boxed(source), using), open);
  const fetch: CursorCode['fetch'] = () => {
    const before: Statement[] = [];
    const code = bound('item', site.js('$0.next()', cursor), before);
    return {
      before,
      isExhausted: applied('$0 === undefined', code),
      item: fromValue(site.type, code),
    };
  };
  return { open, fetch, step: () => [] };
}

/** The site's type is that of the items. */
export function selectCursor(site: Site, { kind }: Cursor, operands: Item[]): CursorCode {
  const [source, using] = operands;
  if (kind === 'range') return counting(operands.map(({ code }) => code));
  if (kind === 'turns') return countingDown(source.code);
  if (using) return overAnything(site, source, using.code);
  const { type, range, code } = source;
  if (range?.[2].kind === 'constant' && range[2].value !== 0) return counting(range);
  if (types.isWithin(type, types.LIST)) {
    return overElements(site, code, '$0.get($1)', (item) => fromValue(site.type, item));
  }
  const element = types.knownElementOf(type);
  if (!element) return overAnything(site, source, build.arrayOf([]));
  const template = type.mayBeRange && element === types.INT ? 'integerAt($0, $1)' : '$0.data[$1]';
  return overElements(site, code, template, (item) => ({ type: site.type, code: item }));
}
