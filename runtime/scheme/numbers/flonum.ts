import type { Cell } from '../../core/cell.ts';

function printDouble(value: number): string {
  if (value !== value) return '+nan.0';
  if (!isFinite(value)) return value > 0 ? '+inf.0' : '-inf.0';
  if (value === 0) return 1 / value < 0 ? '-0.0' : '0.0';
  const text = String(value);
  if (text.indexOf('e') < 0) return text.indexOf('.') < 0 ? text + '.0' : text;
  return text.replace(/^(-?\d)e/, '$1.0e');
}

/**
 * An inexact real on the heap. Where the compiler has proved that a number is inexact it keeps
 * the bare double. No other class has a `flonum` property, so reading it from any other value
 * gives undefined, and arithmetic on that gives NaN: compiled code relies on this.
 */
export class Flonum implements Cell {
  constructor(readonly flonum: number) {}

  print(): string {
    return printDouble(this.flonum);
  }

  eqv(other: unknown): boolean {
    if (!(other instanceof Flonum)) return false;
    const a = this.flonum;
    const b = other.flonum;
    return a === b ? a !== 0 || 1 / a === 1 / b : a !== a && b !== b;
  }
}

/** An unboxed inexact number is a bare double or, rarely, a complex number. */
export function boxInexact(value: number | object): object {
  return typeof value === 'number' ? new Flonum(value) : value;
}

export function unboxInexact(value: object): number | object {
  return (value as Flonum).flonum ?? value;
}

export function squareOf(value: number): number {
  return value * value;
}
