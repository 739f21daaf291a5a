import type { Cell } from '../core/cell.ts';

/**
 * A Scheme value. It is never null, which means "the stack is unwinding", and never undefined,
 * which means "absent". So any property may be read from it, and `x.car ?? …` is a whole type check.
 *
 * | Scheme                   | JavaScript                 |
 * | ------------------------ | -------------------------- |
 * | exact integer            | number, or bigint past 2^53 |
 * | boolean                  | boolean                    |
 * | vector, bytevector       | Array, Uint8Array          |
 * | pair                     | `{ car, cdr }`             |
 * | procedure                | function that takes fuel   |
 * | anything else            | a class of its own         |
 */
export type Value = number | bigint | boolean | object;

/** Null when the stack is unwinding. */
export type Outcome = Value | null;

export type Procedure = (fuel: number, ...operands: Value[]) => Outcome;

/** A value that is the only one of its kind. */
export class Unique implements Cell {
  constructor(private readonly name: string) {}

  print(): string {
    return this.name;
  }
}

export const NIL = /* @__PURE__ */ new Unique('()');
export const UNSPECIFIED = /* @__PURE__ */ new Unique('#<unspecified>');
export const EOF = /* @__PURE__ */ new Unique('#<eof>');

/**
 * A pair is written as a literal, `{ car, cdr }`, wherever one is made. V8 finds out which literals
 * live long, and then makes them in the old generation; what a constructor makes is always copied there.
 */
export interface Pair {
  car: Value;
  cdr: Value;
}

/** LambLisp's dictionaries have the same fields, and a class. */
export function isPair(value: Value): value is Pair {
  return (value as Pair).car !== undefined && value.constructor === Object;
}

/** A list of the items, ending in `tail`. */
export function listOf(items: ArrayLike<Value>, tail: Value = NIL): Value {
  for (let index = items.length - 1; index >= 0; index--) tail = { car: items[index], cdr: tail };
  return tail;
}
