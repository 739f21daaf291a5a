/** Tests that use only the order of the values. */
import {
  DOUBLE,
  NdArray,
  sortOrder,
  type Qualifiers,
  type Value,
} from '../../../runtime/slang/index.ts';
import { doublesOf } from '../conventions.ts';
import { normalCdf, rankSumCdf } from './distributions.ts';
import { pooled, runsOf, runTest, sided, sorted, sumOver, type Outcome } from './hypotheses.ts';
import { correlation, samplesOfOneLength, total } from './moments.ts';
import { correlationCdf } from './parametric-tests.ts';
import { polynomial } from './special-functions.ts';

/** Samples that are smaller than these, and have no ties, get an exact probability. */
const LARGE_FOR_RANK_SUM = 50;
const LARGE_FOR_KENDALL = 30;

/** For each odd Hermite polynomial from the third, its weights by powers of 1 / n from the first. */
const EDGEWORTH_TERMS = [
  [-0.09, 0.045, -0.5325, 0.506],
  [0, 0.036735, -0.036735, 0.3214],
  [0, 0.00405, -0.023336, 0.07787],
  [0, 0, -0.0033061, -0.0065166],
  [0, 0, -0.0001215, 0.0025927],
  [0, 0, 0, 0.00014878],
  [0, 0, 0, 0.0000027338],
];

const orderOf = (numbers: Float64Array): Float64Array =>
  sortOrder(null, new NdArray(DOUBLE, numbers)).numbers();
const arranged = (numbers: Float64Array, order: Float64Array): Float64Array =>
  numbers.map((_, at) => numbers[order[at]]);

/** From 1. Equal numbers share the mean of their ranks. */
function ranksOf(numbers: Float64Array): Float64Array {
  const order = orderOf(numbers);
  const ranks = new Float64Array(numbers.length);
  let start = 0;
  for (const run of runsOf(arranged(numbers, order))) {
    for (let at = start; at < start + run; at++) ranks[order[at]] = start + (run + 1) / 2;
    start += run;
  }
  return ranks;
}

export function mannWhitneyTest(qualifiers: Qualifiers, values: Value[]): number {
  return runTest(values, [2, 2], 'p = mw_test (X, Y [,&w])', (samples) => {
    const [x, y] = samples.map(doublesOf);
    const [m, n, all] = [x.length, y.length, pooled([x, y])];
    const rankSum = total(ranksOf(all).subarray(0, m));
    const expected = (m * (m + n + 1)) / 2;
    const ties = sumOver(runsOf(sorted(all)), (run) => run ** 3 - run);
    if (ties === 0 && Math.max(m, n) < LARGE_FOR_RANK_SUM) {
      // The nearer tail includes the sum that was seen.
      return sided(qualifiers, rankSum, rankSumCdf(m, n, rankSum - +(rankSum > expected)));
    }
    const variance = ((m * n) / 12) * (m + n + 1 - ties / ((m + n) * (m + n - 1)));
    return sided(qualifiers, rankSum, normalCdf((rankSum - expected) / Math.sqrt(variance)));
  });
}

export function spearmanTest(qualifiers: Qualifiers, values: Value[]): number {
  return runTest(values, [2, 2], 'p = spearman_r (X, Y [,&r])', (samples) => {
    const [x, y] = samplesOfOneLength(samples).map(ranksOf);
    const r = correlation(x, y);
    return sided(qualifiers, r, correlationCdf(r, x.length));
  });
}

/** The pairs that are strictly out of order, counted in a binary indexed tree of doubled ranks. */
function countInversions(numbers: Float64Array): number {
  const seen = new Int32Array(2 * numbers.length + 1);
  let inversions = 0;
  ranksOf(numbers).forEach((rank, earlier) => {
    inversions += earlier;
    for (let at = 2 * rank; at > 0; at -= at & -at) inversions -= seen[at];
    for (let at = 2 * rank; at < seen.length; at += at & -at) seen[at]++;
  });
  return inversions;
}

/** The chance that a random permutation has more inversions than that. */
function chanceOfMoreInversions(count: number, inversions: number): number {
  const chances = new Float64Array(inversions + 1);
  chances[0] = 1;
  for (let size = 2; size <= count; size++) {
    for (let at = 1; at <= inversions; at++) chances[at] += chances[at - 1];
    for (let at = inversions; at >= 0; at--) {
      chances[at] = (chances[at] - (at < size ? 0 : chances[at - size])) / size;
    }
  }
  return Math.max(0, 1 - total(chances));
}

/** The Edgeworth series of Best and Gipps, "The upper tail probabilities of Kendall's tau", 1974. */
function chanceOfLowerScore(count: number, score: number): number {
  const x = (score - 1) / Math.sqrt((count * (count - 1) * (2 * count + 5)) / 18);
  const hermite = [1, x];
  for (let at = 1; at < 15; at++) hermite.push(x * hermite[at] - at * hermite[at - 1]);
  const correction = EDGEWORTH_TERMS.reduce(
    (sum, terms, at) => sum + hermite[2 * at + 3] * polynomial(1 / count, [0, ...terms]),
    0,
  );
  const density = Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
  return Math.min(1, Math.max(0, normalCdf(x) - correction * density));
}

/** Kendall's tau-b, in the time of a sort. */
function kendall(qualifiers: Qualifiers, first: Float64Array, second: Float64Array): Outcome {
  const bySecond = orderOf(second);
  const [xBySecond, ySorted] = [arranged(first, bySecond), arranged(second, bySecond)];
  const byBoth = orderOf(xBySecond);
  const [x, y] = [arranged(xBySecond, byBoth), arranged(ySorted, byBoth)];
  const n = x.length;
  const [xRuns, yRuns] = [runsOf(x), runsOf(ySorted)];
  const pairsIn = (run: number): number => (run * (run - 1)) / 2;
  const [xTies, yTies] = [sumOver(xRuns, pairsIn), sumOver(yRuns, pairsIn)];
  let jointTies = 0;
  for (let at = 1, run = 0; at < n; at++) {
    jointTies += run = x[at] === x[at - 1] && y[at] === y[at - 1] ? run + 1 : 0;
  }
  const inversions = countInversions(y);
  const score = pairsIn(n) - xTies - yTies + jointTies - 2 * inversions;
  const tau = score / Math.sqrt((pairsIn(n) - xTies) * (pairsIn(n) - yTies));
  if (xTies + yTies === 0) {
    const isSmall = n < LARGE_FOR_KENDALL;
    const below = isSmall ? chanceOfMoreInversions(n, inversions) : chanceOfLowerScore(n, score);
    return sided(qualifiers, tau, below);
  }
  const spread = (run: number): number => run * (run - 1) * (2 * run + 5);
  const triples = (run: number): number => run * (run - 1) * (run - 2);
  const variance =
    (spread(n) - sumOver(xRuns, spread) - sumOver(yRuns, spread)) / 18 +
    (xTies * yTies) / pairsIn(n) +
    ((sumOver(xRuns, triples) * sumOver(yRuns, triples)) / (9 * triples(n)) || 0);
  const corrected = score - Math.sign(score);
  return sided(qualifiers, tau, normalCdf(corrected && corrected / Math.sqrt(variance)));
}

export function kendallTest(qualifiers: Qualifiers, values: Value[]): number {
  return runTest(values, [2, 2], 'p = kendall_tau (X, Y [,&tau])', (samples) => {
    const [x, y] = samplesOfOneLength(samples);
    return kendall(qualifiers, x, y);
  });
}

export function trendTest(qualifiers: Qualifiers, values: Value[]): number {
  return runTest(values, [1, 1], 'p = mann_kendall (X [,&tau])', ([sample]) => {
    const y = doublesOf(sample);
    const times = y.map((_, at) => at);
    return kendall(qualifiers, times, y);
  });
}
