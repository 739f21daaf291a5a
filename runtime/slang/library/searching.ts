/** `where` and its kin. */
import { elementAt, NdArray } from '../arrays/arrays.ts';
import { asDouble, isTrue } from '../values/conversion.ts';
import { invalidIndex } from '../control/errors.ts';
import { operate } from '../operators/operations.ts';
import {
  AT_LEAST,
  AT_MOST,
  EQUAL,
  GREATER,
  LESS,
  UNEQUAL,
  type Operator,
} from '../operators/operators.ts';
import { indexBuffer, indicesFound } from '../arrays/recycling.ts';
import type { Reference } from '../values/references.ts';
import { CHAR, DOUBLE, promoted } from '../values/types.ts';
import { typeOf, unbox, type Raw, type Value } from '../values/values.ts';
import { emptyReduction, requireReal } from './reductions.ts';

const truthsOf = (array: NdArray): NdArray =>
  array.element.rank ? array : (operate(UNEQUAL, array, 0) as NdArray);

function indicesOf({ data, length }: NdArray, wanted: boolean): NdArray {
  const buffer = indexBuffer(length);
  const indices = buffer.data;
  let found = 0;
  for (let at = 0; at < length; at++) {
    indices[found] = at;
    found += +((data[at] !== 0) === wanted);
  }
  return indicesFound(buffer, found);
}

function partition(truths: NdArray, wanted: boolean, others: Reference | undefined): NdArray {
  others?.set(indicesOf(truths, !wanted));
  return indicesOf(truths, wanted);
}

export const whereTrue = (array: NdArray, others?: Reference): NdArray =>
  partition(truthsOf(array), true, others);
export const whereFalse = (array: NdArray, others?: Reference): NdArray =>
  partition(truthsOf(array), false, others);

export function whereChanged(array: NdArray, others?: Reference): NdArray {
  const { data, length, element } = array;
  const changes = new Int8Array(length);
  for (let at = 0; at < length; at++) {
    const isPlain = element.rank || typeof data[at] === 'string';
    changes[at] = +(
      at === 0 ||
      (isPlain
        ? data[at] !== data[at - 1]
        : isTrue(operate(UNEQUAL, elementAt(array, at), elementAt(array, at - 1))))
    );
  }
  return partition(new NdArray(CHAR, changes), true, others);
}

/** Where a search starts. A negative index counts from the end. */
function startOf({ length }: NdArray, step: number, from: number | undefined): number {
  if (from === undefined) return step > 0 ? 0 : length - 1;
  if (from < -length && length > 0) invalidIndex();
  return from < 0 ? from + length : step > 0 ? from : Math.min(from, length - 1);
}

function findTrue(array: NdArray, step: number, from: number | undefined): number | null {
  const { data, length } = truthsOf(array);
  for (let at = startOf(array, step, from); at >= 0 && at < length; at += step) {
    if (data[at] !== 0) return at;
  }
  return null;
}

export const firstTrue = (array: NdArray, from?: number): number | null => findTrue(array, 1, from);
export const lastTrue = (array: NdArray, from?: number): number | null => findTrue(array, -1, from);

const finder =
  ({ real }: Operator, step: number) =>
  (array: NdArray, value: Value, from?: number): number | null => {
    const { element, data, length } = array;
    if (!element.rank && length > 0) asDouble(elementAt(array, 0));
    const { wrap } = element.rank && typeOf(value).rank ? promoted(element, typeOf(value)) : DOUBLE;
    const sought = wrap(typeOf(value).rank ? unbox(value) : asDouble(value)) as number;
    for (let at = startOf(array, step, from); at >= 0 && at < length; at += step) {
      if (real!(wrap(data[at] as Raw) as number, sought)) return at;
    }
    return null;
  };

export const firstEqual = /* @__PURE__ */ finder(EQUAL, 1);
export const firstUnequal = /* @__PURE__ */ finder(UNEQUAL, 1);
export const firstLess = /* @__PURE__ */ finder(LESS, 1);
export const firstAtMost = /* @__PURE__ */ finder(AT_MOST, 1);
export const firstGreater = /* @__PURE__ */ finder(GREATER, 1);
export const firstAtLeast = /* @__PURE__ */ finder(AT_LEAST, 1);
export const lastEqual = /* @__PURE__ */ finder(EQUAL, -1);
export const lastUnequal = /* @__PURE__ */ finder(UNEQUAL, -1);
export const lastLess = /* @__PURE__ */ finder(LESS, -1);
export const lastAtMost = /* @__PURE__ */ finder(AT_MOST, -1);
export const lastGreater = /* @__PURE__ */ finder(GREATER, -1);
export const lastAtLeast = /* @__PURE__ */ finder(AT_LEAST, -1);

const extremeFinder =
  (name: string, { real: isBetter }: Operator) =>
  (array: NdArray): number => {
    requireReal(array);
    const data = array.numbers();
    let best = data.length > 0 ? 0 : emptyReduction(name);
    for (let at = 1; at < data.length; at++) {
      if (isBetter!(data[at], data[best]) || data[best] !== data[best]) best = at;
    }
    return best;
  };

export const firstMinimum = /* @__PURE__ */ extremeFinder('wherefirstmin', LESS);
export const lastMinimum = /* @__PURE__ */ extremeFinder('wherelastmin', AT_MOST);
export const firstMaximum = /* @__PURE__ */ extremeFinder('wherefirstmax', GREATER);
export const lastMaximum = /* @__PURE__ */ extremeFinder('wherelastmax', AT_LEAST);
