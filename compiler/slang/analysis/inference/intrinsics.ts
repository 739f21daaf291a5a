/** The types of calls of intrinsics: those of their declarations, or narrower ones where the arguments show more. */
import { RESULTS, type Signature } from '../../intrinsics/declaration.ts';
import { isOperation } from '../../ir/builders.ts';
import type { Application, Expression } from '../../ir/nodes.ts';
import {
  VOID,
  type IntrinsicCall,
  type Operation,
  type Reduction,
  type ScalarOperation,
} from '../../ir/operations.ts';
import * as types from '../../types/type.ts';
import type { Type } from '../../types/type.ts';
import { arrayType, typed, type Inference } from './context.ts';
import { castTo, numeric } from './operators.ts';

const isInteger = (kind: Type): boolean => types.mayBe(kind, types.INTEGERS);
const isSummedAsDouble = (kind: Type): boolean => types.isRaw(kind) && kind !== types.FLOAT;

/** For each: the kinds of element that its loop suits, and its result's type if not theirs. */
const REDUCTIONS: Record<string, [suits: (kind: Type) => boolean, result?: Type]> = {
  sum: [isSummedAsDouble, types.DOUBLE],
  sumsq: [isSummedAsDouble, types.DOUBLE],
  min: [types.isRaw],
  max: [types.isRaw],
  any: [isInteger, types.CHAR],
  all: [isInteger, types.CHAR],
  where: [isInteger],
};

export function reduction(
  inference: Inference,
  node: Application,
  name: string,
): Expression | undefined {
  const [array] = node.operands;
  if (node.operands.length !== 1 || !types.isWithin(array.type, types.ARRAYS)) return undefined;
  if (name === 'length' && isOperation(array, 'reduce') && array.operation.reduction === 'where') {
    return typed(array, types.INT, { op: 'reduce', reduction: 'count' });
  }
  const element = types.arithmeticKindOf(array.type);
  if (!element || !Object.hasOwn(REDUCTIONS, name)) return undefined;
  const operation: Operation = { op: 'reduce', reduction: name as Reduction };
  if (name === 'sum' && element === types.COMPLEX) return typed(node, element, operation);
  const [suits, result = element] = REDUCTIONS[name];
  const type = name === 'where' ? arrayType(inference, types.INT, 1) : result;
  return suits(element) ? typed(node, type, operation) : undefined;
}

/** An operation of the compiler's own that does what the call would, if these types have one. */
function ownOperation(
  inference: Inference,
  node: Application,
  name: string,
): Expression | undefined {
  const { operands } = node;
  const [first, second] = operands;
  switch (name) {
    case 'int':
      return castTo(inference, node, first, types.INT);
    case 'double':
      return castTo(inference, node, first, types.DOUBLE);
    case 'typecast':
      return second.kind === 'data-type'
        ? castTo(inference, node, first, types.typeNamed(second.name))
        : undefined;
    case '_min':
    case '_max':
    case 'atan2':
    case 'hypot':
    case '_diff': {
      // Two arrays need only have the same length, where a fused loop wants the same shape.
      const agree = operands.some(({ type }) => types.isRaw(type));
      const scalar: ScalarOperation =
        name === '_min' || name === '_max'
          ? { kind: 'extreme', better: name === '_min' ? '<=' : '>=' }
          : { kind: 'function', name };
      return operands.length === 2 && agree
        ? numeric(inference, node, scalar, operands)
        : undefined;
    }
    case 'string': {
      const isPlain =
        types.isWithin(first.type, types.ELEMENTS) && !types.mayBe(first.type, types.OTHER);
      return isPlain ? typed(node, types.STRING, { op: 'text' }) : undefined;
    }
    default:
      return reduction(inference, node, name);
  }
}

/** A narrower type than the declaration's. */
function refinedResult(
  inference: Inference,
  name: string,
  operands: Expression[],
): Type | undefined {
  const { table } = inference;
  const first = operands[0]?.type ?? types.NEVER;
  const element = types.isWithin(first, types.ARRAYS) ? first.element! : types.NEVER;
  const isNumericArray = operands.length === 1 && types.isWithin(element, types.NUMBERS);
  const isIntOrDouble = (type: Type): boolean =>
    types.isWithin(type, table.union(types.INT, types.DOUBLE));
  switch (name) {
    case 'int':
    case 'double': {
      const kind = name === 'int' ? types.INT : types.DOUBLE;
      const array = types.mayBe(first, types.ARRAYS) ? types.arrayOf(kind) : types.NEVER;
      return types.isWithin(first, types.ARRAYS) ? array : table.union(kind, array);
    }
    case 'typecast': {
      const [, to] = operands;
      const kind = to.kind === 'data-type' ? types.typeNamed(to.name) : types.OTHER;
      if (!types.isWithin(kind, types.ARITHMETIC)) return undefined;
      if (types.isWithin(first, types.ARRAYS)) return types.arrayOf(kind);
      return types.isWithin(first, types.ARITHMETIC) ? kind : undefined;
    }
    case 'sum':
    case 'sumsq':
    case 'prod': {
      const isNarrow = types.mayBe(element, table.union(types.FLOAT, types.SMALL_INTEGERS));
      return isNumericArray && !isNarrow ? types.DOUBLE : undefined;
    }
    case 'min':
    case 'max':
      return isNumericArray ? element : undefined;
    case 'any':
    case 'all':
      return operands.length === 1 ? types.CHAR : undefined;
    case 'cumsum':
      return isIntOrDouble(element) ? types.arrayOf(types.DOUBLE) : undefined;
    case '_reshape':
    case 'transpose':
    case 'reverse':
      return element === types.NEVER ? undefined : table.outlineOf(first);
    case 'hypot':
    case 'atan2':
      return operands.length === 2 && operands.every(({ type }) => isIntOrDouble(type))
        ? types.DOUBLE
        : undefined;
  }
}

/** Whether a parameter that is marked `*` is given an array. */
function mappingOf(
  { parameters, rest }: Signature,
  given: Expression[] | undefined,
): IntrinsicCall['maps'] {
  if (!given) {
    return [...parameters, rest].some((parameter) => parameter?.maps) ? 'perhaps' : undefined;
  }
  const mapped = given.filter((_, at) => (parameters[at] ?? rest!).maps);
  if (mapped.some(({ type }) => types.isWithin(type, types.ARRAYS))) return 'surely';
  return mapped.some(({ type }) => types.mayBe(type, types.ARRAYS)) ? 'perhaps' : undefined;
}

/** A pure intrinsic that gives only numbers and strings can neither change a structure nor keep it. */
function onlyLooks({ isPure, results }: Signature): boolean {
  const isPlain = ({ kinds, element }: Type): boolean =>
    !(
      (kinds | (element?.kinds ?? 0)) &
      (types.OTHER.kinds | types.LIST.kinds | types.STRUCT.kinds)
    );
  return isPure && results.every((kind) => isPlain(RESULTS[kind]));
}

export function inferIntrinsic(
  inference: Inference,
  node: Application,
  call: IntrinsicCall,
): Expression {
  const { table, cells } = inference;
  const { binding, signature, isListed, popsResult } = call;
  const { results, takesQualifiers } = signature;
  if (!onlyLooks(signature)) for (const { type } of node.operands) cells.escape(type);
  const given = isListed ? undefined : node.operands.slice(0, takesQualifiers ? -1 : undefined);
  const [first] = node.operands;
  if (popsResult && first.kind === 'data-type') {
    return typed(node, types.arrayOf(types.typeNamed(first.name)));
  }

  const declared =
    results.length === 1 ? RESULTS[results[0]] : results.length === 0 ? VOID : types.OTHER;
  const maps = mappingOf(signature, given);
  if (maps) {
    const array = table.arrayOf(table.without(declared, types.NULL));
    return typed(node, maps === 'surely' ? array : table.union(array, declared), { ...call, maps });
  }
  if (!given || binding.library || results.length !== 1) return typed(node, declared);
  return (
    ownOperation(inference, node, binding.name) ??
    typed(node, refinedResult(inference, binding.name, given) ?? declared)
  );
}
