/** What binding and copying both ask of the words in a block. */
import { state } from '../core/state.ts';
import { GET_WORD, PATH, SET_WORD } from './kinds.ts';
import { Func } from './types/functions.ts';
import { Word } from './types/words.ts';
import type { Type, Value } from './values.ts';

/** Whether compiled code may have the word's meaning built in. */
export function isTakenForGranted({ type, atom, slot }: Word): boolean {
  const role = slot.owner?.role;
  const isBuiltin =
    role === 'builtins' ||
    (role === 'script' && slot.value instanceof Func && slot.value.definition.source === '');
  return isBuiltin && type.id !== SET_WORD && state.script!.contested.indexOf(atom.key) < 0;
}

/** In a path, only the first word and get-words have bindings. */
export function isBoundAt({ id }: Type, item: Value, index: number): boolean {
  return id < PATH || index === 0 || !(item instanceof Word) || item.type.id === GET_WORD;
}
