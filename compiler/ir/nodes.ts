/**
 * The one intermediate form: a tree of expressions with flat blocks, labels and jumps.
 * Variables and labels are identities; they get their JavaScript names last.
 */
import type * as ES from 'estree';
import type { Span } from '../source/file.ts';

/** A set of kinds of value, one bit each. Each language gives the bits their meaning. */
export type Type = number;

/** The type of an expression that never gives a value. */
export const NEVER: Type = 0;
/** Every bit, before types have been inferred. */
export const UNKNOWN: Type = -1;

/** Where code came from. Library code has none, and so stays out of tracebacks. */
export interface Origin {
  readonly span: Span;
  /** The source procedure that the code is in. */
  readonly procedure: string;
  /** The call that the procedure was inlined at. */
  readonly caller?: Origin | undefined;
}

export class Variable {
  /** Some `assign` changes it. */
  assigned = false;
  /** No such `assign` is inside an operand, so it keeps its value through any expression. */
  steady = false;
  /** It has one instance for the whole module, so closures and frames need not capture it. */
  global = false;
  /** Code may read it before it has a value, and must check. */
  early = false;
  /** It is another module's export. Without `from`, that module is the runtime. */
  imported: { name: string; from?: string } | undefined = undefined;
  /** For a built-in procedure: a call of it as primitives, if there is such a form. */
  expandCall: ((operands: Expression[], origin?: Origin) => Expression | undefined) | undefined =
    undefined;

  /** From the census: all references, those that are the callee of a call, and what it names. */
  references = 0;
  calls = 0;
  definition: Callable | undefined = undefined;

  type: Type = UNKNOWN;
  /** It holds a bare machine value, not a cell. */
  unboxed = false;

  /** For `Notes`: the table that has an entry for it, and that entry. */
  notedIn: object | undefined = undefined;
  note: unknown = undefined;

  constructor(readonly name: string) {}
}

/** A place that jumps go to, with values. */
export class Label {
  /** A loop that `isBounded` only goes once through data that exists, and needs no metering. */
  constructor(
    readonly name: string,
    readonly isBounded = false,
  ) {}
}

/** Gives the tree of an expression, and adds every name in it to `names`. */
export type JavaScriptParser = (code: string, names: Set<string>) => ES.Expression;

/** An operation that never unwinds the stack. */
export interface Primitive {
  readonly name: string;
  /** It has no effect and cannot fail, so it may be dropped if its value is not used. */
  readonly removable: boolean;
  /** It is removable, and reads nothing that can change, so it may run at any time. */
  readonly timeless?: boolean;
  /** It is cheap and has no effect, though it may fail. */
  readonly repeatable?: boolean;
  /**
   * A JavaScript expression. `$0`, `$1`… are the operands and `...$all` is all of them; `$t` is a
   * temporary, and `$who` the name as a string; other free names are the runtime's exports. A language's primitives get theirs when it selects them.
   */
  readonly code?: string;
  /** The code is a user's own JavaScript, whose free names are globals. This parses it. */
  readonly verbatim?: JavaScriptParser;
  resultType(operands: Type[]): Type;
  /** What an operand must have been, if the primitive returns. */
  operandType?(index: number): Type;
  /** The place in the heap whose value it gives. Inference treats a place as one more variable. */
  readonly loads?: Variable | undefined;
  /** The place that each operand is stored in. */
  readonly stores?: (Variable | undefined)[] | undefined;
  /** For a type test: the types for which it may hold, and those for which it always does. */
  readonly tests?: { sometimes: Type; always: Type } | undefined;
  /** Its value for constant operands, or undefined to leave it for run time. */
  readonly fold?: ((operands: unknown[]) => unknown) | undefined;
}

interface Node {
  type: Type;
}

/** Before selection, any value of the source language; after it, a JavaScript primitive. */
export interface Constant extends Node {
  kind: 'constant';
  value: unknown;
}

export interface Reference extends Node {
  kind: 'reference';
  variable: Variable;
  origin: Origin | undefined;
}

/** It has no useful value. */
export interface Assign extends Node {
  kind: 'assign';
  variable: Variable;
  value: Expression;
}

export interface Operation extends Node {
  kind: 'operation';
  primitive: Primitive;
  operands: Expression[];
  origin: Origin | undefined;
}

/** The callee is evaluated first, then the operands from left to right. */
export interface Call extends Node {
  kind: 'call';
  callee: Expression;
  operands: Expression[];
  origin: Origin | undefined;
  /** It follows the unwinding protocol: it passes fuel, and the result may be null. */
  unwinds: boolean;
  /** For such a call that is not in tail position: what to return if the result is null. */
  onUnwind: Expression | undefined;
}

/** Every value but `false` selects the consequent. */
export interface If extends Node {
  kind: 'if';
  test: Expression;
  consequent: Expression;
  alternative: Expression;
}

/** A binding is in scope from its statement to the end of the block. */
export interface Block extends Node {
  kind: 'block';
  statements: Statement[];
  result: Expression;
}

/** Join points and loops. The value is the body's, or that of a handler that is jumped to. */
export interface Labels extends Node {
  kind: 'labels';
  handlers: Handler[];
  body: Expression;
}

export interface Handler {
  label: Label;
  parameters: Variable[];
  body: Expression;
}

/** Goes to a label of an enclosing `labels` in the same function, from any position. */
export interface Jump extends Node {
  kind: 'jump';
  label: Label;
  operands: Expression[];
}

/** For languages with plain calls: no call inside may unwind. */
export interface Try extends Node {
  kind: 'try';
  body: Expression;
  rescue: { variable: Variable; body: Expression } | undefined;
  cleanup: Expression | undefined;
}

export type Expression =
  Constant | Reference | Assign | Operation | Call | If | Block | Labels | Jump | Try;

export interface Let {
  kind: 'let';
  variable: Variable;
  value: Expression;
}

/** Functions that may refer to each other. No function is written anywhere else. */
export interface Functions {
  kind: 'functions';
  definitions: Definition[];
}

export type Statement = Let | Functions | Expression;

export interface Definition {
  variable: Variable;
  callable: Callable;
}

export interface Lambda {
  kind: 'lambda';
  /** The name in the source, for messages. */
  name: string;
  parameters: Variable[];
  body: Expression;
  origin: Origin | undefined;
  /** The call whose inlining made this copy of it, if one did. */
  inlinedAt?: Origin | undefined;
  /** The indices of parameters that end up being called. */
  operators: number[];
  /**
   * How it is entered. Every call of a `known` function is in sight. An `escaping` one may be
   * called with anything, and a `dispatcher` is an escaping one that counts its own arguments.
   * A `resume` function continues a caller from its saved frame.
   */
  entry: 'known' | 'escaping' | 'dispatcher' | 'resume';
  /** For a closure whose calls are all known: the function that they go through. */
  applier: Variable | undefined;
  /** What an escaping function does first, to check the number of its arguments. */
  entryCheck: Expression | undefined;
  /** A runtime function that the JavaScript function is passed through, to mark it, and its other arguments. */
  decorator?: { name: string; operands: number[] } | undefined;
  /** It may return null, and so takes fuel. */
  unwinds: boolean;
  /** It defers itself when the fuel is spent. Others leave that to the known functions they call. */
  checksFuel: boolean;
  /** What it calls then, in place of deferring itself: a form of it that needs no stack. */
  deepForm: Variable | undefined;
  resultType: Type;
  unboxedResult: boolean;
}

/** A procedure that passes its arguments to the first clause that takes that many. */
export interface Dispatch {
  kind: 'dispatch';
  name: string;
  clauses: Clause[];
  origin: Origin | undefined;
}

/** With `rest`, the target's last parameter receives the arguments after the required ones. */
export interface Clause {
  target: Variable;
  required: number;
  rest: boolean;
}

export type Callable = Lambda | Dispatch;

export interface Module {
  main: Lambda;
  exports: Map<string, Variable>;
  /** For an export that is not the variable itself: a template that makes it, once `main` has run. */
  wrappers: Map<string, string>;
  /** The modules that must be loaded first, whether or not anything of theirs is used. */
  dependencies: string[];
  /** A call may return more than once. */
  reentrant: boolean;
  /** What is computed when the module loads, in order. None of it has an effect or can fail. */
  constants: Let[];
  /** Variables of the module that no statement binds. They start as undefined. */
  variables: Variable[];
  /** The function for each family of closures. */
  appliers: Variable[];
  /** The functions that closure conversion has moved to the top. */
  functions: { variable: Variable; lambda: Lambda }[];
}
