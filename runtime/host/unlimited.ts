/** `#limits` for ordinary programs. `gated/limits.ts` has the same exports; these drop out of a bundle. */

/** For one array, string or list of `size` items, when it is made or grows. */
export function checkAllocation(_size: number): void {}

/** For text or bytes that are no value, or not yet: what is being printed, or a file that is being decoded. */
export function checkTransient(_length: number): void {}

export function longestTransient(): number {
  return Infinity;
}

export function checkedBignum(value: bigint): bigint {
  return value;
}

/** For code that no compiler has metered: an evaluator's loops, and its calls. */
export function spendTurn(): void {}
export function enterCall(): void {}
export function leaveCall(): void {}

/** There are more pending calls than the trampoline allows. */
export function checkDepth(): void {}

/** Gives as much of the time as is left. */
export function checkSleep(seconds: number): number {
  return seconds;
}
