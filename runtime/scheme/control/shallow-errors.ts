import type { Failure } from '../../core/errors.ts';
import type { Condition } from './errors.ts';

/** Moves a Scheme error to `fresh`, whose stack starts nearer the program; see `build/es5-runtime.mjs`. */
export function restamped(thrown: Failure, fresh: Failure): Failure {
  // One that has passed a trampoline has the program's own frames in its stack already.
  if (!(thrown instanceof Error) || thrown.raised === undefined || 'waiting' in thrown) {
    return thrown;
  }
  const condition = thrown.raised as Condition;
  if (condition.thrown === thrown) condition.thrown = fresh;
  return Object.defineProperty(fresh, 'raised', { value: condition });
}
