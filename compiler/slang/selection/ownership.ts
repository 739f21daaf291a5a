/**
 * slsh counts references, and so has a dead array's memory back at once. A collector is later, and new memory costs a
 * page fault for every 4 KB. So where a slot is only ever given new arrays, and is only ever lent to code that keeps no
 * reference, it owns its array, which is recycled when it is replaced or the function returns.
 */
import { RESULTS } from '../intrinsics/declaration.ts';
import {
  Slot,
  type Application,
  type Expression,
  type Instance,
  type Temporary,
} from '../ir/nodes.ts';
import { expressionsOf, forEachStatement, operandsOf } from '../ir/traversal.ts';
import * as types from '../types/type.ts';

/** A chain of calls is followed this far to see whether its result is new. */
const DEEPEST_CALL = 64;

const isClosedRange = ({ operands }: Application): boolean =>
  operands.every((end) => end.kind !== 'constant' || end.value !== undefined);

/** Whether the operation keeps no reference to its operand at `at`, and does not give it back. */
function isLent({ operation, operands }: Application, at: number): boolean {
  switch (operation.op) {
    case 'fused':
      return true;
    case 'index':
    case 'slice':
      return types.isWithin(operands.at(-1)!.type, types.ARRAYS);
    case 'store': {
      const { type } = operands.at(-2)!;
      return at === operands.length - 1
        ? !!types.rawElementOf(type)
        : types.isWithin(type, types.ARRAYS);
    }
    case 'intrinsic': {
      const { binding, signature, isListed, maps } = operation;
      if (binding.library || isListed || maps) return false;
      const isPlainSort = binding.name === 'array_sort' && operands.length === 2;
      return signature.parameters[at]?.kind === 'array' || binding.name === 'length' || isPlainSort;
    }
    default:
      return false;
  }
}

export class Ownership {
  private readonly results = new Map<Instance, boolean>();
  private readonly owning = new Set<Temporary>();
  private depth = 0;

  /** Whether the value is an array that nothing else refers to. */
  isNew(node: Expression): boolean {
    if (node.kind === 'temporary') return this.owning.has(node.temporary);
    if (node.kind !== 'operation' || !types.isWithin(node.type, types.ARRAYS)) return false;
    const { operation } = node;
    switch (operation.op) {
      case 'elementwise':
      case 'reduce':
      case 'fused':
      case 'new-array':
        return true;
      case 'slice':
        return !operation.isView;
      case 'range':
        return operation.isCounted;
      case 'integer-range':
        return isClosedRange(node);
      case 'call':
        return !operation.routine.effect.touchesStack && this.returnsNew(operation.instance!);
      case 'intrinsic': {
        // A library may keep an array that it gives.
        const [result] = operation.signature.results;
        const isOwn = !operation.binding.library && !operation.maps && result !== undefined;
        return isOwn && types.isWithin(RESULTS[result], types.ARRAYS);
      }
      default:
        return false;
    }
  }

  /** While that is being found out, a recursive call counts as not doing so. */
  private returnsNew(instance: Instance): boolean {
    if (!this.results.has(instance) && this.depth < DEEPEST_CALL) {
      this.results.set(instance, false);
      this.depth++;
      let holds = true;
      forEachStatement(instance.body, (node) => {
        if (node.kind === 'return') {
          holds &&= node.values[0].kind !== 'temporary' && this.isNew(node.values[0]);
        }
      });
      this.depth--;
      this.results.set(instance, holds);
    }
    return this.results.get(instance) ?? false;
  }

  /** To be called where a temporary is bound, before its use is asked about. */
  bind(temporary: Temporary, value: Expression): void {
    if (temporary.isUsedOnce && this.isNew(value)) this.owning.add(temporary);
    else this.owning.delete(temporary);
  }

  /** The slots of an instance that own their arrays. */
  ownersIn({ routine, body }: Instance): Set<Slot> {
    const owners = new Set<Slot>();
    const shared = new Set(routine.code.operands.filter((operand) => operand instanceof Slot));
    const visit = (node: Expression, isLoan: boolean): void => {
      if (node.kind === 'read' && !isLoan) shared.add(node.slot);
      if (node.kind === 'operation' && node.operation.op === 'contents') {
        shared.add(node.operation.slot);
      }
      operandsOf(node).forEach((operand, at) =>
        visit(operand, operand.kind === 'read' && node.kind === 'operation' && isLent(node, at)),
      );
    };
    forEachStatement(body, (node) => {
      for (const value of expressionsOf(node)) visit(value, false);
      if (node.kind === 'let') this.bind(node.temporary, node.value);
      if (node.kind !== 'write') return;
      const isOwned = node.value && types.rawElementOf(node.value.type) && this.isNew(node.value);
      (isOwned ? owners : shared).add(node.slot);
    });
    for (const slot of shared) owners.delete(slot);
    return owners;
  }
}
