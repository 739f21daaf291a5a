/** Unary operators, and the functions of one number that S-Lang treats as such. */
import { state } from '../../core/state.ts';
import { NdArray } from '../arrays/arrays.ts';
import { LEFT, REALS, type Loop } from '../arrays/blocks.ts';
import { combineValues, reusable, runLoop } from '../arrays/elementwise.ts';
import { raise, TYPE_MISMATCH } from '../control/errors.ts';
import { elementTypeOf } from './operations.ts';
import { resultArray } from '../arrays/recycling.ts';
import { CHAR, DOUBLE, FLOAT, INT, isFloating, type DataType } from '../values/types.ts';
import { box, boxDouble, unbox, type Raw, type Value } from '../values/values.ts';

export interface UnaryOperator {
  /** As `__add_unary` has it. */
  name: string;
  /** `real` is `Float_Type` for that, and `Double_Type` for every other type. */
  result: 'real' | 'same' | 'int' | 'char';
  /** An operator on bits has none. */
  real?: (x: number) => number;
  /** For integers of any width, where that differs from `real`. The caller wraps the result. */
  integer?: (x: Raw) => Raw;
  /** The same as `real`, for one that is so cheap that a call for each element would show. */
  reals?: Loop;
  /** The same as `integer`, for up to 32 bits. */
  integers?: Loop;
}

function resultOf({ result }: UnaryOperator, type: DataType): DataType {
  if (result === 'real') return type === FLOAT ? FLOAT : DOUBLE;
  return result === 'same' ? type : result === 'int' ? INT : CHAR;
}

function undefinedOn(type: DataType): never {
  return raise(TYPE_MISMATCH, 'undefined unary operation/function on ' + type.name);
}

/** With `isSpare`, another operator has just made the operand, and its array may be used again. */
export function unary(operator: UnaryOperator, value: Value, isSpare?: boolean): Value {
  const { real, integer, reals, integers } = operator;
  if (typeof value === 'number' && operator.result === 'real') return boxDouble(real!(value));
  const type = elementTypeOf(value);
  if (!type.rank) {
    const operation = type.traits.unary?.(operator) ?? undefinedOn(type);
    if (value instanceof NdArray) return combineValues(operation, value, null);
    return operation.apply(value, null);
  }
  const result = resultOf(operator, type);
  const exact = isFloating(type) ? undefined : integer;
  if (!exact && !real) undefinedOn(type);
  const apply = (raw: Raw): Raw => result.wrap(exact ? exact(raw) : real!(Number(raw)));
  if (!(value instanceof NdArray)) return box(result, apply(unbox(value)));

  const out =
    reusable(value, isSpare && !state.hasOverloads, result) ?? resultArray(result, value.dims);
  if (exact && integers && result.storage) return runLoop(integers, DOUBLE, out, value);
  if (!exact && result.storage) {
    const general: Loop = (count) => {
      for (let at = 0; at < count; at++) REALS[at] = real!(LEFT[at]);
      return REALS;
    };
    return runLoop(reals ?? general, DOUBLE, out, value);
  }
  for (let at = 0; at < out.length; at++) out.data[at] = apply(value.data[at] as Raw);
  return out;
}
