/** `#limits` for embedded scripts. */
import { budget, spendStep } from '../../core/budget.ts';
import { failure, type Failure } from '../../core/errors.ts';

export interface Limits {
  /** For one call from the host, with all that it calls. */
  milliseconds?: number;
  /** Calls that may be pending. */
  depth?: number;
  /** Items in one array, list or string, and bytes in one number. */
  allocation?: number;
}

export type Stop = Failure & { limit?: keyof Limits };

/** What one call from the host may use. */
export class Allowance {
  deadline = Infinity;
  /** When a program that runs in slices is to give way. */
  sliceEnd = Infinity;
  isSliceOver = false;
  /** Once it is set, every step throws it, so no handler or cleanup gets far. */
  stop: Stop | undefined = undefined;
  /** The time that it took before it last gave way. */
  spent = 0;

  constructor(public limits: Limits) {}
}

/** Reading the clock costs as much as some fifty steps. */
const STEPS_BETWEEN_CHECKS = 200;
/** Making this many items counts as a step. */
const ITEMS_PER_STEP = 256;
const LARGE_BITS = 0x10000;
/** Any value within the limit should be printable, and an item takes several characters. */
const TRANSIENT_PER_ITEM = 32;
const LEAST_TRANSIENT = 1_000_000;

/** That of the innermost call from a host. */
export const running = {
  allowance: new Allowance({}),
  /** How many more calls may be pending. */
  calls: 0,
  allocation: Infinity,
};

const MOST_CALLS = 0x3fffffff;

export function stopWith(error: Stop): never {
  error.fatal = true;
  budget.steps = 0;
  throw (running.allowance.stop ??= error);
}

export function exceed(limit: keyof Limits): never {
  const { stop, limits } = running.allowance;
  const amount = limits[limit];
  const message = {
    milliseconds: `the script ran for longer than the limit of ${amount} milliseconds`,
    depth: `the script went deeper than the limit of ${amount} calls`,
    allocation: `the script made something larger than the limit of ${amount} items`,
  }[limit];
  return stopWith(stop ?? Object.assign(failure(message), { limit }));
}

function refill(): void {
  const { allowance } = running;
  if (allowance.stop) stopWith(allowance.stop);
  if (allowance.deadline === Infinity && allowance.sliceEnd === Infinity) {
    budget.steps = MOST_CALLS;
    return;
  }
  const now = performance.now();
  if (now >= allowance.deadline) exceed('milliseconds');
  allowance.isSliceOver = now >= allowance.sliceEnd;
  budget.steps = STEPS_BETWEEN_CHECKS;
}

export function useAllowance(allowance: Allowance, calls = allowance.limits.depth): void {
  running.allowance = allowance;
  running.calls = Math.min(Math.floor(calls ?? MOST_CALLS), MOST_CALLS);
  running.allocation = allowance.limits.allocation ?? Infinity;
  budget.refill = refill;
  budget.steps = 0;
}

export function checkAllocation(size: number): void {
  if (size > running.allocation) exceed('allocation');
  if (size > ITEMS_PER_STEP) {
    budget.steps -= Math.min(size / ITEMS_PER_STEP, STEPS_BETWEEN_CHECKS) | 0;
  }
}

export function longestTransient(): number {
  return Math.max(running.allocation * TRANSIENT_PER_ITEM, LEAST_TRANSIENT);
}

export function checkTransient(length: number): void {
  if (length > longestTransient()) exceed('allocation');
}

export function checkedString(string: string): string {
  if (string.length > running.allocation) exceed('allocation');
  return string;
}

export function checkedBignum(value: bigint): bigint {
  const { allocation } = running;
  if (allocation < MOST_CALLS && BigInt.asIntN(Math.ceil(8 * allocation), value) !== value) {
    exceed('allocation');
  }
  if (BigInt.asIntN(LARGE_BITS, value) !== value) {
    budget.steps = Math.min(budget.steps, 1);
    spendStep();
  }
  return value;
}

export { spendStep as spendTurn };

export function enterCall(): void {
  spendStep();
  if (running.calls === 0) exceed('depth');
  running.calls--;
}

export function leaveCall(): void {
  running.calls++;
}

export function checkDepth(): void {
  if (running.allowance.limits.depth !== undefined) exceed('depth');
}

export function checkSleep(seconds: number): number {
  const left = running.allowance.deadline - performance.now();
  if (left <= 0) exceed('milliseconds');
  return Math.min(seconds, (left + 1) / 1000);
}
