/** `parse`, for rules that are not compiled. */
import { spendTurn } from '#limits';
import { isEqual } from '../comparison.ts';
import { scriptError } from '../errors.ts';
import { run } from '../evaluator.ts';
import { BINARY, BITSET, BLOCK, CHAR, DATATYPE, FILE, LIT_WORD, STRING } from '../kinds.ts';
import { asBlock } from '../natives/arguments.ts';
import { search } from '../natives/searching.ts';
import { Char, intOf, kindOf } from '../scalars.ts';
import { bitsetType } from '../types/binaries.ts';
import { blockType, isBlock } from '../types/blocks.ts';
import {
  endOf,
  holdsCells,
  Series,
  type Block,
  type Code,
  type NumberSeries,
} from '../types/series.ts';
import { TypeSet } from '../types/type-sets.ts';
import { assignWord, isWord, valueOfWord, Word } from '../types/words.ts';
import { typeOf, type Value } from '../values.ts';
import { matchBits } from './bit-fields.ts';
import { FAILED, type Parser } from './matching.ts';
import type { Step } from './rules.ts';
import * as match from './matching.ts';
import * as steps from './rules.ts';

interface Decoded {
  readonly inBlock: boolean;
  readonly list: Step[];
}

function decoded(rules: Block, inBlock: boolean): Step[] {
  if (rules.index !== 0 || rules.end >= 0) return steps.stepsOf(rules, inBlock);
  const { store } = rules;
  if ((store.decoded as Decoded | undefined)?.inBlock !== inBlock) {
    store.decoded = { inBlock, list: steps.stepsOf(rules, inBlock) };
  }
  return (store.decoded as Decoded).list;
}

/** A turn that neither moves nor changes the input would go on for ever, and so is the last. */
function repeatRules(
  parser: Parser,
  start: number,
  rules: Block,
  least: number,
  most: number,
): number {
  let at = start;
  let count = 0;
  while (count < most && at < parser.end) {
    const { end } = parser;
    const after = matchRules(parser, at, rules);
    if (after === FAILED) break;
    count++;
    const isLast =
      parser.isBroken || (after === at && end === parser.end && most === steps.UNLIMITED);
    at = after;
    if (isLast) break;
  }
  parser.isBroken = false;
  return count >= least ? at : FAILED;
}

function matchOnce(parser: Parser, at: number, rules: Block): number {
  const after = matchRules(parser, at, rules);
  parser.isBroken = false;
  return after;
}

export function repeatInText(
  parser: Parser,
  at: number,
  rule: Value,
  least: number,
  most: number,
): number {
  if (rule instanceof Char) return match.repeatCode(parser, at, rule.code, least, most);
  const kind = rule instanceof Series ? rule.type.id : 0;
  if (kind === BITSET) return match.repeatSet(parser, at, rule as NumberSeries, least, most);
  if (kind === BLOCK) return repeatRules(parser, at, rule as Block, least, most);
  if (kind !== STRING && kind !== BINARY) scriptError('Invalid parse rule');
  return match.repeatText(parser, at, rule as NumberSeries, least, most);
}

/** For the value of a word. */
export function matchInText(parser: Parser, at: number, rule: Value): number {
  const kind = rule instanceof Series ? rule.type.id : rule instanceof Char ? CHAR : 0;
  if (kind === BLOCK) return matchOnce(parser, at, rule as Block);
  if (kind !== CHAR && kind !== BITSET && kind !== STRING) {
    scriptError('parse expected char!/block!/bitset!/string!');
  }
  return repeatInText(parser, at, rule, 1, 1);
}

function isMatchInBlock({ store }: Parser, at: number, rule: Value): boolean {
  const item = store.items[at];
  if (rule instanceof TypeSet) return rule.ids.indexOf(kindOf(item)) >= 0;
  return rule instanceof Word ? match.isKeyword(item, rule.atom.key) : isEqual(item, rule);
}

function repeatItem(
  parser: Parser,
  start: number,
  rule: Value,
  least: number,
  most: number,
): number {
  let at = start;
  while (at < parser.end && at - start < most && isMatchInBlock(parser, at, rule)) at++;
  return at - start >= least ? at : FAILED;
}

export function repeatInBlock(
  parser: Parser,
  at: number,
  rule: Value,
  least: number,
  most: number,
): number {
  if (isBlock(rule)) return repeatRules(parser, at, rule, least, most);
  if (!(rule instanceof TypeSet) && kindOf(rule) !== LIT_WORD) scriptError('Invalid parse rule');
  return repeatItem(parser, at, rule, least, most);
}

/** For the value of a word. */
export function matchInBlock(parser: Parser, at: number, rule: Value): number {
  return isBlock(rule) ? matchOnce(parser, at, rule) : scriptError('parse expected block');
}

export function scanBlock(parser: Parser, start: number, target: Value, goesPast: boolean): number {
  if (isBlock(target)) scriptError('to/thru block! not implemented');
  let at = start;
  if (target instanceof TypeSet) {
    while (at < parser.end && !isMatchInBlock(parser, at, target)) at++;
  } else at = search(parser.input, target, start, parser.end, parser.matchesCase);
  return at < 0 || at >= parser.end ? FAILED : at + +goesPast;
}

function matchWritten(parser: Parser, at: number, rule: Value, inBlock: boolean): number {
  const kind = kindOf(rule);
  const isValid =
    kind === CHAR ||
    kind === STRING ||
    kind === BINARY ||
    (inBlock ? kind === LIT_WORD || kind === DATATYPE || kind === FILE : kind === BITSET);
  if (!isValid) scriptError(`Invalid parse rule value (${typeOf(rule).name})`);
  return (inBlock ? repeatItem : repeatInText)(parser, at, rule, 1, 1);
}

function matchInto(parser: Parser, at: number, rules: Value): number {
  if (!isBlock(rules)) scriptError('parse into expected block');
  const inner = at < parser.end ? parser.store.items[at] : null;
  if (!holdsCells(inner)) return FAILED;
  return matchRules(match.parserInto(parser, inner), inner.index, rules) === FAILED
    ? FAILED
    : at + 1;
}

function takeStep(parser: Parser, at: number, step: Step, rules: Block, inBlock: boolean): number {
  const item = rules.store.items[step.index] as Word;
  const { isNamed } = step;
  switch (step.kind) {
    case steps.MATCH:
      if (!isNamed) return matchWritten(parser, at, step.types ?? item, inBlock);
      return inBlock
        ? scriptError('parse expected block')
        : matchInText(parser, at, valueOfWord(item));
    case steps.REPEAT: {
      if (step.index >= endOf(rules)) scriptError('Unexpected end of parse rule');
      const rule = isNamed ? item.slot.value : (step.types ?? item);
      return (inBlock ? repeatInBlock : repeatInText)(parser, at, rule, step.least, step.most);
    }
    case steps.SKIP:
      return match.skipCount(parser, at, step.least);
    case steps.TO:
    case steps.THRU: {
      if (step.index >= endOf(rules)) return FAILED;
      const target = isNamed ? valueOfWord(item) : (step.types ?? item);
      return (inBlock ? scanBlock : match.scanText)(parser, at, target, step.kind === steps.THRU);
    }
    case steps.MARK:
      assignWord(item, match.markAt(parser, at));
      return at;
    case steps.SLICE:
      assignWord(item, match.sliceTo(parser, at, valueOfWord(item)));
      return at;
    case steps.ACTION:
      run(item as Value as Block);
      return match.resumed(parser, at);
    case steps.PLACE:
      return match.placeOf(parser, isNamed ? valueOfWord(item) : undefined);
    case steps.SET:
      if (!isWord(item)) scriptError('parse set expected word');
      if (at < parser.end) assignWord(item, parser.store.items[at]);
      return at < parser.end ? at : FAILED;
    case steps.INTO:
      return matchInto(parser, at, item);
    default:
      return isBlock(item) ? matchBits(parser, at, item) : scriptError('bits expected block!');
  }
}

/** A word whose value is an int is a count, which changes what the items after it mean. */
function recounted(rules: Block, index: number, count: number, inBlock: boolean): Step[] {
  const counted = steps.countedStep(rules.store.items, index + 1, count, inBlock);
  return steps.linked([counted].concat(steps.stepsOf(rules, inBlock, counted.index + 1)));
}

/** The commonest steps are taken here, and the others in `takeStep`. */
function interpret(
  parser: Parser,
  from: number,
  start: number,
  rules: Block,
  first: Step[],
): number {
  const { inBlock, store } = parser;
  let list = first;
  let at = from;
  spendTurn();
  for (let next = 0; next < list.length;) {
    const step = list[next++];
    const { kind } = step;
    if (kind === steps.OR || kind === steps.BREAK) {
      parser.isBroken = kind === steps.BREAK;
      break;
    }
    if (kind > steps.REPEAT) at = takeStep(parser, at, step, rules, inBlock);
    else if (step.code >= 0 && kind === steps.MATCH) {
      at = at < parser.end && (store.items as Uint8Array)[at] === step.code ? at + 1 : FAILED;
    } else if (inBlock && step.types && kind === steps.MATCH) {
      at = at < parser.end && isMatchInBlock(parser, at, step.types) ? at + 1 : FAILED;
    } else {
      const item = rules.store.items[step.index];
      const rule = step.isNamed ? (item as Word).slot.value : item;
      const type = rule instanceof Series ? rule.type : undefined;
      if (type === blockType && kind === steps.MATCH) {
        at = matchRules(parser, at, rule as Block);
        parser.isBroken = false;
      } else if (type === blockType) {
        at = repeatRules(parser, at, rule as Block, step.least, step.most);
      } else if (type === bitsetType && !inBlock) {
        at = match.repeatSet(parser, at, rule as NumberSeries, step.least, step.most);
      } else if (kind === steps.MATCH && step.isNamed && intOf(rule) !== undefined) {
        list = recounted(rules, step.index, Number(intOf(rule)), inBlock);
        next = 0;
      } else at = takeStep(parser, at, step, rules, inBlock);
    }
    if (at !== FAILED) continue;
    if (step.alternative < 0) break;
    next = step.alternative;
    at = start < parser.end ? start : parser.end;
  }
  return at;
}

export function hasRules(rule: Value, match: Code['match']): boolean {
  if (!(rule instanceof Series) || rule.index !== 0 || rule.end >= 0) return false;
  const { code } = rule.store;
  return code !== undefined && code.match === match && !code.unit.isStale;
}

function matchRules(parser: Parser, start: number, rules: Block): number {
  const { code } = rules.store;
  const match = code?.inBlock === parser.inBlock ? code.match : undefined;
  if (match && hasRules(rules, match)) return match(parser as never, start, rules);
  return interpret(parser, start, start, rules, decoded(rules, parser.inBlock));
}

export const isCount = (rule: Value): boolean =>
  !(rule instanceof Series) && intOf(rule) !== undefined;

export const isBitset = (rule: Value): boolean =>
  rule instanceof Series && rule.type === bitsetType;

/** Finishes compiled rules that began at `start`, when the word at `index` turns out to be a count. */
export function matchCounted(
  parser: Parser,
  at: number,
  start: number,
  rules: Block,
  index: number,
): number {
  const count = Number(intOf(valueOfWord(rules.store.items[index] as Word)));
  const after = interpret(parser, at, start, rules, recounted(rules, index, count, parser.inBlock));
  parser.isBroken = false;
  return after;
}

export function parse(input: Value, rules: Value, matchesCase?: Value): boolean {
  const parser = match.parserOf(input, matchesCase);
  return match.hasReachedEnd(parser, matchRules(parser, parser.input.index, asBlock(rules, 2)));
}
