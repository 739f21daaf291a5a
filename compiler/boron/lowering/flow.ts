/** What is known at one point of a function, which may be more than holds everywhere. */
import type { Program } from '../program.ts';
import type { Variable } from '../templates.ts';
import { union, type Known } from '../types.ts';

interface Entry {
  readonly known: Known;
  /** How many loops it was learned in. Inside more, a later assignment may come round. */
  readonly loops: number;
}

type Changes = Map<Variable, Entry | undefined>;

export class Flow {
  /** It changes whenever something may have happened that undoes what a guard found. */
  epoch = 0;
  /** How many branches and loops this point is in. */
  depth = 0;
  /** What the variable for an error's trace holds, if that is known. */
  line: string | undefined = undefined;
  private loops = 0;
  private readonly entries = new Map<Variable, Entry>();
  /** What the innermost branch has replaced. */
  private replaced: Changes = new Map();

  constructor(private readonly program: Program) {}

  /** Undefined if the variable may still have its first value. */
  get(variable: Variable): Known | undefined {
    const entry = this.entries.get(variable);
    const isExact =
      entry?.loops === this.loops &&
      !variable.isSetByFunctions &&
      !this.program.isExposed(variable);
    return isExact ? entry.known : entry && union(entry.known, this.program.assignedTo(variable));
  }

  set(variable: Variable, known: Known): void {
    if (!this.replaced.has(variable)) this.replaced.set(variable, this.entries.get(variable));
    this.entries.set(variable, {
      known: { type: known.type, callees: known.callees },
      loops: this.loops,
    });
  }

  /** Runs `lower`, undoes what it learned, and gives that. */
  private apart<Result>(lower: () => Result): [Result, Map<Variable, Known>] {
    const outer = { replaced: this.replaced, line: this.line };
    this.replaced = new Map();
    this.depth++;
    const result = lower();
    this.depth--;
    const learned = new Map<Variable, Known>();
    for (const [variable, old] of this.replaced) {
      learned.set(variable, this.get(variable)!);
      if (old) this.entries.set(variable, old);
      else this.entries.delete(variable);
    }
    ({ replaced: this.replaced, line: this.line } = outer);
    this.epoch++;
    return [result, learned];
  }

  private forget(variables: Iterable<Variable>): void {
    for (const variable of variables) {
      const old = this.get(variable);
      if (old) this.set(variable, union(old, this.program.assignedTo(variable)));
    }
    this.line = undefined;
  }

  /** For code that may not run, or may be left at any point. */
  maybe<Result>(lower: () => Result): Result {
    const [result, learned] = this.apart(lower);
    this.forget(learned.keys());
    return result;
  }

  /** For two pieces of code, one of which runs. */
  either<Result>(first: () => Result, second: () => Result): [Result, Result] {
    const [a, inFirst] = this.apart(first);
    const [b, inSecond] = this.apart(second);
    this.forget([...inFirst.keys(), ...inSecond.keys()]);
    for (const [variable, known] of inFirst) {
      if (inSecond.has(variable)) this.set(variable, union(known, inSecond.get(variable)!));
    }
    return [a, b];
  }

  /** For code that runs any number of times. */
  repeatedly<Result>(lower: () => Result): Result {
    this.epoch++;
    this.line = undefined;
    return this.maybe(() => {
      this.loops++;
      const result = lower();
      this.loops--;
      return result;
    });
  }
}
