/** Tests of how far a sample's distribution is from a given one, or from those of other samples. */
import {
  asDouble,
  boxDouble,
  INVALID_PARAMETER,
  List,
  raise,
  type Qualifiers,
  type Value,
} from '../../../runtime/slang/index.ts';
import { assignIfWanted, doublesOf } from '../conventions.ts';
import { normalCdf, smirnovCdf, twoSampleCdf } from './distributions.ts';
import { pooled, runsOf, runTest, sorted, sumOver, type Outcome } from './hypotheses.ts';
import { average, deviation, total } from './moments.ts';
import { polynomial } from './special-functions.ts';

const LARGEST_EXACT_LATTICE = 10000;

/** How far one distribution function rises above the other, and how far it falls below. */
type Gaps = [above: number, below: number];

function sortedSample(value: Value): Float64Array {
  const numbers = sorted(doublesOf(value));
  if (numbers.length === 0) raise(INVALID_PARAMETER, 'The sample is empty');
  if (Number.isNaN(numbers.at(-1))) raise(INVALID_PARAMETER, 'The sample has a NaN in it');
  return numbers;
}

function gapsFromUniform(chances: Float64Array): Gaps {
  let [above, below] = [0, 0];
  chances.forEach((chance, at) => {
    above = Math.max(above, (at + 1) / chances.length - chance);
    below = Math.max(below, chance - at / chances.length);
  });
  return [above, below];
}

/** As in slsh, equal values are passed one at a time, those of the first sample first. */
function gapsBetween(x: Float64Array, y: Float64Array): Gaps {
  let [above, below] = [0, 0];
  for (let left = 0, right = 0; left < x.length && right < y.length;) {
    if (x[left] <= y[right]) left++;
    else right++;
    above = Math.max(above, left / x.length - right / y.length);
    below = Math.max(below, right / y.length - left / x.length);
  }
  return [above, below];
}

const effectiveSize = (m: number, n: number): number => (m * n) / (m + n);

export function kolmogorovTest(values: Value[]): number {
  return runTest(values, [1, 1], 'p = ks_test (CDF [,&D])', ([sample]) => {
    const chances = sortedSample(sample);
    const statistic = Math.max(...gapsFromUniform(chances));
    return { statistic, probability: 1 - smirnovCdf(Math.sqrt(chances.length) * statistic) };
  });
}

export function smirnovTest(values: Value[]): number {
  return runTest(values, [2, 2], 'p = ks_test2 (X1, X2 [,&D])', (samples) => {
    const [x, y] = samples.map(sortedSample);
    const [m, n] = [x.length, y.length];
    const statistic = Math.max(...gapsBetween(x, y));
    const below =
      m * n <= LARGEST_EXACT_LATTICE
        ? twoSampleCdf(m, n, Math.round(statistic * m * n) - 1)
        : smirnovCdf(Math.sqrt(effectiveSize(m, n)) * statistic);
    return { statistic, probability: 1 - below };
  });
}

/** Kuiper's series, with the correction for size of Stephens, 1974. */
function kuiper([above, below]: Gaps, size: number): Outcome {
  const statistic = above + below;
  const scaled = (Math.sqrt(size) + 0.155 + 0.24 / Math.sqrt(size)) * statistic;
  if (scaled < 0.4) return { statistic, probability: 1 };
  let probability = 0;
  for (let step = 20; step > 0; step--) {
    const exponent = 2 * (step * scaled) ** 2;
    probability += 2 * (2 * exponent - 1) * Math.exp(-exponent);
  }
  return { statistic, probability };
}

export function kuiperTest(values: Value[]): number {
  return runTest(values, [1, 1], 'p = kuiper_test (CDF [,&D])', ([sample]) => {
    const chances = sortedSample(sample);
    return kuiper(gapsFromUniform(chances), chances.length);
  });
}

export function twoSampleKuiperTest(values: Value[]): number {
  return runTest(values, [2, 2], 'p = kuiper_test2 (X1, X2 [,&D])', (samples) => {
    const [x, y] = samples.map(sortedSample);
    return kuiper(gapsBetween(x, y), effectiveSize(x.length, y.length));
  });
}

/** Marsaglia and Marsaglia, "Evaluating the Anderson-Darling distribution", 2004. */
function andersonDarlingCdf(z: number, n: number): number {
  const limit =
    z < 2
      ? (Math.exp(-1.2337141 / z) / Math.sqrt(z)) *
        polynomial(z, [2.00012, 0.247105, -0.0649821, 0.0347962, -0.011672, 0.00168691])
      : Math.exp(
          -Math.exp(polynomial(z, [1.0776, -2.30695, 0.43424, -0.082433, 0.008056, -0.0003146])),
        );
  const knee = 0.01265 + 0.1757 / n;
  if (limit > 0.8) {
    const terms = [-130.2137, 745.2337, -1705.091, 1950.646, -1116.36, 255.7844];
    return limit + polynomial(limit, terms) / n;
  }
  if (limit < knee) {
    const t = limit / knee;
    const scale = polynomial(1 / n, [0, 0.00006, 0.00078, 0.0037]);
    return limit + Math.sqrt(t) * (1 - t) * (49 * t - 102) * scale;
  }
  const terms = [-0.00022633, 6.54034, -14.6538, 14.458, -8.259, 1.91864];
  const scale = polynomial(1 / n, [0, 0.04213, 0.01365]);
  return limit + polynomial((limit - knee) / (0.8 - knee), terms) * scale;
}

/** D'Agostino and Stephens's fit, for a normal distribution whose parameters come from the sample. */
function normalityChance(z: number): number {
  if (z < 0.2) return 1 - Math.exp(polynomial(z, [-13.436, 101.14, -223.73]));
  if (z < 0.34) return 1 - Math.exp(polynomial(z, [-8.318, 42.796, -59.938]));
  if (z < 0.6) return Math.exp(polynomial(z, [0.9177, -4.279, -1.38]));
  // Past its vertex the parabola would rise again.
  return z > 153 ? 0 : Math.exp(polynomial(z, [1.2937, -5.709, 0.0186]));
}

export function andersonDarlingTest(qualifiers: Qualifiers, values: Value[]): number {
  return runTest(values, [1, 1], 'p = ad_test (X [,&Asquared])', ([sample]) => {
    const x = sortedSample(sample);
    const n = x.length;
    const isCdf = qualifiers?.$cdf !== undefined;
    const [givenMean, givenSigma] = [qualifiers?.$mean ?? null, qualifiers?.$stddev ?? null];
    const mean = givenMean === null ? average(x) : asDouble(givenMean);
    const sigma = givenSigma === null ? deviation(x) : asDouble(givenSigma);
    const chances = isCdf ? x : x.map((each) => normalCdf((each - mean) / sigma));
    const terms = chances.map(
      (chance, at) => (2 * at + 1) * (Math.log(chance) + Math.log(1 - chances[n - 1 - at])),
    );
    const statistic = terms.includes(-Infinity) ? Infinity : -n - total(terms) / n;
    if (isCdf) return { statistic, probability: 1 - andersonDarlingCdf(statistic, n) };
    const isEstimated = givenMean === null && givenSigma === null;
    const factor = isEstimated ? 1 + 0.75 / n + 2.25 / (n * n) : 1;
    return { statistic, probability: normalityChance(statistic * factor) };
  });
}

/**
 * From Scholz and Stephens, "K-sample Anderson-Darling tests", 1987: a chance, and the terms of its
 * critical value in 1 / sqrt (k - 1).
 */
const CRITICAL_VALUES: [number, number[]][] = [
  [0.25, [0.675, -0.245, -0.105]],
  [0.1, [1.281, 0.25, -0.305]],
  [0.05, [1.645, 0.678, -0.362]],
  [0.025, [1.96, 1.149, -0.391]],
  [0.01, [2.326, 1.822, -0.396]],
];

/** The logarithm of the odds is taken to be linear between the critical values, and beyond them. */
function manySampleChance(statistic: number, sampleCount: number): number {
  const points = CRITICAL_VALUES.map(([chance, terms]) => ({
    critical: polynomial(1 / Math.sqrt(sampleCount - 1), terms),
    odds: Math.log(chance / (1 - chance)),
  }));
  const passed = points.slice(1, -1).filter(({ critical }) => critical <= statistic).length;
  const [low, high] = points.slice(passed);
  const slope = (high.odds - low.odds) / (high.critical - low.critical);
  return 1 / (1 + Math.exp(-low.odds - slope * (statistic - low.critical)));
}

/** That paper's equation 4. */
function manySampleVariance(sizes: number[], n: number): number {
  const k = sizes.length;
  const inverses = sumOver(sizes, (size) => 1 / size);
  let [harmonic, nested] = [0, 0];
  for (let at = n - 1; at >= 1; at--) {
    nested += harmonic / (n - at);
    harmonic += 1 / at;
  }
  const terms = [
    (2 * harmonic + 6) * k * k - 4 * harmonic * k,
    (6 * harmonic + 2 * nested - 2) * k * k +
      (4 * harmonic - 4 * nested + 6) * k +
      (2 * harmonic - 6) * inverses +
      4 * harmonic,
    (2 * nested - 4) * k * k +
      8 * harmonic * k +
      (2 * nested - 14 * harmonic - 4) * inverses -
      8 * harmonic +
      4 * nested -
      6,
    (4 * nested - 6) * (k - 1) + (10 - 6 * nested) * inverses,
  ];
  return polynomial(n, terms) / ((n - 1) * (n - 2) * (n - 3));
}

/** Its equations 7 and 6: with mid-ranks for ties, and for a continuous distribution. */
function manySampleStatistics(samples: Float64Array[], all: Float64Array): number[] {
  const [runs, n] = [runsOf(all), all.length];
  let [tied, continuous] = [0, 0];
  for (const sample of samples) {
    let [before, ownBefore] = [0, 0];
    for (const run of runs) {
      let own = ownBefore;
      while (sample[own] === all[before]) own++;
      const [middle, through] = [before + run / 2, before + run];
      const weight = run / n / sample.length;
      const offset = (n * (own + ownBefore)) / 2 - sample.length * middle;
      tied += (weight * offset * offset) / (middle * (n - middle) - (n * run) / 4);
      if (through < n) {
        continuous +=
          (weight * (n * own - sample.length * through) ** 2) / (through * (n - through));
      }
      [before, ownBefore] = [through, own];
    }
  }
  return [(tied * (n - 1)) / n, continuous];
}

export function manySampleTest(qualifiers: Qualifiers, values: Value[]): number {
  return runTest(values, [1, Infinity], 'p = ad_ktest ({X1,X2,...} [,&statistic])', (operands) => {
    const samples = (operands[0] instanceof List ? operands[0].items : operands).map(sortedSample);
    if (samples.length < 2) raise(INVALID_PARAMETER, 'ad_ktest needs at least two samples');
    const all = pooled(samples).sort();
    const sizes = samples.map(({ length }) => length);
    const sigma = Math.sqrt(manySampleVariance(sizes, all.length));
    const [statistic, continuous] = manySampleStatistics(samples, all).map(
      (each) => (each - (samples.length - 1)) / sigma,
    );
    assignIfWanted(qualifiers?.$stat2, boxDouble(continuous));
    assignIfWanted(qualifiers?.$pval2, boxDouble(manySampleChance(continuous, samples.length)));
    return { statistic, probability: manySampleChance(statistic, samples.length) };
  });
}
