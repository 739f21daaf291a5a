/** One function of the output in the making. */
import * as build from '../../ir/builders.ts';
import * as ir from '../../ir/nodes.ts';
import { isGivenBlock } from '../analysis/bodies.ts';
import { Instance, type Routine } from '../analysis/routines.ts';
import type { Scope } from '../analysis/scopes.ts';
import type { Expression, LoopTarget, Statement, Temporary } from '../analysis/tree.ts';
import { DOUBLE, SMALL } from '../analysis/types.ts';
import type { Site, SourceBlock } from '../syntax/blocks.ts';
import { runtime } from './operations.ts';
import type { Output } from './output.ts';
import type { OwnParts } from './own-parts.ts';
import type { Want } from './values.ts';

/** `previous` is the statement before, for one that takes its value. */
export type Lower = (
  frame: Frame,
  node: Expression,
  want: Want,
  previous?: ir.Expression,
) => ir.Expression;

export interface LoopLabels {
  readonly exit: ir.Label;
  readonly next: ir.Label;
  /** Missing unless the loop's value is wanted. */
  readonly result: ir.Variable | undefined;
}

/** What a traceback calls the code that is in no function. */
const NAMES = {
  'top level': 'top level',
  file: 'top level',
  block: 'a block',
  rules: 'parse rules',
  'block rules': 'parse rules',
};

/** Longer lines of a trace are written once, as constants. */
const LONGEST_INLINE_LINE = 100;

export class Frame {
  readonly name: string;
  readonly scope: Scope;
  /** The copy of its block that the code is given, if it is, to find its words and literals in. */
  readonly given: ir.Variable | undefined;
  /** For a function whose copies share its body: what each has of its own. It is then given no block. */
  readonly parts: OwnParts | undefined;
  /** The items of that block, and of those in it, while their code is being made. */
  readonly items = new Map<SourceBlock, ir.Variable>();
  /** The variables of temporaries, of held operands, and of the contexts that are being filled. */
  readonly temporaries = new Map<Temporary | Expression | SourceBlock, ir.Variable>();
  readonly loops = new Map<LoopTarget, LoopLabels>();
  /** For each statement that has guards: the jump that takes the evaluator's cursor out of it. */
  readonly exits = new Map<Statement, (cursor: ir.Expression) => ir.Expression>();
  /** How `return` leaves, and in which form it gives its value. */
  returning: { want: Want; leave(value: ir.Expression): ir.Expression } | undefined = undefined;
  /** Missing where a signal must be thrown. */
  landing: ((signal: ir.Expression) => ir.Expression) | undefined = undefined;
  /** Where the lines for an error's trace are kept. */
  line: ir.Variable | undefined = undefined;

  /** `recur` is the one step through which lowering is recursive. */
  constructor(
    readonly output: Output,
    readonly routine: Routine,
    private readonly recur: Lower,
  ) {
    const source = routine instanceof Instance ? routine.source : undefined;
    this.name = source?.name ?? NAMES[routine.kind as keyof typeof NAMES];
    this.scope = source?.scope ?? routine.surroundings.scope;
    this.parts = source && output.ownPartsOf(source);
    const isGiven = !this.parts && isGivenBlock(output.program, routine);
    this.given = isGiven
      ? new ir.Variable(source ? 'body' : routine.kind.replace(' ', '-'))
      : undefined;
  }

  lower(node: Expression, want: Want, previous?: ir.Expression): ir.Expression {
    return this.recur(this, node, want, previous);
  }

  boxed(node: Expression): ir.Expression {
    return this.recur(this, node, 'boxed');
  }

  allBoxed(nodes: readonly Expression[]): ir.Expression[] {
    const codes: ir.Expression[] = [];
    for (let at = 0; at < nodes.length; at++) codes.push(this.recur(this, nodes[at], 'boxed'));
    return codes;
  }

  /** A number as a bare one. */
  real(node: Expression): ir.Expression {
    if (node.type === DOUBLE) return this.lower(node, 'raw');
    return node.type === SMALL ? this.boxed(node) : runtime('realOf', [this.boxed(node)]);
  }

  originOf({ block, index }: Site): ir.Origin {
    return { span: block.spanOf(index), procedure: this.name };
  }

  /** The assignment, if there is a text, that makes a trace show it. */
  showLine(text: string | undefined): ir.Statement[] {
    if (text === undefined) return [];
    const line = build.constant(text);
    const isLong = text.length > LONGEST_INLINE_LINE;
    const value = isLong ? this.output.constant(`line ${text}`, 'long-line', () => line) : line;
    return [build.assign(this.line!, value)];
  }
}
