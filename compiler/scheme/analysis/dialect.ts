/** All that the expander knows of LambLisp. A program that does not import it has no `Dialect`, and pays nothing. */
import type { Expression } from '../../ir/nodes.ts';
import type { SourceFile } from '../../source/file.ts';
import type { Identifier, List, Syntax } from '../syntax/objects.ts';
import type { Binding, Environment } from './bindings.ts';
import type { Body } from './body.ts';
import type { Expander } from './expander.ts';

/** What a dialect changes in one expansion. Where a hook gives undefined, the form means what it does in Scheme. */
export interface Dialect {
  /** The keyword that an operator stands for, if it is a variable that holds a macro. */
  keywordAt(
    head: Syntax,
    binding: Binding | undefined,
    environment: Environment,
  ): Binding | undefined;
  /** An identifier that is not an operator. */
  value(name: Identifier): Expression | undefined;
  combination(
    form: List,
    keyword: Binding | undefined,
    environment: Environment,
  ): Expression | undefined;

  /** `(define name value)` */
  define(body: Body, name: Identifier, value: Syntax, form: List): void;
  /** Comes before any other definition of a variable in a body. */
  prepareDefinition(body: Body, name: Identifier): void;
  noteDefinition(name: Identifier, isProcedure: boolean): void;
  /** For a variable of `let` or its kin, which is already bound. Gives the syntax to expand for its value. */
  initialValue(name: Identifier, value: Syntax, environment: Environment): Syntax;
  noteAssignment(name: Identifier, binding: Binding): void;

  /** Takes a top-level form that is no definition in Scheme but may hold some, and says whether it did. */
  scanTopLevel(body: Body, form: Syntax): boolean;
  enterBody(environment: Environment): void;
  leaveBody(environment: Environment, code: Expression): Expression;

  /** What `--lang` adds to the end of a program whose definitions have been scanned. */
  controlStep(topLevel: Environment): Syntax;
  /** For when all of a program is expanded. With `canDefer`, the forms of `file` may be left to run time. */
  finishProgram(file: SourceFile, canDefer: boolean): void;
}

/** What lasts from one expansion to the next: between attempts at a program, or between calls of `eval`. */
export interface DialectState {
  /** The library whose import switches the dialect on. */
  readonly library: string;
  isImported: boolean;
  /** Some forms are expanded as the program runs, so its top-level variables must be cells. */
  readonly expandsLate: boolean;
  /** The top-level forms after the one at this position are compiled when they are reached. */
  readonly deferredAfter: number;
  open(expander: Expander): Dialect;
  /** The program uses `eval` or its kin. */
  noteEvaluation(): void;
  /** Whether anything has been learnt since the last call that calls for another attempt. */
  takeNews(): boolean;
}
