/** The intrinsics that ask about a value or a type. */
import { state } from '../core/state.ts';
import { ANY } from './values/any-type.ts';
import { ARRAY } from './arrays/arrays.ts';
import { ASSOC } from './values/assocs.ts';
import { BSTRING } from './values/binary-strings.ts';
import { typecast } from './values/conversion.ts';
import { raise, READ_ONLY, TYPE_MISMATCH } from './control/errors.ts';
import { COMPLEX, type Complex } from './library/complex.ts';
import { LIST } from './values/lists.ts';
import { elementTypeOf } from './operators/operations.ts';
import { Box, Callable, REF, type Reference } from './values/references.ts';
import { STRUCT } from './values/structs.ts';
import * as types from './values/types.ts';
import { Scalar, typeOf, type Value } from './values/values.ts';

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

/** As `Object.is`, which ES5 lacks. */
const haveSameBits = (a: unknown, b: unknown): boolean =>
  a === b ? a !== 0 || 1 / a === 1 / (b as number) : a !== a && b !== b;

/** Numbers of one type are the same if their bits are: NaN is itself, and -0.0 is not 0.0. */
export function isSame(a: Value, b: Value): boolean {
  if (a === b || (a !== a && b !== b)) return true;
  const type = typeOf(a);
  if (type !== typeOf(b)) return false;
  if (a instanceof Scalar && b instanceof Scalar) {
    return types.isFloating(type) ? haveSameBits(a.value, b.value) : a.value === b.value;
  }
  return (
    type.id === COMPLEX_ID &&
    haveSameBits((a as Complex).real, (b as Complex).real) &&
    haveSameBits((a as Complex).imaginary, (b as Complex).imaginary)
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
