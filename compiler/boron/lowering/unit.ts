/** One JavaScript function in the making: the top level, a function's body, or a block that is a value. */
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import type { Program } from '../program.ts';
import type { Node } from '../source.ts';
import type { Instance, Scope } from '../templates.ts';
import { Flow } from './flow.ts';
import type { Pass } from './pass.ts';
import { runtime, type Lowered, type Want } from './values.ts';

export interface Loop {
  readonly exit: ir.Label;
  readonly next: ir.Label;
  /** It is set before the body is emitted, if the loop's value is wanted. */
  result?: ir.Variable | undefined;
  isBroken: boolean;
}

/** Longer lines of a trace are written once, as constants. */
const LONGEST_INLINE_LINE = 100;

export class Unit {
  readonly program: Program;
  readonly flow: Flow;
  /** Where `break` and `return` go, if they can simply jump. */
  loop: Loop | undefined = undefined;
  exit: { label: ir.Label; want: Want } | undefined = undefined;
  /** How many operands this point is in. */
  operands = 0;
  /** How many calls so far may run other code, and how many of those may run the evaluator. */
  calls = 0;
  evaluations = 0;
  /** The variables of the contexts that are being filled, by their specifications. */
  readonly contexts = new Map<Node, ir.Variable>();
  /** The words that guards have found to hold data, and when. */
  readonly foundData = new Map<unknown, number>();
  /** For code that may be changed under it: when it was last found whole, and the blocks inlined in it. */
  mutable: { checkedAt: number; parts: Node[] } | undefined = undefined;
  /** The block that this code is given at run time, to find its words and literals in. */
  root: { node: Node; block: ir.Variable } | undefined = undefined;
  /** The items of that block, and of those in it. */
  readonly items = new Map<Node, ir.Variable>();
  /** Where the lines for an error's trace are kept, if the program can see a trace. */
  trace: { variable: ir.Variable; outer: string; line: string } | undefined = undefined;

  private hasFallen = false;

  /** `start` is when it may first run, by the top level's clock. It is missing for the top level. */
  constructor(
    readonly pass: Pass,
    readonly name: string,
    public scope: Scope,
    readonly start?: { time: number },
    readonly instance?: Instance,
  ) {
    this.program = pass.program;
    this.flow = new Flow(pass.program);
  }

  originOf(node: Node, index: number): ir.Origin {
    return { span: node.spanOf(index), procedure: this.name };
  }

  /** Lowers with some fields changed. */
  with<Result>(
    changes: Partial<Pick<Unit, 'loop' | 'exit' | 'scope' | 'trace' | 'operands'>>,
    lower: () => Result,
  ): Result {
    const old = Object.fromEntries(
      Object.keys(changes).map((key) => [key, this[key as keyof Unit]]),
    );
    Object.assign(this, changes);
    const result = lower();
    Object.assign(this, old);
    return result;
  }

  noteCall(evaluates: boolean): void {
    this.flow.epoch++;
    this.calls++;
    if (evaluates) {
      this.evaluations++;
      this.program.add('runs');
    }
    if (!this.start) this.pass.noteRun();
  }

  /** The evaluator may run here, though it seldom does. What guards have found holds if it has not. */
  noteFallback(): void {
    const { epoch } = this.flow;
    this.noteCall(true);
    this.flow.epoch = epoch;
    this.hasFallen = true;
  }

  /** At the end of a statement that the evaluator may have run. */
  endStatement(): void {
    if (this.hasFallen) this.flow.epoch++;
    this.hasFallen = false;
  }

  /** When code that is made here may first run. */
  startOfInner(): { time: number } {
    return this.start ?? this.pass.startTime(this.flow.depth > 0);
  }

  /** The assignment, if one is needed, that makes the trace show the statement that this point is in. */
  updateLine(): ir.Statement[] {
    const { trace, flow, pass } = this;
    const text = trace && trace.line + trace.outer;
    if (!text || flow.line === text) return [];
    flow.line = text;
    const line = build.constant(text);
    const value =
      text.length > LONGEST_INLINE_LINE ? pass.constant(`line ${text}`, 'line', () => line) : line;
    return [build.assign(trace.variable, value)];
  }

  /** Code whose errors get its lines added to their traces. */
  traced(lower: () => Lowered): Lowered {
    if (!this.program.has('catches')) return lower();
    const variable = new ir.Variable('line');
    this.flow.line = undefined;
    const body = this.with({ trace: { variable, outer: '', line: '' } }, lower);
    this.flow.line = undefined;
    const thrown = new ir.Variable('thrown');
    const rethrow = runtime('rethrowTraced', build.references([thrown, variable]));
    return {
      ...body,
      emit: (want) =>
        build.block(
          [build.bind(variable, build.constant(''))],
          build.attempt(body.emit(want), { variable: thrown, body: rethrow }),
        ),
    };
  }
}
