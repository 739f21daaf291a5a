/** What all series share: a position, and perhaps an end, in a store that others may refer to. */
import { pooledBytes } from '#builtins';
import { checkAllocation } from '#limits';
import { LONGEST_GROWING, LONGEST_TEXT, MOST_BYTES } from '../../core/sizes.ts';
import { outOfMemory, scriptError } from '../errors.ts';
import { BLOCK } from '../kinds.ts';
import { orderOf } from '../order.ts';
import { intOf } from '../scalars.ts';
import type { Type, Value } from '../values.ts';

export type NumberItems =
  Uint8Array | Uint16Array | Int16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

export type Items = Value[] | NumberItems;

/** What the compiler made of a block. It holds only while the block is as it was written. */
export interface Code {
  /** Missing for a block that is part of another's code, or a function's body. */
  readonly run: ((block: Block) => Value) | undefined;
  /** For rules of `parse`. They are for a block if `inBlock`, and otherwise for a string or a binary. */
  readonly match: ((parser: never, at: number, rules: Block) => number) | undefined;
  readonly inBlock: boolean;
  /** Shared by the blocks that were compiled together, and by their copies. */
  readonly unit: { isStale: boolean };
}

/** Where a block's items were read from. */
export interface Provenance {
  readonly placeAt: (offset: number) => string;
  readonly offsets: number[];
}

export class Store<Contents extends Items = Items> {
  code: Code | undefined = undefined;
  /** What `parse` made of it as rules, or `func` as a specification. */
  decoded: unknown = undefined;
  provenance: Provenance | undefined = undefined;
  /** How many numbers would fit in its memory ahead of the first. */
  lead = 0;

  /**
   * A typed array may have room past `length`. `form` is a string's encoding, a binary's base, or
   * the name of a vector's elements.
   */
  constructor(
    public items: Contents,
    public length: number,
    public form: string,
  ) {}
}

export interface SeriesType<Contents extends Items = Items> extends Type<Series<Contents>> {
  elementAt(store: Store<Contents>, index: number): Value;
  /** A value that the series cannot hold is ignored. */
  setElement(store: Store<Contents>, index: number, value: Value): void;
}

export const NO_END = -1;

export class Series<Contents extends Items = Items> {
  constructor(
    readonly type: SeriesType<Contents>,
    readonly store: Store<Contents>,
    readonly index: number,
    readonly end: number,
    readonly startsLine: boolean,
  ) {}
}

/** A block, a paren or a path. */
export type Block = Series<Value[]>;
export type NumberSeries = Series<NumberItems>;

export function seriesOf<Contents extends Items>(
  type: SeriesType<Contents>,
  items: Contents,
  form = '',
): Series<Contents> {
  return new Series(type, new Store(items, items.length, form), 0, NO_END, false);
}

/** For a series that is made from other values, and may be longer than they are. */
export function derived<Made extends Series>(series: Made): Made {
  checkAllocation(series.store.length);
  return series;
}

export function holdsCells(value: Value): value is Block {
  return value instanceof Series && value.type.id >= BLOCK;
}

export function endOf({ store, end }: Series): number {
  return end >= 0 && end < store.length ? end : store.length;
}

export function sizeOf(series: Series): number {
  const size = endOf(series) - series.index;
  return size > 0 ? size : 0;
}

export function movedTo<Contents extends Items>(
  series: Series<Contents>,
  index: number,
  end = series.end,
): Series<Contents> {
  return new Series(series.type, series.store, index, end, series.startsLine);
}

export function elementsOf(series: Series): Value[] {
  const elements: Value[] = [];
  for (let at = series.index, end = endOf(series); at < end; at++) {
    elements.push(series.type.elementAt(series.store, at));
  }
  return elements;
}

/** The numbers themselves, and not a copy. */
export function viewOf(series: NumberSeries): NumberItems {
  return series.store.items.subarray(series.index, series.index + sizeOf(series));
}

/** Up to this many elements, a loop is quicker than a call of the engine's. */
const SHORT_RUN = 32;
const LEAST_ROOM = 32;

/** A new array of `size` numbers that starts with `count` of `items`. */
function copiedNumbers(
  items: NumberItems,
  start: number,
  count: number,
  size: number,
): NumberItems {
  const copy =
    items instanceof Uint8Array
      ? pooledBytes(size)
      : new (items.constructor as Uint8ArrayConstructor)(size);
  if (count > SHORT_RUN) copy.set(items.subarray(start, start + count));
  else for (let at = 0; at < count; at++) copy[at] = items[start + at];
  return copy;
}

/** A short copy has room to grow, which it is often made for. */
export function copyOfNumbers(series: NumberSeries, type = series.type): NumberSeries {
  const size = sizeOf(series);
  const items = copiedNumbers(series.store.items, series.index, size, Math.max(size, LEAST_ROOM));
  return new Series(type, new Store(items, size, series.store.form), 0, NO_END, false);
}

/** Call this before a block changes. Code that is running keeps the items that it started with. */
export function willChange(store: Store): void {
  store.decoded = undefined;
  if (store.code === undefined) return;
  if (!store.code.run && !store.code.match) store.code.unit.isStale = true;
  store.code = undefined;
  store.items = (store.items as Value[]).slice();
}

/** A string must be able to become a JavaScript string. */
function longestOf({ items, form }: Store): number {
  if (Array.isArray(items)) return LONGEST_GROWING;
  const isText = form === 'latin1' || form === 'ucs2' || form === 'utf8';
  return isText ? LONGEST_TEXT : Math.floor(MOST_BYTES / items.BYTES_PER_ELEMENT);
}

/** Before a series grows to that size. */
export function checkSize(store: Store, size: number): void {
  checkAllocation(size);
  if (size > LONGEST_GROWING && size > longestOf(store)) outOfMemory();
}

export function growNumbers(store: Store<NumberItems>, size: number): void {
  const { items, length } = store;
  if (size <= items.length) return;
  store.items = copiedNumbers(items, 0, length, Math.max(size, items.length * 2, LEAST_ROOM));
  store.lead = 0;
}

export function reserveNumbers(store: Store<NumberItems>, size: number): void {
  checkSize(store, size);
  if (size > store.items.length) growNumbers(store, size);
}

function moveNumbers(items: NumberItems, from: number, to: number, count: number): void {
  if (count > SHORT_RUN) items.set(items.subarray(from, from + count), to);
  else if (to < from) for (let at = 0; at < count; at++) items[to + at] = items[from + at];
  else for (let at = count - 1; at >= 0; at--) items[to + at] = items[from + at];
}

/** Engines limit the number of arguments in one call. */
const MOST_ARGUMENTS = 4096;

function spliceCells(items: Value[], at: number, removed: number, added: Value[]): void {
  const count = added.length;
  if (at + removed === items.length || count === removed) {
    if (count < removed) items.length = at;
    for (let index = 0; index < count; index++) items[at + index] = added[index];
  } else if (count === 0) {
    if (at === 0 && removed === 1) items.shift();
    else items.splice(at, removed);
  } else if (count <= MOST_ARGUMENTS) items.splice(at, removed, ...added);
  else {
    const rest = items.slice(at + removed);
    items.length = at;
    for (const item of added) items.push(item);
    for (const item of rest) items.push(item);
  }
}

/** To move this many numbers takes longer than to make a new view of them. */
const LONG_RUN = 2048;

/** Makes a series longer or shorter at `at` by moving the numbers before that place. */
function moveStart(store: Store<NumberItems>, at: number, growth: number): void {
  let { items, lead } = store;
  const Numbers = items.constructor as Uint8ArrayConstructor;
  if (growth > lead) {
    lead = Math.min(growth + (store.length >> 1), longestOf(store) - store.length);
    const larger = new Numbers(lead + store.length).subarray(lead);
    larger.set(items.subarray(0, store.length));
    items = larger;
  }
  if (growth < 0) moveNumbers(items, 0, -growth, at);
  const offset = items.byteOffset - growth * items.BYTES_PER_ELEMENT;
  store.items = new Numbers(items.buffer as ArrayBuffer, offset, items.length + growth);
  store.lead = lead - growth;
  if (growth > 0) moveNumbers(store.items, growth, 0, at);
}

/** Puts `added` in place of `removed` elements. It must not share memory with those that move or go. */
export function splice(store: Store, at: number, removed: number, added: ArrayLike<Value>): void {
  const count = added.length;
  const size = store.length - removed + count;
  const after = store.length - at - removed;
  checkSize(store, size);
  if (Array.isArray(store.items)) {
    willChange(store);
    store.provenance = undefined;
    spliceCells(store.items, at, removed, added as Value[]);
  } else {
    const numbers = store as Store<NumberItems>;
    if (count !== removed) {
      if (after > 2 * at + LONG_RUN) moveStart(numbers, at, count - removed);
      else {
        reserveNumbers(numbers, size);
        moveNumbers(numbers.items, at + removed, at + count, after);
      }
    }
    const { items } = numbers;
    if (count > SHORT_RUN) items.set(added as NumberItems, at);
    else for (let index = 0; index < count; index++) items[at + index] = added[index] as number;
  }
  store.length = size;
}

/** `series/1`. Unlike `pick`, it takes 0 for the element before. */
export function selectByPosition(series: Series, selector: Value, name: string): Value {
  const position = intOf(selector) ?? scriptError(name + ' select expected int!');
  const index = series.index + Number(position) - 1;
  return index >= 0 && index < series.store.length
    ? series.type.elementAt(series.store, index)
    : null;
}

export function compareIdentity(a: Series, b: Series): number {
  return a.store === b.store && a.index === b.index && a.end === b.end ? 0 : NaN;
}

/** In dictionary order, with each element passed through `fold`. */
export function compareNumbers(
  a: NumberSeries,
  b: NumberSeries,
  fold?: (code: number) => number,
): number {
  const first = a.store.items;
  const second = b.store.items;
  const distance = b.index - a.index;
  for (let at = a.index, end = at + Math.min(sizeOf(a), sizeOf(b)); at < end; at++) {
    const x = first[at];
    const y = second[at + distance];
    if (x === y) continue;
    const order = fold ? fold(x) - fold(y) : orderOf(x, y);
    if (order) return order;
  }
  return sizeOf(a) - sizeOf(b);
}
