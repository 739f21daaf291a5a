/** What is known at one point of a routine, which may be more than holds everywhere. */
import { union, type Known } from './types.ts';
import type { Variable, Variables } from './variables.ts';

interface Entry {
  readonly known: Known;
  /** How many loops it was learned in. Inside more, a later assignment may come round. */
  readonly loops: number;
  /** How many calls there had been. Until the next, no function can have assigned to the variable. */
  readonly calls: number;
}

type Learned = Map<Variable, Known> | undefined;

export class Flow {
  /** It changes whenever something may have happened that undoes what a guard found. */
  epoch = 0;
  /** How many branches and loops this point is in. */
  depth = 0;
  /** What an error's trace would show here, if that is known. */
  line: string | undefined = undefined;
  /** How many calls so far may run other code. */
  calls = 0;
  private loops = 0;
  private readonly entries = new Map<Variable, Entry>();
  /** What the innermost branch has replaced. */
  private replaced: Map<Variable, Entry | undefined> | undefined = undefined;
  /** What the branch that has just ended had learned. */
  private learned: Learned = undefined;

  constructor(private readonly variables: Variables) {}

  /** Undefined if the variable may still have its first value. */
  get(variable: Variable): Known | undefined {
    const entry = this.entries.get(variable);
    if (!entry) return undefined;
    const isExact =
      entry.loops === this.loops &&
      (entry.calls === this.calls || !variable.isSetByFunctions?.isRaised) &&
      !this.variables.isExposed(variable);
    return isExact ? entry.known : union(entry.known, this.variables.assignedTo(variable));
  }

  set(variable: Variable, known: Known): void {
    if (this.depth > 0 && !this.replaced?.has(variable)) {
      (this.replaced ??= new Map()).set(variable, this.entries.get(variable));
    }
    this.entries.set(variable, { known, loops: this.loops, calls: this.calls });
  }

  /** Runs `analyze`, and undoes what it learned. */
  private apart<Result>(analyze: () => Result): Result {
    const { replaced, line } = this;
    this.replaced = undefined;
    this.depth++;
    const result = analyze();
    this.depth--;
    this.undoBranch();
    this.replaced = replaced;
    this.line = line;
    this.epoch++;
    return result;
  }

  private undoBranch(): void {
    this.learned = this.replaced && new Map();
    this.replaced?.forEach((old, variable) => {
      this.learned!.set(variable, this.get(variable)!);
      if (old) this.entries.set(variable, old);
      else this.entries.delete(variable);
    });
  }

  private forget(learned: Learned): void {
    learned?.forEach((_, variable) => {
      const old = this.get(variable);
      if (old) this.set(variable, union(old, this.variables.assignedTo(variable)));
    });
    this.line = undefined;
  }

  /** For code that may not run, or may be left at any point. */
  maybe<Result>(analyze: () => Result): Result {
    const result = this.apart(analyze);
    this.forget(this.learned);
    return result;
  }

  /** For two pieces of code, one of which runs. */
  either<Result>(first: () => Result, second: () => Result): [Result, Result] {
    const a = this.apart(first);
    const inFirst = this.learned;
    const b = this.apart(second);
    const inSecond = this.learned;
    this.forget(inFirst);
    this.forget(inSecond);
    inFirst?.forEach((known, variable) => {
      if (inSecond?.has(variable)) this.set(variable, union(known, inSecond.get(variable)!));
    });
    return [a, b];
  }

  /** For code that runs any number of times. */
  repeatedly<Result>(analyze: () => Result): Result {
    this.epoch++;
    this.line = undefined;
    return this.maybe(() => {
      this.loops++;
      const result = analyze();
      this.loops--;
      return result;
    });
  }
}
