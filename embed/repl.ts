/** The engine of a read-eval-print loop, for a terminal or a page. It is tied to the compiler's version. */
import { HostedEnvironment } from './environment/environment.ts';
import type { Environment, EnvironmentOptions, Language } from './environment/interface.ts';
import { DEFAULT_NAME, type Implementation } from './environment/interpreter.ts';
import { scriptErrorOf } from './environment/script-error.ts';

export class Repl {
  private readonly hosted: HostedEnvironment;

  /** It works in the environment's own top level. */
  constructor(readonly environment: Environment) {
    this.hosted = environment as HostedEnvironment;
  }

  /** With the user's own rights and input. Ctrl-C ends an evaluation. */
  static onTerminal(language: Language, options: EnvironmentOptions): Repl {
    return new Repl(new HostedEnvironment(language as Implementation, options, undefined, true));
  }

  /** False if more lines are needed. */
  isComplete(text: string): boolean {
    return this.hosted.prepare(() => this.hosted.language.isComplete(text));
  }

  /** Gives each result as it is to be shown, or throws a `ScriptError`. */
  evaluate(text: string): string[] {
    const source = { name: DEFAULT_NAME, contents: text };
    return this.hosted.run((interpreter) => interpreter.evaluateLine(source));
  }

  /** Runs a file's text as `cellc run` does, with `slsh_main` and exit hooks. Its definitions stay. */
  runProgram(name: string, text: string): void {
    try {
      this.hosted.run((interpreter) => interpreter.runProgram({ name, contents: text }));
    } finally {
      this.hosted.run((interpreter) => interpreter.finish?.());
    }
  }

  /**
   * The same for `--lang lamblisp`. Lines may be evaluated between the cycles of its control loop,
   * which `signal` ends by way of the safe state.
   */
  runController(name: string, text: string, signal?: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      const finish = (thrown?: unknown): void => {
        signal?.removeEventListener('abort', abort);
        if (thrown === undefined) resolve();
        else reject(scriptErrorOf(thrown));
      };
      const abort = (): void => this.hosted.run(end);
      const end = this.hosted.run((interpreter) => {
        if (!interpreter.startController) throw new TypeError('only Scheme has a control loop');
        signal?.addEventListener('abort', abort);
        return interpreter.startController({ name, contents: text }, finish);
      });
    });
  }

  /** The names that complete the end of the text, and the part of it that they replace. */
  complete(text: string): [names: string[], start: string] {
    const [start] = this.hosted.language.nameAtEnd.exec(text) ?? [''];
    const names = start ? this.hosted.prepare((interpreter) => interpreter.names()) : [];
    return [[...new Set(names)].filter((name) => name.startsWith(start)).sort(), start];
  }
}
