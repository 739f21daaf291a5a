/**
 * The command has a bundle for each language, with its compiler and its runtime, so that it loads only
 * what it uses. Each has its own `state`, so whatever touches that is inside it.
 */
import { compileWith, type Compilation, type Pipeline } from '../compiler/compilation.ts';
import type { CompileOptions, InternalOptions } from '../compiler/options.ts';
import type { Input } from './options.ts';
import { run, type Importer } from './run.ts';
import { enterSandbox, type Permission } from './sandbox.ts';

export interface Language {
  compile(input: Input, own: CompileOptions & InternalOptions): Compilation;
  enterSandbox(permissions: Permission[]): void;
  run(input: Input, parameters: string[], load: Importer): Promise<void>;
}

/** `runtime` gives what compiled code is to find, and `runOptions` what the language adds for a run. */
export function defineLanguage(
  pipeline: Pipeline,
  runtime: () => object,
  runOptions: () => InternalOptions = () => ({}),
): Language {
  const compile: Language['compile'] = ({ contents, options }, own) =>
    compileWith(pipeline, contents, { ...options, ...own });
  return {
    compile,
    enterSandbox,
    run: (input, parameters, load) =>
      run(input, parameters, {
        compile: (own) => compile(input, { ...own, ...runOptions() }),
        runtime,
        load,
      }),
  };
}
