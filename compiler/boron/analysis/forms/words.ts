/** Functions of words, where the words are written in place. */
import { LIT_WORD } from '../../../../runtime/boron/kinds.ts';
import { isWord, Word } from '../../../../runtime/boron/types/words.ts';
import { kindOf } from '../../../../runtime/boron/scalars.ts';
import { without } from '../../builtins.ts';
import { keyOf } from '../../syntax/blocks.ts';
import { after, constant, hold } from '../builders.ts';
import { callNative, type Form } from '../natives.ts';
import { assign, load, store } from '../places.ts';
import { placeOf, valueOfWord } from '../resolution.ts';
import * as types from '../types.ts';

const increment: Form = ({ walker, site, args: [word] }, { name }) => {
  if (!isWord(word.item)) return undefined;
  const place = placeOf(walker, site.block, word.index, true, true);
  const type = place.known.type & (types.NUMBER | types.SERIES);
  const stepped = types.ofType(type | (type & types.INT ? types.INT : 0));
  const assignment = assign(walker, place, stepped);
  const amount = name === '++' ? 1 : -1;
  return {
    kind: 'increment',
    type,
    callees: undefined,
    old: load(place),
    assignment,
    amount,
    site,
  };
};

const setWords: Form = ({ walker, site, args: [target, given] }) => {
  const { block } = target;
  if (kindOf(target.item) === LIT_WORD) {
    const place = placeOf(walker, site.block, target.index, true);
    return after([store(walker, place, given.value())], constant(undefined));
  }
  if (!block?.items.every((item) => item instanceof Word)) return undefined;
  walker.dependOn(block);
  const value = given.value();
  const { bind, use } = hold(value, 'values');
  const elements = value.type & types.BLOCK ? walker.program.traits.anything : 0;
  const share = types.widened(types.narrowed(value, ~types.BLOCK), elements);
  const to = block.items.map((_, at) => assign(walker, placeOf(walker, block, at, true), share));
  return after([bind, { kind: 'distribute', value: use(), to }], constant(undefined));
};

const getValue: Form = ({ walker, site, args: [{ item, index }] }) =>
  kindOf(item) === LIT_WORD ? valueOfWord(walker, site.block, index) : undefined;

const hasValue: Form = (call, native) => {
  const key = keyOf(call.args[0].item);
  if (key) call.walker.routine.findings.expected.push(key);
  const value = getValue(call, native);
  return value && { kind: 'is-set', type: types.LOGIC, callees: undefined, value };
};

/** Only through a word can they reach the script's own context. */
const binding: Form = (call, native) =>
  call.args[1].value().type & types.WORD ? undefined : callNative(call, without(native, 'loads'));

export const WORD_FORMS: Record<string, Form> = {
  '++': increment,
  '--': increment,
  set: setWords,
  get: getValue,
  'value?': hasValue,
  bind: binding,
  infuse: binding,
};
