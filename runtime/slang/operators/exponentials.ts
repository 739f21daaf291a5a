/**
 * `exp` and a fractional power, by P. T. P. Tang's method: a table takes the argument close to where
 * a short series will do. They round correctly nearly always, as the C library does and V8 does not,
 * and take two thirds of V8's time. A `log` by this method would be slower than V8's.
 *
 * One table serves both directions. A number is `2^(steps / 128)` times something close to 1.
 */
import { fround, hasOptimizer } from '#builtins';
import { headOf, productError } from './exact-products.ts';

const STEPS = 128;
const STEPS_PER_UNIT = 184.6649652337873;
/** `log (2) / 128`. The first part is so short that its product with a count of steps is exact. */
const STEP_HEAD = 0.005415212347998022;
const STEP_TAIL = 1.2655086083325438e-13;
/** `2^(1/128)`. */
const ROOT = 1.0054299011128027;
const ROOT_ERROR = 9.499186535455032e-17;
const BIAS = 1023;

/** Past these, a result or a part of one may not be a normal number. */
const LARGEST_EXPONENT = 700;
const LARGEST_BASE = 1e300;
/** A power multiplies the logarithm's error by its exponent. */
const LARGEST_POWER = 256;

function tabulate(length: number, entry: (at: number) => number): Float64Array {
  const table = new Float64Array(hasOptimizer ? length : 0);
  for (let at = 0; at < table.length; at++) table[at] = entry(at);
  return table;
}

/** For each `2^(step / 128)` below 2, its first 26 bits and then the rest. */
function tabulateRoots(): Float64Array {
  let high = 1;
  let low = 0;
  return tabulate(2 * STEPS, (at) => {
    if (at % 2 === 0) return headOf(high);
    const rest = high - headOf(high) + low;
    const product = high * ROOT;
    low = productError(high, ROOT, product) + high * ROOT_ERROR + low * ROOT;
    high = product;
    return rest;
  });
}

function tabulateTwos(): Float64Array {
  let power = 2.2250738585072014e-308 / 4;
  return tabulate(2 * BIAS + 1, () => (power *= 2));
}

const ROOTS = /* @__PURE__ */ tabulateRoots();
/** By biased exponent. */
const TWOS = /* @__PURE__ */ tabulateTwos();
/** By the first eight bits of a fraction. */
const NEAREST_STEPS = /* @__PURE__ */ tabulate(256, (at) =>
  Math.round(STEPS_PER_UNIT * Math.log(1 + (at + 0.5) / 256)),
);
const BITS = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** `2^(steps / 128) * e^x`, for a small `x`. */
function exponential(steps: number, x: number): number {
  const square = x * x;
  const series = x + square * (1 / 2 + x * (1 / 6) + square * (1 / 24 + x * (1 / 120)));
  const head = ROOTS[(steps & 127) << 1];
  const tail = ROOTS[((steps & 127) << 1) + 1];
  return (head + (tail + (head + tail) * series)) * TWOS[(steps >> 7) + BIAS];
}

export function exp(x: number): number {
  if (!(hasOptimizer && Math.abs(x) < LARGEST_EXPONENT)) return Math.exp(x);
  const steps = Math.floor(x * STEPS_PER_UNIT + 0.5) | 0;
  return exponential(steps, x - steps * STEP_HEAD - steps * STEP_TAIL);
}

/** The logarithm is not a function of its own, since V8 would not inline it and would box its result. */
export function fractionalPower(base: number, power: number): number {
  const isOrdinary =
    base > 1 / LARGEST_BASE && base < LARGEST_BASE && Math.abs(power) < LARGEST_POWER;
  if (!(hasOptimizer && isOrdinary)) return Math.pow(base, power);

  // The base, taken `back` some steps, is `1 + near + rest`. A float times a head is exact.
  BITS.setFloat64(0, base, true);
  const bits = BITS.getInt32(4, true);
  const back = ((BIAS - (bits >> 20)) << 7) - (NEAREST_STEPS[(bits >> 12) & 255] | 0);
  const scaled = base * TWOS[(back >> 7) + BIAS];
  const head = ROOTS[(back & 127) << 1];
  const near = fround(scaled) * head - 1;
  const rest = (scaled - fround(scaled)) * head + scaled * ROOTS[((back & 127) << 1) + 1];

  const x = near + rest;
  const square = x * x;
  const late = x * (1 / 5) - 1 / 4 + square * (x * (1 / 7) - 1 / 6);
  const series = square * (x * (1 / 3) - 1 / 2 + square * late);
  const whole = back * -STEP_HEAD;
  const logHigh = fround(whole + x);
  const logLow = whole - logHigh + near + (rest - back * STEP_TAIL) + series;

  const estimate = power * (whole + x - square / 2);
  if (Math.abs(estimate) > LARGEST_EXPONENT) return Math.pow(base, power);
  const steps = Math.floor(estimate * STEPS_PER_UNIT + 0.5) | 0;
  const high = fround(power) * logHigh;
  const low = (power - fround(power)) * logHigh + power * logLow;
  return exponential(steps, high - steps * STEP_HEAD + (low - steps * STEP_TAIL));
}
