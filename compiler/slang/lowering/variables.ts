/** Reading and writing variables, wherever each is kept. */
import * as build from '../../ir/builders.ts';
import type { Expression, Type } from '../../ir/nodes.ts';
import type { Global, Local } from '../bindings.ts';
import * as types from '../types.ts';
import type { Context, SlotTypes } from './context.ts';
import { conversionsTo } from './flow.ts';
import { boxed, literal, NOTHING, widened, type Item } from './items.ts';
import type { Flow } from './variable-types.ts';

/** The `Box` of a variable that has one. */
export function boxOf(context: Context, binding: Local | Global): Expression | undefined {
  const { unit, instance } = context;
  if (binding.kind === 'global') {
    return instance.promoted.has(binding) ? undefined : unit.boxOf(binding);
  }
  const isBoxed = binding.isBoxed || unit.debugs;
  return isBoxed ? build.reference(context.variables[context.slotOf(binding)]) : undefined;
}

const isInSlot = ({ instance }: Context, binding: Local | Global): boolean =>
  binding.kind === 'local' || instance.promoted.has(binding);

function checked(context: Context, name: string, type: Type, code: Expression): Item {
  if (!(type & types.UNSET)) return { type, code };
  if (type !== types.UNSET) {
    const template = '$0 === undefined ? uninitialized($1) : $0';
    return { type: type & ~types.UNSET, code: context.js(template, code, build.constant(name)) };
  }
  context.emitLast(context.js('uninitialized($0)', build.constant(name)));
  return literal(types.ANY, null);
}

export function readVariable(context: Context, binding: Local | Global): Item {
  const { flow, unit, instance } = context;
  if (!flow) return literal(types.ANY, null);
  const box = boxOf(context, binding);
  if (box) return { type: types.ANY, code: context.js('$0.get()', box) };
  if (binding.kind === 'global' && !isInSlot(context, binding)) {
    const { variable, type } = unit.sharedVariable(binding, instance, 0);
    return checked(context, binding.name, type || types.UNSET, build.reference(variable));
  }
  const slot = context.slotOf(binding);
  const type = flow.get(slot);
  context.setType(slot, type & ~types.UNSET);
  const item = checked(context, binding.name, type, build.reference(context.variables[slot]));
  context.ownership.noteRead(item.code, context.variables[slot]);
  return item;
}

/**
 * An error can leave a `try` from anywhere, with no chance to convert variables, so one that is
 * assigned there has a single form throughout. This gives the type of that form.
 */
function pin(context: Context, slot: number, type: Type): Type {
  let pinnedType = type;
  for (const enclosure of context.enclosures) {
    if (enclosure.kind !== 'region') continue;
    const { pinned } = enclosure;
    const old = pinned.get(slot) ?? 0;
    context.isStale ||= (type & ~old) !== 0;
    pinned.set(slot, old | type);
    pinnedType |= old;
  }
  return (pinnedType & ~types.UNSET) | (type & types.UNSET) || types.UNSET;
}

/** Converts variables for a region. Gives the types that they may have anywhere in it. */
export function enterRegion(context: Context, pinned: SlotTypes): Flow {
  const before = context.flow!;
  const inside = (context.flow = before.copy());
  pinned.forEach((type, slot) => {
    pinned.set(slot, pin(context, slot, type | before.get(slot)));
    context.setType(slot, pinned.get(slot)!);
  });
  for (const statement of conversionsTo(context, inside)(before)) context.emit(statement);
  context.flow = inside.copy();
  return inside;
}

/** With no item, the variable is left without a value. */
export function writeVariable(context: Context, binding: Local | Global, item?: Item): void {
  const { flow, unit, instance } = context;
  if (!flow) return;
  const box = boxOf(context, binding);
  if (box) return context.emit(context.js('$0.value = $1', box, item ? boxed(item) : NOTHING));
  const given = item?.type ?? types.UNSET;
  const contents = (type: Type): Expression => (item ? widened(item, type) : NOTHING);
  if (binding.kind === 'global' && !isInSlot(context, binding)) {
    const { variable, type } = unit.sharedVariable(binding, instance, given);
    return context.emit(build.assign(variable, contents(type)));
  }
  const slot = context.slotOf(binding);
  const type = pin(context, slot, given);
  const write = build.assign(context.variables[slot], contents(type));
  context.ownership.noteWrite(write, item, context.innermost('region') !== undefined);
  context.emit(write);
  context.writes.push(slot);
  context.setType(slot, type);
}
