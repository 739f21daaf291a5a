/**
 * The types of fields. The structures that one `struct { … }` makes share a shape, with a cell for each field. That is
 * sound while every use of them is in sight; once one escapes, its fields may hold anything.
 */
import type { Application, Expression } from '../../ir/nodes.ts';
import * as types from '../../types/type.ts';
import type { Type } from '../../types/type.ts';
import type { FieldCell, StructShape } from './cells.ts';
import { typed, type Inference } from './context.ts';

/** `site` is the operation before it was typed, which is the same each time that the instance is inferred. */
export function inferStruct(
  inference: Inference,
  node: Application,
  names: string[],
  site: Application,
): Application {
  const { instance, instances, cells, table } = inference;
  if (!instances.options.isClosed) return typed(node, types.STRUCT);
  if (!instance.shapes.has(site)) instance.shapes.set(site, cells.newShape(names));
  const shape = instance.shapes.get(site)!;
  names.forEach((name, at) => cells.widen(shape.fields.get(name)!, node.operands[at].type));
  return typed(node, table.containerOf(types.STRUCT, shape));
}

/** The type has a shape of its own, which carries the names of the fields to `@Type` and `Type[n]`. */
export function inferTypedef(
  { instance, instances, cells, table }: Inference,
  node: Application,
  names: string[],
  site: Application,
): Application | undefined {
  if (!instances.options.keepsOperators) return undefined;
  if (!instance.shapes.has(site)) instance.shapes.set(site, cells.newShape(names, true));
  const shape = instance.shapes.get(site)!;
  for (const field of shape.fields.values()) cells.widen(field, types.NULL);
  return typed(node, table.containerOf(types.OTHER, shape));
}

/**
 * The type of the instances that `site` makes, if it is given one `typedef`'s type. Once the type itself has escaped, as
 * to `__add_string`, code that is out of sight may be given any of them.
 */
export function instanceOf(
  { instance, cells, table }: Inference,
  { kinds, shapes }: Type,
  site: Expression,
): Type | undefined {
  if (kinds !== types.OTHER.kinds || shapes?.length !== 1) return undefined;
  const { fields } = shapes[0] as StructShape;
  if (!instance.shapes.has(site)) {
    instance.shapes.set(site, cells.newShape([...fields.keys()], true));
  }
  const shape = instance.shapes.get(site)!;
  // The first turn of a loop may have given the site another type.
  if (String([...shape.fields.keys()]) !== String([...fields.keys()])) return undefined;
  const type = table.containerOf(types.STRUCT, shape);
  for (const field of shape.fields.values()) cells.widen(field, types.NULL);
  if ([...fields.values()].some((field) => cells.read(field, instance) !== types.NULL)) {
    cells.escape(type);
  }
  return type;
}

/** The cells that a field of the target may be, and whether it is sure to have it. Undefined if they are not known. */
function fieldsOf(
  target: Type,
  name: string,
): { fields: FieldCell[]; isSure: boolean } | undefined {
  if (!target.shapes || !types.isWithin(target, types.STRUCT_OR_NULL)) return undefined;
  const fields = (target.shapes as StructShape[]).flatMap((shape) => shape.fields.get(name) ?? []);
  return {
    fields,
    isSure: fields.length === target.shapes.length && !types.mayBe(target, types.NULL),
  };
}

export function inferField(
  { instance, cells, table, flow }: Inference,
  node: Application,
  name: string,
): Application {
  const [target] = node.operands;
  const found = fieldsOf(target.type, name);
  if (!found) {
    cells.escape(target.type);
    return typed(node, types.ANY);
  }
  const isAssigned = target.kind === 'read' && flow.hasAssigned(target.slot, name);
  const type = table.unionOf(
    found.fields.map((field) => cells.read(isAssigned ? field.assigned : field, instance)),
  );
  return typed(node, type, { op: 'field', name, isSure: found.isSure });
}

export function inferSetField(
  { cells, flow }: Inference,
  node: Application,
  name: string,
): Application {
  const [target, value] = node.operands;
  const found = fieldsOf(target.type, name);
  if (!found) for (const { type } of node.operands) cells.escape(type);
  for (const field of found?.fields ?? []) cells.store(field, value.type);
  if (found && target.kind === 'read') flow.noteAssigned(target.slot, name);
  return typed(node, types.NULL, { op: 'set-field', name, isSure: found?.isSure ?? false });
}
