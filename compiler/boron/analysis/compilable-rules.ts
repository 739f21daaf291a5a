/** Which rules for `parse` get code. Anything unusual is left to the interpreter, which has the errors for it. */
import * as kinds from '../../../runtime/boron/kinds.ts';
import * as steps from '../../../runtime/boron/parse/rules.ts';
import { isWord } from '../../../runtime/boron/types/words.ts';
import { kindOf } from '../../../runtime/boron/scalars.ts';
import type { SourceBlock } from '../syntax/blocks.ts';

/** `isRule` judges a word that might be a count. */
export function areCompilable(
  block: SourceBlock,
  isRule: (block: SourceBlock, index: number) => boolean,
): boolean {
  return steps.stepsOf(block.value, false).every(({ kind, index }) => {
    const item = block.items[index];
    const written = kindOf(item);
    if (index >= block.items.length || kind === steps.BREAK || kind === steps.BITS) return false;
    if (kind === steps.PLACE) return isWord(item);
    if (kind !== steps.MATCH && kind !== steps.REPEAT) return true;
    if (isWord(item)) return kind === steps.REPEAT || isRule(block, index);
    return written === kinds.BLOCK
      ? areCompilable(block.children[index]!, isRule)
      : written === kinds.CHAR || written === kinds.STRING || written === kinds.BINARY;
  });
}

/** Whether rules, taken as those for a block, get some rule from a word. */
export function haveNamedRule(block: SourceBlock): boolean {
  return steps.stepsOf(block.value, true).some(({ kind, index, isNamed }) => {
    const child = block.children[index];
    if (child?.kind === kinds.BLOCK) return haveNamedRule(child);
    const takesRule = kind <= steps.THRU || kind === steps.INTO;
    return (
      (takesRule && isNamed && kind !== steps.SKIP) ||
      (child !== undefined && kind !== steps.ACTION)
    );
  });
}
