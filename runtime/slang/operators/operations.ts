/** A binary operator on operands of any type. */
import { checkAllocation } from '#limits';
import { state } from '../../core/state.ts';
import { ARRAY, NdArray } from '../arrays/arrays.ts';
import { combineNumbers, combineValues } from '../arrays/elementwise.ts';
import { NOT_IMPLEMENTED, raise, TYPE_MISMATCH, UNINITIALIZED } from '../control/errors.ts';
import { compareStrings } from '../text/string-arrays.ts';
import type { Operator } from './operators.ts';
import {
  CHAR,
  DataType,
  DOUBLE,
  isFloating,
  NULL,
  promoted,
  STRING,
  type Operation,
} from '../values/types.ts';
import { box, boxBoolean, typeOf, unbox, type Raw, type Value } from '../values/values.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    /** A script has defined an operator, whose result may be an array that it keeps. */
    hasOverloads?: boolean;
  }
}

/** How an operator works on two real types. */
export interface Arithmetic {
  /** What the operands are converted to. */
  working: DataType;
  result: DataType;
  apply(a: Raw, b: Raw): Raw;
}

function arithmeticOf(operator: Operator, left: DataType, right: DataType): Arithmetic | undefined {
  const { kind, real, integer, long } = operator;
  let working = promoted(left, right);
  if (kind === 'power' && !isFloating(working)) working = DOUBLE;
  const apply = isFloating(working) ? real : ((working.storage ? integer : long) ?? real);
  const result = kind === 'comparison' || kind === 'logical' ? CHAR : working;
  return apply && { working, result, apply: apply as Arithmetic['apply'] };
}

const isEquality = ({ symbol }: Operator): boolean => symbol === '==' || symbol === '!=';

const identity = ({ symbol }: Operator): Operation => ({
  result: CHAR,
  apply: (a, b) => boxBoolean((a === b) === (symbol === '==')),
});

/** For strings of either kind. An array of them may hold NULL, which can only be compared. */
export function stringOperation(
  operator: Operator,
  type: DataType,
  bytesOf: (value: Value) => string,
  make: (bytes: string, first: Value, added: string) => Value,
): Operation | undefined {
  const joins = operator.symbol === '+';
  if (!joins && operator.kind !== 'comparison') return undefined;
  const apply = (a: Value, b: Value): Value => {
    if (a === null || b === null) {
      if (isEquality(operator)) return identity(operator).apply(a, b);
      raise(UNINITIALIZED, 'String element not initialized for binary operation');
    }
    const x = bytesOf(a);
    const y = bytesOf(b);
    if (joins) checkAllocation(x.length + y.length);
    return joins ? make(x + y, a, y) : boxBoolean(operator.real!(x as never, y as never) === 1);
  };
  const operation: Operation = { result: joins ? type : CHAR, apply };
  if (type === STRING && isEquality(operator)) {
    operation.combine = (_, dims, a, b) => compareStrings(dims, a, b, operator.symbol === '==');
  }
  return operation;
}

/** For operands that are not both real numbers. */
export function operationOf(
  operator: Operator,
  left: DataType,
  right: DataType,
): Operation | undefined {
  if (isEquality(operator) && (left === NULL || right === NULL)) return identity(operator);
  if (left === STRING && right === STRING) return stringOperation(operator, STRING, String, String);
  return (
    left.traits.binary?.(operator, left, right) ??
    right.traits.binary?.(operator, left, right) ??
    (left === right && isEquality(operator) ? identity(operator) : undefined)
  );
}

function impossible({ symbol }: Operator, left: DataType, right: DataType): never {
  if (left === NULL || right === NULL) {
    raise(NOT_IMPLEMENTED, `Binary operation between ${left.name} and ${right.name} failed`);
  }
  return raise(TYPE_MISMATCH, `${left.name} ${symbol} ${right.name} is not possible`);
}

/** The type of an array's elements, or of anything else. */
export function elementTypeOf(value: Value): DataType {
  return value instanceof NdArray ? value.element : typeOf(value);
}

export function operate(operator: Operator, a: Value, b: Value, spare = 0): Value {
  if ((a === null || b === null) && isEquality(operator)) return identity(operator).apply(a, b);
  const left = elementTypeOf(a);
  const right = elementTypeOf(b);
  const hasArray = a instanceof NdArray || b instanceof NdArray;
  if (left.rank && right.rank) {
    const arithmetic = arithmeticOf(operator, left, right) ?? impossible(operator, left, right);
    if (hasArray) return combineNumbers(operator, arithmetic, a, b, state.hasOverloads ? 0 : spare);
    const { working, result, apply } = arithmetic;
    return box(result, result.wrap(apply(working.wrap(unbox(a)), working.wrap(unbox(b)))));
  }
  const operation =
    left === ARRAY || right === ARRAY
      ? { result: ARRAY, apply: (x: Value, y: Value) => operate(operator, x, y) }
      : (operationOf(operator, left, right) ?? impossible(operator, left, right));
  return hasArray ? combineValues(operation, a, b) : operation.apply(a, b);
}

/** `case`: values that cannot be compared are unequal, and so are arrays that differ anywhere. */
export function matchesCase(equal: Operator, subject: Value, candidate: Value): boolean {
  if (typeof subject === typeof candidate && typeof subject !== 'object') {
    return subject === candidate;
  }
  if (subject instanceof DataType && candidate instanceof DataType) return subject === candidate;
  if (subject instanceof NdArray || candidate instanceof NdArray) {
    if (!(subject instanceof NdArray && candidate instanceof NdArray)) return false;
    if (subject.dims.join() !== candidate.dims.join()) return false;
  }
  const [left, right] = [elementTypeOf(subject), elementTypeOf(candidate)];
  if (!(left.rank && right.rank) && !operationOf(equal, left, right)) return false;
  const result = operate(equal, subject, candidate);
  if (!(result instanceof NdArray)) return unbox(result) !== 0;
  return Array.prototype.indexOf.call(result.data, 0) < 0;
}
