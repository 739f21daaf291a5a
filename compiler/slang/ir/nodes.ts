/**
 * S-Lang with its stack taken out: trees of abstract operations, in statements with labels and jumps.
 *
 *     return x * x, 1;      return (binary * (read x) (read x)), 1
 *
 * Lowering makes it with no types. Inference makes a typed copy for each instance of a routine, in which operations
 * are as specific as their operands allow. Operands are evaluated from left to right.
 */
import type { Span } from '../../source/file.ts';
import type { Definition, Global, Local } from '../analysis/bindings.ts';
import type { Type } from '../types/type.ts';
import type { Operation } from './operations.ts';

/** A value that is computed once. It is in scope from its `let` to the end of that list of statements. */
export class Temporary {
  /** With `isUsedOnce`, whoever uses it may take over a new array in it. */
  constructor(
    readonly name: string,
    readonly isUsedOnce = false,
  ) {}
}

/** A variable of a routine. Its type, and with that its form, is inferred for each point. */
export class Slot {
  constructor(
    readonly index: number,
    readonly name: string,
    readonly binding: Local | Global | undefined,
  ) {}
}

/** A variable for the routine's own bookkeeping, such as the current line. It has no type. */
export class Register {
  constructor(readonly name: string) {}
}

export class Label {
  constructor(readonly name: string) {}
}

/** Where a loop has got to. */
export class Cursor {
  /** It counts from one bound to another, counts turns, or goes through a container. */
  constructor(readonly kind: 'range' | 'turns' | 'items') {}
}

/** A string has a code unit for each byte. Undefined stands for an operand that is left out. */
export type ConstantValue = number | bigint | string | null | undefined;

export interface Constant {
  kind: 'constant';
  type: Type;
  value: ConstantValue;
}

export interface Read {
  kind: 'read';
  type: Type;
  slot: Slot;
  /** The slot may have no value, which is an error. */
  isChecked: boolean;
  span: Span;
}

export interface Application {
  kind: 'operation';
  type: Type;
  operation: Operation;
  operands: Expression[];
  span: Span;
}

/** Only the operand that the test chooses is evaluated. */
export interface Choice {
  kind: 'choice';
  type: Type;
  operands: [test: Expression, consequent: Expression, alternative: Expression];
}

export type Expression =
  | Constant
  | Read
  | Application
  | Choice
  | { kind: 'temporary'; type: Type; temporary: Temporary }
  /** A data type such as `Double_Type`, by the runtime's name for it. */
  | { kind: 'data-type'; type: Type; name: string };

/** With no value, the slot is left unset. `form` is the type whose form the slot is to have. */
export interface Write {
  kind: 'write';
  slot: Slot;
  value: Expression | undefined;
  form: Type;
}

/** Runs its body again and again, until a jump leaves it. */
export interface Repeat {
  kind: 'repeat';
  body: Statement[];
  /** It is short and innermost, so its first turn may have a copy of its own. */
  mayPeel: boolean;
}

export interface Try {
  kind: 'try';
  body: Statement[];
  thrown: Temporary;
  rescue: Statement[];
}

/** A test is an operation whose value is 0 or 1; see `truth` in `builders.ts`. */
export type Statement =
  | Write
  | Repeat
  | Try
  | { kind: 'effect'; value: Expression }
  | { kind: 'let'; temporary: Temporary; value: Expression }
  /** The results of a call that has several. */
  | { kind: 'receive'; temporaries: Temporary[]; types: Type[]; value: Expression }
  | { kind: 'if'; test: Expression; then: Statement[]; otherwise: Statement[] }
  /** A place for statements that are not known yet when the code around them is made. It is no scope. */
  | { kind: 'group'; body: Statement[] }
  /** A jump to the label goes to the end of the body. */
  | { kind: 'labelled'; label: Label; body: Statement[] }
  | { kind: 'jump'; label: Label }
  /** `cleanup` runs however the body is left, and cannot fail. */
  | { kind: 'protect'; body: Statement[]; cleanup: Expression }
  | { kind: 'return'; values: Expression[] }
  /** The operands are the bounds and the step; the number of turns; or the container and the values of its `using`. */
  | { kind: 'open'; cursor: Cursor; operands: Expression[]; span: Span; item?: Type }
  /** Gives `item` its value for this turn. If there is none, it runs `exhausted`, which jumps. */
  | { kind: 'fetch'; cursor: Cursor; item: Temporary; exhausted: Statement[] }
  | { kind: 'step'; cursor: Cursor }
  /** From inference: where paths meet, a slot's contents take the form of a wider type. */
  | { kind: 'convert'; slot: Slot; from: Type; to: Type };

/** What a call does to S-Lang's stack, once it has taken its operands. */
export interface StackEffect {
  /** How many values it returns, which are the top ones. Undefined if it never returns. */
  results: number | undefined;
  /** It may also take values from the real stack, or leave some there. */
  touchesStack: boolean;
}

export interface RoutineCode {
  /** The operands, which are any extra arguments and then the parameters. */
  operands: (Slot | Temporary)[];
  /** `_NARGS` and the qualifiers follow them, if they are passed. */
  count: Temporary | undefined;
  qualifiers: Temporary | undefined;
  slots: Slot[];
  body: Statement[];
  /** The file, line and function that an error notes as it leaves, if the program may ask for them. */
  place: Expression[] | undefined;
}

/** A function as it is called with some number of arguments, a file's top level, or glue that adapts a call. */
export interface Routine {
  readonly definition: Definition;
  /** It stays out of tracebacks. */
  readonly isGlue: boolean;
  readonly effect: StackEffect;
  readonly code: RoutineCode;
}

/** A routine as it is compiled for some types of operands. */
export interface Instance {
  readonly routine: Routine;
  readonly operands: readonly { readonly type: Type }[];
  readonly results: readonly { readonly type: Type }[];
  /** The typed copy of the routine's body. */
  readonly body: Statement[];
}
