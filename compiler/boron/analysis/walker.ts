/** The state of the analysis as it goes through one routine, in the order that the code runs. */
import type { SourceBlock } from '../syntax/blocks.ts';
import { Flow } from './flow.ts';
import type { Parser } from './parser.ts';
import type { Program } from './program.ts';
import { Instance, type Routine, type Surroundings } from './routines.ts';
import type { Scope } from './scopes.ts';
import type { Trait } from './traits.ts';
import type { Expression, LoopTarget } from './tree.ts';

/** The two steps through which the analysis is recursive. */
export interface Recursion {
  expression(at: Parser): Expression;
  /** Brings another routine up to date, for the sake of what follows in this one. */
  routine(routine: Routine): void;
}

/** What the constructs around a point mean for it. */
export interface Enclosure {
  readonly scope: Scope;
  /** The loop that `break` can simply jump out of, and whether `return` can jump. */
  readonly loop: LoopTarget | undefined;
  readonly canReturn: boolean;
  /** The specifications of the contexts that this routine is filling. */
  readonly filling: readonly SourceBlock[];
  /** It is in a loop of this routine. */
  readonly repeats: boolean;
}

/** The lines that an error's trace shows: that of the statement, and those of the blocks around it. */
export interface Trace {
  readonly outer: string;
  line: string;
}

export class Walker {
  readonly flow: Flow;
  readonly instance: Instance | undefined;
  enclosure: Enclosure;
  /** Missing if the program cannot see a trace. */
  trace: Trace | undefined = undefined;
  /** How many operands this point is in. */
  operands = 0;
  /** How many calls so far may run the evaluator. */
  evaluations = 0;
  /** The places that guards have found to hold data, and in which epoch. */
  readonly foundData = new Map<unknown, number>();
  /** For code that may be changed while it runs: the epoch in which it was last found whole. */
  checkedAt: number | undefined = undefined;
  private hasFallen = false;

  /** `start` is missing for the top level. */
  constructor(
    readonly program: Program,
    readonly routine: Routine,
    readonly recursion: Recursion,
    scope: Scope,
    readonly start: SourceBlock | undefined,
  ) {
    this.flow = new Flow(program.variables);
    this.instance = routine instanceof Instance ? routine : undefined;
    const canReturn = this.instance !== undefined;
    this.enclosure = { scope, loop: undefined, canReturn, filling: [], repeats: false };
  }

  get scope(): Scope {
    return this.enclosure.scope;
  }

  get isSealed(): boolean {
    return this.instance?.isSealed ?? false;
  }

  /** Whether code that runs during this routine may do something. */
  mayMeet(trait: Trait): boolean {
    return this.isSealed ? this.program.traits.hasOwn(trait) : this.program.traits.has(trait);
  }

  within<Result>(changes: Partial<Enclosure>, analyze: () => Result): Result {
    const { enclosure } = this;
    this.enclosure = { ...enclosure, ...changes };
    const result = analyze();
    this.enclosure = enclosure;
    return result;
  }

  /** For a block whose items are compiled in, so that a change to it must drop this code. */
  dependOn(block: SourceBlock): void {
    if (this.checkedAt !== undefined) this.routine.findings.parts.push(block);
  }

  /** For a word whose binding is looked up at run time. */
  noteBinding(block: SourceBlock): void {
    if (block !== this.routine.block) this.routine.findings.hasNestedBindings = true;
  }

  /** For what a sealed instance cannot have in it. */
  unseal(): void {
    if (this.isSealed) this.instance!.source.isUnsealable.raise();
  }

  noteCall(evaluates: boolean): void {
    this.flow.epoch++;
    this.flow.calls++;
    if (evaluates) {
      this.evaluations++;
      this.program.traits.add('runs');
      this.unseal();
    }
    if (!this.start) this.program.topLevel.timeline.noteCall();
  }

  /** For a call that may run a block of unknown origin. */
  noteEvaluation(): void {
    this.program.traits.add('evaluates');
    this.noteCall(true);
  }

  /** The evaluator may run here, though it seldom does. What guards have found holds if it has not. */
  noteFallback(): void {
    const { epoch } = this.flow;
    this.noteCall(true);
    this.flow.epoch = epoch;
    this.hasFallen = true;
    this.routine.findings.needsBlocks = true;
  }

  /** At the end of a statement that the evaluator may have run. */
  endStatement(): void {
    if (this.hasFallen) this.flow.epoch++;
    this.hasFallen = false;
  }

  /** For a function or a block that is made here, and runs later. */
  surroundingsFor(block: SourceBlock): Surroundings {
    if (!this.start) this.program.topLevel.timeline.noteCode(block, this.flow.depth > 0);
    return { scope: this.scope, start: this.start ?? block };
  }

  /** The text that a trace is to show for this point, unless it does so already. */
  changedLine(): string | undefined {
    const { trace, flow } = this;
    const text = trace && trace.line + trace.outer;
    return !text || flow.line === text ? undefined : (flow.line = text);
  }

  traced(analyze: () => Expression): Expression {
    if (!this.program.traits.has('catches')) return analyze();
    const { trace } = this;
    this.flow.line = undefined;
    this.trace = { outer: '', line: '' };
    const value = analyze();
    this.trace = trace;
    this.flow.line = undefined;
    return { kind: 'traced', type: value.type, callees: value.callees, value };
  }
}
