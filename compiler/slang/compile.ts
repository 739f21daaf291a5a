/** From an S-Lang file to a module in the IR. */
import { byteStringOfText } from '../../runtime/slang/byte-strings.ts';
import type { Module, Reference } from '../ir/nodes.ts';
import type { ResolvedOptions } from '../options.ts';
import { CompileError, refuse } from '../source/diagnostics.ts';
import type { SourceFile, Span } from '../source/file.ts';
import { joinPath } from '../source/paths.ts';
import type { UserFunction } from './bindings.ts';
import { deferredModule } from './deferred.ts';
import { isExportable, wrapperOf, type PublicFunction } from './exports.ts';
import { LIBRARIES } from './libraries/index.ts';
import { Instance } from './lowering/unit.ts';
import { Program, type ProgramOptions } from './program.ts';
import { NeedsCompiler } from './survey.ts';
import * as types from './types.ts';
import { WholeUnit } from './whole-unit.ts';

export interface LoweredProgram {
  module: Module;
  exports: PublicFunction[];
  javaScriptImports: Map<string, Span>;
}

export function pathMaker(workingDirectory: string | undefined): (file: SourceFile) => string {
  return ({ name }) =>
    byteStringOfText(
      workingDirectory && !/^[<*]/.test(name) ? joinPath(workingDirectory, name) : name,
    );
}

function callMain({ main, namespaces }: Program): void {
  const binding = namespaces.global.find('slsh_main');
  if (binding?.kind !== 'function') return;
  const span = {
    ...main.span,
    start: main.span.file.text.trimEnd().length,
    end: main.span.file.text.length,
  };
  const call = { kind: 'name', namespace: undefined, name: binding.name, binding, span } as const;
  main.body.push({ kind: 'expressions', items: [call], span });
}

function describe(unit: WholeUnit, { name, definition, varies }: UserFunction): PublicFunction {
  const { span, parameters, usesCount, usesQualifiers } = definition!;
  const general = unit.instanceFor(
    definition!,
    parameters.map(() => types.ANY),
    undefined,
  );
  const results = general.touchesStack || varies ? undefined : general.results;
  return {
    name,
    span,
    parameters: parameters.map((each) => each.name),
    usesCount,
    usesQualifiers,
    results,
  };
}

function refuseModernLibraries({ libraries }: Program): void {
  for (const [name, span] of libraries) {
    if (LIBRARIES[name].runsOnEs5) continue;
    refuse('unsupported', `the library ${name} needs a newer engine than the es5 target has`, span);
  }
}

function lowerWhole(program: Program, options: ResolvedOptions): LoweredProgram {
  const { main, survey, modules } = program;
  if (options.callsMain && !options.isImported) callMain(program);
  const settings = {
    optimizes: options.optimize,
    unrollsLoops: options.target !== 'es5',
    tracksPlaces: survey.asksForPlaces,
    forwardsValues: options.optimize && !survey.asksForPlaces && !survey.definesOperators,
    debugs: false,
  };
  const unit = new WholeUnit({ ...settings, pathOf: program.options.pathOf }, main);
  unit.importsLibraries = !options.runtimeExpression;
  const top = new Instance(main, []);
  top.promoted = new Set(
    [...main.globals].filter(({ isShared, isBoxed }) => !isShared && !isBoxed),
  );
  unit.add(top);
  unit.lower(top);
  const exported = options.describesExports
    ? program.publicFunctions().filter(({ name }) => isExportable(name))
    : [];
  const variables = exported.map(
    (binding) => [binding.name, (unit.referenceTo(binding) as Reference).variable] as const,
  );
  const module = unit.finish(top, new Map(variables));
  const exports = exported.map((binding) => describe(unit, binding));
  module.wrappers = new Map(exports.map((each) => [each.name, wrapperOf(each)]));
  module.dependencies = [...modules.keys()];
  return { module, exports, javaScriptImports: modules };
}

/** `files` collects the paths that are read or looked for. Undefined if only checking was asked for. */
export function lowerProgram(
  file: SourceFile,
  options: ResolvedOptions,
  files: Set<string>,
): LoweredProgram | undefined {
  const { features, limits, isUtf8, target, stopAfter } = options;
  const settings: ProgramOptions = {
    loadPath: options.searchPath.slice(1),
    features,
    limits,
    isUtf8,
    readFile: (path) => (files.add(path), options.readFile(path)),
    pathOf: pathMaker(options.workingDirectory),
  };
  const program = new Program(file, settings);
  try {
    if (options.debug) throw new NeedsCompiler('-g', program.main.span);
    program.readAll();
    if (target === 'es5') refuseModernLibraries(program);
    return stopAfter ? undefined : lowerWhole(program, options);
  } catch (error) {
    // slsh runs what comes before a bad statement, and an autoloaded file may define a missing name.
    const mayRun =
      error instanceof CompileError &&
      (options.unknownNames === 'allow' ||
        (program.hasAutoloads && error.diagnostic.code === 'unknown-name'));
    if (!(error instanceof NeedsCompiler) && (!mayRun || target === 'es5' || isLimit(error))) {
      throw error;
    }
    if (error instanceof NeedsCompiler && target === 'es5') {
      refuse('unsupported', `${error.message}, which the es5 target lacks`, error.span);
    }
    const deferred = deferredModule(file, options, settings);
    return stopAfter ? undefined : deferred;
  }
}

const isLimit = (error: unknown): boolean =>
  error instanceof CompileError && error.diagnostic.code === 'limit-exceeded';
