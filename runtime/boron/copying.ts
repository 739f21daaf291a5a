/**
 * Deep copies. In a copy of a context, every word that has the name of one of its own is bound to it,
 * whatever it was bound to before. That takes in even the variables of its functions.
 */
import { Table } from '#builtins';
import { spendTurn } from '#limits';
import { isBoundAt, isTakenForGranted } from './bound-words.ts';
import { CONTEXT } from './kinds.ts';
import { startsLine } from './lines.ts';
import { Char, Double, kindOf } from './scalars.ts';
import { copyOfBlock } from './types/blocks.ts';
import type { Context } from './types/contexts.ts';
import { Func } from './types/functions.ts';
import { holdsCells, Series, willChange, type Block } from './types/series.ts';
import { boundTo, Word, type Slot } from './types/words.ts';
import { typeOf, type Value } from './values.ts';

/** Cycles are looked for only once a copy is this deep, since few copies have any. */
const PLAIN_DEPTH = 32;

function slotInCopy(slot: Slot, key: string, from: Context, to: Context): Slot | undefined {
  return slot.owner === from && slot.index >= 0 ? to.slots[slot.index] : to.slotOf(key);
}

class Copier {
  private depth = 0;
  /** The copies of what is being copied, from `PLAIN_DEPTH` down. */
  private deep: Table<object, Value> | undefined = undefined;

  copy(value: Value, from?: Context, to?: Context): Value {
    if (typeof value !== 'object' || value === null) return value;
    if (value instanceof Word) {
      const slot = to && slotInCopy(value.slot, value.atom.key, from!, to);
      return slot ? boundTo(value, slot) : value;
    }
    if (value instanceof Func && value.body) return this.func(value, from, to);
    if (value instanceof Double || value instanceof Char) return value;
    if (holdsCells(value)) return this.block(value, from, to);
    if (kindOf(value) === CONTEXT) return this.context(value as Context);
    const copy = typeOf(value).copy?.(value) ?? value;
    if (!(copy instanceof Series && startsLine(value))) return copy;
    return new Series(copy.type, copy.store, 0, copy.end, true);
  }

  private func(
    { type, definition, body, slots, literals }: Func,
    from?: Context,
    to?: Context,
  ): Func {
    if (!slots) return new Func(type, definition, this.block(body!, from, to));
    const keys = definition.parts![0];
    const ownSlots = new Array<Slot>(slots.length);
    for (let at = 0; at < slots.length; at++) {
      ownSlots[at] = (to && slotInCopy(slots[at], keys[at], from!, to)) ?? slots[at];
    }
    return new Func(
      type,
      definition,
      body,
      ownSlots,
      literals!.length > 0 ? this.each(literals!, from, to) : literals,
    );
  }

  private each(values: Value[], from?: Context, to?: Context): Value[] {
    return values.map((value) => this.copy(value, from, to));
  }

  block(original: Block, from?: Context, to?: Context): Block {
    const { type, store, index, end, startsLine } = original;
    const known = this.deep?.get(store) as Block | undefined;
    const whole =
      known ??
      copyOfBlock(index === 0 && end < 0 ? original : new Series(type, store, 0, -1, false));
    if (!known) {
      const { items } = whole.store;
      this.enter(store, whole);
      let isRecast = false;
      for (let at = 0; at < items.length; at++) {
        const item = items[at];
        if (!isBoundAt(type, item, at)) continue;
        items[at] = this.copy(item, from, to);
        isRecast ||= items[at] !== item && item instanceof Word && isTakenForGranted(item);
      }
      if (isRecast) willChange(whole.store);
      this.depth--;
    }
    const isPlain = index === 0 && end < 0 && !startsLine && whole.type === type;
    return isPlain ? whole : new Series(type, whole.store, index, end, startsLine);
  }

  context(original: Context): Context {
    const known = this.deep?.get(original);
    if (known) return known as Context;
    const copy = original.blank();
    this.enter(original, copy);
    for (let at = 0; at < copy.slots.length; at++) {
      const { value } = original.slots[at];
      copy.slots[at].value = value === original ? copy : this.copy(value, original, copy);
    }
    this.depth--;
    return copy;
  }

  private enter(original: object, copy: Value): void {
    spendTurn();
    if (++this.depth > PLAIN_DEPTH) (this.deep ??= new Table()).set(original, copy);
  }
}

export function copyOfContext(context: Context): Context {
  return new Copier().context(context);
}

/** Compiled code keeps a body for each function whose literals a copy could otherwise share. */
export function copyOfFunction(func: Func): Value {
  return new Copier().copy(func);
}

export function deepCopyOf(block: Block): Block {
  const { store, type } = copyOfBlock(block);
  return new Copier().block(new Series(type, store, 0, -1, false));
}
