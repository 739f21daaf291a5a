/** The steps of a path, for the evaluator and for compiled code. */
import { scriptError } from './errors.ts';
import { BITSET } from './kinds.ts';
import { intOf } from './scalars.ts';
import { blockType, indexAfterWord } from './types/blocks.ts';
import { Context, findSlot, type Layout } from './types/contexts.ts';
import { holdsCells, Series } from './types/series.ts';
import { Tuple, withPart } from './types/tuples.ts';
import { isWord, wordOf, type Word } from './types/words.ts';
import { typeOf, type Value } from './values.ts';

export function select(container: Value, selector: Value): Value {
  const type = typeOf(container);
  if (!type.select) scriptError('Select method is unset for type ' + type.name);
  return type.select(container, selector);
}

export function selectPosition(container: Value, position: Value): Value {
  if (typeof position === 'number' && container instanceof Series && container.type === blockType) {
    const index = container.index + position - 1;
    return index >= 0 && index < container.store.length ? container.store.items[index] : null;
  }
  return select(container, position);
}

export function unsetPathWord(name: string): never {
  return scriptError(`Path word '${name} is unset`);
}

function invalidNode(): never {
  return scriptError('Cannot set path! (invalid node)');
}

/** Gives the container. A coord or a vec3 cannot change, so for one of them it is a new one. */
export function storeIn(container: Value, selector: Value, value: Value): Value {
  const position = intOf(selector);
  const type = typeOf(container);
  if (type.setPart) type.setPart(container, selector, value);
  else if (position !== undefined) {
    if (container instanceof Tuple) return withPart(container, Number(position) - 1, value);
    if (!(container instanceof Series)) invalidNode();
    const index = container.index + Number(position) - 1;
    if (index >= 0 && index < container.store.length && type.id !== BITSET) {
      container.type.setElement(container.store, index, value);
    }
  } else if (!isWord(selector)) invalidNode();
  else if (container instanceof Context) {
    (findSlot(container, selector.atom.key) ?? invalidNode()).value = value;
  } else {
    const index = holdsCells(container) ? indexAfterWord(container, selector) : -1;
    if (index < 0) invalidNode();
    blockType.setElement((container as Series<Value[]>).store, index, value);
  }
  return container;
}

/** The last two steps of a set-path. */
export function storeInPart(outer: Value, part: Value, selector: Value, value: Value): void {
  const container = select(outer, part);
  const changed = storeIn(container, selector, value);
  if (changed !== container) storeIn(outer, part, changed);
}

/** A word in a compiled path. It remembers where it was in the last kind of context that it met. */
export class Field {
  layout: Layout | null = null;
  index = 0;
  readonly word: Word;

  constructor(name: string) {
    this.word = wordOf(name);
  }
}

function remember(container: Value, field: Field): void {
  const slot = container instanceof Context && findSlot(container, field.word.atom.key);
  if (!slot) return;
  field.layout = container.layout;
  field.index = slot.index;
}

function findField(container: Value, field: Field): Value {
  remember(container, field);
  return select(container, field.word);
}

/** Only a context has a layout. */
export function getField(container: Value, field: Field): Value {
  const context = container as Context;
  return context?.layout === field.layout
    ? context.slots[field.index].value
    : findField(container, field);
}

export function setField(container: Value, field: Field, value: Value): void {
  const context = container as Context;
  if (context?.layout === field.layout) context.slots[field.index].value = value;
  else {
    remember(container, field);
    storeIn(container, field.word, value);
  }
}
