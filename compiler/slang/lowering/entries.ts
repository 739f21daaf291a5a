/** Functions and intrinsics as values. An entry is glue that takes its arguments from the real stack, and leaves its results there. */
import { Definition, type Intrinsic, type UserFunction } from '../analysis/bindings.ts';
import { isVariable } from '../intrinsics/index.ts';
import type { Expression, Routine } from '../ir/nodes.ts';
import { callDirectly } from './direct-calls.ts';
import { callIntrinsic, writeIntrinsic } from './intrinsic-calls.ts';
import type { Blueprint, Lowering, OtherRoutines } from './lowering.ts';

type Registry = Pick<OtherRoutines, 'once'>;

export function entryBlueprint(
  name: string,
  { span, scope }: Definition,
  lowerBody: (lowering: Lowering) => void,
): Blueprint {
  const definition = new Definition(`${name}-entry`, span, scope);
  definition.usesCount = definition.usesQualifiers = true;
  return { definition, isGlue: true, lowerBody };
}

/** The `invoke` of a function's `Callable`. */
export function functionEntry(routines: Registry, definition: Definition): Routine {
  return routines.once(definition, () =>
    entryBlueprint(definition.name!, definition, (lowering) =>
      callDirectly(lowering, definition, lowering.count, lowering.qualifiers),
    ),
  );
}

/**
 * The entries of `&f`: one that calls it, and for an intrinsic variable one that sets it. A function whose definition
 * changes has none until that has run. `place` is the code that asks.
 */
export function entriesOf(
  routines: Registry,
  binding: UserFunction | Intrinsic,
  place: Definition,
): Routine[] {
  if (binding.kind === 'function') {
    return binding.definition && !binding.varies
      ? [functionEntry(routines, binding.definition)]
      : [];
  }
  const entry = (name: string, lowerBody: (lowering: Lowering) => void): Routine =>
    routines.once(`${binding.library} ${name}`, () => entryBlueprint(name, place, lowerBody));
  const use = entry(binding.name, (lowering) =>
    callIntrinsic(lowering, binding, lowering.count, lowering.qualifiers),
  );
  if (!isVariable(binding)) return [use];
  const set = entry(`set-${binding.name}`, (lowering) =>
    writeIntrinsic(lowering, binding, lowering.code.take()),
  );
  return [use, set];
}

export function callableOf(
  { code, routines, blueprint, options }: Lowering,
  binding: UserFunction | Intrinsic,
): Expression {
  const entries = options.makesCallables
    ? entriesOf(routines, binding, blueprint.definition)
    : undefined;
  return code.apply({ op: 'callable', binding, entries });
}
