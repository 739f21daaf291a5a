/**
 * Operators on arrays of complex numbers. An object for each element of `z * z + c` would keep the
 * collector busy. So a result is bare doubles, until something other than an operator asks for its `data`.
 */
import { countElements, elementAt, NdArray, type Store } from '../arrays.ts';
import { toElement } from '../conversion.ts';
import { recycle, resultArray } from '../recycling.ts';
import { DOUBLE, type Operation } from '../types.ts';
import type { Value } from '../values.ts';
import { Complex, COMPLEX } from './complex.ts';

interface PackedArray extends NdArray {
  /** Each real part, followed by its imaginary one. */
  parts?: NdArray;
}

function packedArray(parts: NdArray, dims: number[]): NdArray {
  const array: PackedArray = new NdArray(COMPLEX, { length: parts.length / 2 }, dims);
  array.parts = parts;
  return Object.defineProperty(array, 'data', { configurable: true, get: unpack });
}

function unpack(this: PackedArray): Store {
  const parts = this.parts!.numbers();
  const data: Complex[] = [];
  for (let at = 0; at < parts.length; at += 2) data.push(new Complex(parts[at], parts[at + 1]));
  recycle(this.parts);
  this.parts = undefined;
  Object.defineProperty(this, 'data', { value: data });
  return data;
}

/** What it gives holds only until it is called again. */
function readerOf(operand: Value): (at: number) => Value {
  if (!(operand instanceof NdArray)) return () => operand;
  const parts = (operand as PackedArray).parts?.numbers();
  if (!parts) return (at) => elementAt(operand, at);
  const number = new Complex(0, 0) as { -readonly [Field in keyof Complex]: Complex[Field] };
  return (at) => {
    number.real = parts[2 * at];
    number.imaginary = parts[2 * at + 1];
    return number;
  };
}

export function combineComplex(
  { result, apply }: Operation,
  dims: number[],
  a: Value,
  b: Value,
): NdArray {
  const [left, right] = [readerOf(a), readerOf(b)];
  const count = countElements(dims);
  const out = result === COMPLEX ? resultArray(DOUBLE, [2 * count]) : resultArray(result, dims);
  const numbers = out.numbers();
  for (let at = 0; at < count; at++) {
    const value = apply(left(at), right(at));
    if (value instanceof Complex) {
      numbers[2 * at] = value.real;
      numbers[2 * at + 1] = value.imaginary;
    } else {
      numbers[at] = toElement(value, result) as number;
    }
  }
  return result === COMPLEX ? packedArray(out, dims) : out;
}
