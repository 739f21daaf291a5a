/**
 * `exp`, `log` and a fractional power, by P. T. P. Tang's method: a table takes the argument close to
 * where a short series will do. They round correctly nearly always, as the C library does, and an
 * engine's own do not. They are also faster than those, once an engine has inlined them.
 *
 * One table serves both directions. A number is `2^(steps / 128)` times something close to 1.
 */
import { hasOptimizer } from '#builtins';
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
/** What rounding took from the latest `logarithm`. */
const REMAINDER = /* @__PURE__ */ new Float64Array(1);

/** Of `high + low`, where `low` is tiny. */
function exponential(high: number, low: number): number {
  const steps = Math.floor(high * STEPS_PER_UNIT + 0.5) | 0;
  const x = high - steps * STEP_HEAD - (steps * STEP_TAIL - low);
  const square = x * x;
  const series = x + square * (1 / 2 + x * (1 / 6) + square * (1 / 24 + x * (1 / 120)));
  const head = ROOTS[(steps & 127) << 1];
  const tail = ROOTS[((steps & 127) << 1) + 1];
  return (head + (tail + (head + tail) * series)) * TWOS[(steps >> 7) + BIAS];
}

function logarithm(number: number): number {
  BITS.setFloat64(0, number, true);
  const bits = BITS.getInt32(4, true);
  const back = ((BIAS - (bits >> 20)) << 7) - (NEAREST_STEPS[(bits >> 12) & 255] | 0);
  const scaled = number * TWOS[(back >> 7) + BIAS];
  const head = ROOTS[(back & 127) << 1];
  // The distance from 1, of which the first part is exact.
  const near = headOf(scaled) * head - 1;
  const rest = (scaled - headOf(scaled)) * head + scaled * ROOTS[((back & 127) << 1) + 1];
  const x = near + rest;
  const square = x * x;
  const late = -1 / 6 + x * (1 / 7) + square * (-1 / 8);
  const series = square * (x * (1 / 3) - 1 / 2 + square * (x * (1 / 5) - 1 / 4 + square * late));
  const whole = -back * STEP_HEAD;
  const high = whole + x;
  const low = whole - high + x + (near - x + rest) - back * STEP_TAIL + series;
  const sum = high + low;
  REMAINDER[0] = high - sum + low;
  return sum;
}

const isOrdinary = (number: number): boolean => number > 1 / LARGEST_BASE && number < LARGEST_BASE;

export function exp(x: number): number {
  return hasOptimizer && Math.abs(x) < LARGEST_EXPONENT ? exponential(x, 0) : Math.exp(x);
}

export function log(x: number): number {
  return hasOptimizer && isOrdinary(x) ? logarithm(x) : Math.log(x);
}

export function fractionalPower(base: number, exponent: number): number {
  if (hasOptimizer && isOrdinary(base) && Math.abs(exponent) < LARGEST_POWER) {
    const natural = logarithm(base);
    const high = exponent * natural;
    if (Math.abs(high) < LARGEST_EXPONENT) {
      return exponential(high, productError(exponent, natural, high) + exponent * REMAINDER[0]);
    }
  }
  return Math.pow(base, exponent);
}
