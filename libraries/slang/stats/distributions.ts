/** Cumulative distribution functions. */
import {
  asArray,
  asDouble,
  boxDouble,
  DOUBLE,
  INVALID_PARAMETER,
  NdArray,
  newArray,
  raise,
  raiseUsageError,
  type Value,
} from '../../../runtime/slang/index.ts';
import { counted, doublesOf } from '../conventions.ts';
import { errorFunction, gammaTails, incompleteBeta } from './special-functions.ts';

const zeros = (count: number): Float64Array => newArray(DOUBLE, [count]).numbers();

export const normalCdf = (x: number): number => 0.5 * (1 + errorFunction(x / Math.SQRT2));

export function chiSquareCdf(freedom: number, x: number): number {
  if (freedom <= 0) raise(INVALID_PARAMETER, 'The number of degrees of freedom should be positive');
  if (x < 0) {
    raise(INVALID_PARAMETER, 'Expecting a non-negative value for the chi-square statistic');
  }
  return gammaTails(freedom / 2, x / 2)[0];
}

/** Near a large mean, it is Wilson and Hilferty's approximation, as slsh's manual promises. */
export function poissonCdf(mean: number, count: number): number {
  const next = Math.trunc(count) + 1;
  if (next <= 0) return 0;
  if (mean > 1000 && Math.abs(mean - next) < Math.sqrt(mean)) {
    const variance = 1 / (9 * next);
    return 1 - normalCdf((Math.cbrt(mean / next) - (1 - variance)) / Math.sqrt(variance));
  }
  return gammaTails(next, mean)[1];
}

export function studentCdf(t: number, freedom: number): number {
  const tail = 0.5 * incompleteBeta(freedom / 2, 0.5, freedom / (freedom + t * t));
  return t < 0 ? tail : 1 - tail;
}

export function fisherCdf(ratio: number, upper: number, lower: number): number {
  if (ratio < 0) return 0;
  return 1 - incompleteBeta(lower / 2, upper / 2, lower / (lower + upper * ratio));
}

/** Of Kolmogorov's two series, each converges at once on its own side of 1. */
export function smirnovCdf(x: number): number {
  if (x < 0) raise(INVALID_PARAMETER);
  if (x <= 0.15) return 0;
  let total = 0;
  for (let step = 6; step > 0; step--) {
    if (x < 1) total += Math.exp(-(((2 * step - 1) * Math.PI) ** 2) / (8 * x * x));
    else total = Math.exp(-2 * (step * x) ** 2) - total;
  }
  return x < 1 ? (Math.sqrt(2 * Math.PI) / x) * total : 1 - 2 * total;
}

function combinations(count: number, chosen: number): number {
  if (chosen > count) return 0;
  let ways = 1;
  for (let step = 1; step <= Math.min(chosen, count - chosen) && ways < Infinity; step++) {
    ways = (ways * (count + 1 - step)) / step;
  }
  return ways;
}

export function binomialCoefficients(count: number, chosen?: number): Value {
  if (chosen !== undefined) return boxDouble(combinations(count, chosen));
  const row = zeros(count + 1);
  for (let at = 0; at <= count / 2; at++) {
    row[at] = row[count - at] = at === 0 ? 1 : (row[at - 1] * (count + 1 - at)) / at;
  }
  return new NdArray(DOUBLE, row);
}

/**
 * The chance that the ranks of `m` values among `m + n` add up to `rankSum` at most. The numbers of
 * ways are the coefficients of a Gaussian binomial, which is symmetric, so half of them serve.
 */
export function rankSumCdf(m: number, n: number, rankSum: number): number {
  const excess = rankSum - (m * (m + 1)) / 2;
  if (excess < 0 || excess >= m * n) return +(excess >= 0);
  const isUpper = excess > (m * n) / 2;
  const ways = zeros((isUpper ? m * n - excess - 1 : excess) + 1);
  const [fewer, more] = m < n ? [m, n] : [n, m];
  ways[0] = 1;
  for (let step = 1; step <= fewer; step++) {
    for (let at = step; at < ways.length; at++) ways[at] += ways[at - step];
    for (let at = ways.length - 1; at >= more + step; at--) ways[at] -= ways[at - more - step];
  }
  const part = ways.reduce((total, each) => total + each) / combinations(m + n, m);
  return isUpper ? 1 - part : part;
}

/** The share of the paths across an `m` by `n` lattice that stay within `bound / (m n)` of its diagonal. */
export function twoSampleCdf(m: number, n: number, bound: number): number {
  const shares = zeros(n + 1);
  for (let row = 0; row <= m; row++) {
    for (let column = 0; column <= n; column++) {
      const arriving = row * shares[column] + (column > 0 ? column * shares[column - 1] : 0);
      const share = row + column === 0 ? 1 : arriving / (row + column);
      shares[column] = Math.abs(row * n - column * m) > bound ? 0 : share;
    }
  }
  return shares[n];
}

/** Either argument may be an array. */
function mapped(first: Value, second: Value, each: (a: number, b: number) => number): Value {
  const shaped = [first, second].filter((value) => value instanceof NdArray);
  if (shaped.length === 0) return boxDouble(each(asDouble(first), asDouble(second)));
  if (shaped.some(({ length }) => length !== shaped[0].length)) {
    raise(INVALID_PARAMETER, 'Arrays must be the same length');
  }
  const [a, b] = [doublesOf(first), doublesOf(second)];
  const result = newArray(DOUBLE, asArray(shaped[0]).dims);
  for (let at = 0; at < result.length; at++) {
    result.data[at] = each(a[at % a.length], b[at % b.length]);
  }
  return result;
}

export function normalProbabilities(values: Value[]): Value {
  if (values.length !== 1 && values.length !== 3) {
    raiseUsageError('cdf = normal_cdf (A [, mean, stddev])');
  }
  const [x, mean = 0, deviation = 1] = values;
  const centered = mapped(x, mean, (each, center) => each - center);
  return mapped(centered, deviation, (each, scale) => normalCdf(each / scale));
}

export function poissonProbabilities(values: Value[]): Value {
  const [mean, count] = counted(values, 2, 2, 'cdf = poisson_cdf (lambda, n)');
  return mapped(mean, count, poissonCdf);
}
