import { compileSource } from '../compiler/compile.ts';
import { positionTable } from '../compiler/emit/positions.ts';
import { directoryOf } from '../compiler/source/paths.ts';
import { installEvaluator } from '../embed/scheme-evaluator.ts';
import { readIfPresent } from '../plugin/files.ts';
import * as runtime from '../runtime/index.ts';
import type { Input } from './options.ts';
import { report } from './reporting.ts';

const RUNTIME = 'cellcRuntime';
const NAME_IN_STACKS = 'cellc:program';

/** Compiles a program and runs it in this process. */
export async function run({ contents, options }: Input, parameters: string[]): Promise<void> {
  const { output, diagnostics } = compileSource(contents, {
    ...options,
    readFile: readIfPresent,
    runtimeExpression: `globalThis.${RUNTIME}`,
    unknownNames: 'allow',
  });
  report(diagnostics);
  if (!output) return;
  const { code, marks } = output;
  runtime.state.commandLine = [options.filename, ...parameters];
  runtime.state.searchPath = [directoryOf(options.filename), ...(options.searchPath ?? [])];
  runtime.registerCode(NAME_IN_STACKS, () => ({ text: code, positions: positionTable(marks) }));
  Object.assign(globalThis, { [RUNTIME]: { ...runtime, installEvaluator } });
  // As a module, like a bundle: V8 folds a module's constants into its functions, but not a closure's.
  const source = Buffer.from(`${code}//# sourceURL=${NAME_IN_STACKS}`).toString('base64');
  await import(`data:text/javascript;base64,${source}`);
}
