/**
 * | S-Lang                          | JavaScript                                              |
 * | ------------------------------- | ------------------------------------------------------- |
 * | Integer_Type                    | a number that is a 32-bit integer                       |
 * | Double_Type                     | any other number; a `Scalar` if it would look like that |
 * | the other real numbers          | a `Scalar`                                              |
 * | String_Type                     | a string with one code unit for each byte               |
 * | NULL                            | `null`                                                  |
 * | an uninitialised variable       | `undefined`, which is never a value                     |
 * | anything else                   | an object with its `type`                               |
 *
 * Where the compiler knows a number's type it keeps the raw number, as arrays do.
 */
import { CHAR, DOUBLE, INT, NULL, STRING, type DataType } from './types.ts';

export interface Instance {
  readonly type: DataType;
}

export type Value = number | string | null | Instance;

/** A number without its type. Only a long can be a bigint, and then only past 2^53. */
export type Raw = number | bigint;

export class Scalar {
  constructor(
    readonly type: DataType,
    readonly value: Raw,
  ) {}
}

export function isInt(value: unknown): value is number {
  return typeof value === 'number' && (value | 0) === value;
}

export function typeOf(value: Value): DataType {
  if (typeof value === 'number') return (value | 0) === value ? INT : DOUBLE;
  if (typeof value === 'string') return STRING;
  return value === null ? NULL : value.type;
}

export function boxDouble(raw: number): Value {
  return (raw | 0) === raw ? new Scalar(DOUBLE, raw) : raw;
}

/** `raw` must be in the type's range. */
export function box(type: DataType, raw: Raw): Value {
  if (type === INT) return raw as number;
  return type === DOUBLE ? boxDouble(raw as number) : new Scalar(type, raw);
}

/** For a value that is known to be a real number. */
export function unbox(value: Value): Raw {
  return typeof value === 'number' ? value : (value as Scalar).value;
}

const FALSE = /* @__PURE__ */ new Scalar(CHAR, 0);
const TRUE = /* @__PURE__ */ new Scalar(CHAR, 1);

/** What a comparison gives. */
export function boxBoolean(holds: boolean): Value {
  return holds ? TRUE : FALSE;
}
