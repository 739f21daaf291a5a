/** Rules for `parse`. Their actions are analysed in place, between the steps. */
import { BLOCK } from '../../../runtime/boron/kinds.ts';
import * as steps from '../../../runtime/boron/parse/rules.ts';
import type { Step } from '../../../runtime/boron/parse/rules.ts';
import { Char } from '../../../runtime/boron/scalars.ts';
import { isText, lowerCode, upperCode } from '../../../runtime/boron/types/strings.ts';
import { TypeSet } from '../../../runtime/boron/types/type-sets.ts';
import { isWord, Word } from '../../../runtime/boron/types/words.ts';
import { keyOf, type Site, type SourceBlock } from '../syntax/blocks.ts';
import { quotedItem } from './literals.ts';
import { assign } from './places.ts';
import { placeOf, valueOfWord } from './resolution.ts';
import { readBlock } from './sequences.ts';
import type { Assignment, Expression, Rule, Rules } from './tree.ts';
import * as types from './types.ts';
import type { Walker } from './walker.ts';

interface Parse {
  readonly walker: Walker;
  readonly inputType: types.Type;
  /** The rules are a block that is assigned to a word, and are not written in the call. */
  readonly isValue: boolean;
}

const isInBlock = ({ inputType }: Parse): boolean => (inputType & types.BLOCK) !== 0;

function operandAt(parse: Parse, { block, index }: Site): Expression {
  const { walker } = parse;
  const { hints } = walker.program;
  const item = block.items[index];
  const value = isWord(item)
    ? valueOfWord(walker, block, index)
    : quotedItem(walker, block, index, false);
  if (value.type & types.BLOCK) {
    walker.noteEvaluation();
    if (isWord(item)) (isInBlock(parse) ? hints.blockRules : hints.rules).add(item.atom.key);
  }
  return value;
}

function assignAt({ walker }: Parse, { block, index }: Site, known: types.Known): Assignment {
  return assign(walker, placeOf(walker, block, index, true), known);
}

/** The types that an operand such as `int!` or `int!/word!` stands for. */
function kindsAt({ block, index }: Site, { types: named }: Step): readonly number[] | undefined {
  const operand = named ?? block.items[index];
  return operand instanceof TypeSet ? operand.ids : undefined;
}

function readMatch(parse: Parse, site: Site, shape: Step): Rule {
  const { walker } = parse;
  const item = site.block.items[site.index];
  const child = site.block.children[site.index];
  if (child?.kind === BLOCK) {
    const read = (): Rules => readRules(parse, child);
    const repeated = (): Rules => walker.within({ repeats: true }, read);
    const rules = shape.kind === steps.MATCH ? read() : walker.flow.repeatedly(repeated);
    return { kind: 'group', site, shape, rules };
  }
  const kinds = kindsAt(site, shape);
  if (kinds) return { kind: 'typed', site, shape, kinds };
  if (isInBlock(parse) && !isWord(item)) {
    return item instanceof Word
      ? { kind: 'keyword', site, shape, key: item.atom.key }
      : { kind: 'equal', site, shape, value: operandAt(parse, site) };
  }
  if (item instanceof Char) return { kind: 'char', site, shape, code: item.code };
  const kind = !isWord(item) ? 'literal' : parse.isValue ? 'guessed' : 'word';
  return { kind, site, shape, value: operandAt(parse, site) };
}

function readStep(parse: Parse, block: SourceBlock, shape: Step): Rule {
  const { walker, inputType } = parse;
  const { index } = shape;
  const site = { block, index };
  const item = block.items[index];
  switch (shape.kind) {
    case steps.SKIP:
      return { kind: 'skip', site, shape };
    case steps.TO:
    case steps.THRU: {
      const kinds = isInBlock(parse) ? kindsAt(site, shape) : undefined;
      if (kinds) return { kind: 'scan-typed', site, shape, kinds };
      return item instanceof Char &&
        !isInBlock(parse) &&
        lowerCode(item.code) === upperCode(item.code)
        ? { kind: 'scan-char', site, shape, code: item.code }
        : { kind: 'scan', site, shape, value: operandAt(parse, site) };
    }
    case steps.SET: {
      const assignment = assignAt(parse, site, types.ofType(walker.program.traits.anything));
      return { kind: 'set', site, shape, assignment };
    }
    case steps.INTO: {
      const inner = { ...parse, inputType: types.BLOCK | types.CELLS };
      return { kind: 'into', site, shape, rules: readRules(inner, block.children[index]!) };
    }
    case steps.MARK:
      return {
        kind: 'mark',
        site,
        shape,
        assignment: assignAt(parse, site, types.ofType(inputType)),
      };
    case steps.SLICE: {
      const value = valueOfWord(walker, block, index);
      return { kind: 'slice', site, shape, value, assignment: assignAt(parse, site, value) };
    }
    case steps.ACTION: {
      if (parse.isValue) return { kind: 'stored-action', site, shape };
      const { epoch } = walker.flow;
      const value = readBlock(walker, block.children[index]!, true);
      return { kind: 'action', site, shape, value, isQuiet: walker.flow.epoch === epoch };
    }
    case steps.PLACE:
      return { kind: 'place', site, shape, value: operandAt(parse, site) };
    default:
      return readMatch(parse, site, shape);
  }
}

/** The number of steps in a capture that starts at `first`, or 0 if none does. */
function captureLength(parse: Parse, block: SourceBlock, list: Step[], first: number): number {
  const { walker } = parse;
  if (list[first].kind !== steps.MARK || isInBlock(parse)) return 0;
  const isPlain = ({ kind, index }: Step): boolean => {
    if (kind === steps.SKIP) return true;
    if (kind > steps.THRU) return false;
    const item = block.items[index];
    if (isWord(item)) return placeOf(walker, block, index).known.type === types.BITSET;
    return item instanceof Char || isText(item);
  };
  let last = first + 1;
  while (last < list.length && isPlain(list[last])) last++;
  const closes =
    list[last]?.kind === steps.SLICE &&
    keyOf(block.items[list[last].index]) === keyOf(block.items[list[first].index]);
  return closes ? last - first + 1 : 0;
}

function readSequence(parse: Parse, block: SourceBlock, list: Step[]): Rule[] {
  const rules: Rule[] = [];
  parse.walker.flow.maybe(() => {
    for (let at = 0; at < list.length;) {
      const shape = list[at];
      const length = captureLength(parse, block, list, at);
      if (length > 0) {
        const site = { block, index: shape.index };
        const between = readSequence(parse, block, list.slice(at + 1, at + length - 1));
        const assignment = assignAt(parse, site, types.ofType(parse.inputType));
        rules.push({ kind: 'capture', site, shape, between, assignment });
      } else rules.push(readStep(parse, block, shape));
      at += length || 1;
    }
  });
  return rules;
}

export function readRules(parse: Parse, block: SourceBlock): Rules {
  parse.walker.dependOn(block);
  const inBlock = isInBlock(parse);
  const lists: Step[][] = [[]];
  for (const step of steps.stepsOf(block.value, inBlock)) {
    if (step.kind === steps.OR) lists.push([]);
    else lists.at(-1)!.push(step);
  }
  return { block, inBlock, alternatives: lists.map((list) => readSequence(parse, block, list)) };
}
