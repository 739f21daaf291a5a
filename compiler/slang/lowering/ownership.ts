/**
 * slsh counts references, and so has a dead array's memory back at once. A collector is later, and
 * new memory costs a page fault for every 4 KB. So where a variable is only ever given new arrays, and
 * is only ever lent to code that keeps no reference, its array is recycled when it is replaced or the
 * function returns.
 */
import * as build from '../../ir/builders.ts';
import type { Assign, Expression, Variable } from '../../ir/nodes.ts';
import * as types from '../types.ts';
import type { Item } from './items.ts';

export class Ownership {
  /** The reads that are not known to be loans. */
  private readonly reads = new Map<Expression, Variable>();
  private readonly writes: Assign[] = [];
  private readonly shared = new Set<Variable>();

  noteRead(code: Expression, variable: Variable): void {
    this.reads.set(code, variable);
  }

  /** The item is used by code that keeps no reference to it. */
  noteLoan(item: Item): void {
    if (!item.fused) this.reads.delete(item.code);
  }

  noteWrite(write: Assign, item: Item | undefined): void {
    if (item && types.rawElementOf(item.type) && (item.fused || item.isNew)) {
      this.writes.push(write);
    } else this.shared.add(write.variable);
  }

  /** Makes assignments recycle what they replace, and gives the variables that own their arrays. */
  conclude(parameters: Variable[]): Variable[] {
    const shared = new Set([...this.shared, ...this.reads.values(), ...parameters]);
    const owners = [...new Set(this.writes.map(({ variable }) => variable))].filter(
      (variable) => !shared.has(variable),
    );
    for (const write of this.writes) {
      if (shared.has(write.variable)) continue;
      write.value = build.javascript('replacing($0, $1)', [
        build.reference(write.variable),
        write.value,
      ]);
    }
    return owners;
  }
}
