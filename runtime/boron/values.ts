/**
 * Boron's values. An int is a number, or a bigint past 2^53; none is null; unset is undefined.
 * An int, none or a logic that starts a line is an object, so test for none with `isNone`.
 * Every value is immutable, though what a series or a context refers to is not.
 */
import type { Datatype } from '../core/datatype.ts';
import { Char, Double } from './scalars.ts';
import { charType } from './types/chars.ts';
import { logicType, noneType, unsetType } from './types/constants.ts';
import { doubleType } from './types/doubles.ts';
import { intType } from './types/integers.ts';

export interface Type<Own = never> extends Datatype<Value, Own> {
  /** Of two operands, the one whose type has the higher number compares and operates. */
  readonly id: number;
  /** What a set-path does to the part that `select` gives. */
  setPart?(own: Own, selector: Value, value: Value): void;
}

export interface Cell {
  readonly type: Type;
  /** `mold` puts it at the start of a line. */
  startsLine?: boolean;
}

export type Value = undefined | null | boolean | number | bigint | Double | Char | Cell;

export function typeOf(value: Value): Type<Value> {
  if (typeof value !== 'object') {
    if (value === undefined) return unsetType as Type<Value>;
    return (typeof value === 'boolean' ? logicType : intType) as Type<Value>;
  }
  if (value === null) return noneType as Type<Value>;
  if (value instanceof Double) return doubleType as Type<Value>;
  return (value instanceof Char ? charType : value.type) as Type<Value>;
}
