/** Blocks as sets. */
import { imul, StringTable } from '#builtins';
import { spendTurn } from '#limits';
import { fail, typeError } from '../errors.ts';
import { CHAR, INT, PAREN } from '../kinds.ts';
import { unexpected } from '../raising.ts';
import { integerOf, kindOf } from '../scalars.ts';
import { blockOf, itemsOf } from '../types/blocks.ts';
import { lowBits } from '../types/integers.ts';
import { derived, endOf, holdsCells, seriesOf, splice, type Block } from '../types/series.ts';
import { isText, lowerCode } from '../types/strings.ts';
import { TypeSet } from '../types/type-sets.ts';
import { Word } from '../types/words.ts';
import { typeOf, type Value } from '../values.ts';
import { asBlock } from './arguments.ts';
import { isMatch } from './searching.ts';

/** A block may contain itself. */
const DEEPEST_HASHED = 3;
/** A set of no more than this is quicker to search than to hash. */
const MOST_UNHASHED = 8;

const mixed = (hash: number, code: number): number => (imul(hash, 1000003) + code) & 0x3fffffff;

/** Equal values that both have a hash have the same. A double has none, since it equals its neighbours. */
function hashOf(value: Value, depth: number): number | undefined {
  const kind = kindOf(value);
  if (kind === INT || kind === CHAR) return mixed(0, lowBits(integerOf(value)!));
  let hash = 1;
  if (value instanceof Word) {
    const { key } = value.atom;
    for (let at = 0; at < key.length; at++) hash = mixed(hash, key.charCodeAt(at));
  } else if (isText(value)) {
    const { items } = value.store;
    for (let at = value.index; at < endOf(value); at++) hash = mixed(hash, lowerCode(items[at]));
  } else if (holdsCells(value) && depth < DEEPEST_HASHED) {
    for (const item of itemsOf(value)) {
      const own = hashOf(item, depth + 1);
      if (own === undefined) return undefined;
      hash = mixed(hash, own);
    }
  } else return undefined;
  return hash;
}

class Members {
  /** The first `indexed` of `all` are also in `hashed` or in `unhashed`. */
  private indexed = 0;
  private readonly hashed: StringTable<Value[] | undefined> = new StringTable();
  private readonly unhashed: Value[] = [];

  constructor(
    readonly all: Value[],
    private readonly matchesCase: boolean,
  ) {}

  has(value: Value): boolean {
    const matches = (item: Value): boolean => isMatch(item, value, this.matchesCase);
    const hash = this.all.length > MOST_UNHASHED ? hashOf(value, 0) : undefined;
    if (hash === undefined) return this.all.some(matches);
    while (this.indexed < this.all.length) this.index(this.all[this.indexed++]);
    return !!this.hashed.get(hash as never)?.some(matches) || this.unhashed.some(matches);
  }

  /** Adds a value unless it is there, and says whether it did. */
  admit(value: Value): boolean {
    return !this.has(value) && this.all.push(value) > 0;
  }

  private index(value: Value): void {
    const hash = hashOf(value, 0);
    const bucket = hash === undefined ? this.unhashed : this.hashed.get(hash as never);
    if (bucket) bucket.push(value);
    else this.hashed.set(hash as never, [value]);
  }
}

function distinct(items: Value[], matchesCase: Value): Value[] {
  const members = new Members([], !!matchesCase);
  for (const item of items) members.admit(item);
  return members.all;
}

/** The items that are among the others, or else those that are not. */
function sifted(items: Value[], others: Value[], areAmong: boolean, matchesCase: Value): Value[] {
  const members = new Members(others, !!matchesCase);
  return items.filter((item) => members.has(item) === areAmong);
}

function combined(
  a: Value,
  b: Value,
  combine: (first: Value[], second: Value[]) => Value[],
): Value {
  if (typeOf(a) !== typeOf(b)) typeError('intersect/difference expected series of the same type');
  if (!holdsCells(a)) fail('Internal', 'FIXME: set_relation only supports block!');
  return derived(seriesOf(a.type, combine(itemsOf(a), itemsOf(b as Block))));
}

export function intersect(a: Value, b: Value, matchesCase?: Value): Value {
  return combined(a, b, (x, y) => distinct(sifted(x, y, true, matchesCase), matchesCase));
}

export function difference(a: Value, b: Value, matchesCase?: Value): Value {
  return combined(a, b, (x, y) => sifted(x, y, false, matchesCase));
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
  const members = isUnique ? new Members(store.items.slice(0, store.length), false) : undefined;
  const isNested = (value: Value): value is Block => holdsCells(value) && value.type.id <= PAREN;
  const visit = (block: Block): void => {
    spendTurn();
    for (const item of itemsOf(block)) {
      const isWanted = types.ids.indexOf(kindOf(item)) >= 0;
      if (isWanted && (!members || members.admit(item))) {
        splice(store, store.length, 0, [item]);
      }
      if (isNested(item)) visit(item);
    }
  };
  visit(isNested(source) ? source : unexpected(source, 2));
  return result;
}
