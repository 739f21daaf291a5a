/** The five kinds of word. */
import { StringTable } from '#builtins';
import type { Comparison } from '../../core/datatype.ts';
import { state } from '../../core/state.ts';
import { scriptError, typeError } from '../errors.ts';
import { GET_WORD, LIT_WORD, OPTION, SET_WORD, STRING, WORD } from '../kinds.ts';
import { isOrder, orderOf } from '../order.ts';
import { toText } from '../printing.ts';
import { kindOf } from '../scalars.ts';
import type { Type, Value } from '../values.ts';
import type { Context } from './contexts.ts';
import { TypeSet } from './type-sets.ts';

/** A name. Case is ignored, and the first spelling that a program meets is the one that prints. */
export interface Atom {
  readonly name: string;
  /** In lower case. */
  readonly key: string;
  /** How many atoms there were before it. */
  readonly number: number;
}

export type Atoms = StringTable<Atom>;

declare module '../../core/state.ts' {
  interface ProgramState {
    atoms?: Atoms;
  }
}

/** An engine keeps one copy of each property name, and so compares two of them without reading them. */
function interned(text: string): string {
  const holder = Object.create(null);
  holder[text] = true;
  return Object.keys(holder)[0];
}

export function atomOf(name: string, atoms: Atoms = (state.atoms ??= new StringTable())): Atom {
  let atom = atoms.get(name);
  if (atom) return atom;
  const key = name.toLowerCase();
  atom = atoms.get(key);
  if (!atom) atoms.set(key, (atom = { name, key: interned(key), number: atoms.size }));
  return atom;
}

/** Where a word's value is kept. */
export class Slot {
  /** An assignment by a word is an error, unless its owner only wants to be told. */
  isLocked: boolean;

  /** `index` is its place in its owner. */
  constructor(
    public value: Value,
    readonly owner: Context | undefined,
    readonly index: number,
  ) {
    this.isLocked = owner === undefined;
  }
}

export const UNBOUND: Slot = /* @__PURE__ */ new Slot(undefined, undefined, 0);

export class Word {
  constructor(
    readonly type: Type<Word>,
    readonly atom: Atom,
    readonly slot: Slot,
    readonly startsLine: boolean,
  ) {}
}

export function boundTo(word: Word, slot: Slot): Word {
  return new Word(word.type, word.atom, slot, word.startsLine);
}

export function asKind(word: Word, type: Type<Word>): Word {
  return new Word(type, word.atom, word.slot, word.startsLine);
}

export function wordOf(name: string, slot = UNBOUND): Word {
  return new Word(wordType, atomOf(name), slot, false);
}

/** As a get-word evaluates. */
export function valueOfWord({ slot, atom }: Word): Value {
  return slot === UNBOUND ? scriptError("unbound word '" + atom.name) : slot.value;
}

export function unsetWord(name: string): never {
  return scriptError("Unset word '" + name);
}

/** For a word that is evaluated and has no value. */
export function missingValue(word: Word): never {
  valueOfWord(word);
  return unsetWord(word.atom.name);
}

export function sharedWord(name: string): never {
  return scriptError(`word '${name} is in shared storage`);
}

function assignLocked(word: Word): void {
  const { name } = word.atom;
  valueOfWord(word);
  const { role, noteAssignment } = word.slot.owner!;
  if (role === 'builtins') sharedWord(name);
  if (noteAssignment) noteAssignment();
  else scriptError(`word '${name} is compiled as a function that never changes`);
}

export function assignWord(word: Word, value: Value): Value {
  if (word.slot.isLocked) assignLocked(word);
  return (word.slot.value = value);
}

/* The same, for compiled code that has a word's slot and not the word. */

export function valueInSlot(name: string, slot: Slot): Value {
  return slot === UNBOUND ? valueOfWord(wordOf(name)) : slot.value;
}

export function missingInSlot(name: string, slot: Slot): never {
  return missingValue(wordOf(name, slot));
}

export function assignSlot(name: string, slot: Slot, value: Value): void {
  if (slot.isLocked) assignLocked(wordOf(name, slot));
  slot.value = value;
}

function compareWords(a: Value, b: Value, test: Comparison): number {
  if (a instanceof Word && b instanceof Word) {
    if (isOrder(test)) return a.type === b.type ? orderOf(a.atom.key, b.atom.key) : NaN;
    return a.atom.key === b.atom.key && (test !== 'same' || a.slot === b.slot) ? 0 : NaN;
  }
  const [word, other] = a instanceof Word ? [a, b] : [b as Word, a];
  return other instanceof TypeSet && other.single?.name === word.atom.key ? 0 : NaN;
}

function nameOfNewWord(from: Value): string {
  if (from instanceof TypeSet && from.single) return from.single.name;
  if (kindOf(from) !== STRING) typeError('make word! expected word!/string!');
  const name = toText(from);
  if (/[^!&*+\-.\d<-?A-Z\\^-z|~]/.test(name)) scriptError('make word! found invalid chars');
  return name;
}

function wordKind(name: string, id: number, before: string, after = ''): Type<Word> {
  const type: Type<Word> = {
    name,
    id,
    make: (from) => asKind(from instanceof Word ? from : wordOf(nameOfNewWord(from)), type),
    compare: compareWords,
    toData: ({ atom }) => before + atom.name + after,
    toText: ({ atom }) => (id === OPTION ? before : '') + atom.name,
  };
  return type;
}

export const wordType: Type<Word> = /* @__PURE__ */ wordKind('word!', WORD, '');
export const litWordType: Type<Word> = /* @__PURE__ */ wordKind('lit-word!', LIT_WORD, "'");
export const setWordType: Type<Word> = /* @__PURE__ */ wordKind('set-word!', SET_WORD, '', ':');
export const getWordType: Type<Word> = /* @__PURE__ */ wordKind('get-word!', GET_WORD, ':');
export const optionType: Type<Word> = /* @__PURE__ */ wordKind('option!', OPTION, '/');

export function isWord(value: Value): value is Word {
  return value instanceof Word && value.type === wordType;
}
