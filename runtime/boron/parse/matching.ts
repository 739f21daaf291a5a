/** The steps of `parse`, for compiled rules and for the interpreter. Each gives a new position, or `FAILED`. */
import { scriptError } from '../errors.ts';
import { BINARY, BITSET, BLOCK, LIT_WORD, STRING } from '../kinds.ts';
import { inEncodingOf, search, searchText, startsWithCodes } from '../natives/searching.ts';
import { unexpected } from '../raising.ts';
import { Char, kindOf } from '../scalars.ts';
import {
  endOf,
  movedTo,
  Series,
  sizeOf,
  type NumberItems,
  type NumberSeries,
  type Store,
} from '../types/series.ts';
import { lowerCode, upperCode } from '../types/strings.ts';
import { Word } from '../types/words.ts';
import { typeOf, type Value } from '../values.ts';

export const FAILED = -1;

export class Parser {
  readonly store: Store;
  readonly inBlock: boolean;
  end: number;
  /** A `break` has ended the rule, and is to end the repetition that it is in. */
  isBroken = false;

  constructor(
    readonly input: Series,
    readonly matchesCase: boolean,
  ) {
    this.store = input.store;
    this.inBlock = input.type.id >= BLOCK;
    this.end = endOf(input);
  }
}

export function parserOf(input: Value, matchesCase: Value): Parser {
  const kind = kindOf(input);
  if (kind !== STRING && kind !== BLOCK && kind !== BINARY) unexpected(input, 1);
  return new Parser(input as Series, matchesCase === true);
}

export function parserInto({ matchesCase }: Parser, inner: Series): Parser {
  return new Parser(inner, matchesCase);
}

/** A lit-word in the rules matches a word or a lit-word. */
export function isKeyword(item: Value, key: string): boolean {
  return item instanceof Word && item.atom.key === key && item.type.id <= LIT_WORD;
}

/** Rules that fail have not moved, and so still reach the end of an empty input. */
export function hasReachedEnd({ input, end }: Parser, at: number): boolean {
  return (at === FAILED ? input.index : at) >= end;
}

/** After code has run, which may have changed the input. */
export function resumed(parser: Parser, at: number): number {
  parser.end = endOf(parser.input);
  return at > parser.end ? parser.end : at;
}

/** The value of a set-word. */
export function markAt({ input }: Parser, at: number): Series {
  return new Series(input.type, input.store, at, input.end, false);
}

/** The value of a get-word. */
export function sliceTo(parser: Parser, at: number, start: Value): Value {
  return start instanceof Series && start.store === parser.store
    ? movedTo(start, start.index, at)
    : start;
}

/** The value of a set-word at `start` and its get-word at `at`, if the rules between them got that far. */
export function captured({ input }: Parser, at: number, start: number): Series {
  return new Series(input.type, input.store, start, at === FAILED ? input.end : at, false);
}

export function placeOf(parser: Parser, position: Value): number {
  if (!(position instanceof Series)) scriptError('place expected series word');
  return Math.min(position.index, parser.end);
}

export function skipCount({ end }: Parser, at: number, count: number): number {
  return at + count <= end ? Math.max(at + count, 0) : FAILED;
}

export function repeatCode(
  { store, end }: Parser,
  start: number,
  code: number,
  least: number,
  most: number,
): number {
  const { items } = store;
  const limit = end - start > most ? start + most : end;
  let at = start;
  while (at < limit && items[at] === code) at++;
  return at - start >= least ? at : FAILED;
}

/** Exactly the bytes of a bitset. */
export function bitsOf({ store: { items, length } }: NumberSeries): NumberItems {
  return items.length === length ? items : items.subarray(0, length);
}

export function repeatSet(
  { store, end }: Parser,
  start: number,
  set: NumberSeries,
  least: number,
  most: number,
): number {
  const codes = store.items as Uint8Array;
  const bits = set.store.items;
  const size = set.store.length;
  const limit = end - start > most ? start + most : end;
  let at = start;
  for (; at < limit; at++) {
    const code = codes[at];
    if (code >> 3 >= size || (bits[code >> 3] & (1 << (code & 7))) === 0) break;
  }
  return at - start >= least ? at : FAILED;
}

export function repeatText(
  parser: Parser,
  start: number,
  text: NumberSeries,
  least: number,
  most: number,
): number {
  const pattern = inEncodingOf(parser.store, text);
  const ignoresCase = !parser.matchesCase && text.type.id !== BINARY;
  let at = start;
  let count = 0;
  for (
    ;
    count < most && startsWithCodes(parser.store, at, parser.end, pattern, ignoresCase);
    count++
  ) {
    at += sizeOf(pattern);
  }
  return count >= least ? at : FAILED;
}

/** Unlike a match, a search for a character ignores its case. Gives the position after it. */
function throughCode(
  { input, store, end, matchesCase }: Parser,
  start: number,
  code: number,
): number {
  const codes = store.items as Uint8Array;
  const other =
    matchesCase || input.type.id === BINARY
      ? code
      : lowerCode(code) === code
        ? upperCode(code)
        : lowerCode(code);
  for (let at = start; at < end; at++) if (codes[at] === code || codes[at] === other) return at + 1;
  return FAILED;
}

/** `to` and `thru` in a string or a binary. */
export function scanText(parser: Parser, start: number, target: Value, goesPast: boolean): number {
  if (target instanceof Char) {
    const after = throughCode(parser, start, target.code);
    return goesPast || after === FAILED ? after : after - 1;
  }
  const kind = kindOf(target);
  if (kind !== BITSET && kind !== BINARY && kind !== STRING) {
    scriptError('to/thru does not handle ' + typeOf(target).name);
  }
  if (kind === BITSET) {
    const at = search(parser.input, target, start, parser.end, true);
    return at < 0 ? FAILED : at + +goesPast;
  }
  const pattern = inEncodingOf(parser.store, target as NumberSeries);
  const ignoresCase = !parser.matchesCase && kind === STRING;
  const at = searchText(parser.store, pattern, start, parser.end, ignoresCase);
  return at < 0 ? FAILED : goesPast ? at + sizeOf(pattern) : at;
}
