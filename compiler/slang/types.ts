/**
 * What the compiler knows of a value: a set of kinds, one bit each. A value of exactly one numeric
 * kind is kept as a raw number, and any other as the runtime's `Value`.
 */
import type { Type } from '../ir/nodes.ts';

// In the order of C's promotions.
export const CHAR = 1 << 0;
export const UCHAR = 1 << 1;
export const SHORT = 1 << 2;
export const USHORT = 1 << 3;
export const INT = 1 << 4;
export const UINT = 1 << 5;
export const LONG = 1 << 6;
export const ULONG = 1 << 7;
export const FLOAT = 1 << 8;
export const DOUBLE = 1 << 9;
export const STRING = 1 << 10;

const ELEMENT_KINDS = 11;
/** The kinds above, which have a bit each for arrays of them. */
const ELEMENTS = (1 << ELEMENT_KINDS) - 1;

export const OTHER_ARRAY = 1 << 22;
export const NULL = 1 << 23;
export const LIST = 1 << 24;
export const ASSOC = 1 << 25;
export const STRUCT = 1 << 26;
export const OTHER = 1 << 27;
/** A variable may have no value yet. */
export const UNSET = 1 << 28;

export const ANY = UNSET - 1;
export const ARRAYS = (ELEMENTS << ELEMENT_KINDS) | OTHER_ARRAY;
export const NUMBERS = STRING - 1;
export const FLOATING = FLOAT | DOUBLE;
export const INTEGERS = NUMBERS & ~FLOATING;
export const LONGS = LONG | ULONG;
/** The integers that C makes an `int` before it does anything with them. */
export const SMALL_INTEGERS = INT - 1;

export const isWithin = (type: Type, set: Type): boolean => type !== 0 && (type & ~set) === 0;
export const isSingle = (type: Type): boolean => type !== 0 && (type & (type - 1)) === 0;
export const isRaw = (type: Type): boolean => isSingle(type) && isWithin(type, NUMBERS);

export function arrayOf(element: Type): Type {
  return ((element & ELEMENTS) << ELEMENT_KINDS) | (element & ~ELEMENTS ? OTHER_ARRAY : 0);
}

/** What indexing may give, for the arrays in a type. */
export function elementOf(type: Type): Type {
  if (type & OTHER_ARRAY) return ANY;
  const element = (type >> ELEMENT_KINDS) & ELEMENTS;
  return element & STRING ? element | NULL : element;
}

/** The element type of what is sure to be one kind of numeric array. */
export function rawElementOf(type: Type): Type | undefined {
  return isWithin(type, ARRAYS) && isRaw(elementOf(type)) ? elementOf(type) : undefined;
}

export function kindsOf(type: Type): Type[] {
  const kinds: Type[] = [];
  for (let rest = type; rest !== 0; rest &= rest - 1) kinds.push(rest & -rest);
  return kinds;
}

/** The kind in which C would combine two numbers. */
export const promoted = (left: Type, right: Type): Type => Math.max(left, right, INT);

/** The runtime's `DataType` for each kind that is one type. */
export const RUNTIME_TYPES: ReadonlyMap<Type, string> = new Map([
  [CHAR, 'CHAR'],
  [UCHAR, 'UCHAR'],
  [SHORT, 'SHORT'],
  [USHORT, 'USHORT'],
  [INT, 'INT'],
  [UINT, 'UINT'],
  [LONG, 'LONG'],
  [ULONG, 'ULONG'],
  [FLOAT, 'FLOAT'],
  [DOUBLE, 'DOUBLE'],
  [STRING, 'STRING'],
]);

export function kindNamed(runtimeType: string): Type {
  return [...RUNTIME_TYPES].find(([, name]) => name === runtimeType)?.[0] ?? OTHER;
}
