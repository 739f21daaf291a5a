/** Operators on arrays whose types the compiler did not know, and so could not fuse. */
import { ARRAY_BLOCK } from '#builtins';
import {
  areSameShape,
  checkSlots,
  countElements,
  elementAt,
  NdArray,
  type Store,
} from './arrays.ts';
import { FLOATS, INTEGERS, LEFT, REALS, RIGHT, type Loop } from './blocks.ts';
import { toElement } from '../values/coercion.ts';
import { raise, TYPE_MISMATCH } from '../control/errors.ts';
import type { Arithmetic } from '../operators/operations.ts';
import type { Operator } from '../operators/operators.ts';
import { recycle, resultArray } from './recycling.ts';
import { DOUBLE, FLOAT, isFloating, UINT, type DataType, type Operation } from '../values/types.ts';
import { unbox, type Raw, type Value } from '../values/values.ts';

/** Flags for an operand that another operator has just made, so that its array may be used again. */
export const LEFT_IS_SPARE = 1;
export const RIGHT_IS_SPARE = 2;

/** Gives back `dims`, if the other shape is the same. */
export function checkShape(dims: number[], other: number[]): number[] {
  if (areSameShape(dims, other)) return dims;
  const what = dims.length === other.length ? 'be the same' : 'have same dimensions';
  return raise(TYPE_MISMATCH, 'Arrays must ' + what + ' for binary operation');
}

function commonShape(a: Value, b: Value): number[] {
  if (!(a instanceof NdArray)) return (b as NdArray).dims;
  return b instanceof NdArray ? checkShape(a.dims, b.dims) : a.dims;
}

/** For elements that are not both real numbers. */
export function combineValues(operation: Operation, a: Value, b: Value): NdArray {
  const { result, apply, combine } = operation;
  const dims = commonShape(a, b);
  if (combine) return combine(operation, dims, a, b);
  const count = countElements(dims);
  if (!result.storage) checkSlots(count);
  const data: Store = result.storage ? new result.storage(count) : [];
  const read = (operand: Value, at: number): Value =>
    operand instanceof NdArray ? elementAt(operand, at) : operand;
  for (let at = 0; at < count; at++) data[at] = toElement(apply(read(a, at), read(b, at)), result);
  return new NdArray(result, data, dims);
}

/** So many doubles are quicker to copy one by one than by a call of the engine. */
const FEW = 32;

/** Puts part of an operand in a block, as it would be after conversion to `working`. */
function load(
  block: Float64Array,
  operand: Value,
  working: DataType,
  start: number,
  count: number,
): void {
  if (!(operand instanceof NdArray)) {
    // No loop changes its operands, so a scalar is loaded once.
    if (start > 0) return;
    const isBare = working === DOUBLE && typeof operand === 'number';
    const number = isBare ? operand : (working.wrap(unbox(operand)) as number);
    for (let at = 0; at < count; at++) block[at] = number;
    return;
  }
  const { element, data, length } = operand;
  if (element !== working && (working === UINT || working === FLOAT || !element.storage)) {
    for (let at = 0; at < count; at++) block[at] = working.wrap(data[start + at] as Raw) as number;
  } else if (element === DOUBLE && count <= FEW) {
    for (let at = 0; at < count; at++) block[at] = data[start + at] as number;
  } else {
    const numbers = operand.numbers();
    block.set(count === length ? numbers : numbers.subarray(start, start + count));
  }
}

type NumberBlock = ReturnType<Loop> | Float32Array;

/** The engine's own conversion from doubles, as one typed array is copied to another, is slower. */
function narrowed(element: DataType, count: number): NumberBlock {
  if (element === FLOAT) {
    for (let at = 0; at < count; at++) FLOATS[at] = REALS[at];
    return FLOATS;
  }
  for (let at = 0; at < count; at++) INTEGERS[at] = REALS[at];
  return INTEGERS;
}

/** Runs a loop over operands as long as `out`, which may be one of them. A unary loop has no `b`. */
export function runLoop(loop: Loop, working: DataType, out: NdArray, a: Value, b?: Value): NdArray {
  for (let start = 0; start < out.length; start += ARRAY_BLOCK) {
    const count = Math.min(out.length - start, ARRAY_BLOCK);
    load(LEFT, a, working, start, count);
    if (b !== undefined) load(RIGHT, b, working, start, count);
    let results: NumberBlock = loop(count);
    if (out.element === DOUBLE && results === REALS && count <= FEW) {
      for (let at = 0; at < count; at++) out.data[start + at] = REALS[at];
      continue;
    }
    if (results === REALS && out.element !== DOUBLE) results = narrowed(out.element, count);
    out.numbers().set(count === ARRAY_BLOCK ? results : results.subarray(0, count), start);
  }
  return out;
}

/** The operand, if it is spare and can hold the result. */
export function reusable(operand: Value, isSpare: unknown, result: DataType): NdArray | undefined {
  return isSpare && operand instanceof NdArray && operand.element === result ? operand : undefined;
}

/** Apart from its caller, whose variables a closure would move to the heap. */
const generalLoop =
  (apply: Arithmetic['apply']): Loop =>
  (count) => {
    for (let at = 0; at < count; at++) REALS[at] = apply(LEFT[at], RIGHT[at]) as number;
    return REALS;
  };

const rawAt = (operand: Value, at: number): Raw =>
  operand instanceof NdArray ? (operand.data[at] as Raw) : unbox(operand);

export function combineNumbers(
  { real, reals, integers }: Operator,
  { working, result, apply }: Arithmetic,
  a: Value,
  b: Value,
  spare: number,
): NdArray {
  const dims = commonShape(a, b);
  const out =
    reusable(a, spare & LEFT_IS_SPARE, result) ??
    reusable(b, spare & RIGHT_IS_SPARE, result) ??
    resultArray(result, dims);
  if (working.storage) {
    const own = isFloating(working) ? reals : (integers ?? (apply === real ? reals : undefined));
    runLoop(own ?? generalLoop(apply), working, out, a, b);
    if (spare & RIGHT_IS_SPARE && b instanceof NdArray && b !== out) recycle(b);
    return out;
  }
  for (let at = 0; at < out.length; at++) {
    out.data[at] = result.wrap(apply(working.wrap(rawAt(a, at)), working.wrap(rawAt(b, at))));
  }
  return out;
}
