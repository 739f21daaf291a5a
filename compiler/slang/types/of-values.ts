/** The types of values that exist, for code that is compiled while the program runs. */
import type * as Runtime from '../../../runtime/slang/index.ts';
import * as types from './type.ts';
import type { Type } from './type.ts';

const ELEMENTS = [...types.RUNTIME_TYPES.keys(), types.OTHER];

/** There are fewer than 31. */
export const VALUE_TYPES: readonly Type[] = [
  ...ELEMENTS,
  ...ELEMENTS.map(types.arrayOf),
  types.NULL,
  types.STRUCT,
  types.LIST,
  types.ASSOC,
];

const [STRING, OTHER, NULL, STRUCT, LIST, ASSOC] = [
  types.STRING,
  types.OTHER,
  types.NULL,
  types.STRUCT,
  types.LIST,
  types.ASSOC,
].map((type) => VALUE_TYPES.indexOf(type));

/** Gives a function that says where a value's type is in `VALUE_TYPES`. */
export function classifier(runtime: typeof Runtime): (value: Runtime.Value) => number {
  const { NdArray, typeOf, STRING: stringType, LIST: listType, ASSOC: assocType } = runtime;
  const elementKindOf = (type: Runtime.DataType): number =>
    type.rank ? type.rank - 1 : type === stringType ? STRING : OTHER;
  return (value) => {
    if (value instanceof NdArray) return ELEMENTS.length + elementKindOf(value.element);
    if (value === null) return NULL;
    const type = typeOf(value);
    if (type.isStruct) return STRUCT;
    return type === listType ? LIST : type === assocType ? ASSOC : elementKindOf(type);
  };
}
