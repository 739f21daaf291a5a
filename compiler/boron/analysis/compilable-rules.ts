/** Which rules for `parse` get code. Anything unusual is left to the interpreter, which has the errors for it. */
import * as kinds from '../../../runtime/boron/kinds.ts';
import * as steps from '../../../runtime/boron/parse/rules.ts';
import { isWord } from '../../../runtime/boron/types/words.ts';
import { kindOf } from '../../../runtime/boron/scalars.ts';
import type { SourceBlock } from '../syntax/blocks.ts';

const ITEM_RULES = [
  kinds.CHAR,
  kinds.STRING,
  kinds.BINARY,
  kinds.LIT_WORD,
  kinds.DATATYPE,
  kinds.FILE,
];

/** For an operand that is written in the rules, and is not a block. */
function isValidLiteral(kind: number, written: number, inBlock: boolean): boolean {
  if (!inBlock) {
    return written === kinds.CHAR || written === kinds.STRING || written === kinds.BINARY;
  }
  if (kind === steps.MATCH) return ITEM_RULES.includes(written);
  return written === kinds.LIT_WORD || written === kinds.DATATYPE;
}

/** `isRule` judges a word that might be a count. */
export function areCompilable(
  block: SourceBlock,
  inBlock: boolean,
  isRule: (block: SourceBlock, index: number) => boolean,
): boolean {
  return steps.stepsOf(block.value, inBlock).every(({ kind, index, types }) => {
    const item = block.items[index];
    const written = kindOf(item);
    const isGroup = (): boolean =>
      written === kinds.BLOCK && areCompilable(block.children[index]!, inBlock, isRule);
    if (index >= block.items.length || kind === steps.BREAK || kind === steps.BITS) return false;
    if (kind === steps.PLACE) return isWord(item) && !types;
    if (kind === steps.SET) return isWord(item);
    if (kind === steps.INTO) return isGroup();
    if (kind !== steps.MATCH && kind !== steps.REPEAT) return true;
    if (isWord(item)) return !!types || kind === steps.REPEAT || isRule(block, index);
    return isGroup() || isValidLiteral(kind, written, inBlock);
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
