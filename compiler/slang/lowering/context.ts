/**
 * The state of lowering one function. S-Lang's values go through a stack, which is simulated here:
 * an item that is pushed and popped within sight never reaches the real one, and stays a JavaScript
 * expression. Items are flushed to the real stack only before code that may look at it.
 */
import * as build from '../../ir/builders.ts';
import {
  Variable,
  type Expression,
  type Origin,
  type Statement,
  type Type,
} from '../../ir/nodes.ts';
import { isAtomic } from '../../ir/traversal.ts';
import type { Span } from '../../source/file.ts';
import type { Definition, Global, Local } from '../bindings.ts';
import type { Statement as Syntax } from '../syntax.ts';
import * as types from '../types.ts';
import type { Join } from './flow.ts';
import { boxed, itemOf, literal, pushing, type Item } from './items.ts';
import { Ownership } from './ownership.ts';
import type { Instance, Unit } from './unit.ts';
import { Flow } from './variable-types.ts';

/** Types for a few slots. */
export type SlotTypes = Map<number, Type>;

/** How many values some code has pushed: known now, or held in a variable. */
export type Count = number | Expression;

/** Where the stack was when an argument list began. */
interface Mark {
  height: number;
  /** The same as a depth of the real stack, once that is involved. */
  depth?: Variable;
}

/** Something that encloses the code being lowered, which a jump may have to leave. */
export type Enclosure =
  | { kind: 'loop'; broken: Join; continued: Join }
  /** A guard that fails goes to `skipped`. */
  | { kind: 'case'; subject: Item; skipped: Join }
  /** A `try`. Variables that change in it keep one form throughout; see `variables.ts`. */
  | { kind: 'region'; pinned: SlotTypes }
  /** Code that must run on the way out: `leave` goes there, and later goes on with `resume`. */
  | { kind: 'cleanup'; leave(resume: () => void): void }
  /** A jump out of a `finally` block only ends the block, as in slsh. */
  | { kind: 'finally'; ended: Join }
  | { kind: 'error-block'; body: Syntax }
  | { kind: 'user-block'; name: string };

/** A variable of a function, which only statements assign. */
export function changing(name: string): Variable {
  return Object.assign(new Variable(name), { assigned: true, steady: true });
}

export class Context {
  statements: Statement[] = [];
  items: Item[] = [];
  private marks: Mark[] = [];
  /** Undefined where the code cannot be reached. */
  flow: Flow | undefined = new Flow();
  /** The slot of each assignment so far. */
  readonly writes: number[] = [];
  enclosures: Enclosure[] = [];
  /** How often the code so far may have used the real stack. */
  touches = 0;
  /** Something that was assumed of a loop or a region has changed, so this must be done again. */
  isStale = false;
  span: Span;
  /** The function's JavaScript variables, by slot. */
  readonly variables: Variable[];
  /** Other variables that last for the whole function. */
  readonly registers = new Map<string, Variable>();
  /** The places that it returns from, and the items that each has. */
  readonly exits: { statements: Statement[]; items: Item[] }[] = [];
  readonly ownership = new Ownership();
  count: Item = literal(types.INT, 0);
  qualifiers: Expression = build.constant(null);
  readonly definition: Definition;

  constructor(
    readonly unit: Unit,
    readonly instance: Instance,
  ) {
    this.definition = instance.definition;
    this.span = this.definition.span;
    this.variables = [...instance.slots.keys()].map(({ name }) => changing(name));
  }

  get origin(): Origin | undefined {
    if (this.instance.isGlue) return undefined;
    return { span: this.span, procedure: this.definition.name ?? '<top-level>' };
  }

  /** An operation that may fail here, or have an effect. */
  js(template: string, ...operands: Expression[]): Expression {
    return build.javascript(template, operands, this.origin);
  }

  /** Slots last from one attempt to the next, since what is remembered of loops refers to them. */
  slotOf(binding: Local | Global): number {
    const { slots } = this.instance;
    if (!slots.has(binding)) slots.set(binding, this.variables.push(changing(binding.name)) - 1);
    return slots.get(binding)!;
  }

  setType(slot: number, type: Type): void {
    this.flow!.set(slot, type);
  }

  register(name: string): Variable {
    if (!this.registers.has(name)) this.registers.set(name, changing(name));
    return this.registers.get(name)!;
  }

  /** Adds a statement. The items that are waiting were written before it, so they are evaluated first. */
  emit(statement: Statement): void {
    if (!this.flow) return;
    this.spill();
    this.statements.push(statement);
  }

  /** Adds a statement that never ends normally. */
  emitLast(statement: Statement): void {
    this.emit(statement);
    this.flow = undefined;
    this.items = [];
  }

  bind(code: Expression, name: string): Expression {
    if (isAtomic(code)) return code;
    const variable = new Variable(name);
    this.emit(build.bind(variable, code));
    return build.reference(variable);
  }

  /** Evaluates an item now, so that it can be used later, and more than once. */
  hold(item: Item, name = 'value'): Item {
    if (item.dataType) return item;
    return { type: item.type, code: this.bind(item.code, name) };
  }

  /** The same for one use, which may recycle it if it is a new array. */
  holdOwned(item: Item): Item {
    return { ...this.hold(item), isNew: item.isNew || !!item.fused };
  }

  spill(): void {
    const { items } = this;
    if (items.length === 0) return;
    this.items = [];
    this.items = items.map((item) => (!item.fused && isAtomic(item.code) ? item : this.hold(item)));
  }

  /** Array expressions that are waiting must not see what the code that follows does to their operands. */
  settle(): void {
    this.items = this.items.map((item) =>
      item.fused || item.view ? { type: item.type, code: item.code } : item,
    );
  }

  push(item: Item): void {
    if (!this.flow) return;
    this.items.push(this.unit.optimizes ? item : { type: types.ANY, code: boxed(item) });
  }

  /** The top `count` items, the deepest first. Their code must be used in that order. */
  takeMany(count: number): Item[] {
    if (!this.flow) return Array.from({ length: count }, () => literal(types.ANY, null));
    while (this.items.length < count) {
      const popped = new Variable('popped');
      this.touch();
      this.statements.push(build.bind(popped, this.js('pop()')));
      this.items.unshift(itemOf(types.ANY, popped));
    }
    return this.items.splice(this.items.length - count, count);
  }

  take(): Item {
    return this.takeMany(1)[0];
  }

  /** The same, each evaluated, so that they can be used in any order. */
  holdMany(count: number): Item[] {
    const taken = this.takeMany(count);
    for (const item of taken) this.items.push(item);
    this.spill();
    return this.items.splice(this.items.length - count, count);
  }

  /** The real stack is about to change. */
  private touch(): void {
    this.touches++;
    for (const mark of this.marks.filter(({ depth }) => !depth)) {
      mark.depth = new Variable('depth');
      this.statements.push(build.bind(mark.depth, this.depthWith(mark.height)));
    }
  }

  private depthWith(height: number): Expression {
    return build.javascript(height > 0 ? `stack.length + ${height}` : 'stack.length');
  }

  /** Before code that may use the real stack. */
  expose(): void {
    if (!this.flow) return;
    this.touch();
    for (const item of this.items.splice(0)) this.statements.push(pushing(item));
  }

  /** Before code that items cannot wait across. */
  flush(): void {
    if (this.items.length > 0) this.expose();
  }

  /** Runs `lower`, and gives the number of values that it pushed. */
  counting(lower: () => void): Count {
    const mark: Mark = { height: this.items.length };
    this.marks.push(mark);
    lower();
    this.marks.pop();
    if (!mark.depth || !this.flow) return Math.max(0, this.items.length - mark.height);
    const count = new Variable('count');
    const operands = [this.depthWith(this.items.length), build.reference(mark.depth)];
    this.statements.push(build.bind(count, build.javascript('Math.max($0 - $1, 0)', operands)));
    return build.reference(count);
  }

  /** Runs `lower`, and gives the statements that it made instead of adding them. */
  collect(lower: () => void): Statement[] {
    const { statements, marks } = this;
    const own: Statement[] = (this.statements = []);
    this.marks = [];
    lower();
    this.statements = statements;
    this.marks = marks;
    return own;
  }

  within(enclosure: Enclosure, lower: () => void): void {
    const { enclosures } = this;
    this.enclosures = [...enclosures, enclosure];
    lower();
    this.enclosures = enclosures;
  }

  innermost<Kind extends Enclosure['kind']>(
    kind: Kind,
  ): Extract<Enclosure, { kind: Kind }> | undefined {
    return this.enclosures.findLast((each) => each.kind === kind) as never;
  }

  /** What earlier attempts at this function have found out about a statement. */
  memo<Memo>(key: object, initial: Memo): Memo {
    const { memos } = this.instance;
    if (!memos.has(key)) memos.set(key, initial);
    return memos.get(key) as Memo;
  }

  /** For what may be a longer string than any before it. */
  withLengthChecked(item: Item): Item {
    if (!this.unit.options.checksStrings || item.type !== types.STRING) return item;
    return { ...item, code: this.js('checkedString($0)', item.code) };
  }
}
