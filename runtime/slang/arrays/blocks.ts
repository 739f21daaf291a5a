/**
 * Where an operator on arrays of unknown type does its work, a block at a time. Every type but the
 * longs is exact as a double, so one loop serves them all. The blocks are constants, whose place and
 * size the engine builds into a loop: that is about twice as fast as a loop over arguments, copying
 * included.
 */
import { ARRAY_BLOCK } from '#builtins';

export const LEFT = /* @__PURE__ */ new Float64Array(ARRAY_BLOCK);
export const RIGHT = /* @__PURE__ */ new Float64Array(ARRAY_BLOCK);
export const INTEGERS = /* @__PURE__ */ new Int32Array(ARRAY_BLOCK);
export const TRUTHS = /* @__PURE__ */ new Int8Array(ARRAY_BLOCK);
export const FLOATS = /* @__PURE__ */ new Float32Array(ARRAY_BLOCK);
export const REALS = /* @__PURE__ */ new Float64Array(ARRAY_BLOCK);

/** Combines the first elements of `LEFT` and `RIGHT`, and gives the block that holds the results. */
export type Loop = (count: number) => Float64Array | Int32Array | Int8Array;
