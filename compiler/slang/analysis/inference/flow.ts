/**
 * The types of a routine's slots as control flows through it. A slot's type decides its form, so where paths meet, each
 * converts its slots to the form that they have in common.
 */
import { FlowFacts } from '../../../infer/flow-facts.ts';
import type { Label, Repeat, Slot, Statement, Try } from '../../ir/nodes.ts';
import type { TypeTable } from '../../types/table.ts';
import * as types from '../../types/type.ts';
import type { Type } from '../../types/type.ts';

/** After this many walks of a loop or a `try`, what still changes is widened to anything; after twice as many, all that it assigns. */
const WIDENING_DELAY = 6;

const ASSIGNED = types.OTHER;

type Facts = FlowFacts<Type>;
type SlotTypes = Map<number, Type>;

/** A path that is on its way to a join. Its conversions go at the end of `statements`. */
interface Edge {
  label?: Label;
  facts: Facts;
  statements: Statement[];
}

interface LoopHead {
  /** The types that have come round to the start, where they were new there. */
  returning: SlotTypes;
  isPeeled: boolean;
}

/**
 * An error can leave a `try` from anywhere, with no chance to convert slots. So one that is assigned there is pinned: it
 * has a single form throughout.
 */
interface Region {
  pinned: SlotTypes;
  hasGrown: boolean;
}

/** Gives the typed copy of some statements, and leaves the facts as they are after them. */
type Walk = () => Statement[];

export class Flow {
  /** Undefined where the code cannot be reached. */
  facts: Facts | undefined;
  private jumps: Edge[] = [];
  private readonly regions: Region[] = [];
  /** The slot of each assignment so far. */
  private readonly writes: number[] = [];
  /** These last through the walks of an enclosing loop, so that a nest of them is not walked exponentially often. */
  private readonly heads = new Map<Repeat, LoopHead>();
  private readonly pins = new Map<Try, SlotTypes>();
  /** A slot's field is followed as if it were a slot, which is `ASSIGNED` or unset. */
  private readonly fieldIndices = new Map<Slot, Map<string, number>>();
  private fieldCount = 0;

  constructor(
    private readonly table: TypeTable,
    private readonly slots: Slot[],
  ) {
    this.facts = new FlowFacts(table);
  }

  /** Gives the type whose form the slot is to have. */
  write(slot: Slot, type: Type): Type {
    for (const index of this.fieldIndices.get(slot)?.values() ?? []) this.set(index, types.UNSET);
    return this.set(slot.index, type);
  }

  /** The structure in this slot has had the field assigned, on every path to here. */
  hasAssigned(slot: Slot, field: string): boolean {
    const index = this.fieldIndices.get(slot)?.get(field);
    return index !== undefined && this.facts!.get(index) === ASSIGNED;
  }

  noteAssigned(slot: Slot, field: string): void {
    if (!this.fieldIndices.has(slot)) this.fieldIndices.set(slot, new Map());
    const indices = this.fieldIndices.get(slot)!;
    if (!indices.has(field)) indices.set(field, this.slots.length + this.fieldCount++);
    this.set(indices.get(field)!, ASSIGNED);
  }

  private set(index: number, type: Type): Type {
    const form = this.pin(index, type);
    this.writes.push(index);
    this.facts!.set(index, form);
    return form;
  }

  private pin(index: number, type: Type): Type {
    const { table } = this;
    let form = type;
    for (const region of this.regions) {
      const old = region.pinned.get(index) ?? types.NEVER;
      const wider = table.union(old, type);
      region.hasGrown ||= wider !== old;
      region.pinned.set(index, wider);
      form = table.union(form, table.without(old, types.UNSET));
    }
    return form;
  }

  private conversionsTo(to: Facts): (from: Facts) => Statement[] {
    const search = to.differences(types.changesForm);
    return (from) =>
      search(from).map((at) => ({
        kind: 'convert',
        slot: this.slots[at],
        from: from.get(at),
        to: to.get(at),
      }));
  }

  private join(edges: Edge[]): void {
    this.facts = edges.length > 0 ? FlowFacts.merged(edges.map(({ facts }) => facts)) : undefined;
    if (edges.length < 2) return;
    const conversions = this.conversionsTo(this.facts!);
    for (const { facts, statements } of edges) {
      for (const conversion of conversions(facts)) statements.push(conversion);
    }
  }

  private edgesOf(statements: Statement[]): Edge[] {
    return this.facts ? [{ facts: this.facts, statements }] : [];
  }

  /** Walks paths that each start from here, and joins their ends. */
  fork(walks: Walk[]): Statement[][] {
    const start = this.facts!;
    const edges: Edge[] = [];
    const bodies = walks.map((walk) => {
      this.facts = start.copy();
      const body = walk();
      edges.push(...this.edgesOf(body));
      return body;
    });
    this.join(edges);
    return bodies;
  }

  /** Gives the statements that are to go before the jump. */
  jump(label: Label): Statement[] {
    const statements: Statement[] = [];
    this.jumps.push({ label, facts: this.facts!, statements });
    this.facts = undefined;
    return statements;
  }

  labelled(label: Label, walk: Walk): { body: Statement[]; isJumpedTo: boolean } {
    const first = this.jumps.length;
    const body = walk();
    const inside = this.jumps.splice(first);
    const arriving = inside.filter((edge) => edge.label === label);
    for (const edge of inside) if (edge.label !== label) this.jumps.push(edge);
    if (arriving.length > 0) this.join([...arriving, ...this.edgesOf(body)]);
    return { body, isJumpedTo: arriving.length > 0 };
  }

  /** `total = 0; loop (n) total += 0.5;` has one type after its first turn, and two before. */
  private gainsFromPeeling(start: Facts, end: Facts): boolean {
    const gains = (after: Type, before: Type): boolean =>
      after === types.COMPLEX
        ? types.mayBe(before, types.NUMBERS)
        : types.isRaw(after) && !types.rawFormOf(this.table.union(before, after));
    return start.differences(gains)(end).length > 0;
  }

  /** Walks a loop until the types at its start are stable. Gives what goes before it, and its body. */
  loop(node: Repeat, walk: Walk): { before: Statement[]; body: Statement[] | undefined } {
    const { table, writes } = this;
    if (!this.heads.has(node)) this.heads.set(node, { returning: new Map(), isPeeled: false });
    const head = this.heads.get(node)!;
    const initial = this.facts!;
    const firstJump = this.jumps.length;
    const peeled = head.isPeeled ? ((this.facts = initial.copy()), walk()) : [];
    const entry = this.facts;
    if (!entry) return { before: peeled, body: undefined };
    const [loopJump, firstWrite] = [this.jumps.length, writes.length];

    for (let walks = 1; ; walks++) {
      const start = entry.copy();
      for (const [at, type] of head.returning) start.set(at, table.union(entry.get(at), type));
      this.jumps.length = loopJump;
      this.facts = start.copy();
      const body = walk();
      const end = this.facts as Facts | undefined;
      if (end && node.mayPeel && !head.isPeeled && this.gainsFromPeeling(start, end)) {
        this.heads.set(node, { returning: new Map(), isPeeled: true });
        this.jumps.length = firstJump;
        this.facts = initial;
        return this.loop(node, walk);
      }
      const both = end ? FlowFacts.merged([start, end]) : start;
      const changed = start.differences((wider, type) => wider !== type)(both);
      if (changed.length === 0) {
        if (end) for (const conversion of this.conversionsTo(start)(end)) body.push(conversion);
        this.facts = undefined;
        return { before: [...peeled, ...this.conversionsTo(start)(entry)], body };
      }
      for (const at of walks < 2 * WIDENING_DELAY
        ? changed
        : [...changed, ...writes.slice(firstWrite)]) {
        const type = walks < WIDENING_DELAY ? both.get(at) : table.union(both.get(at), types.ANY);
        head.returning.set(at, type);
      }
    }
  }

  /** Walks a `try` until its pinned types are stable, and then its `rescue`. Gives what goes before it too. */
  attempt(
    node: Try,
    walk: Walk,
    walkRescue: Walk,
  ): { before: Statement[]; body: Statement[]; rescue: Statement[] } {
    const { table } = this;
    if (!this.pins.has(node)) this.pins.set(node, new Map());
    const pinned = this.pins.get(node)!;
    const entry = this.facts!;
    const firstJump = this.jumps.length;

    for (let walks = 1; ; walks++) {
      const anywhere = entry.copy();
      for (const [at, type] of pinned) {
        const own = walks <= WIDENING_DELAY ? type : table.union(type, types.ANY);
        pinned.set(at, this.pin(at, table.union(own, entry.get(at))));
        anywhere.set(at, pinned.get(at)!);
      }
      const region: Region = { pinned, hasGrown: false };
      this.jumps.length = firstJump;
      this.facts = anywhere.copy();
      this.regions.push(region);
      const body = walk();
      this.regions.pop();
      if (region.hasGrown) continue;
      const before = this.conversionsTo(anywhere)(entry);
      const edges = this.edgesOf(body);
      this.facts = anywhere;
      const rescue = walkRescue();
      this.join([...edges, ...this.edgesOf(rescue)]);
      return { before, body, rescue };
    }
  }
}
