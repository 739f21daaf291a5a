/** A whole program, lowered and with its types inferred. Nothing else can see its names or its values. */
import type { UserFunction } from './analysis/bindings.ts';
import { startInference, type Instances } from './analysis/inference/index.ts';
import type { Program } from './analysis/program.ts';
import type { Instance } from './ir/nodes.ts';
import { entriesOf } from './lowering/entries.ts';
import { rethrowsForCaller } from './lowering/exceptions.ts';
import { Routines } from './lowering/stack-effects.ts';
import * as types from './types/type.ts';
import type { Type } from './types/type.ts';

export interface TypedExport {
  binding: UserFunction;
  entries: Instance[];
  /** Undefined if their number is not fixed. */
  results: Type[] | undefined;
}

export interface TypedProgram {
  top: Instance;
  exports: TypedExport[];
  instances: Instances;
}

/** JavaScript may call the `exported` functions. */
export function typeProgram(
  program: Program,
  exported: UserFunction[],
  optimizes: boolean,
): TypedProgram {
  const { main } = program;
  const { asksForPlaces, definesOperators } = program.survey;
  const definitions = program.survey
    .functions()
    .flatMap((each) => program.survey.definitionsOf(each));
  const routines = new Routines({
    optimizes,
    tracksPlaces: asksForPlaces,
    expectsErrors: optimizes && !definitions.some(rethrowsForCaller),
    debugs: false,
    makesCallables: true,
    pathOf: program.options.pathOf,
    hasBox: ({ isBoxed }) => isBoxed,
    knownDefinition: ({ definition, varies }) => (varies ? undefined : definition),
  });
  const promoted = new Set(
    [...main.globals].filter(({ isShared, isBoxed }) => !isShared && !isBoxed),
  );
  const topRoutine = routines.add({ definition: main, promoted });
  const exportRoutines = exported.map((binding) => ({
    binding,
    entries: entriesOf(routines, binding, main),
    general: binding.varies ? undefined : routines.functionRoutine(binding.definition!, undefined),
  }));
  routines.settle();

  const instances = startInference({
    speculates: optimizes,
    isClosed: true,
    keepsRanks: !routines.mayReshape,
    keepsOperators: !definesOperators,
  });
  const top = instances.instanceFor(topRoutine, []);
  const found = exportRoutines.map(({ binding, entries, general }) => ({
    binding,
    entries: entries.map((entry) => instances.instanceFor(entry, [])),
    general:
      general &&
      instances.instanceFor(
        general,
        general.code.operands.map(() => types.ANY),
      ),
  }));
  instances.settle();
  const exports = found.map(({ binding, entries, general }) => {
    const isFixed =
      general && !general.routine.effect.touchesStack && general.returns.type !== types.NEVER;
    return {
      binding,
      entries,
      results: isFixed ? general.results.map(({ type }) => type) : undefined,
    };
  });
  return { top, exports, instances };
}
