/** Changing a series. */
import { checkAllocation } from '#limits';
import { joinPrinted, LONGEST_GROWING } from '../../core/sizes.ts';
import { encodeUtf8 } from '../../core/unicode.ts';
import { isEqual } from '../comparison.ts';
import { outOfMemory, scriptError, typeError } from '../errors.ts';
import { BINARY, BITSET, BLOCK, FILE, PAREN, STRING, VEC3, VECTOR } from '../kinds.ts';
import { withLineStart } from '../lines.ts';
import { toText } from '../printing.ts';
import { unexpected } from '../raising.ts';
import { Char, integerOf, kindOf, realOf } from '../scalars.ts';
import { bytesOf } from '../types/binaries.ts';
import { blockType, isBlock, itemsOf } from '../types/blocks.ts';
import { isNone } from '../types/constants.ts';
import { Context, slotFor } from '../types/contexts.ts';
import { HashMap } from '../types/hash-maps.ts';
import { lowBits } from '../types/integers.ts';
import {
  checkSize,
  copyOfNumbers,
  endOf,
  holdsCells,
  movedTo,
  reserveNumbers,
  Series,
  sizeOf,
  splice,
  viewOf,
  willChange,
  type NumberItems,
  type NumberSeries,
  type Store,
} from '../types/series.ts';
import { encoded, encodingFor, isText, stringOf, textOf, widen } from '../types/strings.ts';
import type { Tuple } from '../types/tuples.ts';
import { boundTo, Word } from '../types/words.ts';
import { typeOf, type Value } from '../values.ts';
import { asCount, asSeries } from './arguments.ts';
import { last, partSize } from './positions.ts';

type Edit = 'append' | 'insert' | 'change';
type Elements = ArrayLike<Value>;

/** An append overwrites nothing, so it can read from the series that it adds to. */
const unshared = (source: NumberSeries, target: Store, edit: Edit): NumberItems =>
  viewOf(source.store === target && edit !== 'append' ? copyOfNumbers(source) : source);

function codesFor(store: Store<NumberItems>, value: Value, edit: Edit): Elements {
  if (isText(value) && value.store.form === store.form) return unshared(value, store, edit);
  if (value instanceof Char && value.code >>> 0 < 0x80) return [value.code];
  if (edit === 'insert' && !isText(value) && !(value instanceof Char)) {
    typeError('insert string! expected char!/string!');
  }
  const text =
    edit === 'append' && isBlock(value) ? joinPrinted(itemsOf(value), toText, '') : toText(value);
  widen(store, encodingFor(text));
  return encoded(text, store.form);
}

function bytesFor(store: Store, value: Value, edit: Edit): Elements {
  const integer = integerOf(value);
  if (integer !== undefined) return [lowBits(integer)];
  if (kindOf(value) === BINARY) return unshared(value as NumberSeries, store, edit);
  if (isText(value) && edit !== 'change') return bytesOf(value);
  if (isBlock(value) && edit === 'append') return flattened(store, value, bytesFor);
  const more = { append: '/string!/block!', insert: '/string!', change: '' }[edit];
  return typeError(`${edit} binary! expected char!/int!/binary!${more}`);
}

function numbersFor(store: Store, value: Value, edit: Edit): Elements {
  const kind = kindOf(value);
  if (realOf(value) !== undefined) return [realOf(value)];
  if (kind === VEC3) return (value as Tuple).parts;
  if (kind === VECTOR) return unshared(value as NumberSeries, store, edit);
  if (edit === 'append' && isBlock(value)) return flattened(store, value, numbersFor);
  if (edit === 'append' && kind === BINARY) {
    const Numbers = store.items.constructor as Uint8ArrayConstructor;
    const { buffer, length } = new Uint8Array(bytesOf(value as NumberSeries));
    return new Numbers(
      buffer,
      0,
      Math.floor(length / (store.items as NumberItems).BYTES_PER_ELEMENT),
    );
  }
  const binary = edit === 'append' ? '/binary!' : '';
  return typeError(`${edit} vector! expected char!/int!/double!/vec3!${binary}/vector!`);
}

function flattened(store: Store, block: Series<Value[]>, convert: typeof bytesFor): Elements {
  const all: Value[] = [];
  for (const item of itemsOf(block)) {
    const elements = convert(store, item, 'append');
    checkAllocation(all.length + elements.length);
    if (all.length + elements.length > LONGEST_GROWING) outOfMemory();
    for (let at = 0; at < elements.length; at++) all.push(elements[at]);
  }
  return all;
}

/** What a value becomes in a series. */
function elementsFor({ type, store }: Series, value: Value, edit: Edit, isWhole?: Value): Elements {
  if (type.id >= BLOCK) {
    return !isWhole && holdsCells(value) && value.type.id <= PAREN ? itemsOf(value) : [value];
  }
  if (type.id === STRING || type.id === FILE) {
    return codesFor(store as Store<NumberItems>, value, edit);
  }
  return (type.id <= BITSET ? bytesFor : numbersFor)(store, value, edit);
}

const BYTE = 0x100;

/** Nothing has been worked out from a block's items, so they may simply be changed. */
const isPlain = ({ code, decoded, provenance }: Store): boolean =>
  code === undefined && decoded === undefined && provenance === undefined;

function appendCode(store: Store<NumberItems>, code: number): true {
  reserveNumbers(store, store.length + 1);
  store.items[store.length++] = code;
  return true;
}

/** An engine keeps the text of each number that it prints in a cache, which makes work for its collector. */
function appendDigits(store: Store<NumberItems>, int: number): true {
  let end = store.length + 1;
  for (let rest = int; rest > 9; rest = (rest / 10) | 0) end++;
  reserveNumbers(store, end);
  const { items, length } = store;
  for (let at = end, rest = int; at > length; rest = (rest / 10) | 0) {
    items[--at] = 0x30 + (rest % 10);
  }
  store.length = end;
  return true;
}

function appendToText(store: Store<NumberItems>, value: Value): boolean {
  if (value instanceof Char) return value.code >>> 0 < BYTE && appendCode(store, value.code);
  if (typeof value === 'number') {
    return value >= 0 && (value | 0) === value
      ? appendDigits(store, value)
      : appendLatin1(store, '' + value);
  }
  if (!isText(value) || value.store.form !== 'latin1') return false;
  const size = sizeOf(value);
  if (size >= BYTE) return false;
  const { length } = store;
  reserveNumbers(store, length + size);
  const { items } = store;
  const codes = value.store.items;
  for (let at = 0; at < size; at++) items[length + at] = codes[value.index + at];
  store.length = length + size;
  return true;
}

/** Does nothing, and gives false, if the text has any other character. */
function appendLatin1(store: Store<NumberItems>, text: string): boolean {
  reserveNumbers(store, store.length + text.length);
  const { items, length } = store;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= BYTE) return false;
    items[length + at] = code;
  }
  store.length = length + text.length;
  return true;
}

const takesLatin1 = ({ form }: Store): boolean => form === 'latin1' || form === 'ucs2';

/** The commonest cases, with nothing allocated. Gives whether it was one of them. */
function appendQuickly({ type, store }: Series, value: Value, isWhole?: Value): boolean {
  if (type === blockType) {
    if ((!isWhole && holdsCells(value)) || !isPlain(store)) return false;
    checkSize(store, store.length + 1);
    store.length = (store.items as Value[]).push(value);
    return true;
  }
  const numbers = store as Store<NumberItems>;
  if (takesLatin1(store)) return appendToText(numbers, value);
  const takesInts = type.id === VECTOR || type.id === BINARY;
  return takesInts && typeof value === 'number' && appendCode(numbers, value);
}

/** How many times to add the elements, once it is known that all will fit. */
function repetitions({ store }: Series, { length }: Elements, count: number): number {
  checkSize(store, store.length + length * count);
  return length > 0 ? count : 0;
}

function repeatedElements(elements: Elements, times: number): Elements {
  if (times === 1) return elements;
  const { length } = elements;
  if (Array.isArray(elements) && length * times > LONGEST_GROWING) outOfMemory();
  const all = new (elements.constructor as ArrayConstructor)<Value>(length * times);
  for (let at = 0; at < all.length; at++) all[at] = elements[at % length];
  return all;
}

export function append(
  target: Value,
  value: Value,
  isWhole?: Value,
  repeats?: Value,
  count?: Value,
): Value {
  if (target instanceof Context) {
    if (!(value instanceof Word)) unexpected(value, 2);
    return boundTo(value, slotFor(target, value.atom));
  }
  const series = asSeries(target, 1);
  if (!repeats && appendQuickly(series, value, isWhole)) return series;
  const added = elementsFor(series, value, 'append', isWhole);
  for (let left = repeats ? repetitions(series, added, asCount(count, 5)) : 1; left > 0; left--) {
    splice(series.store, series.store.length, 0, added);
  }
  return series;
}

/** As `append` of a block of the values from `start` on. */
export function appendAll(series: Series, values: Value[], start: number): Value {
  if (holdsCells(series)) splice(series.store, series.store.length, 0, values.slice(start));
  else {
    for (let at = start; at < values.length; at++) {
      const value = values[at];
      if (!appendQuickly(series, value)) {
        append(series, isBlock(value) && isText(series) ? stringOf(toText(value)) : value);
      }
    }
  }
  return series;
}

/** As `append` of a new string. */
export function appendText(target: Value, text: string): Value {
  const store = target instanceof Series ? (target as NumberSeries).store : undefined;
  return store && takesLatin1(store) && appendLatin1(store, text)
    ? target
    : append(target, stringOf(text));
}

export function appendPair(series: Value, a: Value, b: Value): Value {
  return append(append(asSeries(series, 1), a), b);
}

const startOf = ({ store, index }: Series): number => Math.min(index, store.length);

export function insert(
  target: Value,
  value: Value,
  isWhole?: Value,
  hasLimit?: Value,
  limit?: Value,
  repeats?: Value,
  count?: Value,
): Value {
  const series = asSeries(target, 1);
  const most = hasLimit ? partSize(value, limit, 'insert') : Infinity;
  if (most <= 0) return series;
  const isCut = value instanceof Series && !isWhole && most < sizeOf(value);
  const added = elementsFor(
    series,
    isCut ? movedTo(value, value.index, value.index + most) : value,
    'insert',
    isWhole,
  );
  const times = repeats ? repetitions(series, added, asCount(count, 7)) : 1;
  if (times > 0) splice(series.store, startOf(series), 0, repeatedElements(added, times));
  return series;
}

export function change(
  target: Value,
  value: Value,
  toEnd?: Value,
  hasLimit?: Value,
  limit?: Value,
): Value {
  const series = asSeries(target, 1);
  const added = elementsFor(series, value, 'change');
  const start = startOf(series);
  const part = toEnd ? sizeOf(series) : hasLimit ? partSize(series, limit, 'change') : 0;
  const removed = Math.min(part > 0 ? part : added.length, series.store.length - start);
  if (added.length > 0) splice(series.store, start, removed, added);
  return movedTo(series, start + added.length);
}

export function remove(
  target: Value,
  toEnd?: Value,
  hasCount?: Value,
  count?: Value,
  hasKey?: Value,
  key?: Value,
): Value {
  if (target instanceof HashMap) {
    if (!hasKey) typeError('remove requires /key for hash-map!');
    target.remove(key);
  } else if (!isNone(target)) {
    const series = asSeries(target, 1);
    const start = startOf(series);
    const wanted = toEnd ? sizeOf(series) : hasCount ? Math.max(asCount(count, 4), 1) : 1;
    splice(series.store, start, Math.min(wanted, series.store.length - start), []);
  }
  return target;
}

export function clear(target: Value): Value {
  if (target instanceof HashMap) target.clear();
  else if (!isNone(target)) {
    const series = asSeries(target, 1);
    splice(series.store, startOf(series), series.store.length - startOf(series), []);
  }
  return target;
}

export function pop(target: Value): Value {
  const series = asSeries(target, 1);
  const { type, store, index, end } = series;
  if (type === blockType && end < 0 && index < store.length && isPlain(store)) {
    store.length--;
    return (store.items as Value[]).pop();
  }
  const value = last(series);
  if (sizeOf(series) > 0) splice(series.store, endOf(series) - 1, 1, []);
  return value;
}

export function free(resource: Value): void {
  const type = typeOf(resource);
  if (type.destroy) type.destroy(resource);
  else clear(movedTo(asSeries(resource, 1), 0));
}

/** Room is made as it is needed. */
export function reserve(series: Value, count: Value): Value {
  asCount(count, 2);
  return series instanceof Series ? series : typeError('reserve expected series');
}

function reverseRange(store: Store, start: number, end: number): void {
  willChange(store);
  const { items } = store;
  for (let low = start, high = end - 1; low < high; low++, high--) {
    const kept = items[low];
    items[low] = items[high];
    items[high] = kept;
  }
}

export function reverse(target: Value, hasCount?: Value, count?: Value): Value {
  const series = asSeries(target, 1);
  const { type, store, index } = series;
  const end = hasCount ? Math.min(index + asCount(count, 3), endOf(series)) : endOf(series);
  if (store.form === 'utf8') {
    const characters =
      textOf(movedTo(series as NumberSeries, index, end)).match(/[\ud800-\udbff].|[^]/g) ?? [];
    splice(store, index, end - index, encodeUtf8(characters.reverse().join('')));
  } else if (type.id !== BITSET) reverseRange(store, index, end);
  return series;
}

export function swap(target: Value, hasSize?: Value, size?: Value): Value {
  if (!isBlock(target) && kindOf(target) !== BINARY) unexpected(target, 1);
  const series = target as Series;
  const group = hasSize ? asCount(size, 3) : 2;
  if (group < 2) scriptError(`swap group size (${group}) is invalid`);
  for (let at = series.index; at + group <= endOf(series); at += group) {
    reverseRange(series.store, at, at + group);
  }
  return series;
}

export function terminate(target: Value, value: Value, isDirectory?: Value): Value {
  const series = asSeries(target, 1);
  const ending = last(series);
  const isSlash = isDirectory && ending instanceof Char && /[/\\]/.test(toText(ending));
  return isSlash || (sizeOf(series) > 0 && isEqual(ending, value)) ? series : append(series, value);
}

export function markLineStart(value: Value, marksBlock?: Value, clears?: Value): Value {
  if (marksBlock || !holdsCells(value)) return withLineStart(value, !clears);
  if (sizeOf(value) > 0) {
    value.type.setElement(
      value.store,
      value.index,
      withLineStart(value.store.items[value.index], !clears),
    );
  }
  return value;
}
