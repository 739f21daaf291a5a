/**
 * Greatest common divisors. The quotients of Euclid's algorithm depend mostly on the leading digits,
 * so many steps are found from those and applied to the whole numbers at once, as a matrix: after
 * Lehmer for a few words, and recursively after Schönhage for more (Knuth, TAOCP 4.5.2). Here the
 * quotients need not be Euclid's own, since any matrix with determinant ±1 keeps the divisor.
 */
import {
  absoluteInteger,
  big,
  bitLength,
  normalize,
  remainderOfIntegers,
  type Integer,
} from './integers.ts';

/** The larger first, and neither is negative. */
type Operands = [bigint, bigint];
type Matrix<Entry> = [Entry, Entry, Entry, Entry];

const WORD_BITS = 52;
const HALF_WORD = 0x4000000;
/** Steps that are found from more digits than a double has are worth it past this many bits. */
const FEWEST_BITS_TO_SPLIT = 12000;
/** One set of steps removes this share of the bits. */
const PARTS = 24;
/** More bits than the last step can remove beyond what was asked. */
const MARGIN = 64;

/** The steps that take two words to half a word. Each entry is below half a word. */
function stepsOnWords(x: number, y: number): Matrix<number> {
  let p = 1;
  let q = 0;
  let r = 0;
  let s = 1;
  while (y >= HALF_WORD) {
    const quotient = Math.floor(x / y);
    const rest = x - quotient * y;
    const nextR = p - quotient * r;
    const nextS = q - quotient * s;
    x = y;
    y = rest;
    p = r;
    q = s;
    r = nextR;
    s = nextS;
  }
  return [p, q, r, s];
}

/** The steps that the two leading words of each give. `a` has `bits` binary digits. */
function stepsOnDoubleWords(a: bigint, b: bigint, bits: number): Matrix<bigint> | undefined {
  const shift = big(bits - 2 * WORD_BITS);
  const word = big(WORD_BITS);
  a >>= shift;
  b >>= shift;
  const highA = Number(a >> word);
  const highB = Number(b >> word);
  const [p, q, r, s] = stepsOnWords(highA, highB);
  if (q === 0) return undefined;
  const lowA = Number(BigInt.asUintN(WORD_BITS, a));
  const lowB = Number(BigInt.asUintN(WORD_BITS, b));
  const x = combination(p, q, highA, highB) * HALF_WORD + (p * lowA + q * lowB) / HALF_WORD;
  const y = combination(r, s, highA, highB) * HALF_WORD + (r * lowA + s * lowB) / HALF_WORD;
  const scale = Math.max(1, x / (HALF_WORD * HALF_WORD));
  const [t, u, v, w] = stepsOnWords(Math.floor(x / scale), x > y ? Math.floor(y / scale) : 0);
  return [big(t * p + u * r), big(t * q + u * s), big(v * p + w * r), big(v * q + w * s)];
}

/** `p * x + q * y` without rounding, where the products are large and nearly cancel. */
function combination(p: number, q: number, x: number, y: number): number {
  const highX = Math.floor(x / HALF_WORD);
  const highY = Math.floor(y / HALF_WORD);
  const low = p * (x - highX * HALF_WORD) + q * (y - highY * HALF_WORD);
  return (p * highX + q * highY) * HALF_WORD + low;
}

/**
 * The steps that remove some `width` bits, from twice as many leading ones. The identity matrix is
 * put below those digits, a row in each number, so that the steps turn it into their product.
 */
function stepsOnLeadingBits(
  a: bigint,
  b: bigint,
  bits: number,
  width: number,
): Matrix<bigint> | undefined {
  const shift = big(bits - 2 * width);
  const field = big(width);
  const one = big(1);
  const [first, second] = reduced(
    (((a >> shift) << field) + one) << field,
    ((b >> shift) << (field + field)) + one,
    3 * width + MARGIN,
  );
  const q = BigInt.asIntN(width, first);
  const s = BigInt.asIntN(width, second);
  const p = BigInt.asIntN(width, (first - q) >> field);
  const r = BigInt.asIntN(width, (second - s) >> field);
  const determinant = p * s - q * r;
  return q && r && determinant * determinant === one ? [p, q, r, s] : undefined;
}

/** Takes steps until the smaller has no more than `wanted` bits. */
function reduced(a: bigint, b: bigint, wanted: number): Operands {
  const zero = big(0);
  const limit = big(1) << big(wanted);
  for (let bits = bitLength(a); ;) {
    if (a < b) [a, b] = [b, a];
    if (b < limit) return [a, b];
    bits = bitLengthNear(a, bits);
    const width = Math.min(Math.floor(bits / PARTS), bits - wanted);
    const steps =
      width * PARTS > FEWEST_BITS_TO_SPLIT
        ? stepsOnLeadingBits(a, b, bits, width)
        : stepsOnDoubleWords(a, b, bits);
    const first = steps ? steps[0] * a + steps[1] * b : b;
    const second = steps ? steps[2] * a + steps[3] * b : a % b;
    a = first < zero ? -first : first;
    b = second < zero ? -second : second;
  }
}

/** Quicker than `bitLength` for a number that has a word or so fewer bits than `guess`. */
function bitLengthNear(value: bigint, guess: number): number {
  const shift = guess - WORD_BITS - 1;
  const leading = Number(value >> big(shift));
  return leading > 0 && leading < 2 * HALF_WORD * HALF_WORD
    ? shift + bitLength(leading)
    : bitLength(value);
}

function gcdOfWords(a: number, b: number): number {
  while (b !== 0) {
    const remainder = a % b;
    a = b;
    b = remainder;
  }
  return a;
}

const isWord = (value: Integer): value is number =>
  typeof value === 'number' && value <= 0x7fffffff;

export function gcdOfIntegers(first: Integer, second: Integer): Integer {
  let a = absoluteInteger(first);
  let b = absoluteInteger(second);
  if (typeof a === 'bigint' && typeof b === 'bigint') {
    [a, b] = (a < b ? reduced(b, a, MARGIN) : reduced(a, b, MARGIN)).map(normalize);
  }
  while (b !== 0) {
    if (b === 1) return 1;
    if (isWord(a) && isWord(b)) return gcdOfWords(a | 0, b | 0);
    const remainder = remainderOfIntegers(a, b);
    a = b;
    b = remainder;
  }
  return a;
}
