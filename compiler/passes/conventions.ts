/** The two calling conventions. Each takes a module whose JavaScript is selected to the form that the emitter takes. */
import type { Lambda, Module } from '../ir/nodes.ts';
import { convertClosures } from './closures.ts';
import { analyzeEffects } from './effects.ts';
import { hoistConstants } from './hoisting.ts';
import { meter, meterPlainCalls } from './metering.ts';
import { shareAssignedVariables } from './shared-variables.ts';
import { spillLongLivedVariables } from './spilling.ts';
import { toStatementForm } from './statement-form.ts';
import { mergeTailGroups } from './tail-groups.ts';
import { addResumption } from './unwinding.ts';

/** Metered code counts its calls and loop turns, so that it can be stopped. */
export interface Metering {
  /** It may also give way to the event loop, if its convention can. */
  pauses?: boolean | undefined;
}

export interface Convention {
  readonly name: string;
  meter(module: Module, metering: Metering): void;
  apply(module: Module, optimize: boolean, compact: boolean): void;
}

/** Closures, proper tail calls and continuations: a call takes fuel, and may unwind the stack. */
export const UNWINDING_CALLS: Convention = {
  name: 'unwinding',
  meter: (module, { pauses }) => meter(module, pauses),
  apply(module, optimize, compact) {
    shareAssignedVariables(module);
    convertClosures(module);
    if (optimize && !compact) mergeTailGroups(module);
    hoistConstants(module);
    analyzeEffects(module, optimize);
    toStatementForm(module);
    spillLongLivedVariables(module);
    addResumption(module, optimize && !compact);
  },
};

/**
 * JavaScript's own calls, between functions that are all at the top level. `sourceFunctions` are those that stand for
 * a function of the source, and so count towards the limit on depth.
 */
export function plainCalls(sourceFunctions: ReadonlySet<Lambda>): Convention {
  return {
    name: 'plain',
    meter: (module) => meterPlainCalls(module, sourceFunctions),
    apply: toStatementForm,
  };
}
