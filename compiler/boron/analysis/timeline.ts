/**
 * The order in which the top level sets globals and lets other code run. A function that cannot run
 * until a global is set need not check it.
 */
import type { SourceBlock } from '../syntax/blocks.ts';
import type { Variable } from './variables.ts';

export class Timeline {
  /** When each global is first surely set. The clock counts these assignments. */
  private readonly setAt = new Map<Variable, number>();
  /** When each function or block that the top level makes may first run. */
  private readonly starts = new Map<SourceBlock, number>();
  private readonly waiting: SourceBlock[] = [];

  noteAssignment(variable: Variable): void {
    if (!this.setAt.has(variable)) this.setAt.set(variable, this.setAt.size);
  }

  /** Code that is made in a loop may be run by a call that is written before it. */
  noteCode(block: SourceBlock, mayBeRepeated: boolean): void {
    if (this.starts.has(block)) return;
    this.starts.set(block, mayBeRepeated ? this.setAt.size : Infinity);
    if (!mayBeRepeated) this.waiting.push(block);
  }

  noteCall(): void {
    while (this.waiting.length > 0) this.starts.set(this.waiting.pop()!, this.setAt.size);
  }

  isSetBefore(variable: Variable, code: SourceBlock): boolean {
    return (this.setAt.get(variable) ?? Infinity) < (this.starts.get(code) ?? 0);
  }
}
