import { failure } from './errors.ts';

export const budget = {
  /** How many more calls and loop turns metered code may take. */
  steps: Infinity,
  /** Gives it more, or throws. Without this there are no more. */
  refill: undefined as (() => void) | undefined,
};

function runOut(): void {
  if (budget.refill) return budget.refill();
  const error = failure('the limit on steps has been reached');
  error.fatal = true;
  throw error;
}

/** Metered code calls this on entering a procedure and on each turn of a loop. */
export function spendStep(): void {
  if (--budget.steps < 0) runOut();
}
