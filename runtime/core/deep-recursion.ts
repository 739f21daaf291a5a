/** For the loops that `compiler/passes/deep-recursion.ts` makes of recursive functions. */
import { frames, pendingCount, save, type Resume } from './frames.ts';
import { limits, unwindAndThrow } from './trampoline.ts';

/**
 * Such a function calls nothing else that takes fuel, so it may go a little past its own. Otherwise a shallow recursion
 * would become the slower loop just because its caller had little left.
 */
export function isOverdrawn(fuel: number): boolean {
  return fuel < -(limits.fuel >> 3);
}

/** Growing a new array for each deep call would take longer than the calls. */
export function borrowStack(): unknown[] {
  const stack = frames.spare ?? [null];
  frames.spare = undefined;
  return stack;
}

export function giveBackStack(stack: unknown[]): void {
  frames.spare = stack;
}

/** How many more calls may wait. */
export function callsLeft(): number {
  return limits.frames - pendingCount();
}

/**
 * After an error, moves the calls that were waiting in a loop's array to the heap, where a traceback finds them. Each
 * takes `size` slots. With several `sites`, its first slot says which of them it was made at.
 */
export function abandonCalls(
  thrown: unknown,
  loop: { name: string },
  sites: Resume[],
  stack: number[],
  top: number,
  size: number,
): null {
  unwindAndThrow(thrown, loop);
  for (let at = top - size; at >= 0; at -= size) save(sites[sites.length > 1 ? stack[at] : 0]);
  return null;
}
