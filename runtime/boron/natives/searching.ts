/** Finding things in a series. Each search gives an index, or -1. */
import { compare } from '../comparison.ts';
import { BINARY, BITSET, BLOCK, VECTOR } from '../kinds.ts';
import { Char, Double, integerOf, kindOf, realOf } from '../scalars.ts';
import { hasBit } from '../types/binaries.ts';
import { blockOf } from '../types/blocks.ts';
import { areClose } from '../types/doubles.ts';
import {
  endOf,
  movedTo,
  Series,
  sizeOf,
  type Block,
  type NumberItems,
  type NumberSeries,
  type Store,
} from '../types/series.ts';
import { isText, lowerCode, stringOf, textOf, upperCode, type Encoding } from '../types/strings.ts';
import { Word } from '../types/words.ts';
import type { Value } from '../values.ts';
import { asSeries } from './arguments.ts';
import { partSize } from './positions.ts';

/** A pattern in the encoding of what it is looked for in. */
export function inEncodingOf(store: Store, pattern: NumberSeries): NumberSeries {
  const differs = (store.form === 'utf8') !== (pattern.store.form === 'utf8');
  if (!differs || !isText(pattern)) return pattern;
  const encoding: Encoding = store.form === 'utf8' ? 'utf8' : 'ucs2';
  return stringOf(textOf(pattern), undefined, encoding);
}

/** An empty pattern matches nowhere. */
export function startsWithCodes(
  store: Store,
  at: number,
  end: number,
  pattern: NumberSeries,
  ignoresCase: boolean,
): boolean {
  const size = sizeOf(pattern);
  if (size === 0 || at + size > end) return false;
  const codes = store.items as Uint8Array;
  const wanted = pattern.store.items;
  for (let index = 0; index < size; index++) {
    const a = codes[at + index];
    const b = wanted[pattern.index + index];
    if (a !== b && !(ignoresCase && lowerCode(a) === lowerCode(b))) return false;
  }
  return true;
}

export function isMatch(item: Value, value: Value, matchesCase: boolean): boolean {
  if (typeof item === 'number' && typeof value === 'number') return item === value;
  if (item instanceof Word && value instanceof Word) return item.atom.key === value.atom.key;
  if (item instanceof Double && value instanceof Double) return areClose(item.value, value.value);
  return compare(item, value, matchesCase ? 'equal-case' : 'equal') === 0;
}

/* Each of these looks at `count` places, from `at`, in steps of 1 or -1. */

function searchForInt(
  items: Value[],
  int: number,
  at: number,
  count: number,
  step: number,
): number {
  for (const end = at + count * step; at !== end; at += step) {
    const item = items[at];
    if (typeof item === 'number' ? item === int : isMatch(item, int, false)) return at;
  }
  return -1;
}

function searchForWord(
  items: Value[],
  word: Word,
  at: number,
  count: number,
  step: number,
): number {
  const { key } = word.atom;
  for (const end = at + count * step; at !== end; at += step) {
    const item = items[at];
    if (typeof item !== 'object' || item === null) continue;
    const kind: unknown = item.constructor;
    if (
      kind === Word
        ? (item as Word).atom.key === key
        : kind !== Series && isMatch(item, word, false)
    ) {
      return at;
    }
  }
  return -1;
}

function searchItems(
  items: Value[],
  value: Value,
  at: number,
  count: number,
  step: number,
  matchesCase: boolean,
): number {
  if (count <= 0) return -1;
  if (typeof value === 'number') return searchForInt(items, value, at, count, step);
  if (value instanceof Word) return searchForWord(items, value, at, count, step);
  // Text is equal only to text of its own size.
  const size = isText(value) ? sizeOf(value) : -1;
  for (; count > 0; count--, at += step) {
    const item = items[at];
    if (size >= 0 && item instanceof Series && sizeOf(item) !== size) continue;
    if (isMatch(item, value, matchesCase)) return at;
  }
  return -1;
}

function searchCodes(
  codes: NumberItems,
  code: number,
  at: number,
  count: number,
  step: number,
  ignoresCase: boolean,
): number {
  const lower = ignoresCase ? lowerCode(code) : code;
  const upper = ignoresCase ? upperCode(lower) : code;
  // Past Latin-1, more than two characters may have one lower case.
  const hasOthers = ignoresCase && codes.BYTES_PER_ELEMENT > 1;
  for (; count > 0; count--, at += step) {
    const each = codes[at];
    if (each === lower || (hasOthers ? lowerCode(each) === lower : each === upper)) return at;
  }
  return -1;
}

function searchSet(
  codes: NumberItems,
  { items, length }: Store<NumberItems>,
  at: number,
  count: number,
  step: number,
): number {
  for (; count > 0; count--, at += step) {
    const code = codes[at];
    if (code >> 3 < length && (items[code >> 3] & (1 << (code & 7))) !== 0) return at;
  }
  return -1;
}

function searchBits(bits: Store<NumberItems>, value: Value, start: number): number {
  const bit = integerOf(value);
  const isThere = typeof bit === 'number' && bit >= start && bit < bits.length * 8;
  return isThere && hasBit(bits, bit) ? bit : -1;
}

export function searchText(
  store: Store,
  pattern: NumberSeries,
  start: number,
  end: number,
  ignoresCase: boolean,
  backwards = false,
): number {
  if (sizeOf(pattern) === 0) return -1;
  const initial = pattern.store.items[pattern.index];
  const step = backwards ? -1 : 1;
  for (let at = backwards ? end - 1 : start; ; at += step) {
    const count = backwards ? at + 1 - start : end - at;
    at = searchCodes(store.items as NumberItems, initial, at, count, step, ignoresCase);
    if (at < 0 || startsWithCodes(store, at, end, pattern, ignoresCase)) return at;
  }
}

export function search(
  { type, store }: Series,
  value: Value,
  start: number,
  end: number,
  matchesCase: boolean,
  backwards = false,
): number {
  const at = backwards ? end - 1 : start;
  const step = backwards ? -1 : 1;
  if (type.id >= BLOCK) {
    return searchItems(store.items as Value[], value, at, end - start, step, matchesCase);
  }
  if (type.id === BITSET) return searchBits(store as Store<NumberItems>, value, start);
  const codes = store.items as NumberItems;
  const kind = kindOf(value);
  if (kind === BITSET) {
    return searchSet(codes, (value as NumberSeries).store, at, end - start, step);
  }
  const ignoresCase = !matchesCase && type.id > BITSET && type.id < VECTOR;
  if (kind === BINARY || isText(value)) {
    const pattern = inEncodingOf(store, value as NumberSeries);
    return searchText(store, pattern, start, end, ignoresCase, backwards);
  }
  const code =
    type.id === VECTOR
      ? realOf(value)
      : type.id === BINARY || value instanceof Char
        ? integerOf(value)
        : undefined;
  return typeof code === 'number'
    ? searchCodes(codes, code, at, end - start, step, ignoresCase)
    : -1;
}

export function find(
  target: Value,
  value: Value,
  backwards?: Value,
  matchesCase?: Value,
  hasLimit?: Value,
  limit?: Value,
): Value {
  const series = asSeries(target, 1);
  const end = hasLimit
    ? Math.min(endOf(series), series.index + partSize(series, limit, 'find'))
    : endOf(series);
  // A bitset has its bits wherever its position is.
  const start = series.type.id === BITSET ? 0 : series.index;
  const index = search(series, value, start, end, !!matchesCase, !!backwards);
  return index < 0 ? null : movedTo(series, index);
}

export function selectAfter(
  target: Value,
  value: Value,
  backwards?: Value,
  matchesCase?: Value,
): Value {
  const series = asSeries(target, 1);
  const index = search(series, value, series.index, endOf(series), !!matchesCase, !!backwards) + 1;
  return index > 0 && index < endOf(series) ? series.type.elementAt(series.store, index) : null;
}

function searchBlock(block: Block, value: Value): number {
  return searchItems(block.store.items, value, block.index, sizeOf(block), 1, false);
}

/** `find` and `select` with no options, where the series is known to be a block. */
export function findInBlock(block: Block, value: Value): Value {
  const index = searchBlock(block, value);
  return index < 0 ? null : movedTo(block, index);
}

export function selectInBlock(block: Block, value: Value): Value {
  const index = searchBlock(block, value) + 1;
  return index > 0 && index < endOf(block) ? block.store.items[index] : null;
}

/** Only the first element of a delimiter is left out of the pieces. */
export function split(target: Value, delimiter: Value): Value {
  const series = asSeries(target, 1);
  const end = endOf(series);
  const pieces: Value[] = [];
  let start = series.index;
  const code = isText(series) && delimiter instanceof Char ? delimiter.code : -1;
  const hasNoCase = code >= 0 && code < 0x80 && lowerCode(code) === upperCode(code);
  const codes = series.store.items as NumberItems;
  for (;;) {
    let at = start;
    if (hasNoCase) while (at < end && codes[at] !== code) at++;
    else at = search(series, delimiter, start, end, false);
    if (at < 0 || at >= end) break;
    if (at > start) pieces.push(new Series(series.type, series.store, start, at, false));
    start = at + 1;
  }
  if (start === series.index) pieces.push(series);
  else if (start < end) pieces.push(new Series(series.type, series.store, start, end, false));
  return blockOf(pieces);
}
