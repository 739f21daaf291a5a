/** `[first:last:step]` and `[first:last:#count]`. */
import {
  ARRAY,
  countElements,
  MOST_ELEMENTS,
  NdArray,
  newArray,
  type Source,
  type Store,
} from './arrays.ts';
import { LazyArray } from './lazy-arrays.ts';
import { asDouble, asInt } from '../values/conversion.ts';
import { INVALID_PARAMETER, invalidIndex, raise } from '../control/errors.ts';
import { DOUBLE, FLOAT, INT, isFloating, promoted, type DataType } from '../values/types.ts';
import { typeOf, type Value } from '../values/values.ts';

function zeroStep(): never {
  return raise(INVALID_PARAMETER, 'range-array increment must be non-zero');
}

/** A range of integers that is used at once, as an index or in a fused loop, and so needs no array. */
export class Range {
  readonly type: DataType = ARRAY;

  /** An end that is undefined is that of whatever is indexed. */
  constructor(
    readonly first: number | undefined,
    readonly last: number | undefined,
    readonly step: number,
  ) {
    if (step === 0) zeroStep();
  }
}

export function rangeLength(first: number, last: number, step: number): number {
  return Math.max(0, Math.floor((last - first) / (step || zeroStep())) + 1);
}

/** Evenly spaced indices. A negative one counts from the end. */
export interface Run {
  first: number;
  step: number;
  count: number;
}

/** In a range with one end left out, a negative end is counted from the end before the range is made. */
export function runOf({ first, last, step }: Range, size: number): Run {
  if (first === undefined || last === undefined) {
    if (first !== undefined && first < 0 && (first += size) < 0) invalidIndex();
    if (last !== undefined && last < 0) last += size;
    first ??= step > 0 ? 0 : size - 1;
    last ??= step > 0 ? size - 1 : 0;
  }
  return { first, step, count: rangeLength(first, last, step) };
}

/** The elements of a range that has not been built. */
export class Progression implements Source, Run {
  constructor(
    readonly first: number,
    readonly step: number,
    readonly count: number,
  ) {}

  build(): Store {
    const { data } = newArray(INT, [this.count]);
    for (let at = 0; at < data.length; at++) data[at] = this.itemAt(at);
    return data;
  }

  itemAt(at: number): number {
    return (this.first + at * this.step) | 0;
  }

  select(positions: ArrayLike<number>, dims: number[]): NdArray {
    const array = newArray(INT, dims);
    for (let at = 0; at < positions.length; at++) array.data[at] = this.itemAt(positions[at]);
    return array;
  }
}

/** A range of up to this many is built at once, so that code for short arrays sees one class of them. */
const LONGEST_BUILT = 128;

export function arrayOfRange(range: Range): NdArray {
  const { first = 0, last = -1, step } = range;
  const isOpen = range.first === undefined || range.last === undefined;
  const dims = [isOpen && step < 0 ? 0 : rangeLength(first, last, step)];
  const count = countElements(dims);
  const source = new Progression(first, step, count);
  const array =
    count > LONGEST_BUILT
      ? new LazyArray(INT, source, dims, count)
      : new NdArray(INT, source.build(), dims);
  if (isOpen) array.openRange = range;
  return array;
}

/** An element of an array of integers that may be such a range. `at` is in bounds. */
export function integerAt(array: NdArray, at: number): number {
  return (array.source ? array.source.itemAt(at) : array.data[at]) as number;
}

const LARGEST_SCALE = 1e8;

/** The power of ten that makes both whole, if they are short decimals; otherwise 1. */
function decimalScale(a: number, b: number): number {
  for (let scale = 1; scale <= LARGEST_SCALE; scale *= 10) {
    if (Math.round(a * scale) / scale === a && Math.round(b * scale) / scale === b) return scale;
  }
  return 1;
}

/** Unlike a range of integers, this stops before `last`. `[0:1:0.1]` has 0.3, not three times 0.1. */
function realRange(type: DataType, first: number, last: number, step: number): NdArray {
  if (step === 0) zeroStep();
  const scale = decimalScale(first, step);
  const [start, stride] = [first, step].map((part) =>
    scale > 1 ? Math.round(part * scale) : part,
  );
  const isBefore = (at: number): boolean => {
    const value = (start + at * stride) / scale;
    return step > 0 ? value < last : value > last;
  };
  let count = isBefore(0) ? Math.floor((last - first) / step + 1.5) : 0;
  if (count <= MOST_ELEMENTS) while (count > 0 && !isBefore(count - 1)) count--;
  const array = newArray(type, [count]);
  const data = array.numbers();
  for (let at = 0; at < count; at++) data[at] = (start + at * stride) / scale;
  return array;
}

/** For parts of unknown type. The result is a `Range` if they are integers. */
export function rangeIndex(first: Value | undefined, last: Value | undefined, step: Value): Value {
  if (first !== undefined && last !== undefined) {
    const type = promoted(promoted(typeOf(first), typeOf(last)), typeOf(step));
    if (isFloating(type)) return realRange(type, asDouble(first), asDouble(last), asDouble(step));
  }
  const bound = (part: Value | undefined): number | undefined =>
    part === undefined ? part : asInt(part);
  return new Range(bound(first), bound(last), asInt(step));
}

export function rangeArray(first: Value | undefined, last: Value | undefined, step: Value): Value {
  return arrayOfIndex(rangeIndex(first, last, step));
}

/** An index as a script may see it. */
export function arrayOfIndex(index: Value): Value {
  return index instanceof Range ? arrayOfRange(index) : index;
}

export function spacedRange(first: Value, last: Value, count: number): NdArray {
  const isFloat = promoted(typeOf(first), typeOf(last)) === FLOAT;
  const array = newArray(isFloat ? FLOAT : DOUBLE, [Math.max(count, 0)]);
  const data = array.numbers();
  const [start, end] = [asDouble(first), asDouble(last)];
  const step = (end - start) / (count - 1);
  for (let at = 1; at < count; at++) data[at] = start + at * step;
  if (count > 1) data[count - 1] = end;
  if (count > 0) data[0] = start;
  return array;
}
