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
function looksLikeCode({ variables }: Program, { kind, items, children }: SourceBlock): boolean {
  const isCall = ({ atom }: Word): boolean =>
    allBuiltins().get(atom.key)?.kind === 'native' ||
    (variables.global(atom).stored.seen.type & CALLEE) !== 0;
  const words = items.filter(isWord);
  if (words.some(({ atom }) => PARSE_WORDS.has(atom.key))) return false;
  if (kind === PAREN && isSetWord(items[0])) return true;
  return (
    children.some((each) => each?.kind === PATH || each?.kind === SET_PATH) || words.some(isCall)
  );
}

/** The word that a block is assigned to. */
export function nameOfRules({ parent, index }: SourceBlock): Word | undefined {
  const name = parent?.items[index - 1];
  return isSetWord(name) ? name : undefined;
}

function kindOfRules({ hints }: Program, block: SourceBlock): 'rules' | 'block rules' | undefined {
  const name = nameOfRules(block)?.atom.key;
  if (!name || block.kind === PAREN) return undefined;
  const isForText = ({ items }: SourceBlock, index: number): boolean => {
    const key = keyOf(items[index])!;
    return kindNamed(key) < 0 && key !== 'set' && key !== 'into';
  };
  if (hints.rules.has(name) && areCompilable(block, false, isForText)) return 'rules';
  return hints.blockRules.has(name) && areCompilable(block, true, () => true)
    ? 'block rules'
    : undefined;
}

function giveCode(walker: Walker, kind: keyof Program['blockCode'], block: SourceBlock): void {
  const { blockCode, inference } = walker.program;
  let routine = blockCode[kind].get(block);
  if (!routine) blockCode[kind].set(block, (routine = new Routine(inference, kind, block)));
  routine.moveTo(walker.surroundingsFor(block));
  walker.routine.findings.reached.push(routine);
}

export function findCodeIn(walker: Walker, block: SourceBlock): void {
  const { program } = walker;
  if (!program.options.optimize || !program.traits.has('runs')) return;
  const rules = kindOfRules(program, block);
  if (rules) giveCode(walker, rules, block);
  else if (looksLikeCode(program, block)) return giveCode(walker, 'block', block);
  for (const child of block.children) if (child && child.kind <= PAREN) findCodeIn(walker, child);
}
