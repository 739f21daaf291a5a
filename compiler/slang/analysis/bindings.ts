/** What a name can stand for. */
import type { Span } from '../../source/file.ts';
import type { Declaration } from '../intrinsics/declaration.ts';
import type { Scope } from './scope.ts';
import type { Statement } from '../syntax/tree.ts';

export class Local {
  readonly kind = 'local';
  /** Something refers to it, so it lives in a runtime `Box`. */
  isBoxed = false;
  isIndexed = false;

  constructor(readonly name: string) {}
}

export class Global {
  readonly kind = 'global';
  isBoxed = false;
  /** A function mentions it. Otherwise it can be a local of the top level. */
  isShared = false;
  /** It has a value before any code that mentions it can run. */
  startsSet = false;
  /** Its environment has been frozen, so its box refuses a new value. */
  isFrozen = false;

  /** A constant is a type or a class of error that the program has defined. */
  constructor(
    readonly name: string,
    readonly isConstant = false,
  ) {}
}

export class UserFunction {
  readonly kind = 'function';
  /** The latest. A function that has only been declared does nothing. */
  definition: Definition | undefined = undefined;
  /** What it does changes while the program runs: it is defined twice, or is autoloaded. */
  varies = false;

  constructor(readonly name: string) {}
}

export interface Intrinsic {
  readonly kind: 'intrinsic';
  readonly name: string;
  readonly declaration: Declaration;
  /** The built-in library that it is from, if it is not the runtime's. */
  readonly library?: string;
  /** See `Library.shortForms`. */
  readonly shortForm?: string | undefined;
}

/** An export of one of these JavaScript modules. Which, and what it is, shows only at run time. */
export interface Foreign {
  readonly kind: 'foreign';
  readonly name: string;
  readonly specifiers: string[];
}

export type Binding = Local | Global | UserFunction | Intrinsic | Foreign;

/** A function's code, or code at the top level, with its names resolved. */
export class Definition {
  parameters: Local[] = [];
  /** The parameters come first. */
  readonly locals = new Map<string, Local>();
  body: Statement[] = [];
  readonly callees = new Set<UserFunction>();
  readonly globals = new Set<Global>();
  usesCount = false;
  usesQualifiers = false;
  hasLoop = false;
  /** It calls `eval` or the like, which may change any definition. */
  loadsCode = false;
  /** It calls something through a reference. */
  callsUnknown = false;
  /** `_boseos_info` and `_bofeof_info`, as they were when it was read. */
  statementHooks = 0;
  functionHooks = 0;

  /** The top level has no name. */
  constructor(
    readonly name: string | undefined,
    readonly span: Span,
    readonly scope: Scope,
  ) {}
}

/** Whether `holds` is true of the code, or of any function that it can reach by name. */
export function reaches(root: Definition, holds: (definition: Definition) => boolean): boolean {
  const seen = new Set([root]);
  for (const definition of seen) {
    if (holds(definition)) return true;
    for (const callee of definition.callees) if (callee.definition) seen.add(callee.definition);
  }
  return false;
}

/** How many arguments a function takes, if that is fixed. */
export const arityOf = ({ usesCount, parameters }: Definition): number | undefined =>
  usesCount || parameters.length === 0 ? undefined : parameters.length;
