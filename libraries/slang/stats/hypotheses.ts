/** What the tests of hypotheses share. */
import { boxDouble, Reference, type Qualifiers, type Value } from '../../../runtime/slang/index.ts';
import { assignIfWanted, counted } from '../conventions.ts';

export interface Outcome {
  statistic: number;
  probability: number;
}

/** Runs a test on from `least` to `most` arguments. A reference after those gets its statistic. */
export function runTest(
  values: Value[],
  [least, most]: [number, number],
  usage: string,
  test: (operands: Value[]) => Outcome,
): number {
  const hasTarget = values.at(-1) instanceof Reference;
  const operands = counted(hasTarget ? values.slice(0, -1) : values, least, most, usage);
  const { statistic, probability } = test(operands);
  if (hasTarget) assignIfWanted(values.at(-1), boxDouble(statistic));
  return probability;
}

/** `below` is the chance of a smaller statistic. The `side` qualifier chooses a tail, or else both count. */
export function sided(qualifiers: Qualifiers, statistic: number, below: number): Outcome {
  const side = qualifiers?.$side;
  const probability =
    side === '<' ? below : side === '>' ? 1 - below : 2 * Math.min(below, 1 - below);
  return { statistic, probability };
}

export const sorted = (numbers: Float64Array): Float64Array => numbers.slice().sort();

export function pooled(samples: Float64Array[]): Float64Array {
  const all = new Float64Array(samples.reduce((count, { length }) => count + length, 0));
  samples.reduce((at, sample) => (all.set(sample, at), at + sample.length), 0);
  return all;
}

/** The lengths of the runs of equal numbers, in a sample that is sorted. */
export function runsOf(numbers: Float64Array): number[] {
  const runs: number[] = [];
  for (let at = 0; at < numbers.length; at++) {
    if (at > 0 && numbers[at] === numbers[at - 1]) runs[runs.length - 1]++;
    else runs.push(1);
  }
  return runs;
}

export const sumOver = (items: number[], term: (item: number) => number): number =>
  items.reduce((sum, item) => sum + term(item), 0);
