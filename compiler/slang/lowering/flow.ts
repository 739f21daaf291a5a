/**
 * Control flow. Types are inferred as the code is lowered, and a variable's type decides its form, so
 * where paths meet each converts its variables to the form that they have in common.
 */
import * as build from '../../ir/builders.ts';
import { Label, Variable, type Expression, type Statement } from '../../ir/nodes.ts';
import * as types from '../types.ts';
import type { Context, Enclosure, Flow } from './context.ts';
import {
  itemOf,
  NOTHING,
  pushing,
  sequence,
  widened,
  widenedContents,
  type Item,
} from './items.ts';

export function merged(a: Flow, b: Flow): Flow {
  const length = Math.max(a.length, b.length);
  const flow: Flow = [];
  for (let slot = 0; slot < length; slot++) {
    flow.push((a[slot] ?? types.UNSET) | (b[slot] ?? types.UNSET));
  }
  return flow;
}

export function conversions({ variables }: Context, from: Flow, to: Flow): Statement[] {
  const statements: Statement[] = [];
  from.forEach((type, slot) => {
    const value = type !== to[slot] && widenedContents(variables[slot], type, to[slot]);
    if (value) statements.push(build.assign(variables[slot], value));
  });
  return statements;
}

interface Edge {
  /** Filled in once every edge is known. */
  statements: Statement[];
  flow: Flow;
  items: Item[];
}

/** A place where paths meet. */
export class Join {
  private readonly label: Label;
  private readonly edges: Edge[] = [];
  private readonly waiting: Item[];

  constructor(
    private readonly context: Context,
    name: string,
  ) {
    this.label = new Label(name);
    context.spill();
    this.waiting = [...context.items];
  }

  /** The current path gets here by itself. */
  arrive(): void {
    const { context } = this;
    if (!context.flow) return;
    context.spill();
    const edge: Edge = { statements: [], flow: context.flow, items: context.items };
    this.edges.push(edge);
    context.emitLast(sequence(edge.statements));
  }

  jump(): void {
    const { context } = this;
    if (!context.flow) return;
    this.arrive();
    context.statements.push(build.jump(this.label, []));
  }

  /** Goes on from here. Items from before the paths parted can go on waiting, if all agree on them. */
  finish(): void {
    const { context, edges, waiting } = this;
    if (edges.length === 0) return;
    const flow = edges.map((edge) => edge.flow).reduce(merged);
    const { length } = edges[0].items;
    const agree = edges.every(
      ({ items }) => items.length === length && items.every((item, at) => item === waiting[at]),
    );
    for (const edge of edges) {
      if (!agree) edge.statements.push(...edge.items.map(pushing));
      edge.statements.push(...conversions(context, edge.flow, flow));
    }
    if (!agree) context.touches++;
    context.flow = [...flow];
    context.items = agree ? waiting.slice(0, length) : [];
  }

  /** Lowers code that may jump to its own end, which this is. */
  around(lower: () => void): void {
    const { context, label } = this;
    const body = context.collect(() => {
      lower();
      this.arrive();
    });
    context.statements.push(
      build.labels([{ label, parameters: [], body: NOTHING }], sequence(body)),
    );
    this.finish();
  }
}

/** Lowers a path that starts from the current point, which it leaves as it was. */
export function path(context: Context, lower: () => void): Expression {
  const { flow, items } = context;
  context.flow = flow && [...flow];
  context.items = [...items];
  const statements = context.collect(lower);
  context.flow = flow;
  context.items = items;
  return sequence(statements);
}

/** `lower` must end in a jump. */
export function leaveIf(context: Context, test: Expression, lower: () => void): void {
  if (test.kind === 'constant') return test.value ? lower() : undefined;
  context.spill();
  context.emit(build.conditional(test, path(context, lower), NOTHING));
}

export function branch(
  context: Context,
  test: Expression,
  then: () => void,
  otherwise?: () => void,
): void {
  if (test.kind === 'constant') return test.value ? then() : otherwise?.();
  const join = new Join(context, 'after');
  const [consequent, alternative] = [then, otherwise].map((lower) =>
    path(context, () => {
      lower?.();
      join.arrive();
    }),
  );
  context.emitLast(build.conditional(test, consequent, alternative));
  join.finish();
}

export function negated(test: Expression): Expression {
  return test.kind === 'constant' ? build.constant(!test.value) : build.not(test);
}

/** A choice within an expression. It stays an expression unless an arm needs statements. */
export function choose(context: Context, test: Expression, ...arms: (() => Item)[]): Item {
  if (test.kind === 'constant' || !context.flow) {
    return arms[test.kind === 'constant' && !test.value ? 1 : 0]();
  }
  context.settle();
  const { flow, items, touches } = context;
  const results = arms.map((arm) => {
    context.flow = [...flow];
    context.items = [];
    let item!: Item;
    const statements = context.collect(() => {
      item = arm();
      context.flush();
    });
    return { statements, item, flow: context.flow as Flow | undefined };
  });
  context.flow = flow;
  context.items = items;
  const live = results.filter((result) => result.flow);
  const type = live.reduce((all, { item }) => all | item.type, 0) || types.ANY;

  if (live.length === 2 && results.every(({ statements }) => statements.length === 0)) {
    const [a, b] = results.map(({ item }) => item);
    const code = build.conditional(test, widened(a, type), widened(b, type));
    return {
      type,
      code,
      ...(a.test && b.test && { test: build.conditional(test, a.test, b.test) }),
    };
  }
  if (context.touches > touches) context.expose();
  const after = live.length > 0 ? live.map((result) => result.flow!).reduce(merged) : undefined;
  const chosen = new Variable('chosen');
  const [consequent, alternative] = results.map(({ statements, item, flow: end }) => {
    if (!end) return sequence(statements);
    const value = new Variable('value');
    const converting = conversions(context, end, after!);
    if (converting.length === 0) return sequence(statements, widened(item, type));
    return sequence(
      [...statements, build.bind(value, widened(item, type)), ...converting],
      build.reference(value),
    );
  });
  context.emit(build.bind(chosen, build.conditional(test, consequent, alternative)));
  context.flow = after;
  return itemOf(type, chosen);
}

interface LoopMemo {
  /** The types that have come round to the start. */
  returning: Flow | undefined;
  isPeeled: boolean;
}

/** `total = 0; loop (n) total += 0.5;` has one type after its first turn, and two before. */
function gainsFromPeeling(start: Flow, end: Flow): boolean {
  return end.some(
    (type, slot) => types.isRaw(type) && !types.isRaw((start[slot] | type) & ~types.UNSET),
  );
}

/** Repeats `turn`, which leaves by a jump. With `mayPeel`, the first turn may get its own code. */
export function repeat(context: Context, key: object, turn: () => void, mayPeel = false): void {
  const memo = context.memo<LoopMemo>(key, { returning: undefined, isPeeled: false });
  context.flush();
  if (memo.isPeeled) turn();
  context.flush();
  if (!context.flow) return;
  const entry = context.flow;
  const start = merged(entry, memo.returning ?? entry);
  for (const statement of conversions(context, entry, start)) context.emit(statement);
  const label = new Label('loop');
  context.flow = [...start];
  const body = context.collect(() => {
    turn();
    context.flush();
    const end = context.flow;
    if (!end) return;
    if (mayPeel && !memo.isPeeled && gainsFromPeeling(start, end)) {
      Object.assign(memo, { returning: undefined, isPeeled: true });
      context.isStale = true;
    } else if (merged(start, end).some((type, slot) => type !== (start[slot] ?? types.UNSET))) {
      memo.returning = context.instance.generalized(merged(memo.returning ?? end, end), start);
      context.isStale = true;
    }
    for (const statement of conversions(context, end, merged(start, end))) context.emit(statement);
    context.emitLast(build.jump(label, []));
  });
  context.statements.push(
    build.labels([{ label, parameters: [], body: sequence(body) }], build.jump(label, [])),
  );
}

/** Goes out through the enclosures inside `target`, or all of them, and then does `arrive`. */
export function leaveTo(context: Context, target: Enclosure | undefined, arrive: () => void): void {
  const inside = context.enclosures.slice(context.enclosures.indexOf(target!) + 1);
  const cleanup = inside.findLast((each) => each.kind === 'cleanup');
  if (cleanup) cleanup.leave(() => leaveTo(context, target, arrive));
  else arrive();
}
