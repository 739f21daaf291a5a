/** One expression. How many items it takes depends on what its words hold. */
import * as kinds from '../../../runtime/boron/kinds.ts';
import { kindOf } from '../../../runtime/boron/scalars.ts';
import { keyOf } from '../syntax/blocks.ts';
import { evaluateWord } from './heads.ts';
import { literalValue } from './literals.ts';
import type { Parser } from './parser.ts';
import { readPath, readSetPath } from './paths.ts';
import { store } from './places.ts';
import { placeOf, valueOfWord } from './resolution.ts';
import { readBlock, readOperand } from './sequences.ts';
import type { Expression } from './tree.ts';
import { DOUBLE } from './types.ts';

function readAssignment(at: Parser, index: number): Expression {
  const { walker, block } = at;
  const { topLevel, hints } = walker.program;
  const value = readOperand(at);
  const place = placeOf(walker, block, index, true);
  const isOutermost = !block.parent && !walker.start && walker.flow.depth === 0;
  const isGlobal = place.kind === 'variable' || place.kind === 'slot';
  const global = isOutermost && isGlobal ? place.variable : undefined;
  if (global) global.definition = value;
  const source = value.callees?.[0];
  if (source?.kind === 'function' && source.body === block.children[at.index - 1]) {
    source.name = block.textOf(index).slice(0, -1);
    if (global) topLevel.definitions.set(global, { source, site: { block, index } });
  }
  if (value.type === DOUBLE || value.isLikelyDouble) hints.doubles.add(keyOf(block.items[index])!);
  return store(walker, place, value);
}

/** A word or a field is likely to hold a double if some word of its name is given one. */
function hinted(
  { walker, block, index: end }: Parser,
  index: number,
  value: Expression,
): Expression {
  if (end > index + 1) return value;
  const key = keyOf(block.children[index]?.items.at(-1) ?? block.items[index]);
  if (key && walker.program.hints.doubles.has(key)) value.isLikelyDouble = true;
  return value;
}

export function readExpression(at: Parser): Expression {
  const { walker, block } = at;
  const index = at.index++;
  switch (kindOf(block.items[index])) {
    case kinds.WORD:
      return hinted(at, index, evaluateWord(at, placeOf(walker, block, index)));
    case kinds.SET_WORD:
      return readAssignment(at, index);
    case kinds.GET_WORD:
      return valueOfWord(walker, block, index);
    case kinds.PAREN:
      return readBlock(walker, block.children[index]!, true);
    case kinds.PATH:
      return hinted(at, index, readPath(at, index));
    case kinds.SET_PATH:
      return readSetPath(at, index);
    default:
      return literalValue(walker, block, index, true);
  }
}
