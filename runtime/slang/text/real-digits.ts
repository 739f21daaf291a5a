/** Real numbers in decimal, rounded as C does: from the exact value, and halves to even. */
import { repeated } from '../../core/repetition.ts';

/** What every engine's `toFixed` and `toExponential` accept. */
const MOST_DECIMALS = 20;
const LARGEST_FIXED = 1e21;
const LIMB = 1e7;

/** Those that a double holds exactly. */
const POWERS_OF_TEN = [
  1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17,
  1e18, 1e19, 1e20, 1e21, 1e22,
];
/** More than the relative error of one product or quotient. */
const ROUNDING_ERROR = 2e-16;
const LARGEST_SCALED = 1e15;

/** Whether it lies halfway between two numbers with that many decimals, where JavaScript rounds up. */
function isHalfway(size: number, decimals: number): boolean {
  if (decimals >= 0) {
    const scaled = size * (decimals < 30 ? 1 << decimals : Math.pow(2, decimals));
    return scaled - Math.floor(scaled) === 0.5;
  }
  const unit = Number('1e' + -decimals);
  return size % unit === unit / 2;
}

/** Every digit, and how many of them are decimals. */
function exactDigits(size: number): [string, number] {
  let twos = 0;
  for (; size % 1 !== 0; size *= 2) twos--;
  for (; size > LIMB && size % 2 === 0; size /= 2) twos++;
  const limbs = [size];
  for (let left = Math.abs(twos); left >= 0; left--) {
    const factor = left === Math.abs(twos) ? 1 : twos < 0 ? 5 : 2;
    for (let at = 0, carry = 0; at < limbs.length || carry > 0; at++) {
      const product = (limbs[at] || 0) * factor + carry;
      limbs[at] = product % LIMB;
      carry = (product - limbs[at]) / LIMB;
    }
  }
  const digits = limbs.reverse().map((limb) => String(LIMB + limb).slice(1));
  return [digits.join('').replace(/^0+/, ''), Math.max(0, -twos)];
}

/** Without its last `count` digits; or with zeros added, if that is negative. */
function shortened(digits: string, count: number): string {
  if (count <= 0) return digits + repeated('0', -count);
  digits = repeated('0', count + 1 - digits.length) + digits;
  const kept = digits.slice(0, -count);
  const roundsUp =
    /^([6-9]|5.*[1-9])/.test(digits.slice(-count)) || /^[13579]5/.test(digits.slice(-count - 1));
  if (!roundsUp) return kept;
  let last = kept.length - 1;
  while (kept.charAt(last) === '9') last--;
  return (
    kept.slice(0, Math.max(last, 0)) +
    (Number(kept.charAt(last)) + 1) +
    repeated('0', kept.length - last - 1)
  );
}

const withPoint = (digits: string, decimals: number): string =>
  decimals > 0 ? digits.slice(0, -decimals) + '.' + digits.slice(-decimals) : digits;

/** Times ten to that power, with one rounding; or Infinity if that cannot be done. */
function scaledBy(size: number, decimals: number): number {
  if (Math.abs(decimals) >= POWERS_OF_TEN.length) return Infinity;
  return decimals < 0 ? size / POWERS_OF_TEN[-decimals] : size * POWERS_OF_TEN[decimals];
}

/** The number in units of its last decimal, or -1 if doubles cannot tell for sure. */
function quicklyRounded(size: number, decimals: number): number {
  const scaled = scaledBy(size, decimals);
  if (scaled >= LARGEST_SCALED) return -1;
  const whole = Math.floor(scaled);
  const overHalf = scaled - whole - 0.5;
  if (Math.abs(overHalf) > scaled * ROUNDING_ERROR) return overHalf > 0 ? whole + 1 : whole;
  return overHalf === 0 && isHalfway(size, decimals) ? whole + (whole % 2) : -1;
}

/** A number that is given in units of its last decimal. */
function fixedFormOfUnits(units: number, decimals: number): string {
  if (decimals === 0) return '' + units;
  const one = POWERS_OF_TEN[decimals];
  const whole = Math.floor(units / one);
  const fraction = '' + (units - whole * one);
  return whole + '.' + repeated('0', decimals - fraction.length) + fraction;
}

/** `%f`, for a finite number that is not negative. */
function fixedForm(size: number, decimals: number): string {
  const units = quicklyRounded(size, decimals);
  if (units >= 0) return fixedFormOfUnits(units, decimals);
  if (decimals <= MOST_DECIMALS && size < LARGEST_FIXED) {
    const text = size.toFixed(decimals);
    const last = text.charCodeAt(text.length - 1);
    return last & 1 && isHalfway(size, decimals)
      ? text.slice(0, -1) + String.fromCharCode(last - 1)
      : text;
  }
  const [all, scale] = exactDigits(size);
  const digits = shortened(all, scale - decimals);
  return withPoint(repeated('0', decimals + 1 - digits.length) + digits, decimals);
}

/** The two parts of `%e`. */
export function scientificForm(
  size: number,
  decimals: number,
): [mantissa: string, exponent: number] {
  if (size === 0) return [fixedForm(0, decimals), 0];
  if (decimals <= MOST_DECIMALS) {
    const text = size.toExponential(decimals);
    const end = decimals > 0 ? decimals + 2 : 1;
    const power = Number(text.slice(end + 1));
    if (!isHalfway(size, decimals - power)) return [text.slice(0, end), power];
  }
  const [all, scale] = exactDigits(size);
  const digits = shortened(all, all.length - decimals - 1);
  const exponent = all.length - scale - 1 + (digits.length - decimals - 1);
  return [withPoint(digits.slice(0, decimals + 1), decimals), exponent];
}

const exponentForm = (exponent: number): string =>
  (exponent < 0 ? 'e-' : 'e+') + (Math.abs(exponent) < 10 ? '0' : '') + Math.abs(exponent);

/** `%e`, or `%g` if it `isGeneral`, with that many decimals in the mantissa. Undefined if doubles cannot tell for sure. */
function quickForm(size: number, decimals: number, isGeneral: boolean): string | undefined {
  let exponent = Math.floor(Math.log(size) * Math.LOG10E);
  const least = POWERS_OF_TEN[decimals];
  if (size === 0 || !(least < LARGEST_SCALED)) return undefined;
  // The logarithm may be on the wrong side of a whole number.
  const scaled = scaledBy(size, decimals - exponent);
  exponent += scaled < least ? -1 : +(scaled >= 10 * least);
  let units = quicklyRounded(size, decimals - exponent);
  if (units < least || units > 10 * least) return undefined;
  if (units === 10 * least) {
    units = least;
    exponent++;
  }
  const isFixed = isGeneral && exponent >= -4 && exponent <= decimals;
  let shown = isFixed ? decimals - exponent : decimals;
  for (; isGeneral && shown > 0 && Math.floor(units / 10) * 10 === units; shown--) units /= 10;
  const digits = fixedFormOfUnits(units, shown);
  return isFixed ? digits : digits + exponentForm(exponent);
}

/** For the conversions `e`, `f` and `g`. With `keepsPoint`, it is what the flag `#` asks for. */
export function realForm(
  size: number,
  conversion: string,
  precision = 6,
  keepsPoint = false,
): string {
  if (conversion === 'f' && !keepsPoint) return fixedForm(size, precision);
  const decimals = conversion === 'g' ? Math.max(precision - 1, 0) : precision;
  const quick = !keepsPoint && quickForm(size, decimals, conversion === 'g');
  if (quick) return quick;
  const finished = (digits: string): string => {
    const hasPoint = digits.indexOf('.') >= 0;
    if (keepsPoint) return hasPoint ? digits : digits + '.';
    return hasPoint && conversion === 'g' ? digits.replace(/\.?0*$/, '') : digits;
  };
  if (conversion === 'f') return finished(fixedForm(size, precision));
  const [mantissa, exponent] = scientificForm(size, decimals);
  if (conversion === 'g' && exponent >= -4 && exponent <= decimals) {
    return finished(fixedForm(size, decimals - exponent));
  }
  return finished(mantissa) + exponentForm(exponent);
}
