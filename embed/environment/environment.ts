/** What is the same for every language: the rules of an environment, over an `Interpreter`. */
import { atExit } from '#plain-host';
import { CompileError } from '../../compiler/source/diagnostics.ts';
import { readWholeFile } from '../../runtime/core/files.ts';
import { releaseAll } from '../../runtime/core/finalizers.ts';
import { flushOutputs } from '../../runtime/core/program.ts';
import { state, type ProgramState } from '../../runtime/core/state.ts';
import type { Device } from '../../runtime/host/gated/devices.ts';
import { Gate } from '../../runtime/host/gated/gate.ts';
import { running } from '../../runtime/host/gated/limits.ts';
import type { Cell } from './cells.ts';
import { Compartment } from './compartment.ts';
import { HostObjects } from './host-objects.ts';
import type { HostType } from './host-types.ts';
import type { Environment, EnvironmentOptions, Language } from './interface.ts';
import { DEFAULT_NAME, type Implementation, type Interpreter } from './interpreter.ts';
import { checkOptions } from './options.ts';
import { refusal, ScriptError, scriptErrorOf } from './script-error.ts';
import { CheckedFunction, type Signature } from './signatures.ts';

/** The environments that have something to release. The rest are simply collected. */
const awaitingExit = new Set<HostedEnvironment>();
let watchesExit = false;

function throwAll(errors: unknown[]): void {
  if (errors.length > 1) throw new AggregateError(errors, `${errors.length} finalizers failed`);
  if (errors.length > 0) throw errors[0];
}

/** A file that the host names is the host's own business. */
function readForHost(path: string): Uint8Array {
  const { gate } = state;
  state.gate = undefined;
  try {
    return readWholeFile(path);
  } catch (error) {
    throw new ScriptError(`cannot read ${path}: ${(error as Error).message}`, { cause: error });
  } finally {
    state.gate = gate;
  }
}

function checkText(what: string, text: unknown): void {
  if (typeof text !== 'string') throw new TypeError(`${what} must be a string`);
}

const NOT_A_FUNCTION = Symbol('not a function');

export class HostedEnvironment implements Environment {
  private readonly compartment: Compartment;
  private readonly objects: HostObjects;
  private readonly gate: Gate | undefined;
  private interpreter!: Interpreter;
  /** What forks are made from. `interpreter` is then a fork that may define nothing. */
  private frozen: Interpreter | undefined = undefined;
  private readonly autoloads = new Set<string>();

  /** A terminal's environment has the user's own rights, input and Ctrl-C. */
  constructor(
    readonly language: Implementation,
    private readonly options: EnvironmentOptions,
    private readonly parent?: HostedEnvironment,
    isTerminal = false,
  ) {
    checkOptions(options);
    const { access, limits = {}, watchdog = true, slice } = options;
    this.objects = new HostObjects(
      (object, type) => this.interpreter.cellFor(object, type),
      parent?.objects,
    );
    this.gate = isTerminal ? undefined : new Gate(access, () => this.awaitExit());
    for (const [name, device] of parent?.gate?.devices ?? []) this.gate?.devices.set(name, device);
    const fields: ProgramState = {
      ...parent?.inheritance(),
      host: isTerminal ? undefined : options,
      gate: this.gate,
      pairings: this.objects.pairings,
      commandLine: options.commandLine,
    };
    const supervision = { limits: { ...limits }, watchdog, slice, isInterruptible: isTerminal };
    this.compartment = new Compartment(fields, supervision, parent?.compartment);
    this.interpreter = this.compartment.prepare(
      () => parent?.frozen!.fork(options, false) ?? language.create(options),
    );
    this.compartment.checkpoint = (given) => this.interpreter.checkpoint(given);
  }

  private inheritance(): ProgramState {
    return this.compartment.prepare(() => ({
      ...this.frozen!.inheritance(),
      codes: Object.create(state.codes ?? null),
    }));
  }

  private awaitExit(): void {
    awaitingExit.add(this);
    if (watchesExit) return;
    watchesExit = true;
    atExit(() => {
      const errors: unknown[] = [];
      for (const environment of [...awaitingExit].reverse()) environment.finish(errors);
      throwAll(errors);
    });
  }

  /** For what may run the script's code. */
  run<Result>(action: (interpreter: Interpreter) => Result): Result {
    return this.compartment.enter(() => action(this.interpreter));
  }

  /** For what does not, and whose errors are the host's own. */
  prepare<Result>(action: (interpreter: Interpreter) => Result): Result {
    return this.compartment.prepare(() => action(this.interpreter));
  }

  private change(name: string, action: (interpreter: Interpreter) => void): void {
    checkText('a name', name);
    if (this.frozen) throw new TypeError(`${name} cannot be defined: the environment is frozen`);
    this.autoloads.delete(name);
    this.prepare(action);
  }

  evaluate(text: string, { name = DEFAULT_NAME }: { name?: string | undefined } = {}): unknown {
    checkText('the text', text);
    return this.run((interpreter) => interpreter.evaluate({ name, contents: text }));
  }

  evaluateFile(path: string): unknown {
    checkText('the path', path);
    return this.run((interpreter) =>
      interpreter.evaluate({ name: path, contents: readForHost(path) }),
    );
  }

  evaluateAsync(
    text: string,
    { name = DEFAULT_NAME, signal }: { name?: string; signal?: AbortSignal } = {},
  ): Promise<unknown> {
    let abort: () => void;
    return new Promise((resolve, reject) => {
      checkText('the text', text);
      signal?.throwIfAborted();
      this.run((interpreter) => {
        const source = { name, contents: text };
        if (!interpreter.start) return resolve(interpreter.evaluate(source));
        const { allowance } = running;
        abort = () => {
          allowance.stop ??= new Error('the evaluation was aborted');
          reject(signal!.reason);
        };
        signal?.addEventListener('abort', abort);
        interpreter.start(
          source,
          (value) => (allowance.stop ? reject(scriptErrorOf(allowance.stop)) : resolve(value)),
          (error) => reject(scriptErrorOf(allowance.stop ?? error)),
        );
      });
    }).finally(() => signal?.removeEventListener('abort', abort));
  }

  define(name: string, value: unknown, signature?: Signature): void {
    const checked = signature && new CheckedFunction(name, value as () => unknown, signature);
    this.change(name, (interpreter) =>
      checked ? interpreter.defineFunction(checked) : interpreter.defineValue(name, value),
    );
  }

  defineType<Own extends object>(type: HostType<Own>): void {
    this.change(type.name, (interpreter) => interpreter.defineType(this.objects.addType(type)));
  }

  definePort(name: string, device: Device): void {
    // One letter would be a drive on Windows.
    if (!/^[a-z][a-z\d]+$/.test(name) || typeof device?.open !== 'function') {
      throw new TypeError(
        'a port needs `open`, and a name of two or more lower-case letters or digits',
      );
    }
    this.change(`${name}:`, () => this.gate!.devices.set(name, device));
  }

  autoload(name: string, source: string | (() => void)): void {
    const load = (): void => {
      if (typeof source === 'string') this.evaluateFile(source);
      else source();
      this.autoloads.delete(name);
    };
    this.change(name, (interpreter) => interpreter.autoload(name, load));
    this.autoloads.add(name);
  }

  has(name: string): boolean {
    return this.prepare((interpreter) => this.autoloads.has(name) || interpreter.has(name));
  }

  get(name: string): unknown {
    return this.run((interpreter) => interpreter.get(name));
  }

  private callIfFunction(name: string, operands: unknown[]): unknown {
    return this.compartment.enter(() => {
      const found = this.interpreter.functionNamed(name);
      return found ? found(operands) : NOT_A_FUNCTION;
    });
  }

  call(name: string, ...operands: unknown[]): unknown {
    const result = this.callIfFunction(name, operands);
    if (result !== NOT_A_FUNCTION) return result;
    throw this.has(name)
      ? new TypeError(`${name} is not a function`)
      : new ReferenceError(`${name} is not defined`);
  }

  runHook(name: string, ...operands: unknown[]): boolean {
    return this.callIfFunction(name, operands) !== NOT_A_FUNCTION;
  }

  read(text: string, { name = DEFAULT_NAME }: { name?: string | undefined } = {}): Cell[] {
    checkText('the text', text);
    try {
      return this.prepare(() => this.language.read(text, name));
    } catch (error) {
      throw error instanceof CompileError ? refusal(error.diagnostic) : error;
    }
  }

  print(cells: Cell | Cell[]): string {
    return this.prepare(() =>
      [cells].flat().map(this.language.print).join(this.language.separator),
    );
  }

  wrap<Own extends object>(object: Own, deleter: (object: Own) => void): Own {
    return this.prepare(() => this.objects.wrap(object, deleter));
  }

  hold(object: object): void {
    this.prepare(() => this.objects.hold(object));
  }

  release(object: object): void {
    this.prepare(() => this.objects.release(object));
  }

  destroy(object: object): void {
    this.prepare(() => this.objects.destroy(object));
  }

  freeze(): void {
    if (this.frozen) return;
    if (this.compartment.isRunning) {
      throw new Error('an environment cannot be frozen while it runs');
    }
    // Nothing could be loaded afterwards.
    for (const name of this.autoloads) this.get(name);
    this.prepare((interpreter) => {
      interpreter.freeze();
      this.frozen = interpreter;
      this.interpreter = interpreter.fork(this.options, true);
    });
  }

  fork(options: EnvironmentOptions = {}): Environment {
    this.freeze();
    const { slice } = this.options;
    return new HostedEnvironment(this.language, { ...this.options, ...options, slice }, this);
  }

  private descendsFrom(other: HostedEnvironment): boolean {
    return this.parent === other || !!this.parent?.descendsFrom(other);
  }

  private finish(errors: unknown[]): void {
    const attempt = (action: () => void): void => {
      try {
        this.compartment.enter(action);
      } catch (error) {
        errors.push(error);
      }
    };
    if (this.compartment.isDisposed) return;
    if (awaitingExit.has(this) || !this.gate) {
      attempt(() => this.interpreter.finish?.());
      attempt(flushOutputs);
      // The watchdog may end a finalizer, and the loop that it is in.
      while (this.prepare(() => state.finalizers?.pending.length)) {
        attempt(() => {
          const thrown: unknown[] = [];
          releaseAll(thrown);
          errors.push(
            ...thrown.filter((each) => each !== running.allowance.stop).map(scriptErrorOf),
          );
        });
      }
    }
    awaitingExit.delete(this);
    this.compartment.close();
    this.interpreter = this.frozen = undefined as never;
  }

  dispose(): void {
    if (this.compartment.isRunning) {
      throw new Error('an environment cannot be disposed while it runs');
    }
    const errors: unknown[] = [];
    const forks = this.frozen ? [...awaitingExit].filter((each) => each.descendsFrom(this)) : [];
    for (const environment of [...forks.reverse(), this]) environment.finish(errors);
    throwAll(errors);
  }

  [Symbol.dispose](): void {
    this.dispose();
  }
}

export function createEnvironment(
  language: Language,
  options: EnvironmentOptions = {},
): Environment {
  if (typeof (language as Implementation)?.create !== 'function') {
    throw new TypeError('the language must be scheme, slang or boron, from cellc/embed');
  }
  return new HostedEnvironment(language as Implementation, { ...options });
}
