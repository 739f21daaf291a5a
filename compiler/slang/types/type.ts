/**
 * What the compiler knows of a value. A type says which kinds of value it may be; for an array, what its elements and
 * its rank are; and for a structure, a list or an associative array, which shapes it may have. Types are interned, so equal ones are identical.
 *
 * A value of exactly one numeric kind is kept as a raw number, and any other as the runtime's `Value`.
 */

/** The field that stands for all the items of a list, or the values of an associative array. */
export const ITEMS = '[]';

/** What one `struct { … }`, `{ … }` or `Assoc_Type[…]` makes, for as long as every use of them is in sight. */
export interface Shape {
  readonly id: number;
  /** It is a `typedef`'s, for which a program may define operators. */
  readonly isNamed?: boolean;
  readonly fields: ReadonlyMap<string, { readonly type: Type }>;
}

export interface TypeParts {
  /** A bit for each kind. The numeric ones are in the order of C's promotions. */
  readonly kinds: number;
  /** If it may be an array. Its kinds are numbers, `COMPLEX`, `STRING`, and `OTHER` for all the rest. */
  readonly element?: Type | undefined;
  /** Of the arrays, if it is known. */
  readonly rank?: number | undefined;
  /** A hint that an array may be a range whose elements have not been stored. */
  readonly mayBeRange?: boolean | undefined;
  /** Of the containers, in the order of their ids. Undefined if they may hold anything. */
  readonly shapes?: readonly Shape[] | undefined;
}

export interface Type extends TypeParts {
  readonly key: string;
}

export function keyOf({ kinds, element, rank, mayBeRange, shapes }: TypeParts): string {
  return `${kinds} ${element?.kinds ?? ''} ${rank ?? ''}${mayBeRange ? ':' : ''} ${shapes?.map(({ id }) => id) ?? ''}`;
}

export function typeOfParts(parts: TypeParts): Type {
  const { kinds, element, rank, mayBeRange, shapes } = parts;
  return { key: keyOf(parts), kinds, element, rank, mayBeRange, shapes };
}

const constants = new Map<string, Type>();

/** The types of this file, which every `TypeTable` starts from. */
export const CONSTANT_TYPES: ReadonlyMap<string, Type> = constants;

function constant(kinds: number, element?: Type): Type {
  const type = typeOfParts({ kinds, element });
  if (!constants.has(type.key)) constants.set(type.key, type);
  return constants.get(type.key)!;
}

const anyOf = (...types: Type[]): Type =>
  constant(
    types.reduce((all, { kinds }) => all | kinds, 0),
    types.find(({ element }) => element)?.element,
  );

/** The type of an expression that never gives a value. */
export const NEVER = constant(0);

export const CHAR = constant(1 << 0);
export const UCHAR = constant(1 << 1);
export const SHORT = constant(1 << 2);
export const USHORT = constant(1 << 3);
export const INT = constant(1 << 4);
export const UINT = constant(1 << 5);
export const LONG = constant(1 << 6);
export const ULONG = constant(1 << 7);
export const FLOAT = constant(1 << 8);
export const DOUBLE = constant(1 << 9);
export const STRING = constant(1 << 10);
export const NULL = constant(1 << 11);
export const LIST = constant(1 << 12);
export const ASSOC = constant(1 << 13);
export const STRUCT = constant(1 << 14);
/** Any other value, and whatever the generated code keeps for itself. */
export const OTHER = constant(1 << 15);
/** A variable may have no value yet. */
export const UNSET = constant(1 << 16);
const ARRAY_KIND = 1 << 17;
/** A complex number, which is never raw. A value of the kind `OTHER` may be one too. */
export const COMPLEX = constant(1 << 18);

/** The integers that C makes an `int` before it does anything with them. */
export const SMALL_INTEGERS = anyOf(CHAR, UCHAR, SHORT, USHORT);
export const LONGS = anyOf(LONG, ULONG);
export const SIGNED = anyOf(CHAR, SHORT, INT, LONG);
export const INTEGERS = anyOf(SMALL_INTEGERS, INT, UINT, LONGS);
export const FLOATING = anyOf(FLOAT, DOUBLE);
export const NUMBERS = anyOf(INTEGERS, FLOATING);
export const ARITHMETIC = anyOf(NUMBERS, COMPLEX);
export const ELEMENTS = anyOf(ARITHMETIC, STRING, OTHER);
export const ARRAYS = constant(ARRAY_KIND, ELEMENTS);
export const ANY = anyOf(ELEMENTS, NULL, LIST, ASSOC, STRUCT, ARRAYS);

/** The kinds that have shapes. An array's is for its structures, and a type that `typedef` makes has one for their fields. */
export const CONTAINERS = anyOf(LIST, ASSOC, STRUCT, ARRAYS, OTHER);
export const INT_OR_NULL = anyOf(INT, NULL);
export const STRING_OR_NULL = anyOf(STRING, NULL);
export const STRUCT_OR_NULL = anyOf(STRUCT, NULL);
export const STRINGS_OR_NULL = anyOf(constant(ARRAY_KIND, STRING), NULL);

/** The runtime's `DataType` for each kind that is one type, in the order of the runtime's ranks. */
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

const SIMPLE_ARRAYS: ReadonlyMap<Type, Type> = new Map(
  [...RUNTIME_TYPES.keys(), COMPLEX, OTHER].map((element) => [
    element,
    constant(ARRAY_KIND, element),
  ]),
);

/** For one of `RUNTIME_TYPES`, `COMPLEX` or `OTHER`. */
export const arrayOf = (element: Type): Type => SIMPLE_ARRAYS.get(element)!;

export function typeNamed(runtimeType: string): Type {
  if (runtimeType === 'COMPLEX') return COMPLEX;
  return [...RUNTIME_TYPES].find(([, name]) => name === runtimeType)?.[0] ?? OTHER;
}

/** These two compare kinds alone, so `isWithin (type, ARRAYS)` says nothing of the elements. */
export const isWithin = ({ kinds }: Type, set: Type): boolean =>
  kinds !== 0 && (kinds & ~set.kinds) === 0;
export const mayBe = (type: Type, set: Type): boolean => (type.kinds & set.kinds) !== 0;

const isOneKind = (kinds: number): boolean => kinds !== 0 && (kinds & (kinds - 1)) === 0;
const isRawKind = (kinds: number): boolean => isOneKind(kinds) && kinds <= DOUBLE.kinds;

export const isRaw = ({ kinds }: Type): boolean => isRawKind(kinds);

/** One kind of value; and, for an array, one kind of element. */
export const isSingle = ({ kinds, element }: Type): boolean =>
  isOneKind(kinds) && (!element || isOneKind(element.kinds));

/** The element type of what is sure to be an array of one kind of number, or of strings. */
export function knownElementOf(type: Type): Type | undefined {
  return type.kinds === ARRAY_KIND && RUNTIME_TYPES.has(type.element!) ? type.element : undefined;
}

export function rawElementOf(type: Type): Type | undefined {
  return type.kinds === ARRAY_KIND && isRaw(type.element!) ? type.element : undefined;
}

/** The kind of a raw number, or of the elements of an array of them. */
export const numberKindOf = (type: Type): Type | undefined =>
  isRaw(type) ? type : rawElementOf(type);

/** The same, where a complex number will do too. */
export function arithmeticKindOf(type: Type): Type | undefined {
  const isComplex = (type.kinds === ARRAY_KIND ? type.element : type) === COMPLEX;
  return isComplex ? COMPLEX : numberKindOf(type);
}

/** The numeric kinds that a value, or an element of it, may have. */
export function numberKindsIn({ kinds, element }: Type): Type[] {
  const all = (kinds | (element?.kinds ?? 0)) & NUMBERS.kinds;
  return [...RUNTIME_TYPES.keys()].filter((type) => type.kinds & all);
}

/** The kind of raw number that a variable of this type holds once it is set, if it holds one. */
export function rawFormOf({ kinds }: Type): Type | undefined {
  const set = kinds & ~UNSET.kinds;
  return isRawKind(set) ? RAW_TYPES[31 - Math.clz32(set)] : undefined;
}

const RAW_TYPES = [...RUNTIME_TYPES.keys()];

/** Whether a variable's contents must be boxed when its type widens. An `Integer_Type` is its own box. */
export function changesForm(from: Type, to: Type): boolean {
  const form = rawFormOf(from);
  return form !== undefined && form !== INT && !rawFormOf(to);
}

/** Whether it is NULL, or a structure that is equal only to itself. */
export const hasIdentity = (type: Type): boolean =>
  isWithin(type, STRUCT_OR_NULL) && !!type.shapes?.every(({ isNamed }) => !isNamed);

export const higherOf = (a: Type, b: Type): Type => (a.kinds > b.kinds ? a : b);

/** The kind in which C would combine two numbers. */
export const promoted = (left: Type, right: Type): Type => higherOf(higherOf(left, right), INT);
