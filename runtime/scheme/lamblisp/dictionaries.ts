/** Hierarchical dictionaries: chains of frames, searched from the top. */
import type { Cell, Layout } from '../../core/cell.ts';
import { state } from '../../core/state.ts';
import { eqv } from '../data/equivalence.ts';
import { fail, notPair, wrongType } from '../control/errors.ts';
import { hashByIdentity } from '../data/hashing.ts';
import { listLength, listToArray } from '../data/lists.ts';
import { isPair, listOf, NIL, type Value, type Pair } from '../values.ts';

/** A frame with no more entries than this is searched without hashing. */
const MOST_UNHASHED = 8;

/** An entry is a pair of its key and its value. One for a variable may have no value yet. */
export class DictionaryFrame implements Cell {
  private readonly pairs: Pair[] = [];
  /** Its length is a power of two. */
  buckets: (Pair[] | undefined)[] | undefined = undefined;

  /** The entry for a key, even if it has no value. */
  place(key: Value): Pair | undefined {
    const { buckets } = this;
    const pairs = buckets ? buckets[hashByIdentity(key) & (buckets.length - 1)] : this.pairs;
    if (!pairs) return undefined;
    for (let index = 0; index < pairs.length; index++) {
      if (pairs[index].car === key || eqv(key, pairs[index].car)) return pairs[index];
    }
    return undefined;
  }

  /** Those that have values, oldest first. */
  entries(): Pair[] {
    return this.pairs.filter((pair) => pair.cdr !== undefined);
  }

  /** The frame must not have the key. */
  add(entry: Pair): void {
    const count = this.pairs.push(entry);
    const capacity = this.buckets ? this.buckets.length : MOST_UNHASHED;
    if (count > capacity) this.buckets = new Array(4 * capacity);
    const { buckets } = this;
    if (!buckets) return;
    for (const pair of count > capacity ? this.pairs : [entry]) {
      (buckets[hashByIdentity(pair.car) & (buckets.length - 1)] ??= []).push(pair);
    }
  }

  define(key: Value, value: Value): void {
    const entry = this.place(key);
    if (entry) entry.cdr = value;
    else this.add({ car: key, cdr: value });
  }

  print(): string | Layout {
    return { open: '#<frame ', items: this.entries(), close: '>' };
  }
}

/**
 * It is no `Pair`, but `car` and `cdr` only read their fields, so they give its top frame and its
 * parents. `append` makes ordinary pairs of the frames, so any list of frames is a dictionary too.
 */
export class Dictionary implements Cell {
  constructor(
    public car: DictionaryFrame,
    public cdr: Value,
  ) {}

  print(): string | Layout {
    const frame = this.car.print();
    if (typeof frame === 'string') return frame;
    return frame.items.length > 0 ? { ...frame, open: '#<dict ' } : '#<dict>';
  }
}

export function isDictionary(value: Value): boolean {
  return (value as Pair).car instanceof DictionaryFrame;
}

/** The first link of a dictionary or an environment; undefined for the empty list. */
export function dictionaryOf(who: string, value: Value): Dictionary | undefined {
  if (isDictionary(value)) return value as Dictionary;
  if (value === NIL) return undefined;
  return state.evaluator?.lambLisp().dictionaryOf(value) ?? wrongType(who, 'a dictionary', value);
}

function topLink(who: string, dictionary: Value): Dictionary {
  return dictionaryOf(who, dictionary) ?? wrongType(who, 'a dictionary', dictionary);
}

/** Only `set-cdr!` can make a chain circular, and one this long is taken to be. */
const LONGEST_CHAIN = 1_000_000;

function parentOf(who: string, link: Dictionary, depth: number): Dictionary | undefined {
  if (depth > LONGEST_CHAIN) fail(`${who}: the chain of frames is circular`);
  return dictionaryOf(who, link.cdr);
}

function linksOf(who: string, dictionary: Value): Dictionary[] {
  const links: Dictionary[] = [];
  for (let link = dictionaryOf(who, dictionary); link; link = parentOf(who, link, links.length)) {
    links.push(link);
  }
  return links;
}

export function framesOfDictionary(who: string, dictionary: Value): DictionaryFrame[] {
  return linksOf(who, dictionary).map((link) => link.car);
}

export function findEntry(who: string, dictionary: Value, key: Value): Pair | false {
  let depth = 0;
  for (let link = dictionaryOf(who, dictionary); link; link = parentOf(who, link, ++depth)) {
    const entry = link.car.place(key);
    if (entry && entry.cdr !== undefined) return entry;
  }
  return false;
}

export function requireEntry(who: string, dictionary: Value, key: Value): Pair {
  return findEntry(who, dictionary, key) || fail(`${who}: the key is not bound:`, key);
}

export function bindKey(who: string, dictionary: Value, key: Value, value: Value): void {
  const entry = findEntry(who, dictionary, key);
  if (entry) entry.cdr = value;
  else topLink(who, dictionary).car.define(key, value);
}

export function pairsOfAlist(who: string, alist: Value): Pair[] {
  return listToArray(who, alist).map((item) => (isPair(item) ? item : notPair(who, item)));
}

export function bindAlist(who: string, dictionary: Value, alist: Value): void {
  topLink(who, dictionary);
  for (const { car, cdr } of pairsOfAlist(who, alist)) bindKey(who, dictionary, car, cdr);
}

export function rebindAlist(who: string, dictionary: Value, alist: Value): void {
  topLink(who, dictionary);
  for (const { car, cdr } of pairsOfAlist(who, alist)) requireEntry(who, dictionary, car).cdr = cdr;
}

/** As with `assv`, the first pair that has a key wins. The pairs are copied. */
function withFrame(who: string, parent: Value, pairs: Pair[]): Dictionary {
  const frame = new DictionaryFrame();
  for (const { car, cdr } of pairs) if (!frame.place(car)) frame.add({ car, cdr });
  return new Dictionary(frame, dictionaryOf(who, parent) ?? NIL);
}

export function addAlistFrame(who: string, parent: Value = NIL, alist: Value = NIL): Dictionary {
  return withFrame(who, parent, pairsOfAlist(who, alist));
}

export function addKeyValueFrame(who: string, parent: Value, keys: Value, items: Value): Value {
  const [names, values] = [listToArray(who, keys), listToArray(who, items)];
  if (names.length !== values.length) {
    fail(`${who}: expected ${names.length} values, one for each key, got`, items);
  }
  const pairs = names.map((key, index) => ({ car: key, cdr: values[index] }));
  return withFrame(who, parent, pairs);
}

export function addRowsFrame(who: string, parent: Value = NIL, rows: Value = NIL): Dictionary {
  const pairs = listToArray(who, rows).map((row) => {
    if (listLength(row) !== 2) wrongType(who, 'a list of a key and a value', row);
    return { car: (row as Pair).car, cdr: ((row as Pair).cdr as Pair).car };
  });
  return withFrame(who, parent, pairs);
}

export function appendDictionary(who: string, child: Value, ancestor: Value): Value {
  const last = linksOf(who, topLink(who, child)).pop()!;
  const ancestors = linksOf(who, ancestor);
  if (ancestors.indexOf(last) >= 0) fail(`${who}: a dictionary cannot be its own ancestor`);
  last.cdr = ancestors[0] ?? NIL;
  return child;
}

/** Of every frame, the top one first. */
function allEntries(who: string, dictionary: Value): Pair[] {
  const all: Pair[] = [];
  for (const frame of framesOfDictionary(who, dictionary)) {
    for (const entry of frame.entries()) all.push(entry);
  }
  return all;
}

/** Copies of the entries that are not shadowed. */
function visibleEntries(who: string, dictionary: Value): Pair[] {
  return withFrame(who, NIL, allEntries(who, dictionary)).car.entries();
}

export function dictionaryKeys(who: string, dictionary: Value): Value {
  return listOf(allEntries(who, dictionary).map((entry) => entry.car));
}

export function dictionaryValues(who: string, dictionary: Value): Value {
  return listOf(allEntries(who, dictionary).map((entry) => entry.cdr));
}

export function dictionaryToAlist(who: string, dictionary: Value): Value {
  return listOf(visibleEntries(who, dictionary));
}

export function dictionaryToRows(who: string, dictionary: Value): Value {
  return listOf(visibleEntries(who, dictionary).map(({ car, cdr }) => listOf([car, cdr])));
}

export function swapDictionary(who: string, dictionary: Value): Dictionary {
  const pairs = visibleEntries(who, dictionary).map(({ car, cdr }) => ({ car: cdr, cdr: car }));
  return withFrame(who, NIL, pairs);
}

/** A line for each frame. */
export function analyzeDictionary(who: string, dictionary: Value): string {
  const describe = (frame: DictionaryFrame, index: number): string => {
    const heading = `frame ${index}: keys ${frame.entries().length}`;
    if (!frame.buckets) return heading + '\n';
    let [collisions, longest] = [0, 0];
    for (const bucket of frame.buckets) {
      collisions += bucket ? bucket.length - 1 : 0;
      longest = Math.max(longest, bucket ? bucket.length : 0);
    }
    return `${heading}, buckets ${frame.buckets.length}, collisions ${collisions}, longest chain ${longest}\n`;
  };
  return framesOfDictionary(who, dictionary).map(describe).join('');
}
