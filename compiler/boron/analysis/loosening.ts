/** What follows when the evaluator may see some words of the source. */
import { GET_WORD, PATH, SET_PATH, SET_WORD } from '../../../runtime/boron/kinds.ts';
import type { Word } from '../../../runtime/boron/types/words.ts';
import { kindOf } from '../../../runtime/boron/scalars.ts';
import { allBuiltins, type Builtin } from '../builtins.ts';
import { keyOf, type SourceBlock } from '../syntax/blocks.ts';
import type { Program } from './program.ts';
import { localIn, type Scope } from './scopes.ts';
import { usesBindings } from './traits.ts';
import { NEVER, OWN_FUNCTION, union } from './types.ts';
import type { Variable } from './variables.ts';

/** For a built-in word that may be called in ways that the compiler does not see. */
export function link({ loose, traits }: Program, builtin: Builtin): void {
  loose.linked.add(builtin);
  if (builtin.kind !== 'native') return;
  traits.addAll(builtin.traits);
  traits.add('shares');
  if (builtin.traits.some(usesBindings)) traits.add('evaluates');
}

/** As the word of `foreach word …` does. */
export function followsLoop(block: SourceBlock | undefined, index: number): boolean {
  const before = allBuiltins().get(keyOf(block?.items[index - 1]) ?? '');
  return before?.kind === 'native' && before.traits.includes('iterates');
}

/** With `isForeseen`, what the words can do is no more than unseen code can. */
function wordLoosener(program: Program, scope: Scope, isForeseen: boolean) {
  const { loose, fields, variables, sources } = program;
  return ({ atom, type: { id: kind } }: Word, block: SourceBlock, index: number): void => {
    const { key } = atom;
    if (kind === SET_WORD) fields.declare(key, true);
    const isField = block.kind >= PATH && index > 0 && kind !== GET_WORD;
    const local = isField ? undefined : localIn(scope, key);
    if (local) variables.expose(local);
    else if (!isField && !sources.builtinAt(key, block, index)) {
      variables.expose(variables.global(atom));
    }
    if (isForeseen) return;
    loose.names.add(key);
    const isAssigned = kind === SET_WORD || (block.kind === SET_PATH && index > 0);
    if (isAssigned || followsLoop(block, index) || followsLoop(block.parent, block.index)) {
      loose.writable.add(key);
    }
    if (isField ? kindOf(block.items[0]) === GET_WORD : kind === GET_WORD) loose.fetched.add(key);
    const builtin = isField || local ? undefined : allBuiltins().get(key);
    if (builtin) link(program, builtin);
  };
}

/** For an item that is a value. */
export function loosenItem(program: Program, scope: Scope, block: SourceBlock, at: number): void {
  const child = block.children[at];
  if (child) loosenRest(program, scope, child, 0, false);
  else block.forEachWord(wordLoosener(program, scope, false), at, at + 1);
}

/** For the items from `from` on, which a guard may hand to the evaluator. */
export function loosenRest(
  program: Program,
  scope: Scope,
  block: SourceBlock,
  from: number,
  isGuard: boolean,
): void {
  const isForeseen = isGuard && program.traits.isOpen;
  const progress = isForeseen ? program.loose.guardedFrom : program.loose.looseFrom;
  const done = progress.get(block) ?? block.items.length;
  if (from >= done) return;
  progress.set(block, from);
  block.forEachWord(wordLoosener(program, scope, isForeseen), from, done);
}

/** Finds the functions that may be got from a slot without being called. It waits for a whole round. */
export function loseFetchedFunctions(program: Program): void {
  const { variables, functions, traits, loose, fields } = program;
  function check(variable: Variable): void {
    const held = union(variable.stored.seen, variable.given?.seen ?? NEVER);
    if (!(held.type & OWN_FUNCTION) || !variables.isExposed(variable)) return;
    traits.add('shares');
    if (loose.fetched.has(variable.key) || traits.hasOwn('fetches')) traits.lose(held);
    for (const callee of traits.isOpen ? (held.callees ?? []) : []) {
      if (callee.kind === 'function') callee.isShared.raise();
    }
  }
  variables.globals.forEach(check);
  for (const { plain, slots } of functions.values()) {
    for (const key of slots) check(plain.variables.get(key)!);
  }
  for (const key of loose.fetched.members) {
    const isNative = allBuiltins().get(key)?.kind === 'native';
    if (isNative || fields.valueOf(key).type & OWN_FUNCTION) traits.add('escapes');
  }
}
