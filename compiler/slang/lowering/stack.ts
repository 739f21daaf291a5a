/**
 * The statements of a routine as they are made, and S-Lang's stack as it will be at that point. A value that is pushed
 * and popped within sight never reaches the real stack: it waits here as an expression, and becomes an operand.
 * Waiting values go to the real stack only before code that may look at it.
 */
import type { Span } from '../../source/file.ts';
import * as ir from '../ir/builders.ts';
import { Temporary, type Expression, type Statement } from '../ir/nodes.ts';
import type { Operation, Service } from '../ir/operations.ts';

/** How many values some code has pushed: known now, or held in a temporary. */
export type Count = number | Expression;

export const countAsValue = (count: Count): Expression =>
  typeof count === 'number' ? ir.integer(count) : count;

/** Where the stack was when an argument list began. */
interface Mark {
  height: number;
  /** The same as a depth of the real stack, once that is involved. */
  depth?: Expression;
}

export class StackCode {
  statements: Statement[] = [];
  waiting: Expression[] = [];
  /** Nothing is added where the code cannot be reached. */
  isReached = true;
  /** How often the code so far may have used the real stack. */
  touches = 0;
  private marks: Mark[] = [];

  /** `span` is the place that the next operation is blamed on. `-O0` is `forgetsTypes`. */
  constructor(
    public span: Span,
    private readonly forgetsTypes: boolean,
  ) {}

  apply(operation: Operation, ...operands: Expression[]): Expression {
    return ir.apply(operation, operands, this.span);
  }

  /** The same for any number of operands. */
  applyAll(operation: Operation, operands: Expression[]): Expression {
    return ir.apply(operation, operands, this.span);
  }

  service(service: Service, ...operands: Expression[]): Expression {
    return ir.apply({ op: 'service', service }, operands, this.span);
  }

  /** Adds a statement. The values that are waiting were written before it, so they are evaluated first. */
  emit(statement: Statement): void {
    if (!this.isReached) return;
    this.spill();
    this.statements.push(statement);
  }

  /** Adds a statement that never ends normally. */
  emitLast(statement: Statement): void {
    this.emit(statement);
    this.isReached = false;
    this.waiting = [];
  }

  run(service: Service, ...operands: Expression[]): void {
    this.emit(ir.effect(this.service(service, ...operands)));
  }

  fail(service: Service, ...operands: Expression[]): void {
    this.emitLast(ir.effect(this.service(service, ...operands)));
  }

  /** Evaluates an expression now, so that it can be used later, and more than once. */
  hold(value: Expression, name = 'value', isUsedOnce = false): Expression {
    if (ir.isAtomic(value)) return value;
    const temporary = new Temporary(name, isUsedOnce);
    this.emit({ kind: 'let', temporary, value });
    return ir.use(temporary);
  }

  spill(): void {
    const { waiting } = this;
    if (waiting.length === 0) return;
    this.waiting = [];
    this.waiting = waiting.map((value) => this.hold(value));
  }

  push(value: Expression): void {
    if (!this.isReached) return;
    this.waiting.push(this.forgetsTypes ? this.apply({ op: 'forget' }, value) : value);
  }

  /** Evaluates an expression that neither the waiting values nor their order can affect. */
  private ahead(value: Expression, name: string): Expression {
    const temporary = new Temporary(name);
    this.statements.push({ kind: 'let', temporary, value });
    return ir.use(temporary);
  }

  /** The top `count` values, the deepest first. They must be evaluated in that order. */
  takeMany(count: number): Expression[] {
    if (!this.isReached) return Array.from({ length: count }, () => ir.NULL);
    while (this.waiting.length < count) {
      this.touch();
      this.waiting.unshift(this.ahead(this.service('pop'), 'popped'));
    }
    return this.waiting.splice(this.waiting.length - count, count);
  }

  take(): Expression {
    return this.takeMany(1)[0];
  }

  /** The same, each evaluated, so that they can be used in any order. */
  holdMany(count: number): Expression[] {
    for (const value of this.takeMany(count)) this.waiting.push(value);
    this.spill();
    return this.waiting.splice(this.waiting.length - count, count);
  }

  /** Takes that many values, as one list. */
  takeList(count: Count): Expression {
    if (typeof count === 'number') return this.listOf(this.takeMany(count));
    this.expose();
    return this.hold(this.service('popMany', count), 'values');
  }

  listOf(values: Expression[]): Expression {
    return this.applyAll({ op: 'service', service: 'values' }, values);
  }

  /** The real stack is about to change. */
  private touch(): void {
    this.touches++;
    for (const mark of this.marks) mark.depth ??= this.ahead(this.depthWith(mark.height), 'depth');
  }

  depthWith(height: number): Expression {
    return this.service('stackDepth', ir.integer(height));
  }

  pushing(value: Expression): Statement {
    return ir.effect(this.service('push', value));
  }

  /** Before code that may use the real stack. */
  expose(): void {
    if (!this.isReached) return;
    this.touch();
    for (const value of this.waiting.splice(0)) this.statements.push(this.pushing(value));
  }

  /** Before code that values cannot wait across. */
  flush(): void {
    if (this.waiting.length > 0) this.expose();
  }

  /** Runs `lower`, and gives the number of values that it pushed. */
  counting(lower: () => void): Count {
    const mark: Mark = { height: this.waiting.length };
    this.marks.push(mark);
    lower();
    this.marks.pop();
    if (!mark.depth || !this.isReached) return Math.max(0, this.waiting.length - mark.height);
    const count = this.service('countPushed', this.depthWith(this.waiting.length), mark.depth);
    return this.ahead(count, 'count');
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
}
