import { sortedIntegers } from '#builtins';
import { compare } from '../comparison.ts';
import { fail } from '../errors.ts';
import { INT } from '../kinds.ts';
import { selectPosition } from '../paths.ts';
import { kindOf } from '../scalars.ts';
import { itemsOf } from '../types/blocks.ts';
import { Context, findSlot } from '../types/contexts.ts';
import { holdsCells, seriesOf } from '../types/series.ts';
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
  const order = (a: Value, b: Value): number =>
    compare(a, b, matchesCase ? 'order-case' : 'order') || 0;
  const fields = hasFields ? itemsOf(asBlock(which, 6)) : undefined;
  const byFields = (a: Value, b: Value): number => {
    for (let at = 0; at < fields!.length; at++) {
      const found = order(fieldOf(a, fields![at]), fieldOf(b, fields![at]));
      const next = fields![at + 1];
      if (found) return next instanceof Word && next.type === optionType ? -found : found;
    }
    return 0;
  };

  const group = hasGroups ? Math.max(asCount(size, 4), 1) : 1;
  const starts: number[] = [];
  for (let at = 0; at + group <= items.length; at += group) starts.push(at);
  const direction = starts.length > LONGEST_REVERSING ? 1 : -1;
  starts.sort((a, b) => (fields ? byFields : order)(items[a], items[b]) || (a - b) * direction);
  const sorted: Value[] = [];
  for (const start of starts) for (let at = start; at < start + group; at++) sorted.push(items[at]);
  return seriesOf(series.type, sorted);
}
