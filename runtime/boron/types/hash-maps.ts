import { StringTable } from '#builtins';
import { typeError } from '../errors.ts';
import { BITSET, FILE, HASH_MAP, INT } from '../kinds.ts';
import { CONTENTS, printedEntries, printedOnce, toData } from '../printing.ts';
import { typeOf, type Type, type Value } from '../values.ts';
import { isBlock, itemsOf } from './blocks.ts';
import { Char } from './chars.ts';
import { Double } from './doubles.ts';
import { intOf } from './integers.ts';
import { isText, textOf } from './strings.ts';
import { Word } from './words.ts';

interface Entry {
  readonly key: Value;
  value: Value;
  /** Entries are listed by this. A new one takes the place of the last to be removed. */
  readonly place: number;
}

/** Keys are equal if they have the same type and the same data. An int stands for itself, which is quicker. */
function nameOf(key: Value): string {
  if (typeof key === 'number') return key as never;
  const { id, name } = typeOf(key);
  if (isText(key)) return (id === FILE ? '%' : '"') + textOf(key);
  if (key instanceof Word) return String.fromCharCode(id) + key.atom.key;
  if (key instanceof Char) return "'" + key.code;
  if (key instanceof Double) return '.' + key.value;
  if (id > FILE || id === BITSET) typeError(`Invalid hash-map! key (${name})`);
  if (id !== INT) return name + toData(key);
  const int = intOf(key)!;
  return typeof int === 'number' ? nameOf(int) : name + int;
}

export class HashMap {
  readonly type: Type<HashMap> = hashMapType;
  private entries: StringTable<Entry> = new StringTable();
  private vacancies: number[] = [];

  get(key: Value): Value {
    const entry = this.entries.get(nameOf(key));
    return entry ? entry.value : null;
  }

  set(key: Value, value: Value): void {
    const name = nameOf(key);
    const entry = this.entries.get(name);
    if (entry) entry.value = value;
    else this.entries.set(name, { key, value, place: this.vacancies.pop() ?? this.entries.size });
  }

  remove(key: Value): void {
    const entry = this.entries.get(nameOf(key));
    if (entry) this.vacancies.push(entry.place);
    this.entries.delete(nameOf(key));
  }

  clear(): void {
    this.entries = new StringTable();
    this.vacancies = [];
  }

  list(): Entry[] {
    const entries: Entry[] = [];
    this.entries.forEach((entry) => entries.push(entry));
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
    const entries = map
      .list()
      .map(({ key, value }) => toData(key) + ' ' + toData(value, depth + 1));
    return printedEntries('make hash-map!', entries, depth);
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
