/** Conversions between types: of arguments, of arrays, and by `typecast`. */
import { trunc } from '#builtins';
import { arrayOf, elementAt, NdArray, newArray, valuesOf } from '../arrays/arrays.ts';
import { cannotConvert, coerce, losesFraction, toElement } from './coercion.ts';
import { ARGUMENT_COUNT, raise, TYPE_MISMATCH } from '../control/errors.ts';
import {
  DATA_TYPE,
  DOUBLE,
  INT,
  isFloating,
  isInteger,
  LONG,
  STRING,
  toInt32,
  UINT,
  ULONG,
  type DataType,
} from './types.ts';
import { box, isInt, typeOf, unbox, type Raw, type Value } from './values.ts';

const TWO_TO_31 = 2147483648;
const TWO_TO_63 = 9223372036854775808;

/** Where C leaves it open, this is what an x86-64 processor gives: the most negative integer. */
export function truncateToInt(real: number): number {
  return real > -TWO_TO_31 && real < TWO_TO_31 ? real | 0 : -TWO_TO_31;
}

/** C's cast from one real type to another. */
export function castRaw(raw: Raw, from: DataType, to: DataType): Raw {
  if (!isFloating(from) || isFloating(to)) return to.wrap(raw);
  if (to.rank < UINT.rank) return to.wrap(truncateToInt(raw as number));
  const fits = raw >= -TWO_TO_63 && raw < (to === ULONG ? 2 * TWO_TO_63 : TWO_TO_63);
  return to.wrap(fits ? trunc(raw as number) : -TWO_TO_63);
}

export function asInt(value: Value): number {
  if (isInt(value)) return value;
  return isInteger(typeOf(value)) ? toInt32(unbox(value)) : (coerce(value, INT) as number);
}

export function asUInt(value: Value): number {
  return unbox(coerce(value, UINT)) as number;
}

export function asLong(value: Value): Raw {
  return unbox(coerce(value, LONG));
}

export function asDouble(value: Value): number {
  return typeof value === 'number' ? value : (unbox(coerce(value, DOUBLE)) as number);
}

export function asString(value: Value): string {
  return typeof value === 'string' ? value : (coerce(value, STRING) as string);
}

export function asType(value: Value): DataType {
  return coerce(value, DATA_TYPE) as DataType;
}

/** Anything else becomes an array of one element. */
export function asArray(value: Value): NdArray {
  return value instanceof NdArray ? value : arrayOf(typeOf(value), [value]);
}

/** For `if`, `while`, `&&` and their kin. Of a long, only the low 32 bits count. */
export function isTrue(value: Value): boolean {
  if (isInt(value)) return value !== 0;
  const type = typeOf(value);
  if (isInteger(type)) return toInt32(unbox(value)) !== 0;
  if (value === null) return false;
  return raise(TYPE_MISMATCH, type.name + ' cannot be used in a boolean context');
}

function castScalar(value: Value, type: DataType): Value {
  const from = typeOf(value);
  if (from.rank && type.rank) return box(type, castRaw(unbox(value), from, type));
  return from === STRING && type === INT
    ? (value as string).charCodeAt(0) | 0
    : coerce(value, type);
}

function castArray(array: NdArray, type: DataType): NdArray {
  const { element, data, length } = array;
  if (element === type) return array;
  const result = newArray(type, array.dims);
  if (element.storage && type.storage && !losesFraction(element, type)) {
    result.numbers().set(array.numbers());
  } else if (element.rank && type.rank) {
    for (let at = 0; at < length; at++) result.data[at] = castRaw(data[at] as Raw, element, type);
  } else {
    for (let at = 0; at < length; at++) {
      const value = elementAt(array, at);
      result.data[at] = toElement(
        value !== null ? castScalar(value, type) : element === STRING && type === INT ? 0 : null,
        type,
      );
    }
  }
  return result;
}

/** The array itself, or a copy with elements of `type`, where that needs no `typecast`. */
export function coerceArray(array: NdArray, type: DataType): NdArray {
  const { element } = array;
  if (losesFraction(element, type) || (element === STRING && type.rank)) {
    cannotConvert(element, type);
  }
  return castArray(array, type);
}

export function typecast(value: Value, type: DataType): Value {
  if (typeOf(value) === type) return value;
  return value instanceof NdArray ? castArray(value, type) : castScalar(value, type);
}

/** A shape, given as an array of integers or as one. */
export function asDims(value: Value): number[] {
  return value instanceof NdArray
    ? (valuesOf(coerceArray(value, INT)) as number[])
    : [asInt(value)];
}

/** `@Array_Type (type, dims)`. */
export function makeArray(operands: Value[]): NdArray {
  if (operands.length !== 2) raise(ARGUMENT_COUNT, 'Usage: @Array_Type (type, dims)');
  return newArray(asType(operands[0]), asDims(operands[1]));
}
