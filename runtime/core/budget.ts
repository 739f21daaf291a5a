import { failure } from './errors.ts';

/** How many more calls and loop turns metered code may take. */
export const budget = { steps: Infinity };

/** Metered code calls this on entering a procedure and on each turn of a loop. */
export function spendStep(): void {
  if (--budget.steps < 0) {
    const error = failure('the limit on steps has been reached');
    error.fatal = true;
    throw error;
  }
}
