/**
 * The product of matrices of doubles. Blocks of the operands are copied to a work area that stays in the cache, and a
 * kernel multiplies them in tiles whose sums stay in registers. Each sum still takes its terms in order, so the digits are
 * those of the plain loop.
 */
import { hasOptimizer } from '#builtins';
import { KERNEL_BYTES } from './matrix-kernel.ts';

/** The side of a block, and the distance between its rows, which is no power of two so that they share no cache lines. */
const BLOCK = 128;
const STRIDE = 132;
/** Where each block starts in the work area. `matrix-kernel.wat` has the same layout. */
const LEFT = 0;
const RIGHT = BLOCK * STRIDE;
const SUMS = 2 * BLOCK * STRIDE;
/** A product with a shorter side, or fewer terms, is not worth copying. */
const SHORTEST_SIDE = 4;
const FEWEST_TERMS = 4096;

interface Kernel {
  work: Float64Array;
  /** Adds the product of the two blocks to the sums. It may go up to three rows and columns too far. */
  multiply(rows: number, columns: number, depth: number): void;
}

function multiplyTiles(work: Float64Array, rows: number, columns: number, depth: number): void {
  for (let row = 0; row < rows; row += 2) {
    for (let column = 0; column < columns; column += 4) {
      const upper = SUMS + row * STRIDE + column;
      const lower = upper + STRIDE;
      let upper0 = work[upper];
      let upper1 = work[upper + 1];
      let upper2 = work[upper + 2];
      let upper3 = work[upper + 3];
      let lower0 = work[lower];
      let lower1 = work[lower + 1];
      let lower2 = work[lower + 2];
      let lower3 = work[lower + 3];
      let left = LEFT + row * STRIDE;
      for (let right = RIGHT + column, end = left + depth; left < end; left++, right += STRIDE) {
        const above = work[left];
        const below = work[left + STRIDE];
        upper0 += above * work[right];
        lower0 += below * work[right];
        upper1 += above * work[right + 1];
        lower1 += below * work[right + 1];
        upper2 += above * work[right + 2];
        lower2 += below * work[right + 2];
        upper3 += above * work[right + 3];
        lower3 += below * work[right + 3];
      }
      work[upper] = upper0;
      work[upper + 1] = upper1;
      work[upper + 2] = upper2;
      work[upper + 3] = upper3;
      work[lower] = lower0;
      work[lower + 1] = lower1;
      work[lower + 2] = lower2;
      work[lower + 3] = lower3;
    }
  }
}

function scalarKernel(): Kernel {
  const work = new Float64Array(3 * BLOCK * STRIDE);
  return { work, multiply: (rows, columns, depth) => multiplyTiles(work, rows, columns, depth) };
}

/** Undefined where the engine lacks WebAssembly or its vectors, or where a page's policy forbids it. */
function vectorKernel(): Kernel | undefined {
  try {
    const module = new WebAssembly.Module(new Uint8Array(KERNEL_BYTES));
    const { memory, multiply } = new WebAssembly.Instance(module).exports;
    const work = new Float64Array((memory as WebAssembly.Memory).buffer);
    return { work, multiply: multiply as Kernel['multiply'] };
  } catch {
    return undefined;
  }
}

let kernel: Kernel | undefined;

function copyBlock(
  into: Float64Array,
  to: number,
  intoStride: number,
  from: Float64Array,
  start: number,
  fromStride: number,
  rows: number,
  columns: number,
): void {
  for (let row = 0; row < rows; row++, to += intoStride, start += fromStride) {
    if (columns > 32) into.set(from.subarray(start, start + columns), to);
    else for (let at = 0; at < columns; at++) into[to + at] = from[start + at];
  }
}

function multiplyInBlocks(
  into: Float64Array,
  a: Float64Array,
  b: Float64Array,
  inner: number,
): void {
  const { work, multiply } = (kernel ??= vectorKernel() ?? scalarKernel());
  const [height, width] = [a.length / inner, b.length / inner];
  for (let row = 0; row < height; row += BLOCK) {
    const rows = Math.min(BLOCK, height - row);
    for (let column = 0; column < width; column += BLOCK) {
      const columns = Math.min(BLOCK, width - column);
      copyBlock(work, SUMS, STRIDE, into, row * width + column, width, rows, columns);
      for (let term = 0; term < inner; term += BLOCK) {
        const depth = Math.min(BLOCK, inner - term);
        copyBlock(work, LEFT, STRIDE, a, row * inner + term, inner, rows, depth);
        copyBlock(work, RIGHT, STRIDE, b, term * width + column, width, depth, columns);
        multiply(rows, columns, depth);
      }
      copyBlock(into, row * width + column, width, work, SUMS, STRIDE, rows, columns);
    }
  }
}

/** For a matrix and a vector, and for small matrices. */
function multiplyByDots(into: Float64Array, a: Float64Array, b: Float64Array, inner: number): void {
  const width = b.length / inner;
  for (let to = 0, start = 0; start < a.length; start += inner) {
    for (let column = 0; column < width; column++) {
      let sum = 0;
      for (let term = 0; term < inner; term++) sum += a[start + term] * b[term * width + column];
      into[to++] = sum;
    }
  }
}

/** For a few long rows, which are read in order. */
function multiplyByRows(into: Float64Array, a: Float64Array, b: Float64Array, inner: number): void {
  const width = b.length / inner;
  for (let from = 0, row = 0; from < a.length; row += width) {
    for (let source = 0; source < b.length; source += width) {
      const factor = a[from++];
      for (let at = 0; at < width; at++) into[row + at] += factor * b[source + at];
    }
  }
}

/** `into` is full of zeros, and neither operand is empty. */
export function multiplyDoubles(
  into: Float64Array,
  a: Float64Array,
  b: Float64Array,
  inner: number,
): void {
  const [height, width] = [a.length / inner, b.length / inner];
  if (width < SHORTEST_SIDE || a.length * width < FEWEST_TERMS) multiplyByDots(into, a, b, inner);
  else if (!hasOptimizer || Math.min(height, inner) < SHORTEST_SIDE) {
    multiplyByRows(into, a, b, inner);
  } else multiplyInBlocks(into, a, b, inner);
}
