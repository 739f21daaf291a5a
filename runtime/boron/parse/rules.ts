/** A block of rules as a list of steps. The compiler starts from the same list. */
import { GET_WORD, PAREN, SET_WORD, WORD } from '../kinds.ts';
import { Char, intOf, kindOf } from '../scalars.ts';
import { endOf, type Block } from '../types/series.ts';
import { kindNamed, typeSetOf } from '../types/type-sets.ts';
import { isWord } from '../types/words.ts';
import type { Value } from '../values.ts';

export const MATCH = 0;
/** As `MATCH`, from `least` to `most` times. */
export const REPEAT = 1;
export const SKIP = 2;
export const TO = 3;
export const THRU = 4;
export const MARK = 5;
export const SLICE = 6;
export const ACTION = 7;
export const PLACE = 8;
export const BREAK = 9;
/** `|`. */
export const OR = 10;
export const SET = 11;
export const INTO = 12;
export const BITS = 13;

export const UNLIMITED = 0x3fffffff;

export interface Step {
  readonly kind: number;
  /** Where its operand is in the block. Words are read from there, since they may be bound anew. */
  readonly index: number;
  readonly least: number;
  readonly most: number;
  /** For an operand such as `int!`, in the rules for a block. */
  readonly types: Value;
  /** The operand is a word for a rule. */
  readonly isNamed: boolean;
  /** The operand's code, if it is a character in the rules for text; otherwise -1. */
  readonly code: number;
  /** The index of the step after the next `|`, or -1. */
  alternative: number;
}

export const keywordOf = (item: Value): string => (isWord(item) ? item.atom.key : '');

const COUNTS: Record<string, number[]> = {
  $opt: [0, 1],
  $any: [0, UNLIMITED],
  $some: [1, UNLIMITED],
};
const WITH_OPERAND: Record<string, number> = { $to: TO, $thru: THRU, $place: PLACE };
const ALONE: Record<string, number> = { $skip: SKIP, $break: BREAK, '$|': OR };

/** The step that starts with a count, which is followed by `items[next]`. */
export function countedStep(items: Value[], next: number, count: number, inBlock: boolean): Step {
  if (keywordOf(items[next]) === 'skip') return stepOf(SKIP, items, next, inBlock, count);
  const most = intOf(items[next]);
  return stepOf(
    REPEAT,
    items,
    most === undefined ? next : next + 1,
    inBlock,
    count,
    Number(most ?? count),
  );
}

function stepOf(
  kind: number,
  items: Value[],
  index: number,
  inBlock: boolean,
  least = 1,
  most = 1,
): Step {
  const item = items[index];
  const named = inBlock ? kindNamed(keywordOf(item)) : -1;
  const types = named < 0 ? undefined : typeSetOf([named]);
  const code = item instanceof Char && !inBlock ? item.code : -1;
  return {
    kind,
    index,
    least,
    most,
    types,
    isNamed: isWord(item) && !types,
    code,
    alternative: -1,
  };
}

function stepAt(items: Value[], at: number, inBlock: boolean): Step {
  const item = items[at];
  const kind = kindOf(item);
  const key = '$' + keywordOf(item);
  if (intOf(item) !== undefined) return countedStep(items, at + 1, Number(intOf(item)), inBlock);
  if (kind !== WORD) {
    const own =
      kind === SET_WORD ? MARK : kind === GET_WORD ? SLICE : kind === PAREN ? ACTION : MATCH;
    return stepOf(own, items, at, inBlock);
  }
  if (key in COUNTS) return stepOf(REPEAT, items, at + 1, inBlock, COUNTS[key][0], COUNTS[key][1]);
  const special: Record<string, number> = inBlock ? { $set: SET, $into: INTO } : { $bits: BITS };
  const taking = WITH_OPERAND[key] ?? special[key];
  return taking
    ? stepOf(taking, items, at + 1, inBlock)
    : stepOf(ALONE[key] ?? MATCH, items, at, inBlock);
}

/** `from` is an index in the block's store. */
export function stepsOf(rules: Block, inBlock: boolean, from = rules.index): Step[] {
  const steps: Step[] = [];
  for (let at = from; at < endOf(rules); at = steps[steps.length - 1].index + 1) {
    steps.push(stepAt(rules.store.items, at, inBlock));
  }
  return linked(steps);
}

export function linked(steps: Step[]): Step[] {
  for (let at = steps.length - 1, alternative = -1; at >= 0; at--) {
    if (steps[at].kind === OR) alternative = at + 1;
    steps[at].alternative = alternative;
  }
  return steps;
}
