/** The functions of `arrayfuns`, `listfuns` and `structfuns` that need no `require`. */
import { checkAllocation } from '#limits';
import { isGreater, isLess } from '../operators/arithmetic.ts';
import { copyArray, NdArray, valuesOf } from '../arrays/arrays.ts';
import { asArray, asInt, asString } from '../values/conversion.ts';
import { INVALID_PARAMETER, raise } from '../control/errors.ts';
import { select, store } from '../arrays/indexing.ts';
import { lengthOf } from '../introspection.ts';
import { reverseElements } from '../library/shapes.ts';
import { directionOf, mergeOrder } from '../library/sorting.ts';
import type { List } from '../values/lists.ts';
import { Range } from '../arrays/ranges.ts';
import { asCallable, callForValue } from '../values/references.ts';
import { push } from '../control/stack.ts';
import {
  copyStruct,
  fieldNames,
  isStruct,
  mergeFields,
  newStruct,
  type Qualifiers,
  type Struct,
} from '../values/structs.ts';
import { INT } from '../values/types.ts';
import type { Value } from '../values/values.ts';

export function reversed(value: Value): Value {
  if (!(value instanceof NdArray)) return value;
  const copy = copyArray(value);
  reverseElements(copy);
  return copy;
}

export function rotated(items: Value, count: number): Value {
  const length = lengthOf(items);
  const indices = new Int32Array(length);
  const first = (((count % length) + length) % length) | 0;
  for (let at = 0; at < length; at++) indices[at] = at + first - (at + first < length ? 0 : length);
  return select(items, [new NdArray(INT, indices)]);
}

export function rearrange(items: Value, order: NdArray): void {
  const indices = valuesOf(order).map(asInt);
  const isTaken = indices.map(() => false);
  for (const index of indices) {
    if (isTaken[index] !== false) raise(INVALID_PARAMETER, 'Invalid permutation.');
    isTaken[index] = true;
  }
  store(select(items, [order]), [new Range(0, order.length - 1, 1)], items);
}

export function sortList(qualifiers: Qualifiers, list: List): void {
  const { items } = list;
  const direction = directionOf(qualifiers);
  const compare = qualifiers?.$cmp && asCallable(qualifiers.$cmp);
  const order = mergeOrder(items.length, (a, b) => {
    if (compare) return direction * asInt(callForValue(compare, [items[a], items[b]])) > 0;
    return (direction > 0 ? isGreater : isLess)(items[a], items[b]);
  });
  const inPlace = qualifiers?.$inplace;
  if (inPlace === undefined || inPlace === 0) push(order);
  else rearrange(list, order);
}

export const hasField = (struct: Struct, name: string): boolean => struct[`$${name}`] !== undefined;

export function filterFields(qualifiers: Qualifiers, given: Struct, index: Value): void {
  const copies = qualifiers?.$copy !== undefined;
  const struct = copies ? copyStruct(given) : given;
  const axis =
    qualifiers?.$dim === undefined || qualifiers.$dim === null ? undefined : asInt(qualifiers.$dim);
  for (const name of fieldNames(struct)) {
    const field = struct[`$${name}`]!;
    if (!(field instanceof NdArray) || (axis !== undefined && axis >= field.dims.length)) continue;
    const indices =
      axis === undefined
        ? [index]
        : field.dims.map((_, at) => (at === axis ? index : new Range(undefined, undefined, 1)));
    struct[`$${name}`] = select(field, indices);
  }
  if (copies) push(struct);
}

/** Strings name fields, which are NULL unless a structure gives them a value. */
export function combineStructs(parts: Value[]): Struct {
  const combined = newStruct([]);
  for (const part of parts) {
    if (part === null || isStruct(part)) mergeFields(combined, part);
    else for (const name of valuesOf(asArray(part))) combined[`$${asString(name)}`] ??= null;
  }
  checkAllocation(fieldNames(combined).length);
  return combined;
}
