/** A position in a block that is being parsed into expressions, and the way out of it when a guard fails. */
import type { Value } from '../../../runtime/boron/values.ts';
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import type { Node } from '../source.ts';
import { blockCode, shiftOf } from './blocks.ts';
import type { Unit } from './unit.ts';
import { fromBoxed, nothing, runtime, withCode, type Lowered } from './values.ts';

/** An operand that has been evaluated, of a call that has not. */
interface Pending {
  readonly start: number;
  readonly end: number;
  /** It is kept here if a guard may have to hand it over. */
  variable?: ir.Variable;
}

/** One expression of a block, with what it needs if it has guards. */
export interface Piece {
  readonly start: number;
  value: Lowered;
  readonly isGuarded: boolean;
  /** `leave` is given the evaluator's cursor, and must jump. */
  emit(code: () => ir.Expression, leave: (cursor: ir.Expression) => ir.Expression): ir.Expression;
}

interface Current {
  readonly start: number;
  readonly pending: Pending[];
  readonly held: ir.Variable[];
  isGuarded: boolean;
  leave?: (cursor: ir.Expression) => ir.Expression;
}

export class Reading {
  index = 0;
  private current: Current = { start: 0, pending: [], held: [], isGuarded: false };

  constructor(
    readonly unit: Unit,
    readonly node: Node,
  ) {
    unit.mutable?.parts.push(node);
  }

  get hasMore(): boolean {
    return this.index < this.node.items.length;
  }

  get next(): Value {
    return this.node.items[this.index];
  }

  piece(lower: () => Lowered): Piece {
    const current: Current = (this.current = {
      start: this.index,
      pending: [],
      held: [],
      isGuarded: false,
    });
    const value = lower();
    this.unit.endStatement();
    return {
      start: current.start,
      value,
      isGuarded: current.isGuarded,
      emit(code, leave) {
        current.leave = leave;
        return build.block(
          current.held.map((variable) => build.bind(variable, nothing())),
          code(),
        );
      },
    };
  }

  /** Lowers the operands of one call. Each goes through `hold`. */
  operands<Result>(lower: (hold: (start: number, value: Lowered) => Lowered) => Result): Result {
    const { pending } = this.current;
    const { length } = pending;
    const result = lower((start, value) => {
      const entry: Pending = { start, end: this.index };
      pending.push(entry);
      const emit: Lowered['emit'] = (want) => {
        if (!entry.variable) return value.emit(want);
        this.unit.program.lose(value);
        const kept = build.assign(entry.variable, value.emit('boxed'));
        return build.block([kept], fromBoxed(build.reference(entry.variable), value.type, want));
      };
      const emitText = (): ir.Expression =>
        entry.variable ? runtime('toText', [emit('boxed')]) : value.emitText!();
      const formula: Lowered['formula'] = () => (entry.variable ? undefined : value.formula?.());
      const { takesPrevious } = value;
      return withCode(value, {
        emit,
        emitText: value.emitText && emitText,
        formula,
        takesPrevious,
      });
    });
    pending.length = length;
    return result;
  }

  /**
   * Gives the code for a guard that has failed at this point. The evaluator takes the expression from
   * its start, with the values of the operands so far, so nothing is evaluated twice.
   */
  fallback(): () => ir.Expression {
    const { unit, node, current } = this;
    const { program } = unit;
    const pending = [...current.pending];
    for (const entry of pending) {
      if (!entry.variable) current.held.push((entry.variable = new ir.Variable('operand')));
    }
    current.isGuarded = true;
    program.materialize(node, current.start);
    program.loosen(node, unit.scope, current.start);
    program.materializeContexts(unit.scope);
    unit.noteFallback();
    return () => {
      const index = (at: number): ir.Expression => build.constant(at - shiftOf(unit, node));
      const known = pending.flatMap(({ start, end, variable }) => [
        index(start),
        index(end),
        build.reference(variable!),
      ]);
      const operands = [
        blockCode(unit, node),
        index(current.start),
        ...(known.length > 0 ? [build.arrayOf(known)] : []),
      ];
      return current.leave!(build.javascript('new Cursor(...$all)', operands));
    };
  }
}
