/**
 * Arrays of complex numbers. An object for each element of `z * z + c` would keep the collector busy. So a result is
 * bare doubles, until something other than an operator or an index asks for its `data`.
 */
import {
  BYTES_IN_BLANK,
  BYTES_IN_SLOT,
  checkSlots,
  countElements,
  elementAt,
  NdArray,
  newArray,
  type Source,
  type Store,
} from '../arrays/arrays.ts';
import { LazyArray } from '../arrays/lazy-arrays.ts';
import { toElement } from '../values/coercion.ts';
import { asArray } from '../values/conversion.ts';
import { elementTypeOf } from '../operators/operations.ts';
import { recycle, resultArray } from '../arrays/recycling.ts';
import { DOUBLE, type DataType, type Operation } from '../values/types.ts';
import type { Value } from '../values/values.ts';
import type { Complex } from './complex.ts';

/** The type is defined by these functions, so they know it only as the one without a rank, and make values through it. */
const newComplex = (type: DataType): { -readonly [Field in keyof Complex]: Complex[Field] } =>
  type.traits.blank!() as Complex;

class Parts implements Source {
  /** `doubles` has each real part, followed by its imaginary one. */
  constructor(
    private readonly type: DataType,
    readonly doubles: NdArray,
  ) {}

  build(): Store {
    checkSlots(this.doubles.length / 2, BYTES_IN_SLOT + BYTES_IN_BLANK);
    const data: Complex[] = [];
    for (let at = 0; at < this.doubles.length / 2; at++) data.push(this.itemAt(at));
    return data;
  }

  itemAt(at: number): Complex {
    const parts = this.doubles.numbers();
    const number = newComplex(this.type);
    number.real = parts[2 * at];
    number.imaginary = parts[2 * at + 1];
    return number;
  }

  select(positions: ArrayLike<number>, dims: number[]): NdArray {
    const result = packedArray(this.type, dims, positions.length);
    const from = this.doubles.numbers();
    const into = partsOf(result);
    for (let at = 0; at < positions.length; at++) {
      into[2 * at] = from[2 * positions[at]];
      into[2 * at + 1] = from[2 * positions[at] + 1];
    }
    return result;
  }

  release(): void {
    recycle(this.doubles);
  }
}

/** Its elements may be anything, until they are written through `partsOf`. */
export function packedArray(type: DataType, dims: number[], count = countElements(dims)): NdArray {
  return new LazyArray(type, new Parts(type, resultArray(DOUBLE, [2 * count])), dims, count);
}

/** A pair of parts for each element of a numeric array. It is a copy, unless the array is packed. */
export function partsOf(array: NdArray): Float64Array {
  if (array.source instanceof Parts) return array.source.doubles.numbers();
  const { element, data, length } = array;
  const numbers = newArray(DOUBLE, [2 * length]).numbers();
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

/** Joins packed arrays without unpacking them. */
export function joinComplex(type: DataType, items: Value[], dims: number[]): NdArray | undefined {
  if (!items.every((item) => (item as NdArray | null)?.source instanceof Parts)) return undefined;
  const result = packedArray(type, dims);
  const into = partsOf(result);
  let end = 0;
  for (const item of items) {
    const parts = partsOf(item as NdArray);
    for (let at = 0; at < parts.length; at++) into[end++] = parts[at];
  }
  return result;
}

/** What it gives holds only until it is called again. */
function readerOf(operand: Value): (at: number) => Value {
  if (!(operand instanceof NdArray)) return () => operand;
  if (!(operand.source instanceof Parts)) return (at) => elementAt(operand, at);
  const parts = partsOf(operand);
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
  const isComplex = !result.rank;
  const out = isComplex ? packedArray(result, dims) : resultArray(result, dims);
  const numbers = isComplex ? partsOf(out) : out.numbers();
  for (let at = 0; at < out.length; at++) {
    const value = apply(left(at), right(at));
    if (isComplex) {
      numbers[2 * at] = (value as Complex).real;
      numbers[2 * at + 1] = (value as Complex).imaginary;
    } else {
      numbers[at] = toElement(value, result) as number;
    }
  }
  return out;
}

/** `+`, `-` and `*` are so cheap that the calls of `combineComplex` would be nearly all of their time. */
export function combineCheaply(
  type: DataType,
  symbol: string,
  dims: number[],
  a: Value,
  b: Value,
): NdArray {
  const [left, right] = [partsOf(asArray(a)), partsOf(asArray(b))];
  const [leftStep, rightStep] = [a, b].map((operand) => (operand instanceof NdArray ? 2 : 0));
  const [isLeftReal, isRightReal] = [a, b].map((operand) => elementTypeOf(operand) !== type);
  const sign = symbol === '+' ? 1 : symbol === '-' ? -1 : 0;
  const out = packedArray(type, dims);
  const numbers = partsOf(out);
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
  return out;
}
