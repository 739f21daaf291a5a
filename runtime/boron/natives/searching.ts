/** Finding things in a series. Each search gives an index, or -1. */
import { compare } from '../comparison.ts';
import { fail, typeError, unexpected } from '../errors.ts';
import { BINARY, BITSET, BLOCK, PAREN, VECTOR } from '../kinds.ts';
import { hasBit } from '../types/binaries.ts';
import { blockOf, itemsOf } from '../types/blocks.ts';
import { Char } from '../types/chars.ts';
import { realOf } from '../types/doubles.ts';
import { integerOf } from '../types/integers.ts';
import {
  endOf,
  holdsCells,
  movedTo,
  seriesOf,
  Series,
  sizeOf,
  splice,
  type Block,
  type NumberSeries,
  type Store,
} from '../types/series.ts';
import { isText, lowerCode, stringOf, textOf, type Encoding } from '../types/strings.ts';
import { TypeSet } from '../types/type-sets.ts';
import { Word } from '../types/words.ts';
import { kindOf, typeOf, type Value } from '../values.ts';
import { asBlock, asSeries } from './arguments.ts';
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

function isMatch(item: Value, value: Value, matchesCase: boolean): boolean {
  if (typeof item === 'number' && typeof value === 'number') return item === value;
  if (item instanceof Word && value instanceof Word) return item.atom.key === value.atom.key;
  return compare(item, value, matchesCase ? 'equal-case' : 'equal') === 0;
}

/** Gives a test for each index. */
function matcherFor(
  { type, store }: Series,
  value: Value,
  end: number,
  matchesCase: boolean,
): (at: number) => boolean {
  const { items } = store;
  if (type.id >= BLOCK) return (at) => isMatch(items[at], value, matchesCase);
  const kind = kindOf(value);
  const ignoresCase = !matchesCase && type.id > BITSET && type.id < VECTOR;
  if (kind === BITSET) return (at) => hasBit((value as NumberSeries).store, items[at] as number);
  if (kind === BINARY || isText(value)) {
    const pattern = inEncodingOf(store, value as NumberSeries);
    return (at) => startsWithCodes(store, at, end, pattern, ignoresCase);
  }
  const code =
    type.id === VECTOR
      ? realOf(value)
      : type.id <= BITSET || value instanceof Char
        ? integerOf(value)
        : NaN;
  if (!ignoresCase) return (at) => items[at] === code;
  const lower = code === code ? lowerCode(code as number) : NaN;
  return (at) => lowerCode(items[at] as number) === lower;
}

export function search(
  series: Series,
  value: Value,
  start: number,
  end: number,
  matchesCase: boolean,
  backwards = false,
): number {
  const matches = matcherFor(series, value, end, matchesCase);
  if (backwards) {
    for (let at = end - 1; at >= start; at--) if (matches(at)) return at;
  } else for (let at = start; at < end; at++) if (matches(at)) return at;
  return -1;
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
  const end = Math.min(
    endOf(series),
    hasLimit ? series.index + partSize(series, limit, 'find') : Infinity,
  );
  const index = search(series, value, series.index, end, !!matchesCase, !!backwards);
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

/** Only the first element of a delimiter is left out of the pieces. */
export function split(target: Value, delimiter: Value): Value {
  const series = asSeries(target, 1);
  const end = endOf(series);
  const matches = matcherFor(series, delimiter, end, false);
  const pieces: Value[] = [];
  let start = series.index;
  for (let at = start; at < end; at++) {
    if (!matches(at)) continue;
    if (at > start) pieces.push(new Series(series.type, series.store, start, at, false));
    start = at + 1;
  }
  if (start === series.index) pieces.push(series);
  else if (start < end) pieces.push(new Series(series.type, series.store, start, end, false));
  return blockOf(pieces);
}

const includes = (items: Value[], value: Value, matchesCase: Value): boolean =>
  items.some((item) => isMatch(item, value, !!matchesCase));

function distinct(items: Value[], matchesCase: Value): Value[] {
  const kept: Value[] = [];
  for (const item of items) if (!includes(kept, item, matchesCase)) kept.push(item);
  return kept;
}

function combined(
  a: Value,
  b: Value,
  combine: (first: Value[], second: Value[]) => Value[],
): Value {
  if (typeOf(a) !== typeOf(b)) typeError('intersect/difference expected series of the same type');
  if (!holdsCells(a)) fail('Internal', 'FIXME: set_relation only supports block!');
  return seriesOf(a.type, combine(itemsOf(a), itemsOf(b as Block)));
}

export function intersect(a: Value, b: Value, matchesCase?: Value): Value {
  return combined(a, b, (x, y) =>
    distinct(
      x.filter((item) => includes(y, item, matchesCase)),
      matchesCase,
    ),
  );
}

export function difference(a: Value, b: Value, matchesCase?: Value): Value {
  return combined(a, b, (x, y) => x.filter((item) => !includes(y, item, matchesCase)));
}

export function union(a: Value, b: Value, matchesCase?: Value): Value {
  return combined(a, b, (x, y) => distinct(x.concat(y), matchesCase));
}

export function collect(
  types: Value,
  source: Value,
  isUnique?: Value,
  hasTarget?: Value,
  target?: Value,
): Value {
  if (!(types instanceof TypeSet)) unexpected(types, 1);
  const result = hasTarget ? asBlock(target, 5) : blockOf([]);
  const { store } = result;
  const isNested = (value: Value): value is Block => holdsCells(value) && value.type.id <= PAREN;
  const visit = (block: Block): void => {
    for (const item of itemsOf(block)) {
      const isWanted = types.ids.indexOf(kindOf(item)) >= 0;
      if (isWanted && !(isUnique && includes(store.items, item, false))) {
        splice(store, store.length, 0, [item]);
      }
      if (isNested(item)) visit(item);
    }
  };
  visit(isNested(source) ? source : unexpected(source, 2));
  return result;
}
