import type { Linkage } from './emit/module.ts';
import type { Contents } from './source/decoding.ts';
import { languageOf, type SourceLanguage } from './source/languages.ts';
import { DEFAULT_LIMITS, type Limits } from './source/limits.ts';
import { directoryOf } from './source/paths.ts';

export type Target = 'node' | 'browser' | 'es5';

export interface CompileOptions {
  /** Shown in diagnostics. Libraries and included files are looked for beside it. */
  filename?: string;
  /** `--lang lamblisp`: a Scheme program imports `(lamblisp)`, and its `loop` is called once a cycle. */
  lang?: 'lamblisp' | undefined;
  /** Where the code is to run. The default is `node`. */
  target?: Target;
  /** More directories to look in, as `-I` gives. */
  searchPath?: string[];
  /** More features for `cond-expand`, as `-D` gives. */
  features?: string[];
  /** False is `-O0`. */
  optimize?: boolean;
  /** `-g`: S-Lang keeps what the debugger's intrinsics need, and tracebacks show variables. */
  debug?: boolean;
  limits?: Partial<Limits>;
  /** Gives a library or an included file, or undefined if there is none at that path. */
  readFile?(path: string): Contents | undefined;
}

export interface InternalOptions {
  /** The default goes by the file's extension. */
  language?: SourceLanguage | undefined;
  stopAfter?: 'syntax' | 'names' | undefined;
  /** The analysis is to list definitions, references and scopes. */
  recordsSymbols?: boolean;
  /** Which uses of unknown names are errors: none, those that every run reaches, or all. */
  unknownNames?: 'allow' | 'refuse-certain' | 'refuse';
  /** Import the libraries of other files from their own modules, and do not copy them in. */
  separate?: boolean;
  /** False leaves out what JavaScript sees of a library. */
  describesExports?: boolean;
  /** A JavaScript expression for the runtime and the evaluator, if the code is not to import them. */
  runtimeExpression?: string;
  /** JavaScript imports the file, so its errors are the importer's and `slsh_main` is not called. */
  isImported?: boolean;
  /** `--sandbox`: Scheme may not import the libraries that the standard ones are made of. */
  hidesInternals?: boolean;
  /** False is `-t`. */
  callsMain?: boolean;
  /** False if S-Lang is to run out of its UTF-8 mode. */
  isUtf8?: boolean;
  /** S-Lang's `__FILE__` is absolute if this is given. */
  workingDirectory?: string | undefined;
  /** The stack slots that a program may use. Tests make it zero, so that every call unwinds. */
  fuel?: number | undefined;
  /** How much code the linker takes in whole. Tests make it zero; see `plugin/large-modules.ts`. */
  largestLinked?: number;
}

/** Added to the path of a Scheme library's source, it names the module that other Scheme modules import. */
export const IMPLEMENTATION_QUERY = '?scheme';

export const RUNTIME_SPECIFIER = 'cellc/internal/runtime';
export const EVALUATOR_SPECIFIER = 'cellc/internal/evaluator';
export const SLANG_RUNTIME_SPECIFIER = 'cellc/internal/slang';
export const BORON_RUNTIME_SPECIFIER = 'cellc/internal/boron';
export const SLANG_EVALUATOR_SPECIFIER = 'cellc/internal/slang-evaluator';
export const SLANG_LIBRARY_PREFIX = 'cellc/internal/slang-library/';

export interface ResolvedOptions extends Required<Omit<CompileOptions, 'lang'>>, InternalOptions {
  lang: CompileOptions['lang'];
  language: SourceLanguage;
  limits: Limits;
  integrates: boolean;
  compact: boolean;
  separate: boolean;
  describesExports: boolean;
  callsMain: boolean;
  isUtf8: boolean;
  evaluator: string | undefined;
  unknownNames: NonNullable<InternalOptions['unknownNames']>;
}

export function resolveOptions(given: CompileOptions & InternalOptions): ResolvedOptions {
  const {
    filename = 'input.scm',
    lang,
    target = 'node',
    optimize = true,
    separate = false,
    describesExports = true,
  } = given;
  return {
    ...given,
    filename,
    lang,
    language: given.language ?? languageOf(filename),
    target,
    optimize,
    separate,
    describesExports,
    debug: given.debug ?? false,
    callsMain: given.callsMain ?? true,
    isUtf8: given.isUtf8 ?? true,
    limits: { ...DEFAULT_LIMITS, ...given.limits },
    searchPath: [directoryOf(filename), ...(given.searchPath ?? [])],
    features: [target, ...(lang ? [lang] : []), ...(given.features ?? [])],
    readFile: given.readFile ?? (() => undefined),
    // What is known of an export's parameters must not depend on the optimiser's level.
    integrates: optimize || (describesExports && /\.sl[ds]$/i.test(filename)),
    compact: target === 'es5',
    evaluator: given.runtimeExpression ? undefined : EVALUATOR_SPECIFIER,
    unknownNames: given.unknownNames ?? 'refuse-certain',
  };
}

/** How a module reaches `runtime`. `start` gives the template that runs its top level. */
export function linkageTo(
  runtime: string,
  { runtimeExpression }: ResolvedOptions,
  start: (unwinds: boolean) => string,
): Linkage {
  return runtimeExpression
    ? { kind: 'script', runtime: runtimeExpression, start }
    : { kind: 'module', runtime, start };
}

/** For a runtime with plain calls, which starts a program as a script or as an imported module. */
export function scriptLinkage(options: ResolvedOptions, runtime: string): Linkage {
  return linkageTo(runtime, options, () =>
    options.isImported ? 'initializeModule($0)' : 'runScript($0)',
  );
}
