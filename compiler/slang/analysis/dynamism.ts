/** How much of a program has to wait for the compiler at run time, and how far the analysis can be trusted. */
import { textOfByteString } from '../../../runtime/slang/values/byte-strings.ts';
import type { Span } from '../../source/file.ts';
import { DEBUGGING } from '../intrinsics/reflection.ts';
import { mayEvaluate, outlineOf } from '../libraries/calls.ts';
import type { Expression, Name, Statement } from '../syntax/tree.ts';
import type { Definition } from './bindings.ts';

/** These may declare names. */
const DECLARING = ['eval', 'evalfile', 'require', 'autoload', 'import', 'new_exception'];
/** After these, a name in the program's own text may mean anything. */
const REDIRECTING = ['implements', 'use_namespace', '_auto_declare', '_use_frame_namespace'];

/** Something that needs the compiler. `what` completes "… needs the compiler at run time". */
export interface Reason {
  what: string;
  span: Span;
}

export class Dynamism {
  /** The first that was met. Undefined if all is compiled ahead of time. */
  reason: Reason | undefined = undefined;
  /** The first reason why nothing at all can be compiled ahead of time. */
  total: Reason | undefined = undefined;
  /** Code that cannot be seen may have declared names. */
  mayDeclare = false;
  /** Text that is compiled at run time may have run. */
  runsUnseenCode = false;
  /** It is not known which text is read, or in which namespace. */
  isGuessing = false;
  /** The words of the literal text that is handed to `eval`, which are likely to be what that declares. */
  readonly evaluatedWords = new Set<string>();
  /** The names that the program has asked about, whether or not they were there. */
  readonly askedNames = new Set<string>();
  /** The names in `$` strings that meant nothing when they were read. */
  readonly boundLater = new Set<Name>();
  /** What each directive was before it was obeyed. */
  readonly originals = new Map<Expression | Statement, Expression | Statement>();
  /** The mentions of directives that are left to run time, and the code that they are in. */
  readonly left = new Map<Name, Definition>();
  private readonly leftIn = new Set<Definition>();
  private readonly preparations: (() => void)[] = [];
  private readonly assumptions: [holds: () => boolean, reason: Reason][] = [];

  note(what: string, span: Span): void {
    this.reason ??= { what, span };
  }

  giveUp(what: string, span: Span): void {
    this.note(what, span);
    this.total ??= { what, span };
  }

  guess(what: string, span: Span): void {
    this.giveUp(what, span);
    this.mayDeclare = this.isGuessing = true;
  }

  /** Leaves a directive to run time. */
  leave(directive: Name, within: Definition, [text]: Expression[]): void {
    const { name, span } = directive;
    this.left.set(directive, within);
    this.leftIn.add(within);
    this.note(name, span);
    if (REDIRECTING.includes(name)) this.guess(name, span);
    else if (name === '_$' || Object.hasOwn(DEBUGGING, name)) this.giveUp(name, span);
    if (!DECLARING.includes(name) && !mayEvaluate(directive)) return;
    this.mayDeclare = this.runsUnseenCode = true;
    if (name !== 'eval' || !text) return;
    for (const [word] of textOfByteString(outlineOf(text)).matchAll(/[\w$\x80-\uffff]+/g)) {
      this.evaluatedWords.add(word);
    }
  }

  isLeft(code: Definition): boolean {
    return this.leftIn.has(code);
  }

  /** For work that needs the whole program to have been read. */
  beforeChecking(work: () => void): void {
    this.preparations.push(work);
  }

  /** For what code that may run later relies on, and text that is still to be read may change. */
  assume(holds: () => boolean, what: string, span: Span): void {
    this.assumptions.push([holds, { what, span }]);
  }

  checkAssumptions(): void {
    for (const work of this.preparations) work();
    const failed = this.assumptions.find(([holds]) => !holds());
    if (failed) this.giveUp(failed[1].what, failed[1].span);
  }
}
