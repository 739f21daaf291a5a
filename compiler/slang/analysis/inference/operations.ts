/** The type of each operation, given operands that have theirs. */
import type { Application, Expression, Routine } from '../../ir/nodes.ts';
import { SERVICES, VOID } from '../../ir/operations.ts';
import * as types from '../../types/type.ts';
import { inferArray, inferIndex, inferInnerProduct, inferMadeArray, inferRange } from './arrays.ts';
import { inferContainerCall, inferItem, inferList, inferSetItem } from './containers.ts';
import { typed, type Inference } from './context.ts';
import type { TypedInstance } from './instances.ts';
import { inferIntrinsic } from './intrinsics.ts';
import { inferBinary, inferIncrement, inferMatch, inferUnary } from './operators.ts';
import { inferField, inferSetField, inferStruct, inferTypedef, instanceOf } from './structs.ts';

function inferCall(
  { instance: caller, instances, cells }: Inference,
  node: Application,
  routine: Routine,
): Application {
  const { length } = routine.code.operands;
  const given = node.operands.map(({ type }) => type);
  for (const qualifiers of given.slice(length)) cells.escape(qualifiers);
  const instance = instances.calleeFor(routine, given.slice(0, length));
  const { returns, results } = instance;
  const type =
    cells.read(returns, caller) === types.NEVER
      ? types.NEVER
      : results.length === 1
        ? cells.read(results[0], caller)
        : types.OTHER;
  return typed(node, type, { op: 'call', routine, instance });
}

/** The operations that keep track of any container that they are given. */
function inferTracking(
  inference: Inference,
  node: Application,
  site: Application,
): Expression | undefined {
  const { instance, instances, cells, table } = inference;
  const { operation, operands } = node;
  switch (operation.op) {
    case 'binary':
      return inferBinary(inference, node, operation.operator);
    case 'intrinsic': {
      const { binding, isListed } = operation;
      const own =
        !binding.library && !isListed && inferContainerCall(inference, node, binding.name, site);
      return own || inferIntrinsic(inference, node, operation);
    }
    case 'list':
      return inferList(inference, node, site);
    case 'index':
      return operation.isListed ? undefined : inferItem(inference, node, site);
    case 'store':
      return operation.isListed ? undefined : inferSetItem(inference, node);
    case 'call':
      return inferCall(inference, node, operation.routine);
    case 'struct':
      return inferStruct(inference, node, operation.names, site);
    case 'typedef':
      return inferTypedef(inference, node, operation.fields, site);
    case 'field':
      return inferField(inference, node, operation.name);
    case 'set-field':
      return inferSetField(inference, node, operation.name);
    case 'global': {
      const cell = instances.cellOf(operation.global);
      return typed(node, table.without(cells.read(cell, instance), types.UNSET), {
        ...operation,
        cell,
      });
    }
    case 'global-contents': {
      const cell = instances.cellOf(operation.global);
      cells.escape(cells.read(cell, instance));
      return typed(node, types.OTHER, { ...operation, cell });
    }
    case 'set-global': {
      const cell = instances.cellOf(operation.global);
      cells.widen(cell, operands[0]?.type ?? types.UNSET);
      return typed(node, VOID, { ...operation, cell });
    }
    case 'dereference': {
      const [{ type }] = operands;
      const isCopied = [types.ARRAYS, types.LIST, types.STRUCT].some((kind) =>
        types.isWithin(type, kind),
      );
      const made = isCopied ? type : instanceOf(inference, type, site);
      return made && typed(node, made);
    }
  }
}

function inferOther(inference: Inference, node: Application): Expression {
  const { operation, operands } = node;
  const entry = (routine: Routine): TypedInstance => inference.instances.instanceFor(routine, []);
  switch (operation.op) {
    case 'service':
      if (operation.service === 'innerProduct') return inferInnerProduct(node);
      return typed(node, SERVICES[operation.service]);
    case 'unary':
      return inferUnary(inference, node, operation.form);
    case 'increment':
      return inferIncrement(inference, node, operation.operator);
    case 'matches':
      return inferMatch(inference, node);
    case 'truth':
    case 'are-arrays':
      return typed(node, types.CHAR);
    case 'to-integer':
      return operands[0].type === types.INT ? operands[0] : typed(node, types.INT);
    case 'to-string':
    case 'text':
      return operands[0].type === types.STRING ? operands[0] : typed(node, types.STRING);
    case 'late-text':
      return typed(node, types.STRING);
    case 'assume':
    case 'box-contents':
      return typed(node, operation.type);
    case 'address':
      return typed(node, types.OTHER);
    case 'list':
      return typed(node, types.LIST);
    case 'array':
      return inferArray(inference, node);
    case 'make-array':
      return inferMadeArray(node);
    case 'range':
      return inferRange(inference, node, operation.isCounted);
    case 'index':
      return inferIndex(inference, node, operation.isListed);
    case 'store':
    case 'set-register':
      return typed(node, VOID);
    case 'forget':
    case 'dereference':
      return typed(node, types.ANY);
    case 'function':
      return typed(node, types.OTHER, { ...operation, instance: entry(operation.routine) });
    case 'callable':
      return typed(node, types.OTHER, { ...operation, instances: operation.entries?.map(entry) });
    default:
      return typed(node, types.OTHER);
  }
}

/** `site` is the operation as it was lowered. A container escapes unless the operation has a rule that follows it. */
export function inferOperation(
  inference: Inference,
  node: Application,
  site: Application,
): Expression {
  const tracked = inferTracking(inference, node, site);
  if (tracked) return tracked;
  for (const { type } of node.operands) inference.cells.escape(type);
  return inferOther(inference, node);
}
