/** S-Lang's data types. Each is also a value: `Double_Type`. */
import { fround } from '#builtins';
import type { NdArray } from '../arrays/arrays.ts';
import type { Cursor } from '../control/iteration.ts';
import { wrapLong, wrapUnsignedLong } from './longs.ts';
import type { Operator } from '../operators/operators.ts';
import type { UnaryOperator } from '../operators/unary-operators.ts';
import type { Raw, Value } from './values.ts';

/** What an operator does with operands of certain types. */
export interface Operation {
  result: DataType;
  apply(left: Value, right: Value): Value;
  /** A better way than element by element, where an operand is an array of that shape. */
  combine?(operation: Operation, dims: number[], left: Value, right: Value): NdArray;
}

/** What a type's values can do. The type carries it, so a program links only the types that it makes. */
export interface Traits<Item = never> {
  /** What `string` gives. The default is the type's name. */
  show?(item: Item): string;
  /** What a new array is filled with. The default is NULL. */
  blank?(): Value;
  /** `@item`. */
  copy?(item: Item): Value;
  /** `@Type`, or `@Type (operands)`. */
  make?(operands: Value[]): Value;
  /** `Type[operands]`, if that is not an array. */
  declare?(operands: Value[]): Value;
  /** `item[indices]`, and assignment to it. */
  select?(item: Item, indices: Value[]): Value;
  store?(item: Item, indices: Value[], value: Value): void;
  /** `item.name`, and assignment to it, for what is not a structure. */
  field?(item: Item, name: string): Value;
  setField?(item: Item, name: string, value: Value): void;
  length?(item: Item): number;
  /** `foreach (item) using (…)`. */
  iterate?(item: Item, using: Value[]): Cursor;
  /** A value of another type as one of this, where that needs no `typecast`. */
  adopt?(value: Value): Value | undefined;
  /** One of this type as one of another, likewise. */
  convert?(item: Item, to: DataType): Value | undefined;
  /** Either operand may be of this type. */
  binary?(operator: Operator, left: DataType, right: DataType): Operation | undefined;
  unary?(operator: UnaryOperator): Operation | undefined;
  /** `[items]`, if there is a better way than element by element. */
  join?(items: Value[], dims: number[]): NdArray | undefined;
  /** For `sum`, `sumsq` or `prod`: the result for none of the items, then for one, and so on. */
  totals?(name: string, items: Item[]): (Value | Raw)[];
}

export type NumberStore = Float64Array;

interface Arithmetic {
  /** The operand of the higher rank gives its type to the result. */
  rank: number;
  /** Brings an integer, or for a floating type any number, into the type's range as C does. */
  wrap(raw: never): Raw;
  /** The typed array for its elements. The longs have none. */
  storage?: new (length: number) => ArrayLike<number>;
}

export class DataType {
  /** 0 for a type that is not a real number. */
  readonly rank: number;
  readonly wrap: (raw: Raw) => Raw;
  readonly storage: Float64ArrayConstructor | undefined;
  /** For `Struct_Type` and what `typedef` makes. */
  isStruct = false;

  constructor(
    readonly name: string,
    readonly id: number,
    readonly traits: Traits<Value>,
    arithmetic?: Arithmetic,
  ) {
    this.rank = arithmetic ? arithmetic.rank : 0;
    this.wrap = arithmetic?.wrap as this['wrap'];
    this.storage = arithmetic?.storage as this['storage'];
  }

  get type(): DataType {
    return DATA_TYPE;
  }
}

/** Mark each call as pure, so that a type that nothing uses is not linked. */
export function dataType<Item>(name: string, id: number, traits: Traits<Item> = {}): DataType {
  return new DataType(name, id, traits as Traits<Value>);
}

function numericType(
  name: string,
  id: number,
  rank: number,
  wrap: Arithmetic['wrap'],
  storage?: Arithmetic['storage'],
): DataType {
  return new DataType(name, id, {}, { rank, wrap, storage });
}

/** The low 32 bits of any integer. */
export function toInt32(raw: Raw): number {
  return typeof raw === 'number' ? raw | 0 : Number(BigInt.asIntN(32, raw));
}

const wrapChar = (raw: Raw): number => (toInt32(raw) << 24) >> 24;
const wrapUChar = (raw: Raw): number => toInt32(raw) & 0xff;
const wrapShort = (raw: Raw): number => (toInt32(raw) << 16) >> 16;
const wrapUShort = (raw: Raw): number => toInt32(raw) & 0xffff;
const wrapUInt = (raw: Raw): number => toInt32(raw) >>> 0;
const wrapFloat = (raw: Raw): number => fround(Number(raw));

export const CHAR = /* @__PURE__ */ numericType('Char_Type', 16, 1, wrapChar, Int8Array);
export const UCHAR = /* @__PURE__ */ numericType('UChar_Type', 17, 2, wrapUChar, Uint8Array);
export const SHORT = /* @__PURE__ */ numericType('Short_Type', 18, 3, wrapShort, Int16Array);
export const USHORT = /* @__PURE__ */ numericType('UShort_Type', 19, 4, wrapUShort, Uint16Array);
export const INT = /* @__PURE__ */ numericType('Integer_Type', 20, 5, toInt32, Int32Array);
export const UINT = /* @__PURE__ */ numericType('UInteger_Type', 21, 6, wrapUInt, Uint32Array);
export const LONG = /* @__PURE__ */ numericType('Long_Type', 22, 7, wrapLong);
export const ULONG = /* @__PURE__ */ numericType('ULong_Type', 23, 8, wrapUnsignedLong);
export const FLOAT = /* @__PURE__ */ numericType('Float_Type', 26, 9, wrapFloat, Float32Array);
export const DOUBLE = /* @__PURE__ */ numericType('Double_Type', 27, 10, Number, Float64Array);

export const VOID = /* @__PURE__ */ dataType('Undefined_Type', 0);
export const NULL = /* @__PURE__ */ dataType('Null_Type', 2, { show: () => 'NULL' });
export const DATA_TYPE = /* @__PURE__ */ dataType<DataType>('DataType_Type', 4, {
  show: (type) => type.name,
  blank: (): Value => VOID,
});
export const STRING = /* @__PURE__ */ dataType('String_Type', 6);

export const isFloating = (type: DataType): boolean => type.rank >= FLOAT.rank;
export const isInteger = (type: DataType): boolean => type.rank > 0 && !isFloating(type);

/** The type in which C would combine two real numbers. */
export function promoted(left: DataType, right: DataType): DataType {
  const wider = left.rank > right.rank ? left : right;
  return wider.rank > INT.rank ? wider : INT;
}
