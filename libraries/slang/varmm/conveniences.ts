/** Varmm's small functions. */
import {
  asArray,
  asString,
  copyArray,
  DataType,
  exitScript,
  NdArray,
  environmentValue,
  fieldNames,
  getField,
  isStruct,
  newStruct,
  push,
  raise,
  stack,
  TYPE_MISMATCH,
  valuesOf,
  writeOutput,
  type Struct,
  type Value,
} from '../../../runtime/slang/index.ts';
import { storageFor } from './fits/encoders.ts';
import { storages } from './fits/encodings.ts';

export function clearStack(): void {
  stack.length = 0;
}

export const userName = (): string | null =>
  environmentValue('USER') ?? environmentValue('LOGNAME') ?? environmentValue('USERNAME');

export const isDefinedStruct = (value: Value): boolean => isStruct(value);

/** Arrays and structures in it are copied too. `around` has those that are being copied. */
function duplicate(value: Value, around: Map<Value, Value>): Value {
  if (!isStruct(value)) return value instanceof NdArray ? copyArray(value) : value;
  if (around.has(value)) return around.get(value)!;
  const copy = Object.defineProperties({} as Struct, Object.getOwnPropertyDescriptors(value));
  around.set(value, copy);
  for (const name of fieldNames(value)) copy[`$${name}`] = duplicate(value[`$${name}`]!, around);
  return copy;
}

/** `wanted` is an array of names, or a string with commas. */
export function duplicateStruct(struct: Struct, wanted?: Value): Struct {
  if (wanted === undefined) return duplicate(struct, new Map()) as Struct;
  const names = valuesOf(asArray(wanted)).flatMap((each) => asString(each).split(/\s*,\s*/));
  const copy = newStruct(names);
  for (const name of names) copy[`$${name}`] = duplicate(getField(struct, name), new Map());
  return copy;
}

/** Of a number, an array or a type. With none, it lists them all. */
export function fitsBitpix(value?: Value): void {
  if (value === undefined) {
    return storages().forEach(({ bitpix, type }) => writeOutput(`${type.name} ${bitpix}\n`));
  }
  const type = value instanceof DataType ? value : asArray(value).element;
  push(storageFor(type)?.bitpix ?? raise(TYPE_MISMATCH, `FITS has no BITPIX for ${type.name}`));
}

export const exitNow = (status?: number): never => exitScript(status);
