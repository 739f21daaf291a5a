/**
 * slsh counts references, and so has a dead array's memory back at once. A collector is later, and
 * new memory costs a page fault for every 4 KB. So where a variable is only ever given new arrays, and
 * is only ever lent to code that keeps no reference, its array is recycled when it is replaced or the
 * function returns.
 */
import * as build from '../../ir/builders.ts';
import type { Assign, Expression, Variable } from '../../ir/nodes.ts';
import { forEachUse } from '../../ir/traversal.ts';
import * as types from '../types.ts';
import type { Item } from './items.ts';

interface Write {
  assignment: Assign;
  item: Item;
  /** A handler could see the variable, if computing its new value failed half way. */
  mayRecover: boolean;
}

/** As early as is safe, so that the new array can take the old one's memory. */
function recycleOld({ assignment, item, mayRecover }: Write): void {
  const { variable, value } = assignment;
  const old = build.reference(variable);
  let isRead = false;
  forEachUse(value, (used) => (isRead ||= used === variable));
  if (!mayRecover && value.kind === 'call' && item.fused?.leaves.every(({ view }) => !view)) {
    value.operands.push(old);
  } else if (!mayRecover && !isRead) {
    assignment.value = build.block([build.javascript('recycle($0)', [old])], value);
  } else {
    assignment.value = build.javascript('replacing($0, $1)', [old, value]);
  }
}

export class Ownership {
  /** The reads that are not known to be loans. */
  private readonly reads = new Map<Expression, Variable>();
  private readonly writes: Write[] = [];
  private readonly shared = new Set<Variable>();

  noteRead(code: Expression, variable: Variable): void {
    this.reads.set(code, variable);
  }

  /** The item is used by code that keeps no reference to it. */
  noteLoan(item: Item): void {
    if (!item.fused) this.reads.delete(item.code);
  }

  noteWrite(assignment: Assign, item: Item | undefined, mayRecover: boolean): void {
    const isOwned = item && types.rawElementOf(item.type) && (item.fused || item.isNew);
    if (isOwned) this.writes.push({ assignment, item, mayRecover });
    else this.shared.add(assignment.variable);
  }

  /** Makes assignments recycle what they replace, and gives the variables that own their arrays. */
  conclude(parameters: Variable[]): Variable[] {
    const shared = new Set([...this.shared, ...this.reads.values(), ...parameters]);
    const owned = this.writes.filter(({ assignment }) => !shared.has(assignment.variable));
    owned.forEach(recycleOld);
    return [...new Set(owned.map(({ assignment }) => assignment.variable))];
  }
}
