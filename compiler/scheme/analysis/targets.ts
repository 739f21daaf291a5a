/** What each target lacks of the standard library, so that a build can say so. */
import type { Syntax } from '../syntax/objects.ts';
import type { Builtin } from './bindings.ts';
import type { Expander } from './expander.ts';

const HINT = '(cond-expand (es5 ...) (browser ...) (else ...)) chooses code by target';

export function checkAvailable(
  { world, faults }: Expander,
  { name, reaches }: Builtin,
  use: Syntax,
): void {
  const { target } = world.settings;
  // The standard library's own uses are reported where the program uses that.
  if (!reaches || target === 'node' || !use.span) return;
  if (reaches.includes('environment')) {
    const message = `the ${target} target has no environment variables, so ${name} finds none`;
    faults.warn('unsupported', message, use.span, HINT);
  }
  if (target !== 'es5') return;
  if (reaches.includes('compiler')) {
    const message = `${name} needs the compiler, which does not run on the es5 target`;
    faults.refuse('unsupported', message, use, HINT);
  }
  if (reaches.includes('promises')) {
    faults.refuse('unsupported', `${name} needs promises, which the es5 target lacks`, use, HINT);
  }
}

export function checkNumberAvailable(
  { world, faults }: Expander,
  value: unknown,
  use: Syntax,
): void {
  if (typeof value !== 'bigint' || world.settings.target !== 'es5' || !use.span) return;
  const message = 'this integer is past 2^53, so it is an error on an engine without BigInt';
  faults.warn('unsupported', message, use.span);
}
