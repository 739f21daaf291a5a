/** `&sin` and `&errno`: an intrinsic as a value, made by lowering a use of it. */
import * as build from '../../ir/builders.ts';
import type { Expression } from '../../ir/nodes.ts';
import type { Definition, Intrinsic } from '../bindings.ts';
import { isVariable } from '../intrinsics/index.ts';
import { writeBinding } from './assignment.ts';
import { stackEntry } from './functions.ts';
import { callIntrinsic } from './intrinsic-calls.ts';
import type { Unit } from './unit.ts';

export function intrinsicReference(unit: Unit, binding: Intrinsic, place: Definition): Expression {
  const name = build.constant(binding.name);
  const use = unit.add(
    stackEntry(binding.name, place, (context) =>
      callIntrinsic(context, binding, context.count.code, context.qualifiers),
    ),
  );
  if (!isVariable(binding)) return build.pureJavascript('new Callable($0, $1)', [name, use]);
  const set = unit.add(
    stackEntry(`set-${binding.name}`, place, (context) =>
      writeBinding(context, binding, context.take()),
    ),
  );
  return build.pureJavascript('intrinsicVariable($0, $1, $2)', [name, use, set]);
}
