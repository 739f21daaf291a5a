/** The records that the reading of a whole program works on, one for each concern. */
import type { Contents } from '../../source/decoding.ts';
import type { SourceFile, Span } from '../../source/file.ts';
import type { Limits } from '../../source/limits.ts';
import type { Bookmark } from '../syntax/lexer.ts';
import type { Expression, Statement } from '../syntax/tree.ts';
import { Definition, UserFunction } from './bindings.ts';
import type { Dynamism } from './dynamism.ts';
import type { Faults } from './faults.ts';
import type { KnownVariables } from './known-variables.ts';
import type { LoadPath } from './load-path.ts';
import { Region, type Point, type Presences } from './presence.ts';
import type { Namespaces, Scope } from './scope.ts';
import type { Survey } from './survey.ts';
import type { SymbolNotes } from './symbols.ts';

export interface ProgramOptions {
  loadPath: string[];
  features: string[];
  limits: Limits;
  isUtf8: boolean;
  /** `slsh_main` is called after the top level. */
  callsMain: boolean;
  /** Whether to prepare a program that needs the compiler for being compiled ahead of time all the same. */
  addsGuards: boolean;
  /** JavaScript may call the main file's public functions. */
  hasExports: boolean;
  /** `-g`. */
  debugs: boolean;
  /** The first fault leaves the program to be compiled as it is reached, so that what precedes the fault runs. */
  runsUpToFault: boolean;
  readFile(path: string): Contents | undefined;
  /** What `__FILE__` gives. */
  pathOf(file: SourceFile): string;
}

/** Where the run-time compiler would take up a file. */
export interface Continuation {
  file: SourceFile;
  scope: Scope;
  from: Bookmark;
  /** The file that loaded this one, if their code is in one top level, and what the load has still to do. */
  outer: (Continuation & { pushesResult: boolean; feature: string | undefined }) | undefined;
}

/** A top-level statement. */
export interface Step {
  /** Its own record of what it mentions. */
  code: Definition;
  /** Tests that the names in it have been declared. */
  checks: Statement[];
  /** Where what it declares takes effect, which is before it runs. */
  point: Point;
  statement: Statement;
  /** It cannot fail, and runs no other code. */
  isQuiet: boolean;
  /** Undefined for a step that no one wrote. */
  place: { before: Continuation; after: Continuation } | undefined;
  /** It starts a file that the program may have changed by then. */
  expects?: { file: SourceFile; paths: string[] };
  /** What guards put after it. */
  after?: Statement[];
}

/** Code that runs outside any function: the main file's, or that of a file which is not always loaded at one place. */
export class TopLevel {
  readonly code: Definition;
  /** For calling it. */
  readonly callee = new UserFunction('top-level');
  readonly calls: Expression[] = [];
  readonly steps: Step[] = [];
  /** Its statements up to the first that may fail. */
  readonly opening: Region;
  region: Region;
  /** It may run at a later point of the program than where it was read. */
  isLate = false;
  repeats = false;
  /** It is sure to fail at the last statement that was read. */
  isCutShort = false;
  isFinished = false;

  /** `outer` is the one that it runs inside. `excuses` are the faults that may never be met, and so are warnings. */
  constructor(
    file: SourceFile,
    scope: Scope,
    parent: Region,
    readonly excuses: 'none' | 'names' | 'all',
    readonly outer?: TopLevel,
  ) {
    this.code = this.callee.definition = new Definition(
      undefined,
      { file, start: 0, end: 0 },
      scope,
    );
    this.region = this.opening = this.isMain ? parent : new Region(parent);
  }

  get isMain(): boolean {
    return this.excuses === 'none';
  }

  get mayRunLater(): boolean {
    return this.isLate || this.repeats || !!this.outer?.mayRunLater;
  }

  get mayRunAgain(): boolean {
    return this.repeats || !!this.outer?.mayRunAgain;
  }

  get isQuiet(): boolean {
    return this.region === this.opening;
  }

  /** An error that ends the main file ends the program, so nothing is ever in doubt after one. */
  mayFail(): void {
    if (this.isQuiet && !this.isMain) this.region = new Region(this.opening);
  }
}

/** A file that is being read. */
export interface Reading {
  readonly file: SourceFile;
  scope: Scope;
  readonly topLevel: TopLevel;
  readonly outer: Continuation['outer'];
}

/** Where a directive stands. */
export interface Site {
  /** For a function, the file that is being read when the function can first run. */
  reading: Reading;
  within: Definition;
  /** The step that it is in, if it is not in a function. */
  step: Step | undefined;
  /** It is all that the step does, but for dropping the result. */
  whole: 'alone' | 'dropped' | undefined;
  /** It is reached whenever its step is. */
  isCertain: boolean;
  /** An error in it may be caught within its step. */
  isGuarded: boolean;
  repeats: boolean;
}

/** What the program asks of the world outside its text, and where. */
export interface Imports {
  readonly modules: Map<string, Span>;
  readonly libraries: Map<string, Span>;
  /** The files that it loads, by the name that they are asked for. */
  readonly files: Map<string, SourceFile>;
  /** The specifiers of the modules that it imports by a plain name. */
  readonly moduleNames: Map<string, string>;
}

/** What the parts of the analysis share. `read` and `reach` are how they call back into it. */
export interface Reader {
  readonly options: ProgramOptions;
  readonly namespaces: Namespaces;
  readonly presences: Presences;
  readonly variables: KnownVariables;
  readonly loadPath: LoadPath;
  readonly imports: Imports;
  readonly survey: Survey;
  readonly dynamism: Dynamism;
  readonly faults: Faults;
  readonly symbols: SymbolNotes | undefined;
  /** The main one is first. */
  readonly topLevels: TopLevel[];
  /** The files that are being read, the innermost last. */
  readonly readings: Reading[];
  read(reading: Reading): void;
  /** Notes that the code may run from here on, and obeys the directives in all that it can call. */
  reach(code: Definition | UserFunction, reading: Reading): void;
}

/** What has surely run when the site is reached. A function may be called from anywhere. */
export function regionAround({ presences }: Reader, { step, reading }: Site): Region {
  return step ? reading.topLevel.region : presences.root;
}

/** A point for what the directive at `site` declares. */
export function pointAt(reader: Reader, site: Site, span: Span): Point {
  const around = regionAround(reader, site);
  return reader.presences.point(site.isCertain ? around : new Region(around), span);
}

export const mayRunLater = ({ step, repeats, reading }: Site): boolean =>
  !step || repeats || reading.topLevel.mayRunLater;
