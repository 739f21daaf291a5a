/** `context!`: words with values. A function's variables are kept in one too. */
import { StringTable } from '#builtins';
import { checkAllocation } from '#limits';
import { copyOfContext } from '../copying.ts';
import { scriptError, typeError } from '../errors.ts';
import { CONTENTS, printedEntries, printedOnce } from '../formatting.ts';
import { CONTEXT } from '../kinds.ts';
import { toData } from '../printing.ts';
import type { Type, Value } from '../values.ts';
import { isBlock, itemsOf } from './blocks.ts';
import type { Block } from './series.ts';
import { isWord, setWordType, Slot, Word, type Atom } from './words.ts';

/** The names of a context, in order. Its copies share it, so that a path can remember an index. */
export class Layout {
  readonly atoms: Atom[] = [];
  readonly indices: StringTable<number> = new StringTable();
  /** More than one context may have it, so it must not grow. */
  isShared = false;
  /** The layout that the last of them to grow went on to. */
  next: Layout | undefined = undefined;
  /** The last layout that was seen to have all of its words. */
  within: Layout | undefined = undefined;

  add(atom: Atom): void {
    this.indices.set(atom.key, this.atoms.push(atom) - 1);
  }
}

export class Context {
  /** What `self` is bound to. */
  self: Slot | undefined = undefined;
  /** With this, an assignment to a locked slot is allowed, and is reported. */
  declare noteAssignment?: () => void;

  /** Only an object is sure to have its `type`, so that a program with none need not link that. */
  constructor(
    public type: Type<Context>,
    public layout: Layout,
    readonly role: 'object' | 'function' | 'script' | 'builtins',
    readonly slots: Slot[],
  ) {}

  /** For a copy: a context with the same words, and no values. */
  blank(): Context {
    return blankContext(this.type, this.layout, 'object');
  }

  /** For a copy: what binding a word to it gives. */
  slotOf(key: string): Slot | undefined {
    return slotOfWord(this, key);
  }
}

export function newContext(): Context {
  return new Context(contextType, new Layout(), 'object', []);
}

/** For variables. It is not a value until `asValue` makes it one. */
export function newScope(role: Context['role']): Context {
  return new Context(undefined!, new Layout(), role, []);
}

export function asValue(context: Context): Context {
  context.type = contextType;
  return context;
}

/** Past this size, a context that grows gets a layout of its own, which can grow in place. */
const LARGEST_SHARED_GROWTH = 32;

function grown(layout: Layout, atom: Atom): Layout {
  if (layout.next?.atoms[layout.atoms.length] === atom) return layout.next;
  const larger = new Layout();
  for (const each of layout.atoms.concat(atom)) larger.add(each);
  larger.isShared = larger.atoms.length <= LARGEST_SHARED_GROWTH;
  if (larger.isShared) layout.next = larger;
  return larger;
}

export function findSlot({ layout, slots }: Context, key: string): Slot | undefined {
  const index = layout.indices.get(key);
  return index === undefined ? undefined : slots[index];
}

/** Adds the word if the context lacks it. */
export function slotFor(context: Context, atom: Atom): Slot {
  const { layout, slots } = context;
  const known = findSlot(context, atom.key);
  if (known) return known;
  if (context.role === 'object') checkAllocation(slots.length + 1);
  if (layout.isShared) context.layout = grown(layout, atom);
  else layout.add(atom);
  const slot = new Slot(undefined, context, slots.length);
  slots.push(slot);
  return slot;
}

/** What binding a word to the context gives it. */
export function slotOfWord(context: Context, key: string): Slot | undefined {
  const slot = findSlot(context, key);
  if (slot || key !== 'self' || context.role !== 'object') return slot;
  return (context.self ??= new Slot(context, context, -1));
}

function blankContext(type: Type<Context>, layout: Layout, role: Context['role']): Context {
  const slots = new Array<Slot>(layout.atoms.length);
  const context = new Context(type, layout, role, slots);
  layout.isShared = true;
  for (let at = 0; at < slots.length; at++) slots[at] = new Slot(undefined, context, at);
  return context;
}

export function contextWith(layout: Layout, role: Context['role'] = 'object'): Context {
  return blankContext(contextType, layout, role);
}

export function addSetWords(context: Context, specification: Block): Context {
  for (const item of itemsOf(specification)) {
    if (item instanceof Word && item.type === setWordType) slotFor(context, item.atom);
  }
  return context;
}

function moldedContext(context: Context, depth: number): string {
  return printedOnce(context, 'context!', () => {
    const print = ({ name }: Atom, at: number): string =>
      name + ': ' + toData(context.slots[at].value, depth + 1);
    return printedEntries('context', context.layout.atoms, print, depth);
  });
}

/** Its `make` does not evaluate the block: that is the work of the function `make`. */
export const contextType: Type<Context> = {
  name: 'context!',
  id: CONTEXT,
  make(from): Value {
    if (from instanceof Context) return copyOfContext(from);
    if (!isBlock(from)) typeError('make context! expected block!/context!');
    return addSetWords(newContext(), from);
  },
  copy: (context) => copyOfContext(context),
  select(context, selector) {
    if (!isWord(selector)) scriptError('context select expected word!');
    const { key, name } = selector.atom;
    return (slotOfWord(context, key) ?? scriptError("context has no word '" + name)).value;
  },
  toData: moldedContext,
  toText: (context) => moldedContext(context, CONTENTS),
};
