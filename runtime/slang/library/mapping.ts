/** `array_map`. */
import { elementAt, NdArray, newArray } from '../arrays/arrays.ts';
import { toElement } from '../values/coercion.ts';
import { ARGUMENT_COUNT, raise, TYPE_MISMATCH } from '../control/errors.ts';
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
  const operands = values.slice(first + 1);
  const spread: (NdArray | undefined)[] = [];
  let model: NdArray | undefined;
  for (let which = 0; which < operands.length; which++) {
    const value = operands[which];
    const array = value instanceof NdArray ? value : undefined;
    model ??= array;
    spread.push(array && array.length === model!.length ? array : undefined);
    if (!array || spread[which] || model!.length === 0) continue;
    if (array.length === 0) raise(TYPE_MISMATCH, 'array_map: function argument is an empty array');
    operands[which] = elementAt(array, 0);
  }
  const length = model ? model.length : 1;
  const results: NdArray[] = [];
  for (let which = 0; which < first; which++) {
    const type = values[which] as DataType;
    if (type !== VOID) results.push(newArray(type, model ? model.dims : [1]));
  }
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
