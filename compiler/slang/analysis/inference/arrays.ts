/** The types of inline arrays, ranges and indexing. */
import type { Application, Expression } from '../../ir/nodes.ts';
import * as types from '../../types/type.ts';
import type { Type } from '../../types/type.ts';
import { arrayType, typed, type Inference } from './context.ts';

const isInteger = ({ type }: Expression): boolean => types.isWithin(type, types.INTEGERS);
const isMultiple = ({ type }: Expression): boolean => types.isWithin(type, types.ARRAYS);
const isOmitted = (node: Expression): boolean =>
  node.kind === 'constant' && node.value === undefined;

/** The element type that all of an inline array's items will take, if that is known. */
function commonKind({ table }: Inference, items: Expression[]): Type | undefined {
  const kinds = items.map(({ type }) =>
    table.union(table.elementOf(type), table.without(type, types.ARRAYS)),
  );
  const isNumber = (kind: Type): boolean => types.isRaw(kind) || kind === types.COMPLEX;
  if (kinds.length > 0 && kinds.every(isNumber)) return kinds.reduce(types.higherOf);
  const areStrings = kinds.every((kind) => types.isWithin(kind, types.STRING_OR_NULL));
  return areStrings && items.some(({ type }) => !types.mayBe(type, types.NULL))
    ? types.STRING
    : undefined;
}

export function inferArray(inference: Inference, node: Application): Application {
  const { operands } = node;
  const isCopy = operands.length === 1 && types.mayBe(operands[0].type, types.ARRAYS);
  const kind = commonKind(inference, operands) ?? types.ELEMENTS;
  return typed(node, arrayType(inference, kind, isCopy ? undefined : 1));
}

export function inferMadeArray(node: Application): Application {
  const [element] = node.operands;
  return typed(
    node,
    element.kind === 'data-type' ? types.arrayOf(types.typeNamed(element.name)) : types.ARRAYS,
  );
}

export function inferInnerProduct(node: Application): Application {
  const kinds = node.operands.map(({ type }) => types.arithmeticKindOf(type));
  if (kinds.includes(undefined)) return typed(node, types.ARRAYS);
  const element = [types.COMPLEX, types.DOUBLE].find((kind) => kinds.includes(kind));
  return typed(node, types.arrayOf(element ?? types.FLOAT));
}

export function inferRange(
  inference: Inference,
  node: Application,
  isCounted: boolean,
): Application {
  const { table } = inference;
  const { operands } = node;
  const given = operands.filter((part) => !isOmitted(part));
  const mayHave = (kind: Type): boolean => given.some(({ type }) => types.mayBe(type, kind));
  const rangeOf = (element: Type): Type => arrayType(inference, element, 1);
  if (isCounted) return typed(node, rangeOf(mayHave(types.FLOAT) ? types.FLOATING : types.DOUBLE));
  if (given.length < operands.length || given.every(isInteger)) {
    const type = rangeOf(types.INT);
    return typed(node, inference.instances.options.isClosed ? table.asRange(type) : type, {
      op: 'integer-range',
    });
  }
  if (given.some(({ type }) => type === types.DOUBLE)) return typed(node, rangeOf(types.DOUBLE));
  return typed(
    node,
    rangeOf(table.unionOf([types.INT, ...[types.FLOAT, types.DOUBLE].filter(mayHave)])),
  );
}

/** `Double_Type[n]` and `Assoc_Type[]`. */
function inferDeclaration(inference: Inference, node: Application, element: string): Application {
  const sizes = node.operands.slice(0, -1);
  const type =
    element === 'ASSOC'
      ? types.ASSOC
      : arrayType(inference, types.typeNamed(element), sizes.length || undefined);
  return typed(node, type, { op: 'new-array', element }, sizes);
}

export function inferIndex(
  inference: Inference,
  node: Application,
  isListed: boolean,
): Application {
  const { table } = inference;
  const indices = node.operands.slice(0, -1);
  const target = node.operands.at(-1)!;
  if (!isListed && target.kind === 'data-type') {
    return inferDeclaration(inference, node, target.name);
  }
  const { type } = target;
  const areIntegers = !isListed && indices.every(isInteger);
  const selectsPart = !isListed && indices.some(isMultiple);
  if (type === types.STRING && indices.length === 1) {
    if (areIntegers) return typed(node, types.UCHAR);
    if (selectsPart) return typed(node, type, { op: 'slice' });
  }
  if (!types.isWithin(type, types.ARRAYS)) return typed(node, types.ANY);
  const part = table.outlineOf(type);
  if (selectsPart) return typed(node, part, { op: 'slice' });
  return typed(
    node,
    areIntegers ? table.elementOf(type) : table.union(table.elementOf(type), part),
  );
}
