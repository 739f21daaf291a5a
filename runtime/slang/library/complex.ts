/** `Complex_Type`, and its arithmetic. An array of them holds objects, but see `complex-arrays.ts`. */
import { cosh, sinh } from '#builtins';
import { asDouble } from '../values/conversion.ts';
import { NOT_IMPLEMENTED, raise } from '../control/errors.ts';
import { hypotenuse } from '../operators/exact-products.ts';
import { exp as realExp } from '../operators/exponentials.ts';
import { roundHalfAway } from '../operators/math-functions.ts';
import type { Operator } from '../operators/operators.ts';
import { realForm } from '../text/real-digits.ts';
import { CHAR, dataType, DOUBLE, INT, type DataType, type Operation } from '../values/types.ts';
import type { UnaryOperator } from '../operators/unary-operators.ts';
import { box, boxBoolean, typeOf, type Value } from '../values/values.ts';
import { combineCheaply, combineComplex, joinComplex } from './complex-arrays.ts';

export const COMPLEX: DataType = /* @__PURE__ */ dataType<Complex>('Complex_Type', 32, {
  show: ({ real, imaginary }) =>
    `(${showPart(real)} ${imaginary < 0 ? '- ' + showPart(-imaginary) : '+ ' + showPart(imaginary)}i)`,
  blank: () => new Complex(0, 0),
  copy: (number) => number,
  adopt: (value) => (typeOf(value).rank ? asComplex(value) : undefined),
  binary: binaryOperation,
  unary: unaryOperation,
  join: (items, dims) => joinComplex(COMPLEX, items, dims),
  totals: complexTotals,
});

export class Complex {
  readonly type: DataType = COMPLEX;

  constructor(
    readonly real: number,
    readonly imaginary: number,
  ) {}
}

export function asComplex(value: Value): Complex {
  return value instanceof Complex ? value : new Complex(asDouble(value), 0);
}

function showPart(part: number): string {
  const sign = part > 0 || 1 / part > 0 ? '' : '-';
  return sign + (isFinite(part) ? realForm(Math.abs(part), 'g') : part === part ? 'inf' : 'nan');
}

function binaryOperation(
  { symbol }: Operator,
  left: DataType,
  right: DataType,
): Operation | undefined {
  if ((!left.rank && left !== COMPLEX) || (!right.rank && right !== COMPLEX)) return undefined;
  if (symbol === '==' || symbol === '!=') {
    const areEqual = (a: Complex, b: Complex): boolean =>
      a.real === b.real && a.imaginary === b.imaginary;
    return {
      result: CHAR,
      combine: combineComplex,
      apply: (a, b) => boxBoolean(areEqual(asComplex(a), asComplex(b)) === (symbol === '==')),
    };
  }
  const apply =
    COMPLEX_OPERATORS[symbol] ??
    raise(NOT_IMPLEMENTED, `Binary operation between ${left.name} and ${right.name} failed`);
  const combine: Operation['combine'] =
    symbol === '/' || symbol === '^'
      ? combineComplex
      : (_, dims, a, b) => combineCheaply(COMPLEX, symbol, dims, a, b);
  return { result: COMPLEX, apply, combine };
}

function unaryOperation({ name, result: kind }: UnaryOperator): Operation | undefined {
  const [complex, real] = [COMPLEX_FUNCTIONS[name], REAL_FUNCTIONS[name]];
  const combine = combineComplex;
  if (complex) return { result: COMPLEX, combine, apply: (value) => complex(value as Complex) };
  const result = kind === 'char' ? CHAR : kind === 'int' ? INT : DOUBLE;
  if (real) return { result, combine, apply: (value) => box(result, real(value as Complex)) };
  return kind === 'real'
    ? raise(NOT_IMPLEMENTED, 'Unary operation/function for Complex_Type failed')
    : undefined;
}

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

const REAL_FUNCTIONS: Table<(z: Complex) => number> = {
  Real: (z) => z.real,
  Imag: (z) => z.imaginary,
  abs: modulus,
  sqr: (z) => z.real * z.real + z.imaginary * z.imaginary,
  sign: (z) => +(z.imaginary > 0) - +(z.imaginary < 0),
  isnan: (z) => +(isNaN(z.real) || isNaN(z.imaginary)),
  isinf: (z) => +(Math.abs(z.real) === Infinity || Math.abs(z.imaginary) === Infinity),
};

function complexTotals(name: string, items: Complex[]): (Complex | number)[] {
  if (name === 'sumsq') {
    return [items.reduce((total, item) => total + REAL_FUNCTIONS.sqr!(item), 0)];
  }
  const totals = [new Complex(+(name === 'prod'), 0)];
  items.forEach((item, at) =>
    totals.push((name === 'prod' ? complexProduct : complexSum)(totals[at], item)),
  );
  return totals;
}
