/** The types of operators, and whether each works on raw numbers, on their arrays, or on anything. */
import type { UnaryForm } from '../../intrinsics/declaration.ts';
import * as ir from '../../ir/builders.ts';
import type { Application, Expression } from '../../ir/nodes.ts';
import type { Operation, ScalarOperation } from '../../ir/operations.ts';
import { binaryKind, isEquality, scalarKind, unaryKind } from '../../types/arithmetic.ts';
import * as types from '../../types/type.ts';
import type { Type } from '../../types/type.ts';
import { arrayType, typed, type Inference } from './context.ts';
import { withoutNulls } from './nulls.ts';

/** Whether the values of a type, or their elements, are all in a set. */
function isMadeOf({ kinds, element }: Type, set: Type): boolean {
  const parts = (kinds & ~types.ARRAYS.kinds) | (element?.kinds ?? 0);
  return parts !== 0 && (parts & ~set.kinds) === 0;
}

function arithmeticKindsIn(type: Type): Type[] {
  const mayBeComplex =
    types.mayBe(type, types.COMPLEX) || types.mayBe(type.element ?? type, types.COMPLEX);
  return [...types.numberKindsIn(type), ...(mayBeComplex ? [types.COMPLEX] : [])];
}

const rankOf = (operands: Type[]): number | undefined => operands.find(({ rank }) => rank)?.rank;

/** A result of these kinds is an array if an operand is. */
function shaped(inference: Inference, kinds: Type, operands: Type[]): Type {
  if (kinds === types.NEVER) return types.ANY;
  const mayBeScalar = operands.every((type) => !types.isWithin(type, types.ARRAYS));
  const arrays = operands.filter((type) => types.mayBe(type, types.ARRAYS));
  const rank = rankOf(
    arrays.length === 1 ? arrays : arrays.filter((type) => types.isWithin(type, types.ARRAYS)),
  );
  const array = arrays.length > 0 ? arrayType(inference, kinds, rank) : types.NEVER;
  return inference.table.union(mayBeScalar ? kinds : types.NEVER, array);
}

/** The operation on raw numbers or arrays of them, if the operands are such and it is defined on them. */
export function numeric(
  inference: Inference,
  node: Application,
  scalar: ScalarOperation,
  operands: Expression[],
): Application | undefined {
  const given = operands.map(({ type }) => type);
  const kinds = given.map(types.arithmeticKindOf);
  const kind = kinds.every((each) => each !== undefined) ? scalarKind(scalar, kinds) : types.NEVER;
  if (kind === types.NEVER) return undefined;
  return !given.some((type) => types.mayBe(type, types.ARRAYS))
    ? typed(node, kind, { op: 'scalar', scalar }, operands)
    : typed(
        node,
        arrayType(inference, kind, rankOf(given)),
        { op: 'elementwise', scalar },
        operands,
      );
}

/** A cast of an array to its own type gives that very array. */
export function castTo(
  inference: Inference,
  node: Application,
  operand: Expression,
  type: Type,
): Expression | undefined {
  if (!types.isRaw(type)) return undefined;
  if (types.numberKindOf(operand.type) === type) return operand;
  return numeric(inference, node, { kind: 'cast', type }, [operand]);
}

/** Where a double is wanted, a number of any kind is as good as one. */
function asDouble(operand: Expression, { span }: Application): Expression {
  const isMixed = types.isWithin(operand.type, types.NUMBERS) && !types.isRaw(operand.type);
  return isMixed
    ? ir.apply({ op: 'service', service: 'asDouble' }, [operand], span, types.DOUBLE)
    : operand;
}

function generalType(inference: Inference, operator: string, left: Type, right: Type): Type {
  const { table } = inference;
  const isNullTest = isEquality(operator) && (left === types.NULL || right === types.NULL);
  if (isNullTest) return types.CHAR;
  // Only a comparison for equality can succeed with NULL, and that is a scalar.
  const mayBeNull = types.mayBe(left, types.NULL) || types.mayBe(right, types.NULL);
  const scalar = isEquality(operator) && mayBeNull ? types.CHAR : types.NEVER;
  const operands = [table.without(left, types.NULL), table.without(right, types.NULL)];
  if (operands.every((type) => isMadeOf(type, types.STRING))) {
    const kind = operator === '+' ? types.STRING : types.CHAR;
    return table.union(shaped(inference, kind, operands), scalar);
  }
  if (isEquality(operator) && operands.every(types.hasIdentity)) {
    return types.CHAR;
  }
  if (!operands.every((type) => isMadeOf(type, types.ARITHMETIC))) return types.ANY;
  const [lefts, rights] = operands.map(arithmeticKindsIn);
  const kinds = lefts.flatMap((a) => rights.map((b) => binaryKind(operator, a, b)));
  return table.union(shaped(inference, table.unionOf(kinds), operands), scalar);
}

export function inferBinary(
  inference: Inference,
  node: Application,
  operator: string,
): Application {
  const operation: Operation = { op: 'binary', operator };
  const given = isEquality(operator) ? node.operands : withoutNulls(inference, node, operation);
  const operands = given.map((operand, at) =>
    types.numberKindOf(given[1 - at].type) === types.DOUBLE ? asDouble(operand, node) : operand,
  );
  const specific = numeric(inference, node, { kind: 'binary', operator }, operands);
  if (specific) return specific;
  const [left, right] = node.operands;
  const type = generalType(inference, operator, left.type, right.type);
  // The program may have defined the operator, as a function that is given both.
  if (type === types.ANY) for (const operand of node.operands) inference.cells.escape(operand.type);
  return typed(node, type, operation);
}

export function inferUnary(inference: Inference, node: Application, form: UnaryForm): Application {
  const [given] = withoutNulls(inference, node, node.operation);
  const wantsDouble = form.result === 'real' && !types.mayBe(given.type, types.FLOAT);
  const operand = wantsDouble ? asDouble(given, node) : given;
  const specific = numeric(inference, node, { kind: 'unary', form }, [operand]);
  if (specific) return specific;
  const { type } = node.operands[0];
  const kinds = arithmeticKindsIn(type).map((kind) => unaryKind(form, kind));
  // The runtime has more functions of a complex number than `unaryKind` knows.
  const isKnown = isMadeOf(type, kinds.includes(types.NEVER) ? types.NUMBERS : types.ARITHMETIC);
  return typed(
    node,
    isKnown ? shaped(inference, inference.table.unionOf(kinds), [type]) : types.ANY,
  );
}

export function inferIncrement(
  inference: Inference,
  node: Application,
  operator: string,
): Expression {
  const [old] = node.operands;
  const isSmall = types.mayBe(old.type, types.SMALL_INTEGERS);
  if (isSmall && !types.isRaw(old.type)) return typed(node, types.ANY);
  const result = inferBinary(inference, { ...node, operands: [old, ir.integer(1)] }, operator);
  return isSmall ? castTo(inference, node, result, old.type)! : result;
}

export function inferMatch(inference: Inference, node: Application): Application {
  const areAll = (holds: (type: Type) => boolean): boolean =>
    node.operands.every(({ type }) => holds(type));
  const isPlain = areAll(types.isRaw) || areAll((type) => type === types.STRING);
  return isPlain ? inferBinary(inference, node, '==') : typed(node, types.CHAR);
}
