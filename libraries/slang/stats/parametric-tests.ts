/** Tests that take a sample to be normal, or to be counts. */
import { asDouble, type Qualifiers, type Value } from '../../../runtime/slang/index.ts';
import { doublesOf } from '../conventions.ts';
import { chiSquareCdf, fisherCdf, normalCdf, studentCdf } from './distributions.ts';
import { runTest, sided, type Outcome } from './hypotheses.ts';
import { average, correlation, deviation, samplesOfOneLength, total, variance } from './moments.ts';

const student = (qualifiers: Qualifiers, t: number, freedom: number): Outcome =>
  sided(qualifiers, t, studentCdf(t, freedom));

export function zTest(qualifiers: Qualifiers, values: Value[]): number {
  return runTest(values, [3, 3], 'p = z_test (X, mu, sigma [,&z])', ([sample, mean, sigma]) => {
    const x = doublesOf(sample);
    const z = (average(x) - asDouble(mean)) / (asDouble(sigma) / Math.sqrt(x.length));
    return sided(qualifiers, z, normalCdf(z));
  });
}

export function tTest(qualifiers: Qualifiers, values: Value[]): number {
  return runTest(values, [2, 2], 'p = t_test (X, mu [,&t])', ([sample, mean]) => {
    const x = doublesOf(sample);
    const t = Math.sqrt(x.length) * ((average(x) - asDouble(mean)) / deviation(x));
    return student(qualifiers, t, x.length - 1);
  });
}

export function pooledTTest(qualifiers: Qualifiers, values: Value[]): number {
  return runTest(values, [2, 2], 'p = t_test2 (X, Y [,&t])', (samples) => {
    const [x, y] = samples.map(doublesOf);
    const freedom = x.length + y.length - 2;
    const common = ((x.length - 1) * variance(x) + (y.length - 1) * variance(y)) / freedom;
    const t = (average(x) - average(y)) / Math.sqrt(common * (1 / x.length + 1 / y.length));
    return student(qualifiers, t, freedom);
  });
}

export function welchTest(qualifiers: Qualifiers, values: Value[]): number {
  return runTest(values, [2, 2], 'p = welch_t_test (X, Y [,&t])', (samples) => {
    const [x, y] = samples.map(doublesOf);
    const [a, b] = [variance(x) / x.length, variance(y) / y.length];
    const freedom = (a + b) ** 2 / ((a * a) / (x.length - 1) + (b * b) / (y.length - 1));
    return student(qualifiers, (average(x) - average(y)) / Math.sqrt(a + b), freedom);
  });
}

export function fTest(qualifiers: Qualifiers, values: Value[]): number {
  return runTest(values, [2, 2], 'p = f_test2 (X, Y [,&F])', (samples) => {
    const [x, y] = samples.map(doublesOf);
    const ratio = variance(x) / variance(y);
    // Here, as slsh's manual has it, `side` states the null hypothesis and not its alternative.
    return sided(qualifiers, ratio, 1 - fisherCdf(ratio, x.length - 1, y.length - 1));
  });
}

/** Each sample is a row of a contingency table. */
export function chiSquareTest(values: Value[]): number {
  return runTest(values, [2, Infinity], 'p = chisqr_test (X, Y, ..., Z [,&T])', (samples) => {
    const rows = samplesOfOneLength(samples);
    const columnTotals = rows[0].map((_, at) => rows.reduce((sum, row) => sum + row[at], 0));
    const whole = total(columnTotals);
    let statistic = 0;
    for (const row of rows) {
      const share = total(row) / whole;
      const expected = columnTotals.map((each) => each * share);
      statistic += total(row.map((count, at) => (count - expected[at]) ** 2 / expected[at]));
    }
    const freedom = (rows.length - 1) * (columnTotals.length - 1);
    return { statistic, probability: 1 - chiSquareCdf(freedom, statistic) };
  });
}

/** The chance of a smaller coefficient, if there is no correlation. */
export const correlationCdf = (r: number, count: number): number =>
  studentCdf(r * Math.sqrt((count - 2) / (1 - r * r)), count - 2);

export function pearsonTest(qualifiers: Qualifiers, values: Value[]): number {
  return runTest(values, [2, 2], 'p = pearson_r (X, Y [,&r])', (samples) => {
    const [x, y] = samplesOfOneLength(samples);
    const r = correlation(x, y);
    return sided(qualifiers, r, correlationCdf(r, x.length));
  });
}
