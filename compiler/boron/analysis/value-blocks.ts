/** Blocks that are values. One that looks like code or like rules gets code too, which holds until it is changed. */
import { PAREN, PATH, SET_PATH } from '../../../runtime/boron/kinds.ts';
import { kindNamed } from '../../../runtime/boron/types/type-sets.ts';
import { isWord, type Word } from '../../../runtime/boron/types/words.ts';
import { allBuiltins } from '../builtins.ts';
import { isSetWord, keyOf, type SourceBlock } from '../syntax/blocks.ts';
import { areCompilable } from './compilable-rules.ts';
import type { Program } from './program.ts';
import { Routine } from './routines.ts';
import { CALLEE } from './types.ts';
import type { Walker } from './walker.ts';

const PARSE_WORDS = new Set(['|', 'some', 'opt', 'thru', 'to', 'into', 'place', 'bits']);

/** A wrong guess costs size or speed, and nothing else. */
function looksLikeCode({ variables }: Program, { items, children }: SourceBlock): boolean {
  const isCall = ({ atom }: Word): boolean =>
    allBuiltins().get(atom.key)?.kind === 'native' ||
    (variables.global(atom).stored.seen.type & CALLEE) !== 0;
  const words = items.filter(isWord);
  if (words.some(({ atom }) => PARSE_WORDS.has(atom.key))) return false;
  return (
    children.some((each) => each?.kind === PATH || each?.kind === SET_PATH) || words.some(isCall)
  );
}

/** The word that a block is assigned to. */
export function nameOfRules({ parent, index }: SourceBlock): Word | undefined {
  const name = parent?.items[index - 1];
  return isSetWord(name) ? name : undefined;
}

function isNamedRules({ hints }: Program, block: SourceBlock): boolean {
  const name = nameOfRules(block);
  if (!name || block.kind === PAREN || !hints.rules.has(name.atom.key)) return false;
  return areCompilable(block, ({ items }, index) => {
    const key = keyOf(items[index])!;
    return kindNamed(key) < 0 && key !== 'set' && key !== 'into';
  });
}

function giveCode(walker: Walker, kind: 'block' | 'rules', block: SourceBlock): void {
  const { blockCode, inference } = walker.program;
  let routine = blockCode[kind].get(block);
  if (!routine) blockCode[kind].set(block, (routine = new Routine(inference, kind, block)));
  routine.moveTo(walker.surroundingsFor(block));
  walker.routine.findings.reached.push(routine);
}

export function findCodeIn(walker: Walker, block: SourceBlock): void {
  const { program } = walker;
  if (!program.options.optimize || !program.traits.has('runs')) return;
  if (isNamedRules(program, block)) giveCode(walker, 'rules', block);
  else if (looksLikeCode(program, block)) return giveCode(walker, 'block', block);
  for (const child of block.children) if (child && child.kind <= PAREN) findCodeIn(walker, child);
}
