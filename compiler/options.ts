import type { Linkage } from './emit/module.ts';
import type { Contents } from './source/decoding.ts';
import { DEFAULT_LIMITS, type Limits } from './source/limits.ts';
import { directoryOf } from './source/paths.ts';

export interface CompileOptions {
  /** Shown in diagnostics. Libraries and included files are looked for beside it. */
  filename?: string;
  /** More directories to look in, as `-I` gives. */
  searchPath?: string[];
  /** More features for `cond-expand`, as `-D` gives. */
  features?: string[];
  /** False is `-O0`. */
  optimize?: boolean;
  limits?: Partial<Limits>;
  /** Gives a library or an included file, or undefined if there is none at that path. */
  readFile?(path: string): Contents | undefined;
}

export interface InternalOptions {
  stopAfter?: 'syntax' | 'names' | undefined;
  /** Which uses of unknown names are errors: none, those that every run reaches, or all. */
  unknownNames?: 'allow' | 'refuse-certain' | 'refuse';
  /** A JavaScript expression for the runtime, if the code is not to import it. */
  runtimeExpression?: string;
  /** The stack slots that a program may use. Tests make it zero, so that every call unwinds. */
  fuel?: number | undefined;
}

export const RUNTIME_SPECIFIER = 'cellc/internal/runtime';
export const EVALUATOR_SPECIFIER = 'cellc/internal/evaluator';

export interface ResolvedOptions extends Required<CompileOptions> {
  limits: Limits;
  integrates: boolean;
  compact: boolean;
  linkage: Linkage;
  /** The module that has the run-time compiler, unless the runtime expression has it too. */
  evaluator: string | undefined;
  stopAfter: InternalOptions['stopAfter'];
  unknownNames: NonNullable<InternalOptions['unknownNames']>;
}

export function resolveOptions(given: CompileOptions & InternalOptions): ResolvedOptions {
  const { filename = 'input.scm', optimize = true, runtimeExpression, fuel } = given;
  const limits = { ...DEFAULT_LIMITS, ...given.limits };
  const settings = [
    ...(limits.frames === DEFAULT_LIMITS.frames
      ? []
      : [`limits.frames = ${Number(limits.frames)}, `]),
    ...(fuel === undefined ? [] : [`limits.fuel = ${Number(fuel)}, `]),
  ].join('');
  const start = (unwinds: boolean): string =>
    `${settings}${unwinds ? 'runOnTrampoline' : 'runProgram'}($0)`;
  return {
    filename,
    optimize,
    limits,
    searchPath: [directoryOf(filename), ...(given.searchPath ?? [])],
    features: given.features ?? [],
    readFile: given.readFile ?? (() => undefined),
    integrates: optimize,
    compact: false,
    linkage: runtimeExpression
      ? { kind: 'script', runtime: runtimeExpression, start }
      : { kind: 'module', runtime: RUNTIME_SPECIFIER, start },
    evaluator: runtimeExpression ? undefined : EVALUATOR_SPECIFIER,
    stopAfter: given.stopAfter,
    unknownNames: given.unknownNames ?? 'refuse-certain',
  };
}
