/**
 * What the analysis learns. A fact only grows, and remembers which routines have read it, so that
 * only those are analysed again when it does.
 */
import { CALLABLE, DATA, FUNCTION, NEVER, ofType, union, type Known } from './types.ts';
import type { Callee } from './routines.ts';

export interface Dependent {
  /** Something that it was worked out from has changed. */
  isStale: boolean;
}

/** The state that all the facts of one program share. */
export class Inference {
  /** What is being worked out now. */
  reader: Dependent | undefined = undefined;
  /** Something has been learned in this round. */
  hasChanged = false;
  /** It has taken too long, so every type that is recalled is widened to any data. */
  isSaturated = false;
}

abstract class Fact {
  private readers: Dependent[] | undefined = undefined;

  constructor(protected readonly inference: Inference) {}

  protected noteRead(): void {
    const { reader } = this.inference;
    if (!reader) return;
    if (!this.readers) this.readers = [reader];
    else if (this.readers[this.readers.length - 1] !== reader) this.readers.push(reader);
  }

  protected noteChange(): void {
    this.inference.hasChanged = true;
    if (this.readers) for (const reader of this.readers) reader.isStale = true;
    this.readers = undefined;
  }
}

export class Flag extends Fact {
  private value = false;

  get isRaised(): boolean {
    if (!this.value) this.noteRead();
    return this.value;
  }

  raise(): void {
    if (this.value) return;
    this.value = true;
    this.noteChange();
  }
}

/** A flag for each key, so that a new member disturbs only those who have asked about it. */
export class FactSet<Key> {
  /** In the order that they were added. To read this list makes no dependency. */
  readonly members: Key[] = [];
  /** A member has `true`. */
  private readonly flags = new Map<Key, Flag | true>();

  constructor(private readonly inference: Inference) {}

  has(key: Key): boolean {
    let flag = this.flags.get(key);
    if (flag === true) return true;
    if (!this.inference.reader) return false;
    if (!flag) this.flags.set(key, (flag = new Flag(this.inference)));
    return flag.isRaised;
  }

  add(key: Key): void {
    const flag = this.flags.get(key);
    if (flag === true) return;
    flag?.raise();
    this.flags.set(key, true);
    this.members.push(key);
    this.inference.hasChanged = true;
  }
}

/** Each call through a word looks at every function that it may hold, up to this many. */
const MOST_CALLEES = 256;

/** Two of each shape, since a call would take a single one to be the only one. */
function examplesOf(callees: readonly Callee[]): Callee[] {
  const counts = new Map<string, number>();
  return callees.filter(({ signature: { shape } }) => {
    counts.set(shape, (counts.get(shape) ?? 0) + 1);
    return counts.get(shape)! <= 2;
  });
}

const ANY_DATA = ofType(DATA);

/** The values that have been seen to reach some place. */
export class TypeFact extends Fact {
  private known = NEVER;
  /** It has had too many callees to list, and keeps only examples of each shape. */
  private isCrowded = false;

  get seen(): Known {
    this.noteRead();
    return this.known;
  }

  /** What code may rely on, which is more than has been seen once inference is saturated. */
  get assumed(): Known {
    const known = this.seen;
    return this.inference.isSaturated && !(known.type & CALLABLE) ? ANY_DATA : known;
  }

  learn(known: Known): void {
    const old = this.known;
    const hasNewCallee = known.callees?.some((callee) => !old.callees?.includes(callee));
    if (!(known.type & ~old.type) && !hasNewCallee) return;
    let all = union(old, known);
    this.isCrowded ||= (all.callees?.length ?? 0) > MOST_CALLEES;
    if (this.isCrowded) all = { type: all.type | FUNCTION, callees: examplesOf(all.callees!) };
    this.known = all;
    if (all.type !== old.type || all.callees?.length !== old.callees?.length) this.noteChange();
  }
}
