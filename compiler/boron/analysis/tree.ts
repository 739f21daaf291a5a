/**
 * What the analysis makes of a block: a tree of calls, in which each word has its place, each
 * expression its type, and each guess about the parse a guard.
 */
import type { Step as RuleShape } from '../../../runtime/boron/parse/rules.ts';
import type { Builtin, Native } from '../builtins.ts';
import type { Site, SourceBlock } from '../syntax/blocks.ts';
import type { Instance, Routine, SourceFunction } from './routines.ts';
import type { ContextScope } from './scopes.ts';
import type { Known } from './types.ts';
import type { Variable } from './variables.ts';

/** Where a word's value is. The site is that of the word. */
export type Place = Site & {
  /** What it holds at this point, unless it is only assigned to. */
  readonly known: Known;
} & (
    | { readonly kind: 'builtin'; readonly builtin: Builtin }
    /** No word can be bound to a `variable`. Words can be to a `slot`. */
    | { readonly kind: 'variable' | 'slot'; readonly variable: Variable }
    /** A word of the context that this very code is filling. */
    | { readonly kind: 'field'; readonly scope: ContextScope }
    /** Wherever the word is bound by then: to some context, or else to `variable`. */
    | {
        readonly kind: 'bound';
        readonly scope: ContextScope | undefined;
        readonly variable: Variable | undefined;
        readonly isOpen: boolean;
      }
  );

/** An assignment whose value comes from the construct that has it, as a loop gives its counter. */
export interface Assignment {
  readonly place: Place;
  readonly known: Known;
  /** An operand to the left of it may have read the same variable. */
  readonly isInOperand: boolean;
}

/** A value that is evaluated once and used later. */
export interface Temporary {
  readonly name: string;
}

/** One expression of a block. If a guard in it fails, the evaluator takes it from its start. */
export interface Statement extends Site {
  value: Expression;
  isGuarded: boolean;
  /** The operands that a guard in it hands over. */
  held: HeldOperand[] | undefined;
  /** What an error's trace is to show from here on, if that changes. */
  line: string | undefined;
}

/** An operand that has been evaluated, of a call that has not. */
export interface HeldOperand {
  readonly start: number;
  readonly end: number;
  readonly value: Expression;
}

/** The way out of a statement when a guard fails. Nothing is evaluated twice. */
export interface Fallback {
  readonly statement: Statement;
  readonly operands: readonly HeldOperand[];
}

export type Assumption =
  | { readonly kind: 'data' | 'takes-nothing-more'; readonly value: Expression }
  | { readonly kind: 'function'; readonly value: Expression; readonly source: SourceFunction }
  | { readonly kind: 'shape'; readonly value: Expression; readonly shape: string }
  /** The block that is running has not been changed. */
  | { readonly kind: 'unchanged' };

/** What is done for its effect before some expression. */
export type Step =
  | Expression
  | { readonly kind: 'bind'; readonly temporary: Temporary; readonly value: Expression }
  | { readonly kind: 'check-set'; readonly place: Place }
  | {
      readonly kind: 'guard';
      readonly assumption: Assumption;
      readonly fallback: Fallback;
      readonly site: Site | undefined;
    }
  /** As `set` does with a block of words. */
  | { readonly kind: 'distribute'; readonly value: Expression; readonly to: Assignment[] };

export type LoopControl =
  | { readonly kind: 'forever' }
  | { readonly kind: 'while'; readonly test: Expression }
  /** `loop 10` */
  | { readonly kind: 'count'; readonly limit: Expression }
  /** `loop [i 1 10]` */
  | {
      readonly kind: 'range';
      readonly range: { start: number; end: number; step: number };
      readonly counter: Assignment | undefined;
    }
  | {
      readonly kind: 'foreach' | 'remove-each' | 'map';
      readonly series: Expression;
      readonly words: Assignment[];
    }
  /** The word is read before the loop, before each turn and after it. */
  | {
      readonly kind: 'forall';
      readonly reads: [first: Expression, before: Expression, after: Expression];
      readonly advance: Assignment;
    };

/** What `break` and `continue` refer to. */
export interface LoopTarget {
  isBroken: boolean;
}

/** Rules for `parse`: alternatives, each a list of steps. */
export interface Rules {
  readonly block: SourceBlock;
  /** The input is a block, and not a string or a binary. */
  readonly inBlock: boolean;
  readonly alternatives: Rule[][];
}

export type Rule = { readonly site: Site; readonly shape: RuleShape } & (
  | { readonly kind: 'skip' }
  /** `to` or `thru` */
  | { readonly kind: 'scan-char'; readonly code: number }
  | { readonly kind: 'scan'; readonly value: Expression }
  | { readonly kind: 'scan-typed'; readonly kinds: readonly number[] }
  | { readonly kind: 'char'; readonly code: number }
  | { readonly kind: 'group' | 'into'; readonly rules: Rules }
  /** In a block: a value of one of some types, a word of some name, or what is equal to a literal. */
  | { readonly kind: 'typed'; readonly kinds: readonly number[] }
  | { readonly kind: 'keyword'; readonly key: string }
  | { readonly kind: 'equal'; readonly value: Expression }
  /** A `guessed` word is in rules that are a value, so it may hold anything by the time that they run. */
  | { readonly kind: 'literal' | 'word' | 'guessed' | 'place'; readonly value: Expression }
  | { readonly kind: 'mark' | 'set'; readonly assignment: Assignment }
  | { readonly kind: 'slice'; readonly value: Expression; readonly assignment: Assignment }
  /** `name: some letter :name`, where nothing between can look at the word. It is assigned once. */
  | { readonly kind: 'capture'; readonly between: Rule[]; readonly assignment: Assignment }
  | { readonly kind: 'action'; readonly value: Expression; readonly isQuiet: boolean }
  /** An action that has code of its own, since its block may serve as rules for a block too. */
  | { readonly kind: 'stored-action' }
);

interface Typed extends Known {
  /** Its type is not known, but a word of the same name is given a double somewhere. */
  isLikelyDouble?: boolean;
  /** It is among the operands of some fallback. */
  isHeld?: boolean;
}

/** The steps of the language that have no word of their own. */
export type Operation =
  | 'endOfBlock'
  | 'invalidOption'
  | 'calledIfFunction'
  | 'isFunction'
  | 'isBlock'
  | 'runBranch'
  | 'namesToCatch'
  | 'unquotedPath'
  | 'withLineStart'
  | 'selectPosition'
  | 'storeIn'
  | 'storeInPart'
  | 'blockOf'
  | 'formatValues'
  | 'joinValues'
  | 'join'
  | 'joinReduced'
  | 'jsCallWith'
  | 'jsNewWith'
  | 'probe';

interface Shapes {
  /** A string is only ever an operand of an operation. */
  constant: { value: number | boolean | string | null | undefined };
  double: { value: number };
  char: { code: number };
  /** `place` is missing for one that is only looked at, and so needs no binding. */
  word: { site: Site; wordKind: number; place: Place | undefined };
  /** Any other literal. A series is one object, however often it is evaluated. */
  literal: { site: Site; isKept: boolean };
  temporary: { temporary: Temporary };
  /** With `missing`, it is an error if the word is not set. A get-word's `bound` place needs a check too. */
  load: { place: Place; missing: 'word' | 'path' | 'binding' | undefined };
  store: { assignment: Assignment; value: Expression };
  /** `++` and `--` */
  increment: { old: Expression; assignment: Assignment; amount: number; site: Site };
  'is-set': { value: Expression };
  /** The site is that of the field's name. */
  field: { container: Expression; site: Site };
  'store-field': { container: Expression; value: Expression; site: Site };
  after: { steps: Step[]; value: Expression };
  sequence: { block: SourceBlock; statements: Statement[] };
  /** The values of a block, as `reduce` finds them. With `isQuiet`, none changes anything. */
  reduction: { block: SourceBlock; statements: Statement[]; isQuiet: boolean };

  operation: { name: Operation; operands: Expression[]; site: Site | undefined };
  /** `isQuiet` says that no operand changes anything. */
  native: { native: Native; operands: Expression[]; site: Site; isQuiet: boolean };
  /** `make` or `to-…` of a type that is known. */
  make: { datatype: number; isConversion: boolean; value: Expression; site: Site };
  /** The text of a value, or of a reduction's values. It is printed, or else is a new string. */
  text: { value: Expression; separator: string; printedWith: string | undefined };
  call: { instance: Instance; operands: Expression[]; site: Site };
  /** A call of a function that is a value. Unless `isClosed`, that may be one the compiler has not seen. */
  invoke: { callee: Expression; operands: Expression[]; site: Site; isClosed: boolean };
  'do-file': { routine: Routine; site: Site };
  'js-import': { specifier: string; site: Site };
  /** With `isDeep`, it copies the blocks in its body too. */
  function: { source: SourceFunction; isDeep: boolean };
  context: { scope: ContextScope; prototype: Expression | undefined; body: Expression; site: Site };

  if: { test: Expression; consequent: Expression; alternative: Expression };
  /** `all` or `any`. With `isBoolean`, it can stop only at a logic. */
  logical: { isAll: boolean; isBoolean: boolean; block: SourceBlock; tests: Statement[] };
  case: { block: SourceBlock; tests: Statement[]; outcomes: Expression[] };
  switch: {
    block: SourceBlock;
    subject: Expression;
    clauses: { label: Expression; outcome: Expression }[];
    otherwise: Expression;
  };
  /** Unless it `hasOwnValue`, a loop gives that of its body, or of the statement before it. */
  loop: {
    control: LoopControl;
    body: Expression;
    target: LoopTarget;
    /** What it calls may throw a `break`. */
    catchesBreak: boolean;
    hasOwnValue: boolean;
    site: Site;
  };
  break: { target: LoopTarget; continues: boolean };
  return: { value: Expression };
  /** `try`, `catch`, or `catch/name` with the names that it takes. */
  handler: { catches: 'errors' | 'all' | Expression; body: Expression };
  /** Code whose errors get its lines added to their traces. */
  traced: { value: Expression };
  /** An operand that changes the line that a trace shows. */
  lines: { before: string | undefined; value: Expression; restored: string | undefined };
  parse: { input: Expression; matchesCase: Expression; rules: Rules; site: Site };
  /** The body of a routine that is rules. */
  match: { rules: Rules };
}

export type ExpressionOf<Kind extends keyof Shapes> = Typed & {
  readonly kind: Kind;
} & Readonly<Shapes[Kind]>;

export type Expression = { [Kind in keyof Shapes]: ExpressionOf<Kind> }[keyof Shapes];
