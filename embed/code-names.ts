/** Names for code that is compiled while a program runs, which its tracebacks are made from. */
import type { CodeRegistry } from '../runtime/core/traceback.ts';

/** Of this many, the first half is kept for good: that is where the definitions usually are. */
const MOST_KEPT = 2048;

export class CodeNames {
  private count = 0;
  /** So that a fork's names differ from those that it inherits. */
  private readonly generation: number;

  constructor(
    readonly registry: CodeRegistry,
    parent?: CodeNames,
  ) {
    this.generation = parent ? parent.generation + 1 : 0;
  }

  private nameOf(number: number): string {
    return `cellc:unit-${this.generation}-${number}`;
  }

  next(): string {
    if (++this.count > MOST_KEPT) delete this.registry[this.nameOf(this.count - MOST_KEPT / 2)];
    return this.nameOf(this.count);
  }
}
