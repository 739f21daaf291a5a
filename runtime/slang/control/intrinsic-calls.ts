/** What compiled calls of intrinsics need, beyond the intrinsics themselves. */
import { checkAllocation } from '#limits';
import { NdArray, newArray } from '../arrays/arrays.ts';
import { toElement } from '../values/coercion.ts';
import { asString } from '../values/conversion.ts';
import { INVALID_PARAMETER, raise, TYPE_MISMATCH, USAGE_ERROR } from './errors.ts';
import { popMany } from './stack.ts';
import type { Qualifiers } from '../values/structs.ts';
import { DOUBLE, INT, STRING, type DataType } from '../values/types.ts';
import { isInt, type Value } from '../values/values.ts';

/** For an intrinsic with optional arguments, when their number shows only at run time. */
export function popArguments(name: string, count: number, required: number, most: number): Value[] {
  if (count > most) raise(USAGE_ERROR, `Usage: ${name} takes at most ${most} arguments`);
  return popMany(Math.max(count, required));
}

/** `qualifier`, likewise. */
export function popQualifier(count: number, qualifiers: Qualifiers): Value {
  const operands = popMany(count === 2 ? 2 : 1);
  const value = qualifiers?.[`$${asString(operands[0])}`];
  return value === undefined ? (operands[1] ?? null) : value;
}

function checked(result: Value): Value {
  if (typeof result === 'string') checkAllocation(result.length);
  return result;
}

/** Calls `each` for each string of the arrays among the arguments whose bit is in `mask`, or just once. */
export function mapOverStrings(
  each: (values: Value[]) => Value,
  result: DataType,
  values: Value[],
  mask: number,
  takesNull: boolean,
): Value {
  const arrays: NdArray[] = [];
  const places: number[] = [];
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (value instanceof NdArray && value.element === STRING && (mask >> Math.min(at, 31)) & 1) {
      if (arrays.length > 0 && value.length !== arrays[0].length) {
        raise(INVALID_PARAMETER, 'String arrays must be the same length.');
      }
      arrays.push(value);
      places.push(at);
    }
  }
  if (arrays.length === 0) return checked(each(values));
  const out = newArray(result, arrays[0].dims);
  const { data, length } = out;
  const operands = values.slice();
  for (let at = 0; at < length; at++) {
    let isMissing = false;
    for (let which = 0; which < arrays.length; which++) {
      const string = (operands[places[which]] = arrays[which].data[at] as Value);
      if (string === null && !takesNull) isMissing = true;
    }
    if (isMissing) {
      if (result === DOUBLE) data[at] = NaN;
      continue;
    }
    const value = checked(each(operands));
    if (result === INT && isInt(value)) data[at] = value;
    else data[at] = toElement(value, result);
  }
  return out;
}

export function notVariable(name: string): never {
  return raise(TYPE_MISMATCH, 'Symbol ' + name + ' is not a variable');
}
