/** What each target lacks of the standard library, so that a build can say so. */
import type { Expander } from './expander.ts';
import type { Builtin } from './scope.ts';
import type { Syntax } from './syntax.ts';

export type Target = 'node' | 'browser' | 'es5';

const HINT = '(cond-expand (es5 ...) (browser ...) (else ...)) chooses code by target';

export function checkAvailable(
  expander: Expander,
  { name, evaluates }: Builtin,
  use: Syntax,
): void {
  const { target } = expander.world;
  // The standard library's own uses are reported where the program uses that.
  if (target === 'node' || !use.span) return;
  if (/^get-environment-variable/.test(name)) {
    expander.warn(
      'unsupported',
      `the ${target} target has no environment variables, so ${name} finds none`,
      use.span,
      HINT,
    );
  }
  if (target !== 'es5') return;
  if (evaluates) {
    expander.refuse(
      'unsupported',
      `${name} needs the compiler, which does not run on the es5 target`,
      use,
      HINT,
    );
  }
  if (name === 'js-await' || name === 'js-async') {
    expander.refuse('unsupported', `${name} needs promises, which the es5 target lacks`, use, HINT);
  }
}

export function checkNumberAvailable(expander: Expander, value: unknown, use: Syntax): void {
  if (expander.world.target !== 'es5' || typeof value !== 'bigint' || !use.span) return;
  const message = 'this integer is past 2^53, so it is an error on an engine without BigInt';
  expander.warn('unsupported', message, use.span);
}
