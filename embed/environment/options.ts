import type { EnvironmentOptions } from './interface.ts';

const LIMITS = ['milliseconds', 'depth', 'allocation'];

function checkPositive(name: string, amount: unknown): void {
  if (amount === undefined || (typeof amount === 'number' && amount > 0)) return;
  throw new TypeError(`${name} must be a positive number, not ${String(amount)}`);
}

/** A limit that is misspelled must not pass for no limit. */
export function checkOptions({ limits = {}, slice, access }: EnvironmentOptions): void {
  for (const [name, amount] of Object.entries(limits)) {
    if (!LIMITS.includes(name)) {
      throw new TypeError(`there is no limit ${name}; the limits are ${LIMITS.join(', ')}`);
    }
    checkPositive(`the limit ${name}`, amount);
  }
  checkPositive('slice', slice);
  if (access !== undefined && typeof access !== 'function') {
    throw new TypeError('access must be a function');
  }
}
