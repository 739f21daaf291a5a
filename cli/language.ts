/**
 * The command has two bundles for each language, so that it loads only what it uses: this half, with the runtime, and
 * a compiler that is linked to it. Each runtime has its own `state`, so whatever touches that is inside one of them.
 */
import type { InternalOptions } from '../compiler/options.ts';
import type { SourceLanguage } from '../compiler/source/languages.ts';
import { inputOf, type Input } from './input.ts';
import type { Launcher } from './launcher.ts';
import { reportProblem } from './reporting.ts';
import { run } from './run.ts';
import { enterSandbox, type Permission } from './sandbox.ts';

export interface Language {
  enterSandbox(permissions: Permission[]): void;
  run(input: Input, parameters: string[], launcher: Launcher): Promise<void>;
  /** The whole of `cellc run FILE`. */
  runFile(file: string, parameters: string[], launcher: Launcher): Promise<void>;
}

/** `runtime` gives what compiled code is to find, and `runOptions` what the language adds for a run. */
export function defineLanguage(
  name: SourceLanguage,
  runtime: (launcher: Launcher, evaluator: () => Record<string, unknown>) => object,
  runOptions: () => InternalOptions = () => ({}),
): Language {
  const language: Language = {
    enterSandbox,
    run: (input, parameters, launcher) =>
      run({ ...input, options: { ...input.options, ...runOptions() } }, parameters, {
        ...launcher,
        language: name,
        runtime: (evaluator) => runtime(launcher, evaluator),
      }),
    async runFile(file, parameters, launcher) {
      try {
        await language.run(inputOf(file, {}), parameters, launcher);
      } catch (error) {
        reportProblem(error);
      }
    },
  };
  return language;
}
