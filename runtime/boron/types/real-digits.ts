/**
 * How real numbers are printed. Boron takes a double's digits from Grisu2 (Loitsch, "Printing
 * floating-point numbers quickly and accurately with integers", 2010). They always read back, but
 * about one time in a thousand are not the shortest, which JavaScript's are.
 */
import { trunc } from '#builtins';
import { repeated } from '../../core/repetition.ts';

/** The number is `digits` times ten to the `exponent`. */
type Decimal = [digits: string, exponent: number];

/** The number is `fraction` times two to the `exponent`. */
type Binary = [fraction: bigint, exponent: number];

const FLOAT_DIGITS = 9;
const LEAST_POWER = -348;
const POWER_STEP = 8;
/** Scaling must leave a binary exponent of at least this, so that a digit fits above the point. */
const LEAST_SCALED_EXPONENT = -60;

const powers: Record<number, Binary | undefined> = {};

function decimalOf(exponential: string): Decimal {
  const [mantissa, exponent] = exponential.split('e');
  const digits = mantissa.replace('.', '').replace(/0+$/, '');
  return [digits, +exponent - digits.length + 1];
}

const shifted = (value: bigint, bits: number): bigint => value << BigInt(bits);
const bitLength = (value: bigint): number => value.toString(2).length;
const roundedHalf = (value: bigint): bigint => shifted(value + BigInt(1), -1);

/** Rounded to 64 bits. */
function powerOfTen(power: number): Binary {
  const whole = BigInt('1' + repeated('0', Math.abs(power)));
  const size = bitLength(whole);
  return power >= 0
    ? [roundedHalf(shifted(whole, 65 - size)), size - 64]
    : [roundedHalf(shifted(BigInt(1), size + 64) / whole), -size - 63];
}

function grisu(value: number): Decimal {
  const one = BigInt(1);
  const ten = BigInt(10);
  const bits = new BigUint64Array(new Float64Array([value]).buffer)[0];
  const stored = BigInt.asUintN(52, bits);
  const biased = Number(shifted(bits, -52));
  const fraction = biased ? stored + shifted(one, 52) : stored;
  const spare = 64 - (biased ? 53 : bitLength(fraction));
  const exponent = (biased || 1) - 1075 - spare;

  let power = trunc((trunc(-(exponent + 87) * Math.LOG10E * Math.LN2) - LEAST_POWER) / POWER_STEP);
  power = LEAST_POWER + power * POWER_STEP;
  const cached = (): Binary => (powers[power] ??= powerOfTen(power));
  while (exponent + cached()[1] + 64 < LEAST_SCALED_EXPONENT) power += POWER_STEP;
  const [scale, scaleExponent] = cached();
  const scaled = (number: bigint): bigint => roundedHalf(shifted(number * scale, -63));

  const exact = shifted(fraction, spare);
  const upper = scaled(exact + shifted(one, spare - 1)) - one;
  const lower = scaled(exact - shifted(one, spare - (stored || !biased ? 1 : 2))) + one;
  const point = -(exponent + scaleExponent + 64);

  // Find the coarsest decimal unit that has a multiple between the bounds.
  let place = String(shifted(upper, -point)).length - 1;
  let unit = shifted(BigInt('1' + repeated('0', place)), point);
  let [top, width, target] = [upper, upper - lower, upper - scaled(exact)];
  for (; top % unit > width; place--) {
    if (place > 0) unit /= ten;
    else [top, width, target] = [top * ten, width * ten, target * ten];
  }
  // Then step down towards the true value, while that stays inside and gets closer.
  let digits = top / unit;
  for (let rest = top % unit; rest < target && width - rest >= unit; rest += unit, digits--) {
    if (rest + unit >= target && target - rest <= rest + unit - target) break;
  }
  return [String(digits), place - power];
}

function laidOut([digits, exponent]: Decimal): string {
  const point = digits.length + exponent;
  const magnitude = Math.abs(point - 1);
  if (exponent >= 0 && exponent < 8) return digits + repeated('0', exponent) + '.0';
  if (exponent < 0 && (exponent > -7 || magnitude < 4)) {
    if (point <= 0) return '0.' + repeated('0', -point) + digits;
    return digits.slice(0, point) + '.' + digits.slice(point);
  }
  const fraction = digits.length > 1 ? '.' + digits.slice(1) : '';
  return digits[0] + fraction + (point > 0 ? 'e+' : 'e-') + magnitude;
}

function printed(value: number, digitsOf: (magnitude: number) => Decimal): string {
  // The NaN that x86 makes has its sign set.
  if (value !== value) return '-nan';
  const sign = value < 0 || 1 / value < 0 ? '-' : '';
  if (value === 0 || !isFinite(value)) return sign + (value ? 'inf' : '0.0');
  return sign + laidOut(digitsOf(Math.abs(value)));
}

/** The upper half of a double's bits. The product of two such halves is exact (Dekker, 1971). */
function upperHalf(value: number): number {
  const scaled = value * 0x8000001;
  return scaled - (scaled - value);
}

/**
 * Whether Grisu2 surely finds the digits that JavaScript has, which end `places` after the point. It does
 * unless they lie almost half way to the next double, or the value half way between two choices of digit.
 */
function isClearCut(value: number, text: string, places: number): boolean {
  let scale = 1;
  for (let at = 0; at < places; at++) scale *= 10;
  const product = value * scale;
  const a = upperHalf(value);
  const b = upperHalf(scale);
  const lost = a * b - product + a * (scale - b) + (value - a) * b + (value - a) * (scale - b);
  const error = Math.abs(
    (((product % 10) + lost - text.charCodeAt(text.length - 1) + 0x30 + 105) % 10) - 5,
  );
  const gap = value - (value - value * 1.2e-16);
  return error < 0.49 * gap * scale && error < 0.47;
}

export function printedDouble(value: number): string {
  const magnitude = Math.abs(value);
  if (magnitude >= 0.001 && magnitude < 1e8) {
    const text = '' + value;
    if (magnitude === Math.floor(magnitude)) return text + '.0';
    const places = text.length - 1 - text.indexOf('.');
    if (isClearCut(magnitude, text, places)) {
      if (places < 7 || magnitude < 1e4) return text;
      return printed(value, () => decimalOf(magnitude.toExponential()));
    }
  }
  return printed(value, (magnitude) =>
    typeof BigUint64Array !== 'function' ? decimalOf(magnitude.toExponential()) : grisu(magnitude),
  );
}

export function printedFloat(value: number): string {
  // Such a value has no more than nine digits, and so needs no rounding.
  if ((value * 16) % 1 === 0 && Math.abs(value) < 1e5) return printedDouble(value);
  return printed(value, (magnitude) => decimalOf(magnitude.toExponential(FLOAT_DIGITS - 1)));
}
