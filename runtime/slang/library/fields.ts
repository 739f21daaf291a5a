/** The intrinsics for structures. */
import { arrayOfElements, valuesOf, type NdArray } from '../arrays/arrays.ts';
import { asString } from '../values/conversion.ts';
import { INVALID_PARAMETER, raise } from '../control/errors.ts';
import { elementTypeOf } from '../operators/operations.ts';
import { pushAll } from '../control/stack.ts';
import { fieldNames, getField, type Struct } from '../values/structs.ts';
import { STRING } from '../values/types.ts';
import type { Value } from '../values/values.ts';

export const namesOfFields = (struct: Struct): NdArray =>
  arrayOfElements(STRING, fieldNames(struct));
export const holdsStructs = (value: Value): boolean => elementTypeOf(value).isStruct;

export function setFields(struct: Struct, values: Value[]): void {
  const names = fieldNames(struct);
  if (values.length > names.length) raise(INVALID_PARAMETER, 'Too many values for structure');
  values.forEach((value, at) => (struct[`$${names[at]}`] = value));
}

/** With no names: all of them, the last first, and then their number. */
export function pushFields(struct: Struct, names?: NdArray): void {
  const wanted = names ? valuesOf(names).map(asString) : fieldNames(struct).reverse();
  const values = wanted.map((name) => getField(struct, name));
  pushAll(names ? values : values.concat([values.length]));
}
