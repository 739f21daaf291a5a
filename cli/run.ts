import { register } from 'node:module';
import { pathToFileURL } from 'node:url';
import type { Compilation } from '../compiler/compilation.ts';
import { generatedCode } from '../compiler/emit/positions.ts';
import type { CompileOptions, InternalOptions } from '../compiler/options.ts';
import { diagnostic } from '../compiler/source/diagnostics.ts';
import { directoryOf } from '../compiler/source/paths.ts';
import { readIfPresent } from '../plugin/files.ts';
import { readIfThere } from '../runtime/core/files.ts';
import { state } from '../runtime/core/state.ts';
import { registerCode } from '../runtime/core/traceback.ts';
import { restartIfStackTooSmall } from './deep-stack.ts';
import type { Input } from './options.ts';
import { report } from './reporting.ts';

export type Importer = (specifier: string) => Promise<unknown>;

const RUNTIME = 'cellcRuntime';
const NAME_IN_STACKS = 'cellc:program';

interface Means {
  compile(own: CompileOptions & InternalOptions): Compilation;
  runtime(): object;
  load: Importer;
}

const moduleUrl = (code: string): string =>
  `data:text/javascript;base64,${Buffer.from(code).toString('base64')}`;

/** The program's module is in no directory, so its imports are resolved as if from its source. */
function resolveImportsFrom(path: string): void {
  const parentURL = JSON.stringify(pathToFileURL(path).href);
  register(
    moduleUrl(`export const resolve = (specifier, context, next) =>
      next(specifier, context.parentURL?.startsWith('data:') ? { ...context, parentURL: ${parentURL} } : context);`),
  );
}

/** Compiles a program and runs it in this process. */
export async function run(
  { options, piped }: Input,
  parameters: string[],
  { compile, runtime, load }: Means,
): Promise<void> {
  const { gate } = state;
  const { output, diagnostics, javaScriptImports } = compile({
    workingDirectory: process.cwd(),
    readFile: gate ? readIfThere : (path: string) => readIfPresent(path, options),
    hidesInternals: gate !== undefined,
    runtimeExpression: `globalThis.${RUNTIME}`,
    unknownNames: 'allow',
    describesExports: false,
  });
  restartIfStackTooSmall(diagnostics, piped);
  report(diagnostics);
  if (!output) return;
  state.commandLine = [options.filename, ...parameters];
  state.searchPath = [directoryOf(options.filename), ...(options.searchPath ?? [])];
  registerCode(NAME_IN_STACKS, () => generatedCode(output));
  Object.assign(globalThis, { [RUNTIME]: runtime() });

  for (const [specifier, span] of gate ? javaScriptImports : []) {
    const message = `cannot import ${specifier}: the sandbox allows no JavaScript`;
    return report([diagnostic('error', 'bad-import', message, span)]);
  }
  if (javaScriptImports.size > 0) resolveImportsFrom(options.filename);
  let failed: Error | undefined;
  for (const [specifier, span] of javaScriptImports) {
    await load(moduleUrl(`import ${JSON.stringify(specifier)};`)).catch(
      (error: Error) => (failed = error),
    );
    if (failed) {
      return report([
        diagnostic('error', 'bad-import', `cannot import ${specifier}: ${failed.message}`, span),
      ]);
    }
  }
  // As a module, like a bundle: V8 folds a module's constants into its functions, but not a closure's.
  await load(moduleUrl(`${output.code}//# sourceURL=${NAME_IN_STACKS}`)).catch((error: Error) => {
    const [, specifier] =
      /^The requested module '(.*?)'|^Named export .* requested module '(.*?)'/.exec(
        error.message,
      ) ?? [];
    const span = javaScriptImports.get(specifier) ?? [...javaScriptImports.values()][0];
    if (!(error instanceof SyntaxError) || !span) throw error;
    report([diagnostic('error', 'bad-import', error.message.split('\n')[0], span)]);
  });
}
