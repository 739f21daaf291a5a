/** Numbers that describe a sample. */
import {
  asArray,
  asInt,
  DOUBLE,
  FLOAT,
  INT,
  INVALID_PARAMETER,
  NdArray,
  newArray,
  raise,
  raiseUsageError,
  reduceAlong,
  requireReal,
  sumOf,
  unbox,
  type DataType,
  type Qualifiers,
  type Raw,
  type Value,
} from '../../../runtime/slang/index.ts';
import { counted, doublesOf } from '../conventions.ts';

export const total = (numbers: Float64Array): number =>
  unbox(sumOf(new NdArray(DOUBLE, numbers))) as number;

/** Measured from the first, so that a large offset costs no digits. */
export function average(numbers: Float64Array): number {
  const count = numbers.length;
  if (count < 2) return count === 0 ? 0 : numbers[0];
  const origin = Number.isFinite(numbers[0]) ? numbers[0] : 0;
  let mean = origin;
  let lost = 0;
  for (let at = 0; at < count; at++) {
    const step = (numbers[at] - origin) / count;
    const next = mean + step;
    lost += step - (next - mean);
    mean = next;
  }
  return Number.isFinite(mean) ? mean + lost : mean;
}

/** By Welford's method, with n - 1 degrees of freedom. */
export function variance(numbers: Float64Array): number {
  let mean = 0;
  let squares = 0;
  for (let at = 0; at < numbers.length; at++) {
    const offset = numbers[at] - mean;
    mean += offset / (at + 1);
    squares += offset * (numbers[at] - mean);
  }
  return numbers.length > 1 ? squares / (numbers.length - 1) : 0;
}

export const deviation = (numbers: Float64Array): number => Math.sqrt(variance(numbers));

/** Hoare's selection of the lower median. It reorders the items. */
function middleOf(items: Raw[] | Float64Array): Raw {
  if (items.length === 0) raise(INVALID_PARAMETER);
  const middle = (items.length - 1) >> 1;
  for (let low = 0, high = items.length - 1; low < high;) {
    const pivot = items[middle];
    let left = low;
    let right = high;
    while (left <= right) {
      while (items[left] < pivot) left++;
      while (pivot < items[right]) right--;
      if (left > right) break;
      const item = items[left];
      items[left++] = items[right];
      items[right--] = item;
    }
    if (right < middle) low = left;
    if (middle < left) high = right;
  }
  return items[middle];
}

function subjectOf(values: Value[], name: string): [NdArray, number] {
  const [first, axis = -1] = counted(values, 1, 2, `x = ${name} (X [,dim])`);
  const array = asArray(first);
  requireReal(array);
  return [array, asInt(axis)];
}

/** The result is a `Float_Type` for floats and for integers that are smaller. */
function summarize(values: Value[], name: string, each: (line: Float64Array) => number): Value {
  const [array, axis] = subjectOf(values, name);
  const type: DataType = array.element === FLOAT || array.element.rank < INT.rank ? FLOAT : DOUBLE;
  const numbers = doublesOf(array);
  return reduceAlong(array, axis, type, ({ start, step, end }) => {
    if (step === 1) return each(numbers.subarray(start, end));
    return each(new Float64Array((end - start) / step).map((_, at) => numbers[start + at * step]));
  });
}

export const meanOf = (values: Value[]): Value => summarize(values, 'mean', average);
export const deviationOf = (values: Value[]): Value => summarize(values, 'stddev', deviation);

export function medianOf(values: Value[]): Value {
  const [array, axis] = subjectOf(values, 'median');
  const { element, data } = array;
  return reduceAlong(array, axis, element, ({ start, step, end }) => {
    const line = newArray(element.storage ? DOUBLE : element, [(end - start) / step]).data;
    for (let at = 0; at < line.length; at++) line[at] = data[start + at * step];
    return middleOf(line as Raw[]);
  });
}

/** The means of the squares, cubes and fourth powers of the differences from the mean. */
function centralMoments(numbers: Float64Array): number[] {
  const mean = average(numbers);
  let second = 0;
  let third = 0;
  let fourth = 0;
  for (let at = 0; at < numbers.length; at++) {
    const offset = numbers[at] - mean;
    const square = offset * offset;
    second += square;
    third += square * offset;
    fourth += square * square;
  }
  return [second, third, fourth].map((sum) => sum / numbers.length);
}

export function skewnessOf(values: Value[]): number {
  const [second, third] = centralMoments(doublesOf(counted(values, 1, 1, 's = skewness (A)')[0]));
  return second === 0 ? 0 : third / second ** 1.5;
}

export function kurtosisOf(values: Value[]): number {
  const [second, , fourth] = centralMoments(
    doublesOf(counted(values, 1, 1, 's = kurtosis (A)')[0]),
  );
  return second === 0 ? 0 : fourth / (second * second) - 3;
}

/** Fisher's k-statistics. */
export function cumulantsOf(values: Value[]): NdArray {
  const usage = '[k1,..,kn] = cumulant(A, n);  % n=1,2,3,4';
  const [sample, wanted] = counted(values, 2, 2, usage);
  const [numbers, count] = [doublesOf(sample), asInt(wanted)];
  if (count < 1 || count > 4) raiseUsageError(usage);
  const [second, third, fourth] = centralMoments(numbers);
  const n = numbers.length;
  const all = Float64Array.of(
    average(numbers),
    (n * second) / (n - 1),
    (n * n * third) / ((n - 1) * (n - 2)),
    (n * n * ((n + 1) * fourth - 3 * (n - 1) * second * second)) / ((n - 1) * (n - 2) * (n - 3)),
  );
  return new NdArray(DOUBLE, all.slice(0, count));
}

export function samplesOfOneLength(values: Value[]): Float64Array[] {
  const samples = values.map(doublesOf);
  if (samples.some(({ length }) => length !== samples[0].length)) {
    raise(INVALID_PARAMETER, 'Arrays must be the same length');
  }
  return samples;
}

const sumOfProducts = (x: Float64Array, xMean: number, y: Float64Array, yMean: number): number =>
  total(x.map((each, at) => (each - xMean) * (y[at] - yMean)));

export function correlation(x: Float64Array, y: Float64Array): number {
  const covariance = sumOfProducts(x, average(x), y, average(y)) / (x.length - 1);
  return Math.max(-1, Math.min(1, covariance / (deviation(x) * deviation(y))));
}

export function correlationOf(values: Value[]): number {
  const [x, y] = samplesOfOneLength(counted(values, 2, 2, 'c = correlation (X, Y)'));
  return correlation(x, y);
}

/** Means that are given, and not estimated, take no degree of freedom. */
export function covarianceOf(qualifiers: Qualifiers, values: Value[]): NdArray {
  counted(values, 1, Infinity, 'Sigma = covariance (X1, X2, ..., Xn [; mu=[mu1,...,muN]])');
  const samples = samplesOfOneLength(values);
  const given = qualifiers?.$mu ?? null;
  const means = given === null ? samples.map(average) : doublesOf(given);
  const { length } = samples;
  if (means.length !== length) raise(INVALID_PARAMETER, 'mu must have a mean for each array');
  const freedom = samples[0].length - (given === null ? 1 : 0);
  const matrix = newArray(DOUBLE, [length, length]);
  for (let row = 0; row < length; row++) {
    for (let column = row; column < length; column++) {
      matrix.data[row * length + column] = matrix.data[column * length + row] =
        sumOfProducts(samples[row], means[row], samples[column], means[column]) / freedom;
    }
  }
  return matrix;
}
