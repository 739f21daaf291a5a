/** Words, their values and their bindings. */
import { state } from '../../core/state.ts';
import { bindToContext, rebind } from '../binding.ts';
import { typeError } from '../errors.ts';
import { assignPath } from '../evaluator.ts';
import { PAREN, PATH } from '../kinds.ts';
import { unexpected } from '../raising.ts';
import { Double, intOf } from '../scalars.ts';
import { blockOf, isBlock, itemsOf } from '../types/blocks.ts';
import { asValue, Context, findSlot, slotOfWord } from '../types/contexts.ts';
import { Func, funcType } from '../types/functions.ts';
import { HashMap } from '../types/hash-maps.ts';
import { calculate, MarkedInt } from '../types/integers.ts';
import { endOf, holdsCells, movedTo, Series, type Block } from '../types/series.ts';
import { typeValue } from '../types/type-sets.ts';
import {
  assignWord,
  boundTo,
  isWord,
  UNBOUND,
  valueOfWord,
  Word,
  wordType,
  type Slot,
} from '../types/words.ts';
import type { Value } from '../values.ts';
import { asBlock, asWord } from './arguments.ts';

/** What `set` gives to one word of a block. */
export function shareOf(value: Value, index: number): Value {
  if (!isBlock(value)) return value;
  return value.index + index < endOf(value) ? value.store.items[value.index + index] : null;
}

export function setWords(target: Value, value: Value): void {
  if (target instanceof Word) assignWord(target, value);
  else if (isBlock(target)) {
    const words = itemsOf(target).filter((word): word is Word => word instanceof Word);
    words.forEach((word, at) => assignWord(word, shareOf(value, at)));
  } else if (holdsCells(target) && target.type.id === PATH) assignPath(target, value);
  else typeError('set expected word!/block!/path!');
}

export function valuesOf(container: Value): Value {
  if (container instanceof HashMap) return blockOf(container.values());
  if (!(container instanceof Context)) unexpected(container, 1);
  return blockOf(container.slots.map(({ value }) => value));
}

export function getValue(word: Value): Value {
  if (word instanceof Word) return valueOfWord(word);
  return word instanceof Context ? valuesOf(word) : typeError('get expected word!/context!');
}

export function hasValue(word: Value): boolean {
  return !(word instanceof Word) || valueOfWord(word) !== undefined;
}

export function wordIn(context: Value, word: Value): Value {
  if (!(context instanceof Context)) unexpected(context, 1);
  if (!(word instanceof Word)) typeError('in expected word of type word!/lit-word!');
  const slot = findSlot(context, word.atom.key);
  return slot ? boundTo(word, slot) : null;
}

export function wordsOf(context: Value): Value {
  if (!(context instanceof Context)) unexpected(context, 1);
  return blockOf(
    context.layout.atoms.map((atom, at) => new Word(wordType, atom, context.slots[at], false)),
  );
}

export function bindingOf(word: Value): Value {
  if (!(word instanceof Word)) typeError('binding? expected word type');
  const { owner } = word.slot;
  // A path can assign to the words of a context, whether or not they are locked.
  owner?.noteAssignment?.();
  return owner?.role === 'function' ? typeValue(funcType) : owner ? asValue(owner) : null;
}

function contextFor(target: Value): Context {
  const context = isWord(target) ? target.slot.owner : target;
  return context instanceof Context ? context : unexpected(target, 2);
}

/** Such as `none` or `int!`. */
const isHarmless = ({ owner, value }: Slot): boolean =>
  owner?.role === 'builtins' && !(value instanceof Func);

export function bind(words: Value, target: Value, isSecure?: Value): Value {
  const context = contextFor(target);
  if (context.role !== 'object') state.script!.noteText?.(words);
  const choose = ({ atom, slot }: Word): Slot =>
    slotOfWord(context, atom.key) ?? (isSecure && !isHarmless(slot) ? UNBOUND : slot);
  if (isWord(words)) return boundTo(words, choose(words));
  if (!isBlock(words)) typeError('bind expected words argument of word!/block!');
  if (isSecure || context.role === 'function') rebind(words, choose, false);
  else bindToContext(words, context);
  return words;
}

export function unbind(words: Value, isDeep?: Value): Value {
  if (isWord(words)) return boundTo(words, UNBOUND);
  if (!isBlock(words)) typeError('unbind expected words argument of word!/block!');
  rebind(words, () => UNBOUND, false, !!isDeep);
  return words;
}

function infuseWith(block: Block, context: Context): void {
  itemsOf(block).forEach((item, at) => {
    const slot = isWord(item) && findSlot(context, item.atom.key);
    if (slot) block.type.setElement(block.store, block.index + at, slot.value);
    else if (holdsCells(item) && item.type.id <= PAREN) infuseWith(item, context);
  });
}

export function infuse(block: Value, target: Value): Value {
  infuseWith(asBlock(block, 1), contextFor(target));
  return block;
}

/** What `++` and `--` put in their word. */
export function stepped(value: Value, step: number): Value {
  if (typeof value === 'number' && value < 1e15 && value > -1e15) return value + step;
  if (value instanceof Series) {
    const stays = step > 0 ? value.index >= endOf(value) : value.index === 0;
    return stays ? value : movedTo(value, value.index + step);
  }
  if (value instanceof Double) return new Double(value.value + step);
  const sum = calculate('add', intOf(value) ?? typeError('Unexpected word! for argument 1'), step);
  return value instanceof MarkedInt && value.isHex ? new MarkedInt(sum, true, false) : sum;
}

function stepWord(name: Value, step: number): Value {
  const word = asWord(name, 1);
  const value = valueOfWord(word);
  assignWord(word, stepped(value, step));
  return value;
}

export const increment = (word: Value): Value => stepWord(word, 1);
export const decrement = (word: Value): Value => stepWord(word, -1);
