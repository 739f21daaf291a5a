/**
 * Control flow. Types are inferred as the code is lowered, and a variable's type decides its form, so
 * where paths meet each converts its variables to the form that they have in common.
 */
import * as build from '../../ir/builders.ts';
import { Label, Variable, type Expression, type Statement, type Type } from '../../ir/nodes.ts';
import * as types from '../types.ts';
import type { Context, Enclosure, SlotTypes } from './context.ts';
import {
  changesForm,
  itemOf,
  NOTHING,
  pushing,
  sequence,
  widened,
  widenedContents,
  type Item,
} from './items.ts';
import { Flow } from './variable-types.ts';

/** Gives, for any flow, the statements that convert its variables to their forms in `to`. */
export function conversionsTo({ variables }: Context, to: Flow): (from: Flow) => Statement[] {
  const search = to.differences(changesForm);
  return (from) =>
    search(from).map((slot) =>
      build.assign(
        variables[slot],
        widenedContents(variables[slot], from.get(slot), to.get(slot))!,
      ),
    );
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
    const flow = Flow.merged(edges.map((edge) => edge.flow));
    const conversions = conversionsTo(context, flow);
    const { length } = edges[0].items;
    const agree = edges.every(
      ({ items }) => items.length === length && items.every((item, at) => item === waiting[at]),
    );
    for (const edge of edges) {
      if (!agree) for (const item of edge.items) edge.statements.push(pushing(item));
      for (const conversion of conversions(edge.flow)) edge.statements.push(conversion);
    }
    if (!agree) context.touches++;
    context.flow = flow;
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
  context.flow = flow?.copy();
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
    context.flow = flow.copy();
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
  const after = live.length > 0 ? Flow.merged(live.map((result) => result.flow!)) : undefined;
  const chosen = new Variable('chosen');
  const [consequent, alternative] = results.map(({ statements, item, flow: end }) => {
    if (!end) return sequence(statements);
    const value = new Variable('value');
    const converting = conversionsTo(context, after!)(end);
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
  /** The types that have come round to the start, where they were new there. */
  returning: SlotTypes;
  isPeeled: boolean;
}

/** `total = 0; loop (n) total += 0.5;` has one type after its first turn, and two before. */
const gainsFromPeeling = (end: Type, start: Type): boolean =>
  types.isRaw(end) && !types.isRaw((start | end) & ~types.UNSET);

const isWider = (type: Type, before: Type): boolean => (type & ~before) !== 0;

/** Repeats `turn`, which leaves by a jump. With `mayPeel`, the first turn may get its own code. */
export function repeat(context: Context, key: object, turn: () => void, mayPeel = false): void {
  const { instance, writes } = context;
  const memo = context.memo<LoopMemo>(key, { returning: new Map(), isPeeled: false });
  context.flush();
  if (memo.isPeeled) turn();
  context.flush();
  if (!context.flow) return;
  const entry = context.flow;
  const start = entry.copy();
  for (const [slot, type] of memo.returning) start.set(slot, entry.get(slot) | type);
  for (const statement of conversionsTo(context, start)(entry)) context.emit(statement);
  const label = new Label('loop');
  context.flow = start.copy();
  const body = context.collect(() => {
    const firstWrite = writes.length;
    turn();
    context.flush();
    const end = context.flow;
    if (!end) return;
    const both = Flow.merged([start, end]);
    if (mayPeel && !memo.isPeeled && start.differences(gainsFromPeeling)(end).length > 0) {
      Object.assign(memo, { returning: new Map(), isPeeled: true });
      context.isStale = true;
    } else {
      const changed = instance.isHopeless ? writes.slice(firstWrite) : [];
      for (const slot of [...start.differences(isWider)(both), ...changed]) {
        const type = instance.generalized(both.get(slot));
        context.isStale ||= isWider(type, start.get(slot));
        memo.returning.set(slot, (memo.returning.get(slot) ?? 0) | type);
      }
    }
    for (const statement of conversionsTo(context, both)(end)) context.emit(statement);
    context.emitLast(build.jump(label, []));
  });
  context.statements.push(
    build.labels([{ label, parameters: [], body: sequence(body) }], build.jump(label, [])),
  );
}

/** Goes out through the enclosures inside `target`, or all of them, and then does `arrive`. */
export function leaveTo(context: Context, target: Enclosure | undefined, arrive: () => void): void {
  const inside = context.enclosures.slice(context.enclosures.indexOf(target!) + 1);
  const first = inside.findLast((each) => each.kind === 'cleanup' || each.kind === 'finally');
  if (first?.kind === 'finally') first.ended.jump();
  else if (first) first.leave(() => leaveTo(context, target, arrive));
  else arrive();
}
