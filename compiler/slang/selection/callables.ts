/** A function or an intrinsic variable as a value. */
import * as build from '../../ir/builders.ts';
import type { Expression } from '../../ir/nodes.ts';
import { arityOf, type Intrinsic, type UserFunction } from '../analysis/bindings.ts';
import type { Instance } from '../ir/nodes.ts';
import { runtimeName } from './items.ts';
import type { ModuleBuilder } from './module.ts';

/** `entries` are instances of what `lowering/entries.ts` gives for it. */
export function makeCallable(
  module: ModuleBuilder,
  binding: UserFunction | Intrinsic,
  entries: Instance[],
): Expression {
  return module.hoist(binding, `${binding.name}-reference`, () => {
    const name = build.constant(binding.name);
    const [use = runtimeName('doNothing'), set] = entries.map((entry) => module.functionOf(entry));
    if (set) return build.pureJavascript('intrinsicVariable($0, $1, $2)', [name, use, set]);
    const arity =
      binding.kind === 'function' && entries.length > 0 ? arityOf(binding.definition!) : undefined;
    const operands = arity === undefined ? [name, use] : [name, use, build.constant(arity)];
    return build.pureJavascript('new Callable(...$all)', operands);
  });
}
