/** `unset!`, `none!` and `logic!`. */
import { LOGIC, NONE, UNSET } from '../kinds.ts';
import { isTrue, type Type } from '../values.ts';
import { realOf } from './doubles.ts';

export const unsetType: Type<undefined> = {
  name: 'unset!',
  id: UNSET,
  toData: () => '~unset!~',
};

export const noneType: Type<null> = {
  name: 'none!',
  id: NONE,
  make: () => null,
  toData: () => 'none',
};

export const logicType: Type<boolean> = {
  name: 'logic!',
  id: LOGIC,
  make: (from) => isTrue(from) && realOf(from) !== 0,
  operate(operator, a, b) {
    if (operator === 'and') return !!a && !!b;
    if (operator === 'or') return !!a || !!b;
    return operator === 'xor' ? !a !== !b : undefined;
  },
  toData: (value) => '' + value,
};
