/** Operators on arrays whose types the compiler did not know, and so could not fuse. */
import { elementAt, areSameShape, NdArray, newArray } from './arrays.ts';
import { toElement } from './conversion.ts';
import { raise, TYPE_MISMATCH } from './errors.ts';
import { LEFT_IS_SPARE, RIGHT_IS_SPARE, type Arithmetic } from './operations.ts';
import type { Loop, Operator } from './operators.ts';
import { recycle, resultArray } from './recycling.ts';
import { DOUBLE, FLOAT, isFloating, UINT, type DataType, type Operation } from './types.ts';
import { unbox, type Raw, type Value } from './values.ts';

/** Three blocks fit in the processor's nearest cache. */
const BLOCK = 1024;

let scratch: Float64Array[] | undefined;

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
export function combineValues({ result, apply }: Operation, a: Value, b: Value): NdArray {
  const out = newArray(result, commonShape(a, b));
  const read = (operand: Value, at: number): Value =>
    operand instanceof NdArray ? elementAt(operand, at) : operand;
  for (let at = 0; at < out.length; at++) {
    out.data[at] = toElement(apply(read(a, at), read(b, at)), result);
  }
  return out;
}

type BlockReader = (start: number, end: number) => Float64Array;

/** Gives an operand as doubles, a block at a time, as they would be after conversion to `working`. */
function blockReader(
  operand: Value,
  working: DataType,
  block: Float64Array,
  length: number,
): BlockReader {
  if (!(operand instanceof NdArray)) {
    const number = working.wrap(unbox(operand)) as number;
    for (let at = Math.min(length, BLOCK) - 1; at >= 0; at--) block[at] = number;
    return () => block;
  }
  const { element, data } = operand;
  const changes =
    element !== working && (working === UINT || working === FLOAT || !element.storage);
  return (start, end) => {
    if (changes) {
      for (let at = start; at < end; at++) {
        block[at - start] = working.wrap(data[at] as Raw) as number;
      }
      return block;
    }
    const part =
      end - start === length ? operand.numbers() : operand.numbers().subarray(start, end);
    if (element === DOUBLE) return part;
    block.set(part);
    return block;
  };
}

/** Runs a loop over operands as long as `out`, which may be one of them. A unary loop has no `b`. */
export function runLoop(loop: Loop, working: DataType, out: NdArray, a: Value, b?: Value): NdArray {
  const { length } = out;
  scratch ??= [0, 1, 2].map(() => new Float64Array(BLOCK));
  const results = scratch[2];
  const readLeft = blockReader(a, working, scratch[0], length);
  const readRight = b === undefined ? () => results : blockReader(b, working, scratch[1], length);
  const data = out.numbers();
  for (let start = 0; start < length; start += BLOCK) {
    const end = Math.min(length, start + BLOCK);
    const count = end - start;
    if (out.element === DOUBLE) {
      const into = count === length ? data : data.subarray(start, end);
      loop(into, readLeft(start, end), readRight(start, end), count);
    } else {
      loop(results, readLeft(start, end), readRight(start, end), count);
      data.set(count === BLOCK ? results : results.subarray(0, count), start);
    }
  }
  return out;
}

/** The operand, if it is spare and can hold the result. */
export function reusable(operand: Value, isSpare: unknown, result: DataType): NdArray | undefined {
  return isSpare && operand instanceof NdArray && operand.element === result ? operand : undefined;
}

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
    const own = isFloating(working) || apply === real ? reals : integers;
    const general: Loop = (into, x, y, count) => {
      for (let at = 0; at < count; at++) into[at] = apply(x[at], y[at]) as number;
    };
    runLoop(own ?? general, working, out, a, b);
    if (spare & RIGHT_IS_SPARE && b instanceof NdArray && b !== out) recycle(b);
    return out;
  }
  const read = (operand: Value, at: number): Raw =>
    working.wrap(operand instanceof NdArray ? (operand.data[at] as Raw) : unbox(operand));
  for (let at = 0; at < out.length; at++) {
    out.data[at] = result.wrap(apply(read(a, at), read(b, at)));
  }
  return out;
}
