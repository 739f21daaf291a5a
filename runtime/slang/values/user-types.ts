/** `typedef`, and the operators that a script can give such a type. */
import { addFinalizer } from '../../core/finalizers.ts';
import { flushOutputs } from '../../core/program.ts';
import { state } from '../../core/state.ts';
import { ANY } from './any-type.ts';
import { asString } from './conversion.ts';
import { NOT_IMPLEMENTED, raise, TYPE_MISMATCH } from '../control/errors.ts';
import { arrayOfIndex } from '../arrays/ranges.ts';
import { callForValue, type Callable } from './references.ts';
import { pushAll } from '../control/stack.ts';
import { structType, type Struct } from './structs.ts';
import type { DataType, Traits } from './types.ts';
import type { Value } from './values.ts';

declare module '../../core/state.ts' {
  interface ProgramState {
    structTypes?: DataType[];
  }
}

const FIRST_ID = 257;
const BINARY = '+ - * / ^ mod == != < <= > >= and or & | xor shl shr'.split(' ');
const UNARY = `- ~ not ++ -- abs sign sqr mul2 _ispos _isneg _isnonneg sin cos tan asin acos atan sinh
  cosh tanh asinh acosh atanh exp expm1 log log10 log1p sqrt floor ceil round Real Imag Conj`;

/** `make` gives an instance, from an object literal, which is the quickest way. */
export function defineStructType(name: string, make: (type: DataType) => Struct): DataType {
  const defined = (state.structTypes ??= []);
  const blank = (): Struct => make(type);
  const type = structType(name, FIRST_ID + defined.length, { blank, make: blank });
  defined.push(type);
  return type;
}

function traitsOf(type: DataType): Traits<Value> {
  if (type.isStruct && type.id >= FIRST_ID) return type.traits;
  return raise(TYPE_MISMATCH, type.name + ' is not a user-defined type');
}

/** A definition for two exact types comes before one that has `Any_Type`, whichever was made first. */
export function addBinary(
  symbol: string,
  result: DataType,
  callee: Callable,
  left: DataType,
  right: DataType,
): void {
  if (BINARY.indexOf(symbol) < 0) {
    raise(NOT_IMPLEMENTED, 'Binary operator ' + symbol + ' is not supported');
  }
  state.hasOverloads = true;
  const operation = { result, apply: (a: Value, b: Value) => callForValue(callee, [a, b]) };
  const isExact = left !== ANY && right !== ANY;
  const owners = [left, right].filter((type) => type.isStruct);
  for (const traits of (owners.length > 0 ? owners : [left]).map(traitsOf)) {
    const earlier = traits.binary;
    traits.binary = (operator, a, b) => {
      const applies =
        operator.symbol === symbol &&
        (left === a || left === ANY) &&
        (right === b || right === ANY);
      if (applies && isExact) return operation;
      return earlier?.(operator, a, b) ?? (applies ? operation : undefined);
    };
  }
}

export function addUnary(name: string, result: DataType, callee: Callable, type: DataType): void {
  if (UNARY.split(/\s+/).indexOf(name) < 0) {
    raise(NOT_IMPLEMENTED, 'Unary operator ' + name + ' is not supported');
  }
  state.hasOverloads = true;
  const traits = traitsOf(type);
  const earlier = traits.unary;
  const operation = { result, apply: (value: Value) => callForValue(callee, [value]) };
  traits.unary = (operator) => (operator.name === name ? operation : earlier?.(operator));
}

export function addString(type: DataType, callee: Callable): void {
  traitsOf(type).show = (value) => asString(callForValue(callee, [value]));
}

export function addTypecast(type: DataType, target: DataType, callee: Callable): void {
  const traits = traitsOf(type);
  const earlier = traits.convert;
  traits.convert = (value, to) =>
    to === target ? callForValue(callee, [value]) : earlier?.(value, to);
}

export function addSelect(type: DataType, callee: Callable): void {
  traitsOf(type).select = (target, indices) =>
    callForValue(callee, indices.map(arrayOfIndex).concat([target]));
}

/** The value is beneath the arguments, and is not counted among them. */
export function addStore(type: DataType, callee: Callable): void {
  traitsOf(type).store = (target, indices, value) => {
    pushAll([value].concat(indices.map(arrayOfIndex), [target]));
    callee.invoke(indices.length + 1, null);
  };
}

/** A finalizer may not refer to its cell, so the script gets a front for the instance that it keeps. */
function withFinalizer(inner: Struct, destroy: Callable): Struct {
  const front: Struct = { type: inner.type };
  for (const key of Object.keys(inner).slice(1) as '$'[]) {
    Object.defineProperty(front, key, {
      enumerable: true,
      get: () => inner[key],
      set: (value: Value) => (inner[key] = value),
    });
  }
  addFinalizer(front, () => {
    pushAll([inner]);
    destroy.invoke(1, null);
    flushOutputs();
  });
  return front;
}

export function addDestroy(type: DataType, callee: Callable): void {
  const traits = traitsOf(type) as Traits<Struct> & { plain?: Traits<Struct> };
  const { blank, copy } = (traits.plain ??= { blank: traits.blank!, copy: traits.copy! });
  traits.blank = traits.make = () => withFinalizer(blank!() as Struct, callee);
  traits.copy = (struct) => withFinalizer(copy!(struct) as Struct, callee);
}
