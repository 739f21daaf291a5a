/** `cellc run`: takes a program from the cache, or compiles it, and runs it in this process. */
import type { CompileOptions, InternalOptions } from '../compiler/options.ts';
import type { SourceLanguage } from '../compiler/source/languages.ts';
import { directoryOf } from '../compiler/source/paths.ts';
import { readIfPresent } from '../plugin/files.ts';
import { recording, withInputs } from '../plugin/inputs.ts';
import { readIfThere } from '../runtime/core/files.ts';
import { state } from '../runtime/core/state.ts';
import { ProgramEntry, type CompiledProgram } from './cache/programs.ts';
import type { Compiler } from './compiler.ts';
import { restartIfStackTooSmall } from './deep-stack.ts';
import type { Input } from './input.ts';
import type { Launcher } from './launcher.ts';
import { startProgram } from './program-loading.ts';
import { report } from './reporting.ts';

const RUNTIME = 'cellcRuntime';

interface Means extends Launcher {
  language: SourceLanguage;
  /** `evaluator` loads the compiler, and gives what that adds to the runtime. */
  runtime(evaluator: () => Record<string, unknown>): object;
}

const compilerBundle = ({ language }: Means): string => `command-${language}-compiler`;

/** Undefined if it has errors. Either way, its diagnostics have been shown. */
function obtainProgram(
  { contents, piped }: Input,
  options: CompileOptions & InternalOptions,
  means: Means,
  entry: ProgramEntry | undefined,
): CompiledProgram | undefined {
  // A file may be a pipe, so the compiler is given what has been read to check the entry.
  const read = recording(state.gate ? readIfThere : (path) => readIfPresent(path, options));
  const cached = entry?.load(read);
  if (cached) {
    report(cached.warnings);
    return cached;
  }
  // With a runtime of its own, so that macros leave nothing behind that a cached program would lack.
  const { compiler } = means.bundles.open<{ compiler: Compiler }>(compilerBundle(means), new Map());
  const [[program, diagnostics], inputs] = withInputs(read, (readFile) =>
    compiler.compileToRun(contents, { ...options, readFile }),
  );
  restartIfStackTooSmall(diagnostics, piped);
  report(diagnostics);
  if (program && inputs) entry?.save(program, inputs);
  return program;
}

/** What the runtime lacks is the evaluator's, so the compiler is loaded only for a program that imports some of that. */
function withEvaluator(means: Means, entry: ProgramEntry | undefined): object {
  let evaluator: Record<string, unknown> | undefined;
  const openEvaluator = (): Record<string, unknown> => {
    const { compiler } = means.bundles.open<{ compiler: Compiler }>(compilerBundle(means));
    if (entry) compiler.keepReachedCode(means.cache!, `reached by ${entry.key}`);
    return compiler.evaluator(means);
  };
  const opened = (): Record<string, unknown> => (evaluator ??= openEvaluator());
  return new Proxy(means.runtime(opened) as Record<string, unknown>, {
    get: (runtime, name: string) => (name in runtime ? runtime[name] : opened()[name]),
  });
}

export async function run(input: Input, parameters: string[], means: Means): Promise<void> {
  const { cache, bundles, load } = means;
  const options = {
    ...input.options,
    workingDirectory: process.cwd(),
    hidesInternals: state.gate !== undefined,
    runtimeExpression: `globalThis.${RUNTIME}`,
    unknownNames: 'allow',
    describesExports: false,
  } as const;
  const isFile = typeof input.contents !== 'string' && !input.piped;
  const entry =
    cache &&
    new ProgramEntry(
      cache,
      bundles.stampOf(compilerBundle(means)),
      options,
      input.contents,
      isFile,
    );
  const program = obtainProgram(input, options, means, entry);
  if (!program) return;
  state.commandLine = [options.filename, ...parameters];
  state.searchPath = [directoryOf(options.filename), ...(options.searchPath ?? [])];
  Object.assign(globalThis, { [RUNTIME]: withEvaluator(means, entry) });
  await startProgram(program, options.filename, load, entry);
}
