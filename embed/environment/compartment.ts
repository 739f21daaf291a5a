/**
 * The runtime has one `state`, which compiled code reaches directly. A compartment is another such
 * record, whose fields are swapped in when its environment is entered after a different one.
 */
import { watched, type Cut } from '#embedding';
import { budget } from '../../runtime/core/budget.ts';
import { failure } from '../../runtime/core/errors.ts';
import { flushOutputs } from '../../runtime/core/program.ts';
import { standardError } from '../../runtime/core/standard-streams.ts';
import { state, type Entrance, type ProgramState, type Purpose } from '../../runtime/core/state.ts';
import {
  Allowance,
  enterCall,
  exceed,
  leaveCall,
  running,
  stopWith,
  useAllowance,
  type Limits,
} from '../../runtime/host/gated/limits.ts';
import { scriptErrorOf } from './script-error.ts';

export interface Supervision {
  limits: Limits;
  watchdog: boolean;
  slice: number | undefined;
  /** Ctrl-C ends a call. */
  isInterruptible: boolean;
}

/** A call from the host that has not returned, with what it must put back. */
interface Entry {
  compartment: Compartment;
  allowance: Allowance;
  outerAllowance: Allowance;
  outerCalls: number;
  outerRefill: (() => void) | undefined;
  start: number;
  restore: ((wasCut: boolean) => void) | undefined;
}

/** The engine steps in only if the script has not reached a step by then. */
const WATCHDOG_GRACE_MILLISECONDS = 500;

const UNSUPERVISED: Supervision = {
  limits: {},
  watchdog: false,
  slice: undefined,
  isInterruptible: false,
};

const entries: Entry[] = [];
/** Whose fields are in `state`. */
let resident: Compartment | undefined;

type Fields = Record<string, unknown>;

export class Compartment {
  isDisposed = false;
  checkpoint: ((limits: Limits) => (wasCut: boolean) => void) | undefined = undefined;

  constructor(
    private fields: ProgramState,
    readonly supervision: Supervision,
    readonly parent?: Compartment,
  ) {
    fields.entrance = (purpose) => this.entrance(purpose);
  }

  get isRunning(): boolean {
    return entries.some(({ compartment }) => compartment === this);
  }

  checkAlive(): void {
    if (this.isDisposed) throw new Error('the environment has been disposed');
    this.parent?.checkAlive();
  }

  private static moveIn(next: Compartment | undefined): void {
    if (resident === next) return;
    const saved = resident?.fields as Fields | undefined;
    for (const key in state) {
      if (saved) saved[key] = (state as Fields)[key];
      (state as Fields)[key] = undefined;
    }
    Object.assign(state, next?.fields);
    resident = next;
  }

  private entrance(purpose: Purpose): Entrance {
    const allowance = purpose === 'continuation' ? running.allowance : undefined;
    if (purpose !== 'cleanup') return (action) => this.enter(action, allowance);
    return (action) => {
      try {
        return this.enter(action);
      } catch (error) {
        const { report } = scriptErrorOf(error);
        return this.enter(() => standardError().write(`in a finalizer: ${report}\n`)) as never;
      }
    };
  }

  /** For work on the state that runs none of the script's code, and so needs no limits. */
  prepare<Result>(action: () => Result): Result {
    this.checkAlive();
    const outer = entries[entries.length - 1]?.compartment;
    if (outer === this) return action();
    const height = entries.length;
    this.open(new Allowance({}), UNSUPERVISED);
    try {
      return action();
    } finally {
      Compartment.closeAbove(height, false);
    }
  }

  /** A call from a function of the host's that this environment has called is part of the call around it. */
  enter<Result>(action: () => Result, allowance?: Allowance): Result {
    if (entries[entries.length - 1]?.compartment === this) {
      enterCall();
      try {
        return action();
      } finally {
        leaveCall();
      }
    }
    this.checkAlive();
    const height = entries.length;
    try {
      const entry = this.open(
        allowance ?? new Allowance(this.supervision.limits),
        this.supervision,
      );
      const { limits, watchdog, isInterruptible } = this.supervision;
      const isWatched = isInterruptible || (watchdog && limits.milliseconds !== undefined);
      const result = isWatched ? this.watch(action, entry) : action();
      if (entry.allowance.stop) throw entry.allowance.stop;
      return result;
    } catch (thrown) {
      throw scriptErrorOf(entries[height]?.allowance.stop ?? thrown);
    } finally {
      Compartment.closeAbove(height, false);
    }
  }

  private open(allowance: Allowance, { limits, slice }: Supervision): Entry {
    const outerAllowance = running.allowance;
    const isTimed = limits.milliseconds !== undefined || slice !== undefined;
    const start = isTimed ? performance.now() : 0;
    const deadline = start + (limits.milliseconds ?? Infinity) - allowance.spent;
    allowance.deadline = Math.min(deadline, outerAllowance.deadline);
    if (outerAllowance.deadline < deadline) {
      allowance.limits = { ...limits, milliseconds: outerAllowance.limits.milliseconds };
    }
    allowance.sliceEnd = start + (slice ?? Infinity);
    Compartment.moveIn(this);
    const entry = {
      compartment: this,
      allowance,
      outerAllowance,
      outerCalls: running.calls,
      outerRefill: budget.refill,
      start,
      restore: this.checkpoint?.(limits),
    };
    entries.push(entry);
    useAllowance(allowance);
    return entry;
  }

  private static closeAbove(height: number, wasCut: boolean): void {
    while (entries.length > height) {
      const { allowance, outerAllowance, outerCalls, outerRefill, start, restore } = entries.pop()!;
      if (start > 0) allowance.spent += performance.now() - start;
      useAllowance(outerAllowance, outerCalls);
      restore?.(wasCut);
      budget.refill = outerRefill;
      if (entries.length > 0) Compartment.moveIn(entries[entries.length - 1].compartment);
    }
  }

  private watch<Result>(action: () => Result, entry: Entry): Result {
    const { watchdog, isInterruptible } = this.supervision;
    const height = entries.length;
    const left = watchdog ? entry.allowance.deadline - performance.now() : Infinity;
    let result!: Result;
    const run = (): void => void (result = action());
    const cut = watched(run, left + WATCHDOG_GRACE_MILLISECONDS, isInterruptible);
    if (!cut) return result;
    Compartment.closeAbove(height, true);
    entry.restore?.(true);
    entry.restore = undefined;
    useAllowance(entry.allowance);
    flushOutputs();
    return stopFor(cut);
  }

  /** Lets go of all that the script had. */
  close(): void {
    this.isDisposed = true;
    if (resident === this) Compartment.moveIn(entries[entries.length - 1]?.compartment);
    this.fields = {};
    this.checkpoint = undefined;
  }
}

function stopFor(cut: Cut): never {
  return cut === 'time' ? exceed('milliseconds') : stopWith(failure('interrupted'));
}
