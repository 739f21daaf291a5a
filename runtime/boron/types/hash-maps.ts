import { imul, StringTable } from '#builtins';
import { checkAllocation } from '#limits';
import { stringOfBytes } from '../../core/unicode.ts';
import { typeError } from '../errors.ts';
import { CONTENTS, printedEntries, printedOnce } from '../formatting.ts';
import { BITSET, FILE, HASH_MAP, INT } from '../kinds.ts';
import { toData } from '../printing.ts';
import { Char, Double, intOf } from '../scalars.ts';
import { typeOf, type Type, type Value } from '../values.ts';
import { isBlock, itemsOf } from './blocks.ts';
import { endOf, sizeOf, viewOf, type NumberSeries } from './series.ts';
import { isText } from './strings.ts';
import { Word } from './words.ts';

interface Entry {
  readonly key: Value;
  value: Value;
  /** Entries are listed by this. A new one takes the place of the last to be removed. */
  readonly place: number;
  /** For a string or a file: its elements when it became a key, and the next entry with their hash. */
  readonly elements: string;
  next: Entry | undefined;
}

/** Keys are equal if they have the same type and the same data. An int stands for itself, which is quicker. */
function nameOf(key: Value): string {
  if (typeof key === 'number') return key as never;
  const { id, name } = typeOf(key);
  if (key instanceof Word) return String.fromCharCode(id) + key.atom.key;
  if (key instanceof Char) return "'" + key.code;
  if (key instanceof Double) return '.' + key.value;
  if (id > FILE || id === BITSET) typeError(`Invalid hash-map! key (${name})`);
  if (id !== INT) return name + toData(key);
  const int = intOf(key)!;
  return typeof int === 'number' ? nameOf(int) : name + int;
}

/** Text is hashed where it is, since to make a JavaScript string of it costs more than the look-up. */
function hashOf(text: NumberSeries): string {
  const { items } = text.store;
  let hash = text.type.id;
  for (let at = text.index, end = endOf(text); at < end; at++) {
    hash = (imul(hash, 131) + items[at]) & 0x3fffffff;
  }
  return hash as never;
}

function hasElements(text: NumberSeries, { key, elements }: Entry): boolean {
  if ((key as NumberSeries).type !== text.type || elements.length !== sizeOf(text)) return false;
  const { items } = text.store;
  for (let at = 0; at < elements.length; at++) {
    if (elements.charCodeAt(at) !== items[text.index + at]) return false;
  }
  return true;
}

export class HashMap {
  readonly type: Type<HashMap> = hashMapType;
  private named: StringTable<Entry | undefined> = new StringTable();
  private hashed: StringTable<Entry | undefined> = new StringTable();
  private vacancies: number[] = [];
  private places = 0;

  private entryOf(key: Value): Entry | undefined {
    if (!isText(key)) return this.named.get(nameOf(key));
    let entry = this.hashed.get(hashOf(key));
    while (entry && !hasElements(key, entry)) entry = entry.next;
    return entry;
  }

  get(key: Value): Value {
    const entry = this.entryOf(key);
    return entry ? entry.value : null;
  }

  set(key: Value, value: Value): void {
    const known = this.entryOf(key);
    if (known) known.value = value;
    else {
      const [table, name] = isText(key) ? [this.hashed, hashOf(key)] : [this.named, nameOf(key)];
      checkAllocation(this.places - this.vacancies.length + 1);
      const elements = isText(key) ? stringOfBytes(viewOf(key) as Uint8Array) : '';
      table.set(name, {
        key,
        value,
        place: this.vacancies.pop() ?? this.places++,
        elements,
        next: table.get(name),
      });
    }
  }

  remove(key: Value): void {
    const entry = this.entryOf(key);
    if (!entry) return;
    this.vacancies.push(entry.place);
    const [table, name] = isText(key) ? [this.hashed, hashOf(key)] : [this.named, nameOf(key)];
    let before = table.get(name)!;
    if (before !== entry) {
      while (before.next !== entry) before = before.next!;
      before.next = entry.next;
    } else if (entry.next) table.set(name, entry.next);
    else table.delete(name);
  }

  clear(): void {
    this.named = new StringTable();
    this.hashed = new StringTable();
    this.vacancies = [];
    this.places = 0;
  }

  list(): Entry[] {
    const entries: Entry[] = [];
    const addChain = (first: Entry | undefined): void => {
      for (let entry = first; entry; entry = entry.next) entries.push(entry);
    };
    this.named.forEach(addChain);
    this.hashed.forEach(addChain);
    return entries.sort((a, b) => a.place - b.place);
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
