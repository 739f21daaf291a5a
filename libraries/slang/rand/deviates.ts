/** Each is a published method, and takes from the generator what slsh's does. */
import { logGamma } from '../stats/special-functions.ts';
import type { Generator } from './generator.ts';

/** Up to this mean, counts are found a step at a time. */
const SMALL_MEAN = 10;

const logFactorial = (count: number): number => logGamma(count + 1);

/** The polar form of Box and Muller's method. */
export function normal(source: Generator): number {
  const spare = source.spareNormal;
  if (spare === spare) {
    source.spareNormal = NaN;
    return spare;
  }
  for (;;) {
    const x = 2 * source.uniform() - 1;
    const y = 2 * source.uniform() - 1;
    const square = x * x + y * y;
    if (square >= 1 || square === 0) continue;
    const scale = Math.sqrt((-2 * Math.log(square)) / square);
    source.spareNormal = y * scale;
    return x * scale;
  }
}

/** Marsaglia and Tsang, "A simple method for generating gamma variables", 2000. */
export function gamma(source: Generator, shape: number, scale: number): number {
  if (shape < 1) return gamma(source, shape + 1, scale) * source.positive() ** (1 / shape);
  const center = shape - 1 / 3;
  const spread = 1 / 3 / Math.sqrt(center);
  for (;;) {
    const x = normal(source);
    const root = 1 + spread * x;
    if (root <= 0) continue;
    const cube = root * root * root;
    const square = x * x;
    const height = source.positive();
    const isRejected =
      height >= 1 - 0.0331 * square * square &&
      Math.log(height) >= 0.5 * square + center * (1 - cube + Math.log(cube));
    if (!isRejected) return scale * (center * cube);
  }
}

export function beta(source: Generator, a: number, b: number): number {
  const part = gamma(source, a, 1);
  return part === 0 ? 0 : part / (part + gamma(source, b, 1));
}

export function cauchy(source: Generator): number {
  for (;;) {
    const fraction = source.uniform();
    if (fraction !== 0.5) return Math.tan(Math.PI * fraction);
  }
}

export function geometric(source: Generator, chance: number): number {
  return chance === 1 ? 1 : Math.trunc(1 + Math.log(source.positive()) / Math.log(1 - chance));
}

/** PTRD, from Hörmann, "The transformed rejection method for generating Poisson random variables", 1993. */
function largePoisson(source: Generator, mean: number): number {
  const b = 0.931 + 2.53 * Math.sqrt(mean);
  const a = -0.059 + 0.02483 * b;
  const hatArea = 1.1239 + 1.1328 / (b - 3.4);
  const boxHeight = 0.9277 - 3.6224 / (b - 2);
  for (;;) {
    let height = source.positive();
    const isInBox = height <= 0.86 * boxHeight;
    let offset;
    if (isInBox) offset = height / boxHeight - 0.43;
    else if (height >= boxHeight) offset = source.positive() - 0.5;
    else {
      const beside = height / boxHeight - 0.93;
      offset = (beside < 0 ? -0.5 : 0.5) - beside;
      height = source.positive() * boxHeight;
    }
    const margin = 0.5 - Math.abs(offset);
    const count = Math.floor(((2 * a) / margin + b) * offset + mean + 0.445);
    if (isInBox) return count;
    if (count < 0 || (margin < 0.013 && height > margin)) continue;
    const level = Math.log((height * hatArea) / (a / (margin * margin) + b));
    if (level <= count * Math.log(mean) - mean - logFactorial(count)) return count;
  }
}

export function poisson(source: Generator, mean: number): number {
  if (mean > SMALL_MEAN) return largePoisson(source, mean);
  const least = Math.exp(-mean);
  let count = 0;
  for (let product = source.uniform(); product >= least; product *= source.uniform()) count++;
  return count;
}

/** BTRS, from Hörmann, "The generation of binomial random variates", 1993. */
function largeBinomial(source: Generator, chance: number, trials: number): number {
  const deviation = Math.sqrt(trials * chance * (1 - chance));
  const b = 1.15 + 2.53 * deviation;
  const a = -0.0873 + 0.0248 * b + 0.01 * chance;
  const mode = Math.floor((trials + 1) * chance);
  for (;;) {
    const offset = source.positive() - 0.5;
    const height = source.positive();
    const margin = 0.5 - Math.abs(offset);
    const count = Math.floor(((2 * a) / margin + b) * offset + trials * chance + 0.5);
    if (count < 0 || count > trials) continue;
    if (margin >= 0.07 && height <= 0.92 - 4.2 / b) return count;
    const level = Math.log((height * (2.83 + 5.1 / b) * deviation) / (a / (margin * margin) + b));
    const ways = (hits: number): number => logFactorial(hits) + logFactorial(trials - hits);
    if (level <= ways(mode) - ways(count) + (count - mode) * Math.log(chance / (1 - chance))) {
      return count;
    }
  }
}

export function binomial(source: Generator, chance: number, trials: number): number {
  if (chance > 0.5) return trials - binomial(source, 1 - chance, trials);
  if (trials * chance > SMALL_MEAN) return largeBinomial(source, chance, trials);
  const odds = chance / (1 - chance);
  let count = 0;
  let mass = (1 - chance) ** trials;
  for (let left = source.uniform(); left >= mass && mass > 0 && count < trials;) {
    left -= mass;
    count++;
    mass *= (odds * (trials + 1 - count)) / count;
  }
  return count;
}
