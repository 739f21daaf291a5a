import { atExit } from '#host';

/** What a cell must do to give up a resource. */
export interface Finalizer {
  /** Null once it has run. It must not refer to the cell, which would then never be collected. */
  action: (() => void) | null;
  /** Where it is in `pending`. */
  index: number;
}

const pending: Finalizer[] = [];
let watchesExit = false;
let registry: FinalizationRegistry<Finalizer> | undefined;

/** Arranges for `action` to run exactly once: on `release`, when `cell` is collected, or at exit. */
export function addFinalizer(cell: object, action: () => void): Finalizer {
  const finalizer = { action, index: pending.length };
  pending.push(finalizer);
  if (!watchesExit) atExit(releaseAll);
  watchesExit = true;
  if (typeof FinalizationRegistry === 'function') {
    (registry ??= new FinalizationRegistry(release)).register(cell, finalizer, finalizer);
  }
  return finalizer;
}

export function release(finalizer: Finalizer): void {
  const { action, index } = finalizer;
  if (!action) return;
  finalizer.action = null;
  const moved = pending.pop()!;
  if (moved !== finalizer) (pending[index] = moved).index = index;
  registry?.unregister(finalizer);
  action();
}

/** One that throws does not stop the rest; the first error is thrown at the end. */
function releaseAll(): void {
  const errors: unknown[] = [];
  while (pending.length > 0) {
    try {
      release(pending[pending.length - 1]);
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors[0];
}
