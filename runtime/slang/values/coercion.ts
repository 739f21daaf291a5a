/** The conversions of one value that happen by themselves. */
import type { Element } from '../arrays/arrays.ts';
import { raise, TYPE_MISMATCH } from '../control/errors.ts';
import { isFloating, isInteger, type DataType } from './types.ts';
import { box, typeOf, unbox, type Value } from './values.ts';

export function cannotConvert(from: DataType, to: DataType): never {
  return raise(TYPE_MISMATCH, 'Unable to typecast ' + from.name + ' to ' + to.name);
}

export const losesFraction = (from: DataType, to: DataType): boolean =>
  isFloating(from) && isInteger(to);

/** The value as one of `type`, where that needs no `typecast`. */
export function coerce(value: Value, type: DataType): Value {
  const from = typeOf(value);
  if (from === type) return value;
  if (from.rank && type.rank && !losesFraction(from, type)) {
    return box(type, type.wrap(unbox(value)));
  }
  return (
    type.traits.adopt?.(value) ?? from.traits.convert?.(value, type) ?? cannotConvert(from, type)
  );
}

/** The same, in the form that an array of that type holds. Most that are not numbers may be NULL. */
export function toElement(value: Value, type: DataType): Element {
  if (type.rank) return unbox(coerce(value, type));
  return value === null && (type.isStruct || !type.traits.blank) ? null : coerce(value, type);
}
