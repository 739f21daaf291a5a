/** What the compiler knows of a value: a set of types, and which functions it may be. */
import * as kinds from '../../../runtime/boron/kinds.ts';
import type { Callee } from './routines.ts';

/** A set of the bits below. With none, it is the type of what never gives a value. */
export type Type = number;

export const UNSET = 1 << 0;
export const NONE = 1 << 1;
export const LOGIC = 1 << 2;
/** An int that is a JavaScript number. */
export const SMALL = 1 << 3;
export const WIDE = 1 << 4;
export const DOUBLE = 1 << 5;
export const CHAR = 1 << 6;
/** A string or a file. */
export const TEXT = 1 << 7;
export const BITSET = 1 << 8;
export const BLOCK = 1 << 9;
/** A paren or a path. */
export const CELLS = 1 << 10;
export const WORD = 1 << 11;
export const DATATYPE = 1 << 12;
/** A context whose words all come from specifications that were compiled in place. */
export const CONTEXT = 1 << 13;
export const FOREIGN_CONTEXT = 1 << 14;
export const OTHER = 1 << 15;
/** The objects that stand for none and for a logic when they start a line. */
export const MARKED_NONE = 1 << 16;
export const MARKED_LOGIC = 1 << 17;
/** One of the callees that go with the type. */
export const CALLEE = 1 << 18;
/** Any function that the program itself has let out of sight. */
export const FUNCTION = 1 << 19;
/** A function that only text which is evaluated at run time could have put there. */
export const LOADED_FUNCTION = 1 << 20;

export const MARKED = MARKED_NONE | MARKED_LOGIC;
export const INT = SMALL | WIDE;
export const NUMBER = INT | DOUBLE;
export const SERIES = TEXT | BITSET | BLOCK | CELLS | OTHER;
export const UNKNOWN_FUNCTION = FUNCTION | LOADED_FUNCTION;
export const OWN_FUNCTION = CALLEE | FUNCTION;
export const CALLABLE = CALLEE | UNKNOWN_FUNCTION;
export const DATA = CALLEE - 1;

export interface Known {
  readonly type: Type;
  readonly callees: readonly Callee[] | undefined;
}

export const isWithin = (type: Type, bounds: Type): boolean => (type & ~bounds) === 0;

export const ofType = (type: Type): Known => ({ type, callees: undefined });

export const NEVER: Known = { type: 0, callees: undefined };

function mergedCallees(first: Known['callees'], second: Known['callees']): Known['callees'] {
  if (!second?.length || first === second) return first;
  return first?.length ? [...new Set([...first, ...second])] : second;
}

export function union(first: Known, second: Known): Known {
  return { type: first.type | second.type, callees: mergedCallees(first.callees, second.callees) };
}

export const unionOf = (all: readonly Known[]): Known => all.reduce(union, NEVER);

export function widened({ type, callees }: Known, more: Type): Known {
  return { type: type | more, callees };
}

export function narrowed({ type, callees }: Known, bounds: Type): Known {
  return { type: type & bounds, callees: bounds & CALLEE ? callees : undefined };
}

/** As the declarations of built-in functions name them. */
export const NAMED_TYPES: Readonly<Record<string, Type>> = {
  never: 0,
  unset: UNSET,
  none: NONE,
  logic: LOGIC,
  small: SMALL,
  int: INT,
  double: DOUBLE,
  text: TEXT,
  bitset: BITSET,
  block: BLOCK,
  word: WORD,
  series: SERIES,
  datatype: DATATYPE,
  'foreign-context': FOREIGN_CONTEXT,
  other: OTHER,
};

const TYPES_OF_KINDS: Readonly<Record<number, Type>> = {
  [kinds.UNSET]: UNSET,
  [kinds.DATATYPE]: DATATYPE,
  [kinds.NONE]: NONE | MARKED_NONE,
  [kinds.LOGIC]: LOGIC | MARKED_LOGIC,
  [kinds.CHAR]: CHAR,
  [kinds.INT]: INT,
  [kinds.DOUBLE]: DOUBLE,
  [kinds.BITSET]: BITSET,
  [kinds.STRING]: TEXT,
  [kinds.FILE]: TEXT,
  [kinds.BLOCK]: BLOCK,
  [kinds.CONTEXT]: CONTEXT | FOREIGN_CONTEXT,
  [kinds.FUNC]: CALLABLE,
  [kinds.CFUNC]: CALLABLE,
};

/** The types that a value of one of Boron's datatypes may have. */
export function typeOfKind(kind: number): Type {
  if (kind >= kinds.WORD && kind <= kinds.OPTION) return WORD;
  if (kind >= kinds.PAREN && kind <= kinds.SET_PATH) return CELLS;
  return TYPES_OF_KINDS[kind] ?? OTHER;
}

/** Whether every value of `typeOfKind(kind)` is of that datatype. */
export function isExactKind(kind: number): boolean {
  return (typeOfKind(kind) & (WORD | CELLS | TEXT | OTHER | CALLABLE)) === 0;
}
