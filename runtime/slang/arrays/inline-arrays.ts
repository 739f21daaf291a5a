/** `[a, b, c]`: the arrays among the items are joined, and all take one type. */
import { copyArray, NdArray, newArray } from './arrays.ts';
import { toElement } from '../values/coercion.ts';
import { coerceArray } from '../values/conversion.ts';
import { NOT_IMPLEMENTED, raise } from '../control/errors.ts';
import { NULL, STRING, type DataType } from '../values/types.ts';
import { typeOf, type Value } from '../values/values.ts';

/** The type that can hold both. If there is none, the conversion to this one will say so. */
export function commonType(a: DataType, b: DataType): DataType {
  if (a === b || b === NULL) return a;
  if (a === NULL) return b;
  if (a.rank && b.rank) return a.rank > b.rank ? a : b;
  const isNarrower = a.rank > 0 || a === STRING;
  return isNarrower && b.traits.adopt ? b : a;
}

export function inlineArray(items: Value[]): NdArray {
  if (items.length === 0) raise(NOT_IMPLEMENTED, 'Empty inline-arrays not supported');
  if (items.length === 1 && items[0] instanceof NdArray) return copyArray(items[0]);
  let type = NULL;
  let count = 0;
  for (const item of items) {
    type = commonType(type, item instanceof NdArray ? item.element : typeOf(item));
    count += item instanceof NdArray ? item.length : 1;
  }
  const result = newArray(type, [count]);
  let end = 0;
  for (const item of items) {
    if (!(item instanceof NdArray)) {
      result.data[end++] = toElement(item, type);
      continue;
    }
    const part = coerceArray(item, type);
    if (type.storage) result.numbers().set(part.numbers(), end);
    else for (let at = 0; at < part.length; at++) result.data[end + at] = part.data[at];
    end += part.length;
  }
  return result;
}
