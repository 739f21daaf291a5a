/** What the files of this folder share. They call each other's recursive parts only through `Lowering`. */
import type { SourceFile, Span } from '../../source/file.ts';
import type { Definition, Global, Intrinsic, UserFunction } from '../analysis/bindings.ts';
import type { Expression, Routine } from '../ir/nodes.ts';
import type { Expression as Syntax, Statement, StatementOf } from '../syntax/tree.ts';
import type { Enclosures } from './enclosures.ts';
import type { StackCode } from './stack.ts';
import type { Variables } from './variables.ts';

export interface LoweringOptions {
  optimizes: boolean;
  /** Errors note the lines that they pass through, since the program may ask. */
  tracksPlaces: boolean;
  /** Only a handler that says `throw;` itself throws its error again, so the others need no traceback. */
  expectsErrors: boolean;
  /** Each call keeps a record, with its variables, for the debugger's intrinsics. */
  debugs: boolean;
  /** The module makes its own `Callable`s. Otherwise the linker has them. */
  makesCallables: boolean;
  /** What `__FILE__` gives. */
  pathOf(file: SourceFile): string;
  hasBox(global: Global): boolean;
  /** The definition that a call from `caller` is sure to reach, if there is one. */
  knownDefinition(callee: UserFunction, caller: Definition): Definition | undefined;
}

/** What a routine is to be made from. */
export interface Blueprint {
  definition: Definition;
  /** `_NARGS`, if the function uses that and it is known. The arguments are then all operands. */
  count?: number | undefined;
  /** The globals that it keeps as its own variables. */
  promoted?: ReadonlySet<Global>;
  isGlue?: boolean;
  /** The global, if any, whose box has the value of the literal at that place. */
  variableAt?(span: Span): Global | undefined;
  /** It stands in for the definition's statements. All results go on the real stack. */
  lowerBody?: ((lowering: Lowering) => void) | undefined;
}

/** The other routines, as one that is being lowered sees them. */
export interface OtherRoutines {
  /** The routine to call. Its stack effect is as far as it is known. */
  callee(definition: Definition, count: number | undefined): Routine;
  /** A routine that there is one of for `key`, and that is called only through the real stack. */
  once(key: unknown, blueprint: () => Blueprint): Routine;
  /** The program calls this intrinsic. */
  noteUse(intrinsic: Intrinsic): void;
}

export interface Lowering {
  readonly options: LoweringOptions;
  readonly blueprint: Blueprint;
  readonly routines: OtherRoutines;
  readonly code: StackCode;
  readonly variables: Variables;
  readonly enclosures: Enclosures;
  /** `_NARGS`, and the call's qualifiers or NULL. */
  readonly count: Expression;
  readonly qualifiers: Expression;
  /** The blocks of one name, such as `EXIT_BLOCK`, wherever they are in the function. */
  handlersNamed(name: string): StatementOf<'handler'>[];
  /** Pushes the expression's values, which are usually one. */
  expression(node: Syntax): void;
  statement(node: Statement): void;
  /** Returns the values that are waiting. */
  exit(): void;
}

export function lowerAll(lowering: Lowering, nodes: Syntax[]): void {
  for (const node of nodes) lowering.expression(node);
}

/** The last value of an expression. */
export function valueOf(lowering: Lowering, node: Syntax): Expression {
  lowering.expression(node);
  return lowering.code.take();
}

/** All the values of some expressions, as one list. */
export function listOfAll(lowering: Lowering, nodes: Syntax[]): Expression {
  const { code } = lowering;
  return code.takeList(code.counting(() => lowerAll(lowering, nodes)));
}
