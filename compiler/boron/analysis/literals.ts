/** Values that are written in the source. */
import * as kinds from '../../../runtime/boron/kinds.ts';
import { unmarked } from '../../../runtime/boron/lines.ts';
import { Char, Double, kindOf } from '../../../runtime/boron/scalars.ts';
import { Series } from '../../../runtime/boron/types/series.ts';
import { isWord, Word } from '../../../runtime/boron/types/words.ts';
import type { Value } from '../../../runtime/boron/values.ts';
import type { SourceBlock } from '../syntax/blocks.ts';
import { constant, operation } from './builders.ts';
import { loosenItem } from './loosening.ts';
import type { Parser } from './parser.ts';
import { placeOf } from './resolution.ts';
import { localIn } from './scopes.ts';
import type { Expression } from './tree.ts';
import { BLOCK, CHAR, DOUBLE, typeOfKind, WORD } from './types.ts';
import { findCodeIn } from './value-blocks.ts';
import type { Walker } from './walker.ts';

/** In rules, `any` and `set` are not the functions, and only the parens are code. */
function keepRules(walker: Walker, rules: SourceBlock): void {
  rules.items.forEach((item, index) => {
    const child = rules.children[index];
    if (child?.kind === kinds.BLOCK) return keepRules(walker, child);
    if (isWord(item) && (item.atom.key === 'any' || item.atom.key === 'set')) return;
    loosenItem(walker.program, walker.scope, rules, index);
    if (child?.kind === kinds.PAREN) findCodeIn(walker, child);
  });
}

/** Words in a block that is a value must be bound, and so must the blocks that bind them. */
function keep(walker: Walker, block: SourceBlock, index: number, isRules = false): void {
  const { program, scope } = walker;
  if (block.hasWordAt(index)) {
    if (isRules) keepRules(walker, block.children[index]!);
    else loosenItem(program, scope, block, index);
    program.loose.materializeContexts(scope);
    // Such a word would be bound to a slot, which a sealed instance does not fill.
    const check = ({ atom }: Word): unknown => localIn(scope, atom.key) && walker.unseal();
    if (walker.isSealed) block.forEachWord(check, index, index + 1);
  }
  const child = block.children[index];
  if (child?.kind === kinds.BLOCK) {
    program.loose.materialize(child);
    if (!isRules) findCodeIn(walker, child);
  }
  if (block.items[index] instanceof Series) noteChangeable(walker, block);
}

/** For a block with something in it that may be changed. A copy of the code around it must have its own. */
export function noteChangeable({ program, scope }: Walker, block: SourceBlock): void {
  program.inclusions.keepingLiterals.add(block.source);
  for (let at = scope; at.kind !== 'script'; at = at.outer) {
    if (at.kind === 'function') at.source.keepsLiterals.raise();
  }
}

/** An item as it is written. Without `isKept`, it is only looked at, so its words need no bindings. */
export function quotedItem(
  walker: Walker,
  block: SourceBlock,
  index: number,
  isKept: boolean,
  kind = kindOf(block.items[index]),
): Expression {
  const item = unmarked(block.items[index]);
  const callees = undefined;
  if (typeof item === 'number') return constant(item);
  if (item instanceof Double) return { kind: 'double', type: DOUBLE, callees, value: item.value };
  if (item instanceof Char) return { kind: 'char', type: CHAR, callees, code: item.code };
  if (isKept) keep(walker, block, index);
  const site = { block, index };
  if (!(item instanceof Word)) {
    return { kind: 'literal', type: typeOfKind(kind), callees, site, isKept };
  }
  if (isKept) walker.noteBinding(block);
  const place = isKept ? placeOf(walker, block, index) : undefined;
  return { kind: 'word', type: WORD, callees, site, wordKind: kind, place };
}

/** A block that is written as the rules of a `parse`, for the interpreter. */
export function rulesLiteral(walker: Walker, { parent, index }: SourceBlock): Expression {
  keep(walker, parent!, index, true);
  const site = { block: parent!, index };
  return { kind: 'literal', type: BLOCK, callees: undefined, site, isKept: true };
}

/** Whether an item evaluates to itself, or to itself without a quote. */
export function isLiteral(item: Value): boolean {
  switch (kindOf(item)) {
    case kinds.WORD:
    case kinds.SET_WORD:
    case kinds.GET_WORD:
    case kinds.PAREN:
    case kinds.PATH:
    case kinds.SET_PATH:
      return false;
    default:
      return true;
  }
}

export function literalValue(
  walker: Walker,
  block: SourceBlock,
  index: number,
  isKept: boolean,
): Expression {
  const kind = kindOf(block.items[index]);
  if (kind === kinds.LIT_WORD) return quotedItem(walker, block, index, isKept, kinds.WORD);
  const value = quotedItem(walker, block, index, isKept, kind);
  return kind === kinds.LIT_PATH ? operation(value.type, 'unquotedPath', [value]) : value;
}

/** In `reduce`, a number that starts a line keeps its mark. Undefined if the next item is no such thing. */
export function markedLiteral(at: Parser): Expression | undefined {
  const { walker, block, next } = at;
  if (unmarked(next) === next) return undefined;
  const value = quotedItem(walker, block, at.index++, true);
  return operation(typeOfKind(kindOf(next)), 'withLineStart', [value, constant(true)]);
}
