/** What lasts longer than one expansion. A program has a world of its own, and so does the compiler inside it. */
import type { Procedure, Value } from '../../../runtime/scheme/values.ts';
import type { Expression, Variable } from '../../ir/nodes.ts';
import type { Target } from '../../options.ts';
import type { Contents } from '../../source/decoding.ts';
import type { Span } from '../../source/file.ts';
import type { Limits } from '../../source/limits.ts';
import type { JavaScriptModule } from '../primitives/javascript-imports.ts';
import type { Syntax } from '../syntax/objects.ts';
import type { Builtin, CellBinding, Environment } from './bindings.ts';
import type { DialectState } from './dialect.ts';
import type { Expander } from './expander.ts';
import type { Item } from './letrec.ts';
import type { SourceFiles } from './libraries/files.ts';
import type { StandardLibrary } from './libraries/images.ts';
import type { InlineReader } from '../primitives/inline-javascript.ts';
import type { Library, LibraryTable } from './libraries/table.ts';

export interface Settings {
  standardLibrary: StandardLibrary;
  limits: Limits;
  target: Target;
  /** Where libraries and included files are looked for, after the directory of the file that asks. */
  searchPath: string[];
  /** For `cond-expand`, besides those that always hold. */
  features: string[];
  /** Undefined if there is no such file. */
  readFile(path: string): Contents | undefined;
  /** Give programs their own copies of `map` and its kin. */
  integrates: boolean;
  /** The code is not trusted with the libraries that the standard ones are made of, which check nothing. */
  hidesInternals?: boolean | undefined;
  readInline: InlineReader;
  /** Makes code that is to run at compile time into a metered procedure of no arguments. */
  compileForMacro(code: Expression): Procedure;
}

/** How top-level variables are kept. */
export interface TopLevels {
  /** The program is running, so its code may hold any value as a constant. */
  readonly areLive: boolean;
  create(span?: Span): Environment;
  /** A cell for a new variable, if names may be defined in this top level after code that uses them is compiled. */
  newCell(name: string, topLevel: Environment, hides?: Builtin): CellBinding | undefined;
  /** Gives a top level its own variable in place of a standard procedure, if it may have one. */
  assignsBuiltin(name: string, builtin: Builtin, topLevel: Environment): void;
  noteImport(topLevel: Environment, set: Syntax): void;
}

/** How the code reaches that of other modules. */
export interface Linker {
  /** Gives the items that the current module is to run for a library that has just been expanded. */
  link(library: Library, items: Item[]): Item[];
  /** Notes a `js-import`, and gives the means to declare its names. */
  javaScriptModule(expander: Expander, specifier: string, source: Syntax): JavaScriptModule;
  /** For a variable of another module, the procedure that assigns it. */
  setterOf(variable: Variable): Variable | undefined;
}

export interface World {
  readonly settings: Settings;
  readonly files: SourceFiles;
  readonly libraries: LibraryTable;
  readonly topLevels: TopLevels;
  readonly linker: Linker;
  readonly dialect: DialectState;
  /** For a standard procedure that a host's types take part in, one that accepts them. */
  readonly overloads: Map<string, Value>;
}
