import { atExit } from '#host';
import { state, type Entrance } from './state.ts';

/** What a cell must do to give up a resource. */
export interface Finalizer {
  /** Null once it has run. It must not refer to the cell, which would then never be collected. */
  action: (() => void) | null;
  readonly group: Finalizers;
  /** Where it is among the group's `pending`. */
  index: number;
}

/** Those of one program. */
interface Finalizers {
  readonly pending: Finalizer[];
  readonly registry: FinalizationRegistry<Finalizer> | undefined;
}

declare module './state.ts' {
  interface ProgramState {
    finalizers?: Finalizers;
  }
}

function startFinalizers(enter: Entrance | undefined): Finalizers {
  atExit(() => {
    const errors: unknown[] = [];
    releaseAll(errors);
    if (errors.length > 0) throw errors[0];
  });
  const collect = enter ? (finalizer: Finalizer) => enter(() => release(finalizer)) : release;
  const canCollect = typeof FinalizationRegistry === 'function';
  return { pending: [], registry: canCollect ? new FinalizationRegistry(collect) : undefined };
}

/** Arranges for `action` to run exactly once: on `release`, when `cell` is collected, or at exit. */
export function addFinalizer(cell: object, action: () => void): Finalizer {
  const group = (state.finalizers ??= startFinalizers(state.entrance?.('cleanup')));
  const finalizer = { action, group, index: group.pending.length };
  group.pending.push(finalizer);
  group.registry?.register(cell, finalizer, finalizer);
  return finalizer;
}

export function release(finalizer: Finalizer): void {
  const { action, index } = finalizer;
  const { pending, registry } = finalizer.group;
  if (!action) return;
  finalizer.action = null;
  const moved = pending.pop()!;
  if (moved !== finalizer) (pending[index] = moved).index = index;
  registry?.unregister(finalizer);
  action();
}

/** One that throws does not stop the rest. */
export function releaseAll(errors: unknown[]): void {
  for (const pending = state.finalizers?.pending ?? []; pending.length > 0;) {
    try {
      release(pending[pending.length - 1]);
    } catch (error) {
      errors.push(error);
    }
  }
}
