/**
 * Operators on arrays of complex numbers. An object for each element of `z * z + c` would keep the
 * collector busy. So a result is bare doubles, until something other than an operator asks for its `data`.
 */
import { countElements, elementAt, NdArray, type Store } from '../arrays.ts';
import { asArray, toElement } from '../conversion.ts';
import { elementTypeOf } from '../operations.ts';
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

/** A number has one pair of parts, and an array a pair for each element. */
function partsOf(operand: Value): Float64Array {
  const array = asArray(operand);
  const { parts } = array as PackedArray;
  if (parts) return parts.numbers();
  const { element, data, length } = array;
  const numbers = new Float64Array(2 * length);
  if (element === COMPLEX) {
    for (let at = 0; at < length; at++) {
      numbers[2 * at] = (data[at] as Complex).real;
      numbers[2 * at + 1] = (data[at] as Complex).imaginary;
    }
  } else {
    for (let at = 0; at < length; at++) numbers[2 * at] = Number(data[at]);
  }
  return numbers;
}

/** `+`, `-` and `*` are so cheap that the calls of `combineComplex` would be nearly all of their time. */
export function combineCheaply(symbol: string, dims: number[], a: Value, b: Value): NdArray {
  const [left, right] = [partsOf(a), partsOf(b)];
  const [leftStep, rightStep] = [a, b].map((operand) => (operand instanceof NdArray ? 2 : 0));
  const [isLeftReal, isRightReal] = [a, b].map((operand) => elementTypeOf(operand) !== COMPLEX);
  const sign = symbol === '+' ? 1 : symbol === '-' ? -1 : 0;
  const out = resultArray(DOUBLE, [2 * countElements(dims)]);
  const numbers = out.numbers();
  for (let at = 0, i = 0, j = 0; at < numbers.length; at += 2, i += leftStep, j += rightStep) {
    if (sign !== 0) {
      numbers[at] = left[i] + sign * right[j];
      numbers[at + 1] = left[i + 1] + sign * right[j + 1];
    } else if (isLeftReal || isRightReal) {
      numbers[at] = left[i] * right[j];
      numbers[at + 1] = isLeftReal ? left[i] * right[j + 1] : left[i + 1] * right[j];
    } else {
      numbers[at] = left[i] * right[j] - left[i + 1] * right[j + 1];
      numbers[at + 1] = left[i + 1] * right[j] + left[i] * right[j + 1];
    }
  }
  return packedArray(out, dims);
}
