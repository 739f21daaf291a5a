import { imul } from '#builtins';
import { checkAllocation } from '#limits';
import { typeError } from '../errors.ts';
import { CONTENTS, printedEntries, printedOnce } from '../formatting.ts';
import { BITSET, DOUBLE, FILE, HASH_MAP, INT } from '../kinds.ts';
import { toData } from '../printing.ts';
import { Char, intOf, kindOf, type Double } from '../scalars.ts';
import { typeOf, type Type, type Value } from '../values.ts';
import { isBlock, itemsOf } from './blocks.ts';
import { endOf, sizeOf, type NumberSeries } from './series.ts';
import { isText, textOfElements } from './strings.ts';
import { Word } from './words.ts';

/** What a key is compared by, within its type. */
type Name = string | number;

interface Entry {
  readonly key: Value;
  value: Value;
  /** For a string or a file, it is the elements that it had when it became a key. */
  readonly name: Name;
  readonly hash: number;
  /** Entries are listed by this. A new one takes the place of the last to be removed. */
  readonly place: number;
  /** The next in its bucket. */
  next: Entry | undefined;
}

/** For any key but text. */
function nameOf(key: Value): Name {
  if (typeof key === 'number') return key;
  if (key instanceof Word) return key.atom.key;
  if (key instanceof Char) return key.code;
  const { id, name } = typeOf(key);
  if (id === DOUBLE) return '' + (key as Double).value;
  if (id > FILE || id === BITSET) typeError(`Invalid hash-map! key (${name})`);
  if (id !== INT) return toData(key);
  const int = intOf(key)!;
  return typeof int === 'number' ? int : '' + int;
}

const mixed = (hash: number, code: number): number => imul(hash ^ code, 0x01000193);

/** A hash is a small integer to every engine, and its low bits are the key's type. */
const KIND_BITS = 5;

function finished(hash: number, kind: number): number {
  return ((imul(hash ^ (hash >>> 15), 0x2c1b3c6d) >>> 7) << KIND_BITS) | kind;
}

function hashOfName(name: Name, kind: number): number {
  if (typeof name === 'number') {
    // Neighbours stay in neighbouring buckets, which is kind to the processor's cache.
    const spread = imul((name / 0x400) | 0, 0x9e3779b1) >>> 7;
    return (((spread + (name & 0x3ff)) & 0x1ffffff) << KIND_BITS) | kind;
  }
  let hash = 1;
  for (let at = 0; at < name.length; at++) hash = mixed(hash, name.charCodeAt(at));
  return finished(hash, kind);
}

/** Text is hashed where it is, since to make a JavaScript string of it costs more than the look-up. */
function hashOfText(text: NumberSeries): number {
  const { items } = text.store;
  let hash = 1;
  for (let at = text.index, end = endOf(text); at < end; at++) hash = mixed(hash, items[at]);
  return finished(hash, text.type.id);
}

function hasElements(text: NumberSeries, elements: string): boolean {
  if (elements.length !== sizeOf(text)) return false;
  const { items } = text.store;
  for (let at = 0; at < elements.length; at++) {
    if (elements.charCodeAt(at) !== items[text.index + at]) return false;
  }
  return true;
}

const LEAST_BUCKETS = 8;

/** Keys are equal if they have the same type and the same data. */
export class HashMap {
  readonly type: Type<HashMap> = hashMapType;
  /** Their number is a power of two. */
  private buckets = new Array<Entry | undefined>(LEAST_BUCKETS);
  private places: (Entry | undefined)[] = [];
  private vacancies: number[] = [];
  /** Of the key that was last looked for. */
  private hash = 0;

  private bucketOf(hash: number): number {
    return (hash >> KIND_BITS) & (this.buckets.length - 1);
  }

  private entryOf(key: Value): Entry | undefined {
    const name = isText(key) ? undefined : nameOf(key);
    const hash =
      name === undefined ? hashOfText(key as NumberSeries) : hashOfName(name, kindOf(key));
    this.hash = hash;
    for (let entry = this.buckets[this.bucketOf(hash)]; entry; entry = entry.next) {
      if (entry.hash !== hash) continue;
      if (
        name === undefined
          ? hasElements(key as NumberSeries, entry.name as string)
          : entry.name === name
      ) {
        return entry;
      }
    }
  }

  private link(entry: Entry): void {
    const bucket = this.bucketOf(entry.hash);
    entry.next = this.buckets[bucket];
    this.buckets[bucket] = entry;
  }

  get(key: Value): Value {
    const entry = this.entryOf(key);
    return entry ? entry.value : null;
  }

  set(key: Value, value: Value): void {
    const known = this.entryOf(key);
    if (known) {
      known.value = value;
      return;
    }
    const { places, vacancies, hash } = this;
    checkAllocation(places.length - vacancies.length + 1);
    const place = vacancies.pop() ?? places.length;
    const name = isText(key) ? textOfElements(key) : nameOf(key);
    this.link((places[place] = { key, value, name, hash, place, next: undefined }));
    if (places.length <= this.buckets.length) return;
    this.buckets = new Array(this.buckets.length * 4);
    for (const entry of places) this.link(entry!);
  }

  remove(key: Value): void {
    const entry = this.entryOf(key);
    if (!entry) return;
    this.places[entry.place] = undefined;
    this.vacancies.push(entry.place);
    const bucket = this.bucketOf(entry.hash);
    let before = this.buckets[bucket]!;
    if (before === entry) this.buckets[bucket] = entry.next;
    else {
      while (before.next !== entry) before = before.next!;
      before.next = entry.next;
    }
  }

  clear(): void {
    this.buckets = new Array(LEAST_BUCKETS);
    this.places = [];
    this.vacancies = [];
  }

  values(): Value[] {
    const values = new Array<Value>(this.places.length - this.vacancies.length);
    let count = 0;
    for (const entry of this.places) if (entry) values[count++] = entry.value;
    return values;
  }

  list(): Entry[] {
    const entries: Entry[] = [];
    for (const entry of this.places) if (entry) entries.push(entry);
    return entries;
  }
}

/** Of keys and values in turn. */
export function hashMapOf(items: Value[], map = new HashMap()): HashMap {
  for (let at = 1; at < items.length; at += 2) map.set(items[at - 1], items[at]);
  return map;
}

export function pairsOf(map: HashMap): Value[] {
  const items: Value[] = [];
  for (const { key, value } of map.list()) items.push(key, value);
  return items;
}

function moldedMap(map: HashMap, depth: number): string {
  return printedOnce(map, 'hash-map!', () => {
    const print = ({ key, value }: Entry): string => toData(key) + ' ' + toData(value, depth + 1);
    return printedEntries('make hash-map!', map.list(), print, depth);
  });
}

export const hashMapType: Type<HashMap> = {
  name: 'hash-map!',
  id: HASH_MAP,
  make(from) {
    if (intOf(from) !== undefined) return new HashMap();
    return isBlock(from)
      ? hashMapOf(itemsOf(from))
      : typeError('make hash-map! expected int!/block!');
  },
  copy: (map) => hashMapOf(pairsOf(map)),
  select: (map, key) => map.get(key),
  toData: moldedMap,
  toText: (map) => moldedMap(map, CONTENTS),
};
