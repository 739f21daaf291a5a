/** `unset!`, `none!` and `logic!`. */
import { LOGIC, NONE, UNSET } from '../kinds.ts';
import { realOf } from '../scalars.ts';
import type { Cell, Type, Value } from '../values.ts';

export const unsetType: Type<undefined> = {
  name: 'unset!',
  id: UNSET,
  toData: () => '~unset!~',
};

export const noneType: Type<null> = {
  name: 'none!',
  id: NONE,
  make: () => null,
  compare: compareConstants,
  toData: () => 'none',
};

export const logicType: Type<boolean> = {
  name: 'logic!',
  id: LOGIC,
  make: (from) => isTrue(from) && realOf(from) !== 0,
  compare: compareConstants,
  operate(operator, left, right) {
    const a = !!plainConstant(left);
    const b = !!plainConstant(right);
    if (operator === 'and') return a && b;
    if (operator === 'or') return a || b;
    return operator === 'xor' ? a !== b : undefined;
  },
  toData: (value) => '' + isTrue(value),
};

/* None, true and false have one more form each, for when they start a line. */

export const MARKED_NONE: Cell = { type: noneType, startsLine: true };
export const MARKED_TRUE: Cell = { type: logicType, startsLine: true };
export const MARKED_FALSE: Cell = { type: logicType, startsLine: true };

export function isNone(value: Value): boolean {
  return value === null || value === MARKED_NONE;
}

/** Null or a boolean for a marked none or logic. Any other value is itself. */
export function plainConstant(value: Value): Value {
  if (value === MARKED_NONE) return null;
  return value === MARKED_TRUE || (value !== MARKED_FALSE && value);
}

function compareConstants(a: Value, b: Value): number {
  return plainConstant(a) === plainConstant(b) ? 0 : NaN;
}

export function isTrue(value: Value): boolean {
  return value !== false && value !== null && value !== MARKED_FALSE && value !== MARKED_NONE;
}
