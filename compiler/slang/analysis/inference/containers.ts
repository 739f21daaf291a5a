/**
 * The types of the items of lists and of arrays of structures, and of the values of associative arrays.
 *
 *     variable bodies = {};
 *     list_append (bodies, struct { mass = 1.0 });
 *     foreach body (bodies) total += body.mass;      % A double.
 *
 * As with structures, all that one expression makes share a shape, here with one cell for every item.
 */
import { isOperation } from '../../ir/builders.ts';
import type { Application, Expression } from '../../ir/nodes.ts';
import { VOID } from '../../ir/operations.ts';
import * as types from '../../types/type.ts';
import type { Type } from '../../types/type.ts';
import type { FieldCell, StructShape } from './cells.ts';
import { instanceOf } from './structs.ts';
import { typed, type Inference } from './context.ts';

/** The types of container that an associative array may be declared to hold, by the runtime's names. */
const CONTAINER_NAMES: Record<string, Type | undefined> = {
  ANY: types.ANY,
  ARRAY: types.ARRAYS,
  ASSOC: types.ASSOC,
  LIST: types.LIST,
  STRUCT: types.STRUCT,
};

/** `site` is the operation before it was typed, which is the same each time that the instance is inferred. */
function newContainer(
  { instance, cells, table }: Inference,
  kind: Type,
  site: Application,
): [Type, FieldCell] {
  if (!instance.shapes.has(site)) instance.shapes.set(site, cells.newShape([types.ITEMS]));
  const shape = instance.shapes.get(site)!;
  return [table.containerOf(kind, shape), shape.fields.get(types.ITEMS)!];
}

/** The cells for the items of what is sure to be a container of this kind, if they are known. */
function cellsOf(type: Type, kind: Type): FieldCell[] | undefined {
  if (!types.isWithin(type, kind)) return undefined;
  return (type.shapes as StructShape[] | undefined)?.map(({ fields }) => fields.get(types.ITEMS)!);
}

function itemsIn({ instance, cells, table }: Inference, items: FieldCell[]): Type {
  return table.unionOf(items.map((cell) => cells.read(cell, instance)));
}

export function inferList(
  inference: Inference,
  node: Application,
  site: Application,
): Application | undefined {
  if (!inference.instances.options.isClosed) return undefined;
  const [type, cell] = newContainer(inference, types.LIST, site);
  for (const item of node.operands) inference.cells.store(cell, item.type);
  return typed(node, type);
}

/** The operands of `Assoc_Type[type, fallback]`, and then `Assoc_Type`. */
function inferAssoc(
  inference: Inference,
  node: Application,
  site: Application,
): Application | undefined {
  const { cells } = inference;
  const operands = node.operands.slice(0, -1);
  const [declared, fallback] = operands;
  const name = !declared ? 'ANY' : declared.kind === 'data-type' ? declared.name : '';
  const element = CONTAINER_NAMES[name] ?? types.typeNamed(name);
  if (element === types.OTHER || !inference.instances.options.isClosed) return undefined;
  const [type, cell] = newContainer(inference, types.ASSOC, site);
  if (CONTAINER_NAMES[name]) cell.accepts = element;
  else {
    cell.isFixed = true;
    cells.widen(cell, element);
  }
  if (fallback && types.mayBe(fallback.type, types.NULL)) cells.widen(cell, types.NULL);
  if (fallback) cells.store(cell, inference.table.without(fallback.type, types.NULL));
  return typed(node, type, { op: 'new-array', element: 'ASSOC' }, operands);
}

/** `Struct_Type[n]` is full of NULL, and `Type[n]` of new instances. */
function inferStructArray(
  inference: Inference,
  node: Application,
  site: Application,
): Application | undefined {
  const [sizes, target] = [node.operands.slice(0, -1), node.operands.at(-1)!];
  const isPlain = target.kind === 'data-type' && target.name === 'STRUCT';
  const blank = isPlain ? types.NULL : instanceOf(inference, target.type, site.operands.at(-1)!);
  if (!blank || !inference.instances.options.keepsOperators) return undefined;
  const [type, cell] = newContainer(inference, types.arrayOf(types.OTHER), site);
  cell.accepts = types.STRUCT_OR_NULL;
  inference.cells.store(cell, blank);
  return isPlain
    ? typed(node, type, { op: 'new-array', element: 'STRUCT' }, sizes)
    : typed(node, type);
}

/** For one item of a list or an array, or one value of an associative array. */
function cellsAt(indices: Expression[], { type }: Expression): FieldCell[] | undefined {
  const arePositions = indices.every((index) => types.isWithin(index.type, types.INTEGERS));
  if (arePositions && types.isWithin(type, types.ARRAYS)) return cellsOf(type, types.ARRAYS);
  if (indices.length !== 1 || indices[0].type.shapes) return undefined;
  return cellsOf(type, types.ASSOC) ?? (arePositions ? cellsOf(type, types.LIST) : undefined);
}

export function inferItem(
  inference: Inference,
  node: Application,
  site: Application,
): Application | undefined {
  const target = node.operands.at(-1)!;
  if (target.kind === 'data-type' && target.name === 'ASSOC') {
    return inferAssoc(inference, node, site);
  }
  const indices = node.operands.slice(0, -1);
  // A part has the same structures, and shares the shape.
  const isPart =
    cellsOf(target.type, types.ARRAYS) && indices.some(({ type }) => types.rawElementOf(type));
  if (isPart) return typed(node, target.type, { op: 'slice' });
  const items = cellsAt(indices, target);
  return items ? typed(node, itemsIn(inference, items)) : inferStructArray(inference, node, site);
}

export function inferSetItem({ cells }: Inference, node: Application): Application | undefined {
  const [target, value] = node.operands.slice(-2);
  const items = cellsAt(node.operands.slice(0, -2), target);
  for (const cell of items ?? []) cells.store(cell, value.type);
  return items && typed(node, VOID);
}

/** The intrinsics that keep a container in sight. Any other operand of theirs is a position or a key. */
export function inferContainerCall(
  inference: Inference,
  node: Application,
  name: string,
  site: Application,
): Application | undefined {
  const { cells, table } = inference;
  if (name === 'list_new') return inferList(inference, node, site);
  const [first, second] = node.operands;
  const items = first && cellsOf(first.type, name.startsWith('assoc_') ? types.ASSOC : types.LIST);
  if (!items) return undefined;
  switch (name) {
    case 'list_append':
    case 'list_insert':
      for (const cell of items) cells.store(cell, second.type);
      return typed(node, VOID);
    case 'list_join': {
      const others = cellsOf(second.type, types.LIST);
      if (others) for (const cell of items) cells.store(cell, itemsIn(inference, others));
      return others && typed(node, VOID);
    }
    case 'list_delete':
    case 'list_reverse':
    case 'assoc_delete_key':
      return typed(node, VOID);
    case 'list_pop':
      return typed(node, itemsIn(inference, items));
    case 'list_to_array':
    case 'assoc_get_values': {
      const item = itemsIn(inference, items);
      cells.escape(item);
      if (second) {
        return typed(
          node,
          second.kind === 'data-type' ? types.arrayOf(types.typeNamed(second.name)) : types.ARRAYS,
        );
      }
      // An associative array that was declared with no type gives an array of `Any_Type`.
      const isDeclared = name === 'list_to_array' || items.every(({ isFixed }) => isFixed);
      const isPlain = types.isWithin(item, types.NUMBERS) || item === types.STRING;
      return typed(node, isDeclared && isPlain ? table.arrayOf(item) : types.ARRAYS);
    }
  }
}

/** The last value that `foreach` gives for each turn, if the source is such a container. */
export function inferTurn(
  inference: Inference,
  source: Expression,
  using?: Expression,
): Type | undefined {
  const list = !using && (cellsOf(source.type, types.LIST) ?? cellsOf(source.type, types.ARRAYS));
  if (list) return itemsIn(inference, list);
  const values = cellsOf(source.type, types.ASSOC);
  if (!values) return undefined;
  const words = !using
    ? []
    : isOperation(using, 'service') && using.operation.service === 'values'
      ? using.operands
      : undefined;
  if (!words?.every((word) => word.kind === 'constant')) return undefined;
  const hasValues = words.length === 0 || words.some(({ value }) => value === 'values');
  return hasValues ? itemsIn(inference, values) : types.STRING;
}
