/**
 * Operators on arrays of complex numbers. An object for each element of `z * z + c` would keep the
 * collector busy. So a result is bare doubles, until something other than an operator asks for its `data`.
 */
import { countElements, elementAt, NdArray, type Store } from '../arrays/arrays.ts';
import { toElement } from '../values/coercion.ts';
import { asArray } from '../values/conversion.ts';
import { elementTypeOf } from '../operators/operations.ts';
import { recycle, resultArray } from '../arrays/recycling.ts';
import { DOUBLE, type DataType, type Operation } from '../values/types.ts';
import type { Value } from '../values/values.ts';
import type { Complex } from './complex.ts';

interface PackedArray extends NdArray {
  /** Each real part, followed by its imaginary one. */
  parts?: NdArray;
}

/** The type is defined by these functions, so they know it only as the one without a rank, and make values through it. */
const newComplex = (type: DataType): { -readonly [Field in keyof Complex]: Complex[Field] } =>
  type.traits.blank!() as Complex;

function packedArray(type: DataType, parts: NdArray, dims: number[]): NdArray {
  const array: PackedArray = new NdArray(type, { length: parts.length / 2 }, dims);
  array.parts = parts;
  return Object.defineProperty(array, 'data', { configurable: true, get: unpack });
}

function unpack(this: PackedArray): Store {
  const parts = this.parts!.numbers();
  const data: Complex[] = [];
  for (let at = 0; at < parts.length; at += 2) {
    const number = newComplex(this.element);
    number.real = parts[at];
    number.imaginary = parts[at + 1];
    data.push(number);
  }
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
  const number = newComplex(operand.element);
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
  const isComplex = !result.rank;
  const out = isComplex ? resultArray(DOUBLE, [2 * count]) : resultArray(result, dims);
  const numbers = out.numbers();
  for (let at = 0; at < count; at++) {
    const value = apply(left(at), right(at));
    if (isComplex) {
      numbers[2 * at] = (value as Complex).real;
      numbers[2 * at + 1] = (value as Complex).imaginary;
    } else {
      numbers[at] = toElement(value, result) as number;
    }
  }
  return isComplex ? packedArray(result, out, dims) : out;
}

/** A number has one pair of parts, and an array a pair for each element. */
function partsOf(operand: Value): Float64Array {
  const array = asArray(operand);
  const { parts } = array as PackedArray;
  if (parts) return parts.numbers();
  const { element, data, length } = array;
  const numbers = new Float64Array(2 * length);
  if (!element.rank) {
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
export function combineCheaply(
  type: DataType,
  symbol: string,
  dims: number[],
  a: Value,
  b: Value,
): NdArray {
  const [left, right] = [partsOf(a), partsOf(b)];
  const [leftStep, rightStep] = [a, b].map((operand) => (operand instanceof NdArray ? 2 : 0));
  const [isLeftReal, isRightReal] = [a, b].map((operand) => elementTypeOf(operand) !== type);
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
  return packedArray(type, out, dims);
}
