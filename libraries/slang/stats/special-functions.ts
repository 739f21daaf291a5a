/** The gamma and beta functions, whole and incomplete. */
const PRECISION = 1e-16;
const TINY = 1e-300;
const MOST_TERMS = 10_000_000;
const HALF_LOG_TWO_PI = 0.9189385332046728;
const STIRLING_FROM = 15;

/** The constant comes first. */
export const polynomial = (x: number, coefficients: number[]): number =>
  coefficients.reduceRight((sum, each) => sum * x + each);

/** What Stirling's formula lacks, by the series of Bernoulli's numbers. */
function stirlingCorrection(x: number): number {
  const y = 1 / (x * x);
  const tail = 1 / 1680 - y * (1 / 1188 - (y * 691) / 360360);
  return (1 / 12 - y * (1 / 360 - y * (1 / 1260 - y * tail))) / x;
}

/** For a positive number. */
export function logGamma(given: number): number {
  let x = given;
  let product = 1;
  while (x < STIRLING_FROM) product *= x++;
  return (x - 0.5) * Math.log(x) - x + HALF_LOG_TWO_PI + stirlingCorrection(x) - Math.log(product);
}

/** 1 / (first + a₁ / (b₁ + a₂ / (b₂ + …))), by Lentz's method. */
function continuedFraction(
  first: number,
  numerator: (step: number) => number,
  denominator: (step: number) => number,
): number {
  let value = first || TINY;
  let above = value;
  let below = 0;
  for (let step = 1; step < MOST_TERMS; step++) {
    const a = numerator(step);
    const b = denominator(step);
    below = 1 / (b + a * below || TINY);
    above = b + a / above || TINY;
    value *= above * below;
    if (!(Math.abs(above * below - 1) > 4 * PRECISION)) break;
  }
  return 1 / value;
}

/** x^a e^-x / Γ(a). For a large `a` the great terms of its logarithm are cancelled beforehand. */
function gammaWeight(a: number, x: number): number {
  if (a < STIRLING_FROM) return Math.exp(a * Math.log(x) - x - logGamma(a));
  const excess = (x - a) / a;
  const exponent = a * (Math.log1p(excess) - excess) - stirlingCorrection(a);
  return Math.sqrt(a / (2 * Math.PI)) * Math.exp(exponent);
}

/** The parts of a gamma distribution below and above `x`. The smaller keeps its precision. */
export function gammaTails(a: number, x: number): [below: number, above: number] {
  if (x !== x || a !== a) return [NaN, NaN];
  if (x === Infinity) return [1, 0];
  if (x >= a + 1) {
    const fraction = continuedFraction(
      x + 1 - a,
      (step) => step * (a - step),
      (step) => x + 1 - a + 2 * step,
    );
    const above = gammaWeight(a, x) * fraction;
    return [1 - above, above];
  }
  let total = 1 / a;
  for (let step = 1, term = total; term > total * PRECISION; step++) {
    total += term *= x / (a + step);
  }
  const below = gammaWeight(a, x) * total;
  return [below, 1 - below];
}

/** The part of a beta distribution below `x`. */
export function incompleteBeta(a: number, b: number, x: number): number {
  if (!(x > 0 && x < 1)) return x <= 0 ? 0 : x >= 1 ? 1 : NaN;
  const isFarSide = x > (a + 1) / (a + b + 2);
  const [p, q, y] = isFarSide ? [b, a, 1 - x] : [a, b, x];
  const numerator = (step: number): number => {
    const half = step >> 1;
    const top = step & 1 ? -(p + half) * (p + q + half) : half * (q - half);
    return (top * y) / ((p + step - 1) * (p + step));
  };
  const logBeta = logGamma(a) + logGamma(b) - logGamma(a + b);
  const weight = Math.exp(a * Math.log(x) + b * Math.log1p(-x) - logBeta) / p;
  const part = weight * continuedFraction(1, numerator, () => 1);
  return isFarSide ? 1 - part : part;
}

/** By a series of positive terms, which is good to the last digit or two. */
export function errorFunction(x: number): number {
  const square = x * x;
  if (square > 2) return Math.sign(x) * gammaTails(0.5, square)[0];
  let total = x;
  for (let odd = 3, term = x; Math.abs(term) > Math.abs(total) * PRECISION; odd += 2) {
    total += term *= (2 * square) / odd;
  }
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-square) * total;
}
