/** What the module of a program that needs the compiler hands to it: the text, and the options that it was built with. */
import * as build from '../ir/builders.ts';
import type { Expression } from '../ir/nodes.ts';
import { SLANG_LIBRARY_PREFIX, type ResolvedOptions } from '../options.ts';
import type { SourceFile } from '../source/file.ts';
import type { Limits } from '../source/limits.ts';
import type { Table } from './analysis/guards/table.ts';
import type { Program } from './analysis/program.ts';

export interface Script {
  /** The main file is first. */
  sources: SourceFile[];
  /** The source for each name that a file is asked for by, in case it is not found when the program runs. */
  files: [name: string, source: number][];
  /** The specifiers of the JavaScript modules that are imported by a plain name. */
  moduleNames: [name: string, specifier: string][];
  loadPath: string[];
  features: string[];
  limits: Limits;
  optimize: boolean;
  debug: boolean;
  isUtf8: boolean;
  callsMain: boolean;
  workingDirectory: string | undefined;
  /** Of the code that was compiled ahead of time, if any was. */
  table?: Table | undefined;
}

/** The `Script` as JSON. With a `runtimeExpression` the program is run where it is, and finds its files there. */
export function scriptText(program: Program, options: ResolvedOptions): Expression {
  const { features, limits, optimize, debug, isUtf8, workingDirectory, runtimeExpression } =
    options;
  const sources = [...(program.guards?.sources ?? [program.file])];
  const indexOf = (file: SourceFile): number => {
    const index = sources.findIndex(({ name }) => name === file.name);
    return index < 0 ? sources.push(file) - 1 : index;
  };
  const files = [...(runtimeExpression ? [] : program.files)].map(
    ([name, file]): [string, number] => [name, indexOf(file)],
  );
  const script: Script = {
    sources: sources.map(({ name, text, isMisencoded }) => ({ name, text, isMisencoded })),
    files,
    moduleNames: [...program.moduleNames],
    loadPath: runtimeExpression ? program.options.loadPath : [],
    features,
    limits,
    optimize,
    debug,
    isUtf8,
    callsMain: program.options.callsMain,
    workingDirectory,
    table: program.guards?.table,
  };
  return build.constant(JSON.stringify(script));
}

/** The JavaScript modules and the built-in libraries that it may load, as pairs of a specifier and the exports. */
export function scriptModules(
  { modules, libraries }: Program,
  options: ResolvedOptions,
): Expression {
  const linked = options.runtimeExpression ? [] : [...libraries.keys()];
  const specifiers = [...modules.keys(), ...linked.map((name) => SLANG_LIBRARY_PREFIX + name)];
  return build.arrayOf(
    specifiers.map((specifier) =>
      build.arrayOf([
        build.constant(specifier),
        build.reference(build.imported('*', specifier, 'module')),
      ]),
    ),
  );
}
