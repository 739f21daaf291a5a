/**
 * slsh counts references, and so has a dead array's memory back at once. A collector is later, and new memory costs a
 * page fault for every 4 KB. So where a slot is only ever given new arrays, and is only ever lent to code that keeps no
 * reference, it owns its array, which is recycled when it is replaced, or when the function returns anything else.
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

/** How an instance uses its slots. */
export interface Usage {
  /** Those whose arrays may be kept elsewhere, and those that are returned. */
  kept: Set<Slot>;
  returned: Set<Slot>;
  owners: Set<Slot>;
  /** These own only some of their values, as `z` does in `z = c; loop (n) z = z * z;`. */
  partOwners: Set<Slot>;
}

/** Whether the operation keeps no reference to its operand at `at`, and does not give it back. */
function isLent({ operation, operands, type }: Application, at: number): boolean {
  switch (operation.op) {
    case 'elementwise':
    case 'reduce':
    case 'fused':
    case 'array':
      return true;
    case 'binary':
    case 'unary':
      return type !== types.ANY;
    case 'service':
      return operation.service === 'innerProduct';
    case 'dereference':
    case 'index':
    case 'slice':
      return types.isWithin(operands.at(-1)!.type, types.ARRAYS);
    case 'store': {
      const { type } = operands.at(-2)!;
      return at === operands.length - 1
        ? !!types.arithmeticKindOf(type)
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
  /** Undefined while it is being found out. */
  private readonly usages = new Map<Instance, Usage | undefined>();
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
      case 'binary':
      case 'unary':
      case 'new-array':
      case 'make-array':
      case 'range':
      case 'integer-range':
      case 'dereference':
        return true;
      case 'array':
        return !operation.isShared;
      case 'slice':
        return !operation.isView;
      case 'service':
        return operation.service === 'innerProduct';
      case 'call':
        return !operation.routine.effect.touchesStack && this.returnsNew(operation.instance!);
      case 'intrinsic': {
        // A library may keep an array that it gives.
        const [result] = operation.signature.results;
        const isOwn = !operation.binding.library && !operation.maps && result !== undefined;
        return (
          isOwn && types.isWithin(RESULTS[result], types.ARRAYS) && !!types.rawElementOf(node.type)
        );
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
        if (node.kind !== 'return') return;
        const [value] = node.values;
        holds &&=
          value.kind === 'read'
            ? !!this.usageOf(instance)?.owners.has(value.slot)
            : value.kind !== 'temporary' && this.isNew(value);
      });
      this.depth--;
      this.results.set(instance, holds);
    }
    return this.results.get(instance) ?? false;
  }

  /** The same as `isLent`, but a function may borrow too. */
  private borrows(node: Application, at: number): boolean {
    if (node.operation.op !== 'call') return isLent(node, at);
    const instance = node.operation.instance!;
    const parameter = instance.routine.code.operands[at];
    if (!(parameter instanceof Slot) || !types.mayBe(node.operands[at].type, types.ARRAYS)) {
      return false;
    }
    const usage = this.usageOf(instance);
    return !!usage && !usage.kept.has(parameter) && !usage.returned.has(parameter);
  }

  private usageOf(instance: Instance): Usage | undefined {
    if (!this.usages.has(instance) && this.depth < DEEPEST_CALL) {
      this.usages.set(instance, undefined);
      this.depth++;
      this.usages.set(instance, this.survey(instance));
      this.depth--;
    }
    return this.usages.get(instance);
  }

  /** To be called where a temporary is bound, before its use is asked about. */
  bind(temporary: Temporary, value: Expression): void {
    if (temporary.isUsedOnce && this.isNew(value)) this.owning.add(temporary);
    else this.owning.delete(temporary);
  }

  survey({ routine, body }: Instance): Usage {
    const [kept, returned, owners] = [new Set<Slot>(), new Set<Slot>(), new Set<Slot>()];
    const borrowers = new Set(routine.code.operands.filter((operand) => operand instanceof Slot));
    const visit = (node: Expression): void => {
      if (node.kind === 'read') kept.add(node.slot);
      if (node.kind === 'operation' && node.operation.op === 'contents') {
        kept.add(node.operation.slot);
      }
      operandsOf(node).forEach((operand, at) => {
        const isLoan =
          operand.kind === 'read' && node.kind === 'operation' && this.borrows(node, at);
        if (!isLoan) visit(operand);
      });
    };
    forEachStatement(body, (node) => {
      for (const value of expressionsOf(node)) {
        if (node.kind === 'return' && value.kind === 'read') returned.add(value.slot);
        else visit(value);
      }
      if (node.kind === 'let') this.bind(node.temporary, node.value);
      if (node.kind === 'write' && node.value) {
        (this.isNew(node.value) ? owners : borrowers).add(node.slot);
      }
    });
    for (const slot of kept) owners.delete(slot);
    const partOwners = new Set([...borrowers].filter((slot) => owners.delete(slot)));
    return { kept, returned, owners, partOwners };
  }
}
