/** Assignment. The value is evaluated before the place that it goes to. */
import * as ir from '../ir/builders.ts';
import type { Expression } from '../ir/nodes.ts';
import type { Expression as Syntax } from '../syntax/tree.ts';
import { readBinding } from './calls.ts';
import { binary } from './folding.ts';
import { writeIntrinsic } from './intrinsic-calls.ts';
import { valueOf, type Lowering } from './lowering.ts';
import type { StackCode } from './stack.ts';
import { lowerSubscript, readElement, storing } from './subscripts.ts';

interface Place {
  read(): Expression;
  write(value: Expression): void;
}

/** Makes part of a place fit to be evaluated twice. A range stays one, so that indexing with it needs no array. */
function reusable(code: StackCode, part: Expression): Expression {
  if (part.kind === 'read') return part;
  if (!ir.isOperation(part, 'range') || part.operation.isCounted) return code.hold(part, 'target');
  return { ...part, operands: part.operands.map((end) => code.hold(end, 'bound')) };
}

/** With `isReused`, the place is to be read and then written, so its parts are evaluated now. */
function placeOf(lowering: Lowering, node: Syntax, isReused: boolean): Place {
  const { code, variables } = lowering;
  const kept = (part: Expression): Expression => (isReused ? reusable(code, part) : part);
  switch (node.kind) {
    case 'name': {
      const binding = node.binding!;
      return {
        read: () => readBinding(lowering, binding),
        write: (value) =>
          binding.kind === 'local' || binding.kind === 'global'
            ? variables.write(binding, value)
            : writeIntrinsic(lowering, binding, value),
      };
    }
    case 'index': {
      const { indices, isListed, target } = lowerSubscript(lowering, node);
      const subscript = { indices: indices.map(kept), isListed, target: kept(target) };
      return {
        read: () => readElement(code, subscript),
        write: (value) => code.emit(ir.effect(storing(code, subscript, value))),
      };
    }
    case 'field': {
      const { name } = node;
      const target = kept(valueOf(lowering, node.target));
      return {
        read: () => code.apply({ op: 'field', name }, target),
        write: (value) =>
          code.emit(ir.effect(code.apply({ op: 'set-field', name }, target, value))),
      };
    }
    case 'dereference': {
      const checked = code.service('asReference', valueOf(lowering, node.target));
      const reference = code.hold(checked, 'reference');
      return {
        read: () => code.service('readReference', reference),
        write: (value) => code.run('writeReference', reference, value),
      };
    }
    default:
      throw new Error(`the resolver let a ${node.kind} be assigned to`);
  }
}

/** A variable can be read after the value is computed, unless computing it may change the variable. */
function isDirect({ variables }: Lowering, target: Syntax, operator: string): boolean {
  if (target.kind !== 'name') return false;
  const binding = target.binding!;
  const isVariable = binding.kind === 'local' || binding.kind === 'global';
  return operator === '=' || (isVariable && variables.isInSlot(binding));
}

/** Assigns what is on top of the stack, which `++` and `--` do not need. */
export function assignTo(lowering: Lowering, target: Syntax, operator = '='): void {
  const { code } = lowering;
  if (target.kind === 'group' && target.items.length > 0) {
    code.spill();
    for (const item of target.items.toReversed()) assignTo(lowering, item, operator);
    return;
  }
  if (target.kind === 'omitted' || target.kind === 'group') {
    return code.emit(ir.effect(code.take()));
  }
  let value = operator.endsWith('=') ? code.take() : undefined;
  if (value && !isDirect(lowering, target, operator)) value = code.hold(value, 'value', true);
  const { span } = code;
  const place = placeOf(lowering, target, operator !== '=');
  code.span = span;
  if (operator === '=') return place.write(value!);
  const old = place.read();
  place.write(
    value
      ? binary(code, operator[0], old, value)
      : code.apply({ op: 'increment', operator: operator[0] }, old),
  );
}

export function lowerAssignment(
  lowering: Lowering,
  node: Extract<Syntax, { kind: 'assignment' }>,
): void {
  if (node.value) lowering.expression(node.value);
  lowering.code.span = node.span;
  assignTo(lowering, node.target, node.operator);
}
