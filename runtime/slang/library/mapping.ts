/** `array_map`. */
import { elementAt, NdArray, newArray } from '../arrays/arrays.ts';
import { toElement } from '../values/coercion.ts';
import { ARGUMENT_COUNT, raise, TYPE_MISMATCH } from '../control/errors.ts';
import { selectOne } from '../arrays/indexing.ts';
import { asCallable } from '../values/references.ts';
import { pop, push, pushAll } from '../control/stack.ts';
import type { Qualifiers } from '../values/structs.ts';
import { DataType, VOID } from '../values/types.ts';
import type { Value } from '../values/values.ts';

/** The first array gives the shape. Of one with another length, only the first element is used. */
export function mapArrays(qualifiers: Qualifiers, values: Value[]): void {
  let first = 0;
  while (values[first] instanceof DataType) first++;
  if (first >= values.length - 1) {
    raise(ARGUMENT_COUNT, 'array_map requires at least one function argument');
  }
  const callee = asCallable(values[first]);
  const given = values.slice(first + 1);
  const arrays = given.filter((value) => value instanceof NdArray);
  const { dims, length } = arrays[0] ?? { dims: [1], length: 1 };
  if (length > 0 && arrays.some((array) => array.length === 0)) {
    raise(TYPE_MISMATCH, 'array_map: function argument is an empty array');
  }
  const spread = given.map((value) =>
    value instanceof NdArray && value.length === length ? value : undefined,
  );
  const operands = given.map((value, at) =>
    value instanceof NdArray && !spread[at] && length > 0 ? selectOne(0, value) : value,
  );
  const types = values.slice(0, first) as DataType[];
  const results = types.filter((type) => type !== VOID).map((type) => newArray(type, dims));
  for (let at = 0; at < length; at++) {
    for (let which = 0; which < operands.length; which++) {
      const array = spread[which];
      push(array ? elementAt(array, at) : operands[which]);
    }
    callee.invoke(operands.length, qualifiers);
    for (let which = results.length - 1; which >= 0; which--) {
      results[which].data[at] = toElement(pop(), results[which].element);
    }
  }
  pushAll(results);
}
