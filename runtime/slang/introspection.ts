/** The intrinsics that ask about a value or a type. */
import { state } from '../core/state.ts';
import { ANY } from './any-type.ts';
import { ARRAY } from './arrays.ts';
import { ASSOC } from './assocs.ts';
import { BSTRING, BString } from './binary-strings.ts';
import { typecast } from './conversion.ts';
import { raise, READ_ONLY, TYPE_MISMATCH } from './errors.ts';
import { COMPLEX, type Complex } from './library/complex.ts';
import { LIST } from './lists.ts';
import { elementTypeOf } from './operations.ts';
import { Box, Callable, REF, type Reference } from './references.ts';
import { STRUCT } from './structs.ts';
import * as types from './types.ts';
import { Scalar, typeOf, type Value } from './values.ts';

const COMPLEX_ID = 32;
const FILE_ID = 8;

export const INTEGER_POINTER = /* @__PURE__ */ types.dataType('_IntegerP_Type', 15);

export const castToInt = (value: Value): Value => typecast(value, types.INT);
export const castToDouble = (value: Value): Value => typecast(value, types.DOUBLE);

export function lengthOf(value: Value): number {
  const { length } = typeOf(value).traits;
  return length ? length(value) : 1;
}

export const classId = (type: types.DataType): number => type.id;

/** How slsh keeps such values: as a managed object, a scalar, a vector or a pointer. */
export function classKind(type: types.DataType): number {
  if (type.id === FILE_ID) return 0;
  if (type.id === COMPLEX_ID) return 2;
  const scalars = [types.VOID, types.NULL, types.DATA_TYPE, INTEGER_POINTER];
  return type.rank || scalars.indexOf(type) >= 0 ? 1 : 3;
}

export function typeWithId(id: number): types.DataType {
  const { CHAR, UCHAR, SHORT, USHORT, INT, UINT, LONG, ULONG, FLOAT, DOUBLE } = types;
  const numbers = [CHAR, UCHAR, SHORT, USHORT, INT, UINT, LONG, ULONG, FLOAT, DOUBLE, COMPLEX];
  const simple = [types.VOID, types.NULL, types.DATA_TYPE, types.STRING, BSTRING, INTEGER_POINTER];
  const all = numbers.concat(
    simple,
    [ANY, REF, STRUCT, ASSOC, ARRAY, LIST],
    state.structTypes ?? [],
  );
  return (
    all.filter((type) => type.id === id)[0] ?? raise(TYPE_MISMATCH, 'No data type has the id ' + id)
  );
}

export function numericKind(type: types.DataType): number {
  return type.id === COMPLEX_ID ? 3 : types.isFloating(type) ? 2 : type.rank ? 1 : 0;
}

export const numericKindOfValue = (value: Value): number => numericKind(elementTypeOf(value));

export function isSame(a: Value, b: Value): boolean {
  if (a === b) return true;
  if (typeOf(a) !== typeOf(b)) return false;
  if (a instanceof Scalar && b instanceof Scalar) return a.value === b.value;
  if (a instanceof BString) return a.bytes === (b as BString).bytes;
  if (typeOf(a).id !== COMPLEX_ID) return false;
  return (
    (a as Complex).real === (b as Complex).real &&
    (a as Complex).imaginary === (b as Complex).imaginary
  );
}

export const isCallable = (value: Value): boolean => value instanceof Callable;

export function isInitialized(reference: Reference): boolean {
  return !(reference instanceof Box) || reference.value !== undefined;
}

export function uninitialize(reference: Reference): void {
  if (reference instanceof Box) reference.value = undefined;
  else if (reference.name) raise(READ_ONLY, reference.name + ' is read-only');
}
