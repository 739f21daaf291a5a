/** Scheme, as the shared passes see it. */
import type { Semantics } from '../../ir/semantics.ts';
import { findClosureFamilies } from '../../passes/closure-flow.ts';
import { listOf } from '../primitives/calls.ts';
import { dispatcher } from '../selection/dispatchers.ts';
import { removeRepeatedRecordChecks } from '../selection/record-checks.ts';
import { selectModule, type SelectionOptions } from '../selection/selector.ts';
import * as T from '../types.ts';
import { attachPlaces } from './contents/places.ts';
import { jumpsForEscapes } from './early-exits.ts';
import { cheapenGuardedErrors } from './guards.ts';
import { loopOverConses } from './list-building.ts';
import { fuseModularProducts } from './modular.ts';
import { releaseStreamHeads } from './streams.ts';
import { cancelValues, packFewValues } from './values.ts';

export function schemeSemantics(options: SelectionOptions): Semantics {
  return {
    ...T.LATTICE,
    isImmutable: (value) =>
      (T.typeOfValue(value) & (T.PAIR | T.STRING | T.VECTOR | T.BYTEVECTOR)) === 0,
    restOf: (operands) => listOf(operands),
    dispatcher,
    optimize(module) {
      jumpsForEscapes(module, options.closed);
      cheapenGuardedErrors(module);
      cancelValues(module);
      loopOverConses(module);
      fuseModularProducts(module);
    },
    findPlaces(module) {
      if (options.closed) attachPlaces(module);
    },
    select(module) {
      if (options.optimize) removeRepeatedRecordChecks(module);
      if (options.optimize && !options.compact) {
        packFewValues(module);
        findClosureFamilies(module);
      }
      selectModule(module, options);
      if (options.optimize) releaseStreamHeads(module);
    },
  };
}
