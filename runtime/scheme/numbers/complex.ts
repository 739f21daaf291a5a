import { Flonum } from './flonum.ts';
import {
  add,
  checkNumber,
  checkReal,
  Compound,
  isEqualNumber,
  multiply,
  negate,
  subtract,
  toDouble,
  type SchemeNumber,
} from './tower.ts';
import { eqv } from '../data/equivalence.ts';
import type { Value } from '../values.ts';

export const realOf = (z: SchemeNumber): SchemeNumber => (z instanceof Complex ? z.real : z);
export const imaginaryOf = (z: SchemeNumber): SchemeNumber =>
  z instanceof Complex ? z.imaginary : 0;

export function inexactComplex(real: number, imaginary: number): Complex {
  return new Complex(new Flonum(real), new Flonum(imaginary));
}

export function rectangular(real: SchemeNumber, imaginary: SchemeNumber): SchemeNumber {
  if (imaginary === 0) return real;
  if (real instanceof Flonum === imaginary instanceof Flonum) return new Complex(real, imaginary);
  return inexactComplex(toDouble(real), toDouble(imaginary));
}

export function polar(magnitude: SchemeNumber, angle: SchemeNumber): SchemeNumber {
  if (angle === 0) return magnitude;
  const radius = toDouble(magnitude);
  const radians = toDouble(angle);
  return inexactComplex(radius * Math.cos(radians), radius * Math.sin(radians));
}

export function printComplex(real: string, imaginary: string): string {
  const signed = /^[+-]/.test(imaginary) ? imaginary : '+' + imaginary;
  return (real === '0' ? '' : real) + signed.replace(/^([+-])1$/, '$1') + 'i';
}

const printReal = (part: SchemeNumber): string =>
  typeof part === 'object' ? part.print() : String(part);

/** Both parts are exact, and the imaginary one is not zero; or both are inexact. */
export class Complex extends Compound {
  readonly isReal = false;

  constructor(
    readonly real: SchemeNumber,
    readonly imaginary: SchemeNumber,
  ) {
    super();
  }

  print(): string {
    return printComplex(printReal(this.real), printReal(this.imaginary));
  }

  eqv(other: unknown): boolean {
    return (
      other instanceof Complex && eqv(this.real, other.real) && eqv(this.imaginary, other.imaginary)
    );
  }

  add(a: SchemeNumber, b: SchemeNumber): SchemeNumber {
    if (!(a instanceof Complex)) return rectangular(add(a, realOf(b)), imaginaryOf(b));
    if (!(b instanceof Complex)) return rectangular(add(a.real, b), a.imaginary);
    if (a.real instanceof Flonum && b.real instanceof Flonum) {
      const imaginary = (a.imaginary as Flonum).flonum + (b.imaginary as Flonum).flonum;
      return inexactComplex(a.real.flonum + b.real.flonum, imaginary);
    }
    return rectangular(add(a.real, b.real), add(a.imaginary, b.imaginary));
  }

  multiply(a: SchemeNumber, b: SchemeNumber): SchemeNumber {
    if (!(a instanceof Complex)) return this.multiply(b, a);
    if (!(b instanceof Complex)) return rectangular(multiply(a.real, b), multiply(a.imaginary, b));
    if (a.real instanceof Flonum && b.real instanceof Flonum) {
      const p = a.real.flonum;
      const q = (a.imaginary as Flonum).flonum;
      const r = b.real.flonum;
      const s = (b.imaginary as Flonum).flonum;
      return inexactComplex(p * r - q * s, p * s + q * r);
    }
    return rectangular(
      subtract(multiply(a.real, b.real), multiply(a.imaginary, b.imaginary)),
      add(multiply(a.real, b.imaginary), multiply(a.imaginary, b.real)),
    );
  }

  negate(): Complex {
    return new Complex(negate(this.real), negate(this.imaginary));
  }

  compare(a: SchemeNumber, b: SchemeNumber): number {
    const same =
      isEqualNumber(realOf(a), realOf(b)) && isEqualNumber(imaginaryOf(a), imaginaryOf(b));
    return same ? 0 : NaN;
  }

  valueOf(): number {
    return NaN;
  }
}

export function makeRectangular(real: Value, imaginary: Value): SchemeNumber {
  return rectangular(checkReal('make-rectangular', real), checkReal('make-rectangular', imaginary));
}

export function makePolar(magnitude: Value, angle: Value): SchemeNumber {
  return polar(checkReal('make-polar', magnitude), checkReal('make-polar', angle));
}

export function realPart(z: Value): SchemeNumber {
  return z instanceof Complex ? z.real : checkNumber('real-part', z);
}

export function imaginaryPart(z: Value): SchemeNumber {
  return z instanceof Complex ? z.imaginary : imaginaryOf(checkNumber('imag-part', z));
}
