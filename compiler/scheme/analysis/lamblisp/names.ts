import type { Expander } from '../expander.ts';
import type { Builtin } from '../bindings.ts';

export const LAMBLISP = '(lamblisp)';

/** Its procedures need the compiler at run time. */
const LAMBLISP_EVALUATION = '(cellc lamblisp-evaluation)';

export function evaluationBuiltin(expander: Expander, name: string): Builtin {
  return expander.world.libraries.get(expander, LAMBLISP_EVALUATION)!.exports.get(name) as Builtin;
}
