/** Arithmetic on complex numbers, by the name of the operator. */
import { cosh, sinh } from '#builtins';
import { asDouble } from '../conversion.ts';
import { hypotenuse } from '../exact-products.ts';
import { exp as realExp } from '../exponentials.ts';
import { roundHalfAway } from '../math-functions.ts';
import type { Value } from '../values.ts';
import { asComplex, Complex } from './complex.ts';

type Table<Entry> = Record<string, Entry | undefined>;

const scaled = ({ real, imaginary }: Complex, factor: number): Complex =>
  new Complex(real * factor, imaginary * factor);
const modulus = ({ real, imaginary }: Complex): number => hypotenuse(real, imaginary);
/** A quarter turn: the product with `i`, or with `-i`. */
const turned = ({ real, imaginary }: Complex, sign: 1 | -1): Complex =>
  new Complex(-sign * imaginary, sign * real);

function complexSum(a: Complex, b: Complex): Complex {
  return new Complex(a.real + b.real, a.imaginary + b.imaginary);
}

function complexProduct(a: Complex, b: Complex): Complex {
  return new Complex(
    a.real * b.real - a.imaginary * b.imaginary,
    a.imaginary * b.real + a.real * b.imaginary,
  );
}

/** By Smith's method, which does not overflow on the way. */
function quotient(a: Complex, b: Complex): Complex {
  const isWide = Math.abs(b.real) > Math.abs(b.imaginary);
  const ratio = isWide ? b.imaginary / b.real : b.real / b.imaginary;
  if (isWide) {
    return scaled(
      new Complex(a.real + ratio * a.imaginary, a.imaginary - ratio * a.real),
      1 / (b.real + ratio * b.imaginary),
    );
  }
  return scaled(
    new Complex(ratio * a.real + a.imaginary, ratio * a.imaginary - a.real),
    1 / (ratio * b.real + b.imaginary),
  );
}

const exp = ({ real, imaginary }: Complex): Complex =>
  scaled(new Complex(Math.cos(imaginary), Math.sin(imaginary)), realExp(real));
const log = (z: Complex): Complex =>
  new Complex(Math.log(modulus(z)), Math.atan2(z.imaginary + 0, z.real));
const sin = ({ real, imaginary }: Complex): Complex =>
  new Complex(Math.sin(real) * cosh(imaginary), Math.cos(real) * sinh(imaginary));
const cos = ({ real, imaginary }: Complex): Complex =>
  new Complex(Math.cos(real) * cosh(imaginary), -Math.sin(real) * sinh(imaginary));

function tan({ real, imaginary }: Complex): Complex {
  return scaled(
    new Complex(Math.sin(2 * real), sinh(2 * imaginary)),
    1 / (Math.cos(2 * real) + cosh(2 * imaginary)),
  );
}

function power(base: Complex, exponent: Complex): Complex {
  if (modulus(base) === 0) return new Complex(+(modulus(exponent) === 0), 0);
  return exp(complexProduct(exponent, log(base)));
}

function sqrt(z: Complex): Complex {
  const larger = Math.sqrt((modulus(z) + Math.abs(z.real)) / 2);
  const smaller = larger && z.imaginary / (2 * larger);
  return z.real >= 0
    ? new Complex(larger, smaller)
    : new Complex(Math.abs(smaller), z.imaginary < 0 ? -larger : larger);
}

/** As in slsh, the imaginary part is never negative. */
function asin({ real, imaginary }: Complex): Complex {
  const [far, near] = [hypotenuse(real + 1, imaginary) / 2, hypotenuse(real - 1, imaginary) / 2];
  return new Complex(
    Math.asin(far - near),
    Math.log(far + near + Math.sqrt((far + near) * (far + near) - 1)),
  );
}

const acos = (z: Complex): Complex => complexSum(new Complex(Math.PI / 2, 0), scaled(asin(z), -1));

function atanh({ real, imaginary }: Complex): Complex {
  return scaled(
    log(quotient(new Complex(1 + real, imaginary), new Complex(1 - real, -imaginary))),
    0.5,
  );
}

const partwise = (z: Complex, change: (part: number) => number): Complex =>
  new Complex(change(z.real), change(z.imaginary));

/** A real operand is not made complex first, since zero times infinity is not zero. */
export const COMPLEX_OPERATORS: Table<(a: Value, b: Value) => Complex> = {
  '+': (a, b) => complexSum(asComplex(a), asComplex(b)),
  '-': (a, b) => complexSum(asComplex(a), scaled(asComplex(b), -1)),
  '*'(a, b) {
    if (!(a instanceof Complex)) return scaled(b as Complex, asDouble(a));
    return b instanceof Complex ? complexProduct(a, b) : scaled(a, asDouble(b));
  },
  '/': (a, b) =>
    b instanceof Complex
      ? quotient(asComplex(a), b)
      : partwise(a as Complex, (part) => part / asDouble(b)),
  '^': (a, b) => power(asComplex(a), asComplex(b)),
};

export const COMPLEX_FUNCTIONS: Table<(z: Complex) => Complex> = {
  '-': (z) => scaled(z, -1),
  mul2: (z) => scaled(z, 2),
  Conj: (z) => new Complex(z.real, -z.imaginary),
  floor: (z) => partwise(z, Math.floor),
  ceil: (z) => partwise(z, Math.ceil),
  round: (z) => partwise(z, roundHalfAway),
  sqrt,
  exp,
  log,
  log10: (z) => scaled(log(z), Math.LOG10E),
  sin,
  cos,
  tan,
  asin,
  acos,
  atan: (z) => turned(atanh(turned(z, 1)), -1),
  sinh: (z) => turned(sin(turned(z, 1)), -1),
  cosh: (z) => cos(turned(z, 1)),
  tanh: (z) => turned(tan(turned(z, 1)), -1),
  asinh: (z) => turned(asin(turned(z, 1)), -1),
  acosh: (z) => turned(acos(z), 1),
  atanh,
};

export const REAL_FUNCTIONS: Table<(z: Complex) => number> = {
  Real: (z) => z.real,
  Imag: (z) => z.imaginary,
  abs: modulus,
  sqr: (z) => z.real * z.real + z.imaginary * z.imaginary,
  sign: (z) => +(z.imaginary > 0) - +(z.imaginary < 0),
  isnan: (z) => +(isNaN(z.real) || isNaN(z.imaginary)),
  isinf: (z) => +(Math.abs(z.real) === Infinity || Math.abs(z.imaginary) === Infinity),
};

export function complexTotals(name: string, items: Complex[]): (Complex | number)[] {
  if (name === 'sumsq') {
    return [items.reduce((total, item) => total + REAL_FUNCTIONS.sqr!(item), 0)];
  }
  const totals = [new Complex(+(name === 'prod'), 0)];
  items.forEach((item, at) =>
    totals.push((name === 'prod' ? complexProduct : complexSum)(totals[at], item)),
  );
  return totals;
}
