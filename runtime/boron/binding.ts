/** Binding changes the words in a block, in place. */
import { isBoundAt, isTakenForGranted } from './bound-words.ts';
import { PATH, SET_WORD, WORD } from './kinds.ts';
import { findSlot, newScope, slotFor, slotOfWord, type Context } from './types/contexts.ts';
import { holdsCells, willChange, type Block } from './types/series.ts';
import { atomOf, boundTo, Word, type Slot } from './types/words.ts';
import type { Value } from './values.ts';

/** The words of one program, which everything that it loads is bound to. */
export interface Script {
  readonly variables: Context;
  readonly builtins: Context;
  /** The built-in names that compiled blocks do not take for granted, since contexts have them too. */
  readonly contested: string[];
  /** Sees each variable as it is made. */
  noteVariable?(slot: Slot): void;
  /** One of the levels of `trust.ts`, once the script is watched. */
  trust: number;
  /** Sees what is about to be bound to the script, besides its own source. */
  noteText?(text: Value): void;
}

declare module '../core/state.ts' {
  interface ProgramState {
    script?: Script;
  }
}

/** `spellings` are the names that the program writes in more than one way, as it first does. */
export function scriptOf(builtins: [string, Value][] = [], contested = '', spellings = ''): Script {
  for (const name of spellings.split(' ')) atomOf(name);
  const script = {
    variables: newScope('script'),
    builtins: newScope('builtins'),
    contested: contested.split(' '),
    trust: 0,
  };
  for (const [name, value] of builtins) {
    const slot = slotFor(script.builtins, atomOf(name));
    slot.value = value;
    slot.isLocked = true;
  }
  return script;
}

/** A variable that hides a built-in word starts with its value. */
export function variableOf({ variables, builtins, noteVariable }: Script, name: string): Slot {
  const atom = atomOf(name);
  const known = findSlot(variables, atom.key);
  if (known) return known;
  const slot = slotFor(variables, atom);
  slot.value = findSlot(builtins, atom.key)?.value;
  noteVariable?.(slot);
  return slot;
}

export function builtinOf({ builtins }: Script, name: string): Slot {
  return findSlot(builtins, name)!;
}

/**
 * Gives each word the slot that `choose` does, if any.
 * With `isForeseen`, compiled code already expects the change.
 */
export function rebind(
  { type, store }: Block,
  choose: (word: Word) => Slot | undefined,
  isForeseen: boolean,
  isDeep = true,
): void {
  for (let at = 0; at < store.length; at++) {
    const item = store.items[at];
    if (item instanceof Word) {
      const slot = isBoundAt(type, item, at) ? choose(item) : undefined;
      if (slot === undefined || slot === item.slot) continue;
      if (store.code && !isForeseen && isTakenForGranted(item)) willChange(store);
      store.items[at] = boundTo(item, slot);
    } else if (holdsCells(item) && (isDeep || item.type.id >= PATH)) {
      rebind(item, choose, isForeseen);
    }
  }
}

export function bindToContext(block: Block, context: Context): Block {
  rebind(block, ({ atom }) => slotOfWord(context, atom.key), context.role === 'function');
  return block;
}

/** As `load` binds. A built-in word is hidden only from the first set-word of its name on. */
export function bindToScript(block: Block, script: Script): Block {
  const choose = ({ type, atom }: Word): Slot =>
    findSlot(script.variables, atom.key) ??
    (type.id === SET_WORD ? undefined : findSlot(script.builtins, atom.key)) ??
    variableOf(script, atom.name);
  rebind(block, choose, true);
  return block;
}

export function bindToBuiltins(block: Block, { builtins }: Script): Block {
  rebind(
    block,
    ({ type, atom }) => (type.id === WORD ? findSlot(builtins, atom.key) : undefined),
    true,
  );
  return block;
}

/**
 * Compiled code binds the parts of a file in any order, so a variable may exist too soon for one of them.
 * `names` are those of the built-in words that are not yet hidden where this part starts.
 */
export function withBuiltinsUnhidden(block: Block, script: Script, names: string): Block {
  let unhidden = names.split(' ');
  const choose = ({ type, atom: { key }, slot }: Word): Slot | undefined => {
    if (type.id === SET_WORD) unhidden = unhidden.filter((name) => name !== key);
    const isTooSoon = slot.owner === script.variables && unhidden.indexOf(key) >= 0;
    return isTooSoon ? findSlot(script.builtins, key) : undefined;
  };
  rebind(block, choose, true);
  return block;
}
