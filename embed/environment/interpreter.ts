/** What an environment asks of a language. Every method is called with the environment's state in place. */
import type { Contents } from '../../compiler/source/decoding.ts';
import type { ProgramState } from '../../runtime/core/state.ts';
import type { Limits } from '../../runtime/host/gated/limits.ts';
import type { Notation } from './cells.ts';
import type { TypeProtocol } from './host-types.ts';
import type { EnvironmentOptions, Language } from './interface.ts';
import type { CheckedFunction } from './signatures.ts';

export interface Source {
  name: string;
  contents: Contents;
}

export const DEFAULT_NAME = '<input>';

export interface Interpreter {
  evaluate(source: Source): unknown;
  /** For a language that can wait. */
  start?(source: Source, resolve: (value: unknown) => void, reject: (error: unknown) => void): void;
  /** For the REPL: gives the printed results. */
  evaluateLine(source: Source): string[];
  /** Runs it as `cellc run` would, but for what `finish` does. */
  runProgram(source: Source): void;
  /** For Scheme: the same with `--lang lamblisp`. Gives a function that ends the control loop. */
  startController?(source: Source, finish: (thrown?: unknown) => void): () => void;

  defineValue(name: string, value: unknown): void;
  defineFunction(checked: CheckedFunction): void;
  defineType(type: TypeProtocol): void;
  autoload(name: string, load: () => void): void;
  /** What the script is to have for an object of the host's. */
  cellFor(object: object, type: TypeProtocol | undefined): object;

  has(name: string): boolean;
  get(name: string): unknown;
  /** Undefined if it is not a function. */
  functionNamed(name: string): ((operands: unknown[]) => unknown) | undefined;
  names(): string[];

  freeze(): void;
  /** What a fork's state starts with. */
  inheritance(): ProgramState;
  /** Of one that is frozen. A fork that `isClosed` may define nothing. */
  fork(options: EnvironmentOptions, isClosed: boolean): Interpreter;

  /** Before a call from the host. What it gives is called after, even if the engine has cut the call short. */
  checkpoint(limits: Limits): (wasCut: boolean) => void;
  /** Runs what the script wants done at exit. */
  finish?(): void;
}

export interface Implementation extends Language, Notation {
  create(options: EnvironmentOptions): Interpreter;
  /** Whether the REPL has enough text to evaluate it, or to find that it is wrong. */
  isComplete(text: string): boolean;
  /** Matches the part of a name that ends a text. */
  readonly nameAtEnd: RegExp;
}
