/** The limits that stop a runaway macro. Each top-level form has them afresh, so a long program is never over one. */
import { refuse } from '../../source/diagnostics.ts';
import { raiseLimitHint, type Limits } from '../../source/limits.ts';
import { headSpelling, type List, type Syntax } from '../syntax/objects.ts';
import type { Faults } from './faults.ts';

export class Budget {
  private depth = 0;
  private steps = 0;
  private size = 0;
  /** The latest macro use. */
  private use: List | undefined;

  constructor(
    private readonly limits: Limits,
    private readonly faults: Faults,
  ) {}

  startTopLevelForm(form: Syntax): void {
    this.steps = this.size = 0;
    this.faults.place = this.faults.spanOf(form);
  }

  /** Counts pieces of syntax made or visited. */
  spend(size = 1): void {
    if ((this.size += size) > this.limits.macroSize) {
      this.exceed('macroSize', 'is larger than the limit of % pieces');
    }
  }

  countUse(use: List): void {
    this.use = use;
    this.faults.place = this.faults.spanOf(use);
    if (++this.steps > this.limits.macroSteps) {
      this.exceed('macroSteps', 'takes more than the limit of % steps');
    }
  }

  /** Goes one level deeper in the source. `ascend` must follow, however that level ends. */
  descend(): void {
    if (this.depth >= 2 * this.limits.nesting) {
      this.exceed('nesting', 'is nested more than twice the limit of %');
    }
    this.depth++;
  }

  ascend(): void {
    this.depth--;
  }

  private exceed(name: keyof Limits, what: string): never {
    const macro = headSpelling(this.use);
    const subject = macro ? `the expansion of the macro ${macro}` : 'this form';
    const message = `${subject} ${what.replace('%', String(this.limits[name]))}`;
    const hint = `it may never end; if it does, ${raiseLimitHint(name)}`;
    return refuse('limit-exceeded', message, this.faults.place, hint);
  }
}
