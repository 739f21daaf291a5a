/** The types of `cellc/embed`. `docs/embedding.md` is their manual. */
import type { Device } from '../../runtime/host/gated/devices.ts';
import type { Access } from '../../runtime/host/gated/gate.ts';
import type { Limits } from '../../runtime/host/gated/limits.ts';
import type { HostOptions } from '../../runtime/host/options.ts';
import type { Cell } from './cells.ts';
import type { HostType } from './host-types.ts';
import type { FunctionOf, Signature } from './signatures.ts';

export interface Language {
  readonly name: 'scheme' | 'slang' | 'boron';
}

/** One of the exports of `cellc/embed/libraries`. */
export interface Library {
  readonly name: string;
}

export interface EnvironmentOptions extends HostOptions {
  /** Is asked before the script reaches anything outside. Without it, nothing is allowed. */
  access?: Access;
  limits?: Limits;
  /** False leaves a time limit to the script's own steps, and makes each call much cheaper. */
  watchdog?: boolean;
  /** Scheme: under `evaluateAsync`, the event loop has a turn after each this many milliseconds. */
  slice?: number;
  /** Where libraries and loaded files are looked for. */
  searchPath?: string[];
  /** For `cond-expand` and `#ifdef`. */
  features?: string[];
  /** S-Lang: the built-in libraries that it may require, where they cannot be loaded from disk. */
  libraries?: Library[];
}

export interface Environment {
  /** Compiles and runs text, and gives its last value. Errors and tracebacks call it `name`. */
  evaluate(text: string, options?: { name?: string }): unknown;
  evaluateFile(path: string): unknown;
  /** Scheme may wait for promises here, and runs in slices if the environment has `slice`. */
  evaluateAsync(text: string, options?: { name?: string; signal?: AbortSignal }): Promise<unknown>;

  /** A function whose arguments are checked. */
  define<const Shape extends Signature>(
    name: string,
    action: FunctionOf<Shape>,
    signature: Shape,
  ): void;
  /** A value, or a function that takes whatever it is given. */
  define(name: string, value: unknown): void;
  defineType<Own extends object>(type: HostType<Own>): void;
  /** Files whose paths start with `name:` are the device's. */
  definePort(name: string, device: Device): void;
  /** When `name` is first used, the file is evaluated, or the function called, to define it. */
  autoload(name: string, source: string | (() => void)): void;

  has(name: string): boolean;
  /** Undefined if there is no such definition. */
  get(name: string): unknown;
  call(name: string, ...operands: unknown[]): unknown;
  /** Calls the function if it is defined, and says whether it was. */
  runHook(name: string, ...operands: unknown[]): boolean;

  /** Each datum of the text. Nothing is run. */
  read(text: string, options?: { name?: string }): Cell[];
  /** Text that reads back as the cells. */
  print(cells: Cell | Cell[]): string;

  /** Gives what to hand to the script. `deleter` runs once, when the script can no longer use that. */
  wrap<Own extends object>(object: Own, deleter: (object: Own) => void): Own;
  /** Keeps a wrapped object, or a value of a type with `destroy`, from being collected. */
  hold(object: object): void;
  /** Undoes one `hold`. */
  release(object: object): void;
  /** Runs its deleter now. */
  destroy(object: object): void;

  /** Makes the definitions read-only. */
  freeze(): void;
  /** Freezes this environment, and makes one that shares its definitions and may hide them. */
  fork(options?: Omit<EnvironmentOptions, 'slice'>): Environment;
  /** Runs every finalizer that is left, here and in forks. Nothing may be called afterwards. */
  dispose(): void;
  [Symbol.dispose](): void;
}
