/**
 * Finds each routine's stack effect, and with it the routine's IR. Simulating the stack gives both, and needs only the
 * effects of the callees, so those are lowered first. A routine is lowered a second time only if a recursive call has
 * assumed too much of it: at first, that it never returns.
 */
import { Worklist } from '../../infer/worklist.ts';
import type { Definition } from '../analysis/bindings.ts';
import type { Routine, RoutineCode, StackEffect } from '../ir/nodes.ts';
import { lowerRoutine } from './functions.ts';
import type { Blueprint, LoweringOptions, OtherRoutines } from './lowering.ts';

class LoweredRoutine implements Routine {
  readonly definition: Definition;
  readonly isGlue: boolean;
  effect: StackEffect = { results: undefined, touchesStack: false };
  code!: RoutineCode;
  /** Those whose code relies on `effect`. */
  readonly callers = new Set<LoweredRoutine>();

  constructor(readonly blueprint: Blueprint) {
    this.definition = blueprint.definition;
    this.isGlue = blueprint.isGlue ?? false;
  }
}

export class Routines {
  /** Some code may change an array's rank. */
  mayReshape = false;
  private readonly worklist = new Worklist((routine: LoweredRoutine) => this.lower(routine));
  private readonly functions = new Map<Definition, Map<number | undefined, LoweredRoutine>>();
  private readonly singletons = new Map<unknown, Routine>();
  /** Those whose effect may still change. */
  private readonly unsettled = new Set<LoweredRoutine>();

  constructor(readonly options: LoweringOptions) {}

  /** It has its code once `settle` has run. */
  add(blueprint: Blueprint): LoweredRoutine {
    const routine = new LoweredRoutine(blueprint);
    this.unsettled.add(routine);
    this.worklist.add(routine);
    return routine;
  }

  once(key: unknown, blueprint: () => Blueprint): Routine {
    if (!this.singletons.has(key)) this.singletons.set(key, this.add(blueprint()));
    return this.singletons.get(key)!;
  }

  functionRoutine(definition: Definition, count: number | undefined): LoweredRoutine {
    if (!this.functions.has(definition)) this.functions.set(definition, new Map());
    const byCount = this.functions.get(definition)!;
    if (!byCount.has(count)) byCount.set(count, this.add({ definition, count }));
    return byCount.get(count)!;
  }

  /** Lowers every routine that has been asked for, and all that those can reach. */
  settle(): void {
    this.worklist.finish();
    for (const routine of this.unsettled) routine.callers.clear();
    this.unsettled.clear();
  }

  private seenBy(caller: LoweredRoutine): OtherRoutines {
    return {
      callee: (definition, count) => {
        const routine = this.functionRoutine(definition, count);
        this.worklist.demand(routine);
        if (this.unsettled.has(routine)) routine.callers.add(caller);
        return routine;
      },
      once: (key, blueprint) => this.once(key, blueprint),
      noteUse: ({ name, library }) => {
        this.mayReshape ||= name === 'reshape' || library !== undefined;
      },
    };
  }

  private lower(routine: LoweredRoutine): void {
    const { blueprint, effect: assumed } = routine;
    const { code, effect } = lowerRoutine(blueprint, assumed, this.options, this.seenBy(routine));
    routine.code = code;
    routine.effect = effect;
    if (effect.results !== assumed.results || effect.touchesStack !== assumed.touchesStack) {
      this.worklist.addAll(routine.callers);
    }
  }
}
