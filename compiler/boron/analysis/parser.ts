/** A position in a block that is being parsed into expressions, and the way out of it when a guard fails. */
import type { Value } from '../../../runtime/boron/values.ts';
import type { Site, SourceBlock } from '../syntax/blocks.ts';
import { loosenRest } from './loosening.ts';
import type { Assumption, Expression, Fallback, HeldOperand, Statement, Step } from './tree.ts';
import type { Walker } from './walker.ts';

export class Parser {
  index = 0;
  /** The operands so far of the calls that are being read. A call drops its own when it has them all. */
  readonly pending: HeldOperand[] = [];
  private current: Statement | undefined = undefined;

  constructor(
    readonly walker: Walker,
    readonly block: SourceBlock,
  ) {
    walker.dependOn(block);
  }

  get hasMore(): boolean {
    return this.index < this.block.items.length;
  }

  get next(): Value {
    return this.block.items[this.index];
  }

  statement(read: (at: Parser) => Expression): Statement {
    const statement: Statement = {
      block: this.block,
      index: this.index,
      value: undefined as never,
      isGuarded: false,
      held: undefined,
      line: undefined,
    };
    this.current = statement;
    statement.value = read(this);
    this.walker.endStatement();
    return statement;
  }

  /** For a guard that may fail at this point. */
  fallback(): Fallback {
    const { walker, block } = this;
    const { program, scope } = walker;
    const statement = this.current!;
    for (const operand of this.pending) {
      if (operand.value.isHeld) continue;
      operand.value.isHeld = true;
      (statement.held ??= []).push(operand);
      program.traits.lose(operand.value);
    }
    statement.isGuarded = true;
    program.loose.materialize(block, statement.index);
    program.loose.materializeContexts(scope);
    loosenRest(program, scope, block, statement.index, true);
    walker.noteFallback();
    return { statement, operands: this.pending.slice() };
  }
}

export function guard(assumption: Assumption, fallback: Fallback, site?: Site): Step {
  return { kind: 'guard', assumption, fallback, site };
}
