import { sortedIntegers } from '#builtins';
import { compare } from '../comparison.ts';
import { fail } from '../errors.ts';
import { INT } from '../kinds.ts';
import { orderOf } from '../order.ts';
import { selectPosition } from '../paths.ts';
import { Double, kindOf, realOf } from '../scalars.ts';
import { itemsOf } from '../types/blocks.ts';
import { Context, findSlot } from '../types/contexts.ts';
import { compareNumbers, holdsCells, seriesOf } from '../types/series.ts';
import { isText, lowerCode } from '../types/strings.ts';
import { isWord, optionType, Word } from '../types/words.ts';
import type { Value } from '../values.ts';
import { asBlock, asCount } from './arguments.ts';

/** Up to this many, Boron puts equal elements in reverse order. Past it, they keep their order here. */
const LONGEST_REVERSING = 8;

function fieldOf(item: Value, field: Value): Value {
  if (item instanceof Context && isWord(field)) return findSlot(item, field.atom.key)?.value;
  return holdsCells(item) && kindOf(field) === INT ? selectPosition(item, field) : undefined;
}

function sortedInts(ints: number[]): number[] {
  const areShort = ints.length > LONGEST_REVERSING && ints.every((int) => (int | 0) === int);
  const sorted = areShort && sortedIntegers(ints);
  if (!sorted) return ints.sort((a, b) => a - b);
  for (let at = 0; at < ints.length; at++) ints[at] = sorted[at];
  return ints;
}

/** Compares two keys by their indices. NaN means that they have no order. */
function orderBy(
  keys: Value[],
  matchesCase: Value,
  sign: number,
): (a: number, b: number) => number {
  if (keys.every((key) => typeof key === 'number' || key instanceof Double)) {
    const reals = keys.map(realOf) as number[];
    return (a, b) => orderOf(reals[a], reals[b]) * sign;
  }
  if (keys.every(isText)) {
    const fold = matchesCase ? undefined : lowerCode;
    return (a, b) => compareNumbers(keys[a], keys[b], fold) * sign;
  }
  const test = matchesCase ? 'order-case' : 'order';
  return (a, b) => compare(keys[a], keys[b], test) * sign;
}

export function sort(
  series: Value,
  matchesCase?: Value,
  hasGroups?: Value,
  size?: Value,
  hasFields?: Value,
  which?: Value,
): Value {
  if (!holdsCells(series)) fail('Internal', 'FIXME: sort only supports block!');
  const items = itemsOf(series);
  if (!hasGroups && !hasFields && items.every((item) => typeof item === 'number')) {
    return seriesOf(series.type, sortedInts(items as number[]));
  }
  const group = hasGroups ? Math.max(asCount(size, 4), 1) : 1;
  const starts: number[] = [];
  for (let at = 0; at + group <= items.length; at += group) starts.push(at);
  const fields = hasFields ? itemsOf(asBlock(which, 6)) : undefined;
  const orders = fields?.map((field, at) => {
    const next = fields[at + 1];
    const isDescending = next instanceof Word && next.type === optionType;
    return orderBy(
      items.map((item) => fieldOf(item, field)),
      matchesCase,
      isDescending ? -1 : 1,
    );
  }) ?? [orderBy(items, matchesCase, 1)];
  const direction = starts.length > LONGEST_REVERSING ? 1 : -1;
  starts.sort((a, b) => {
    for (let at = 0; at < orders.length; at++) {
      const found = orders[at](a, b);
      if (found) return found;
    }
    return (a - b) * direction;
  });
  const sorted: Value[] = [];
  for (const start of starts) for (let at = start; at < start + group; at++) sorted.push(items[at]);
  return seriesOf(series.type, sorted);
}
