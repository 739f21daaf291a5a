/** Scheme, for an embedded environment. */
import { isComplete, type Globals } from '../../compiler/scheme/index.ts';
import type { ProgramState } from '../../runtime/core/state.ts';
import type { Limits } from '../../runtime/host/gated/limits.ts';
import * as runtime from '../../runtime/index.ts';
import type { Outcome, Procedure, Value } from '../../runtime/scheme/values.ts';
import { loadWhenRead } from '../environment/holders.ts';
import type { TypeProtocol } from '../environment/host-types.ts';
import type { EnvironmentOptions, Language } from '../environment/interface.ts';
import type { Implementation, Interpreter, Source } from '../environment/interpreter.ts';
import type { CheckedFunction } from '../environment/signatures.ts';
import { checkpoint } from './checkpoint.ts';
import { startController } from './controller.ts';
import { EmbeddedEvaluator } from './evaluator.ts';
import { checkedProcedure, operandMode } from './host-functions.ts';
import { HostCell, overloadsFor, proceduresOf } from './host-types.ts';
import { print, read } from './notation.ts';

/** Each form is compiled once those before it have run, and has the rest in its continuation. */
function runFrom(
  fuel: number,
  value: Value,
  compile: (index: number) => Procedure | undefined,
  index: number,
): Outcome {
  const form = compile(index);
  if (!form) return index > 0 ? value : runtime.UNSPECIFIED;
  runtime.push(runFrom, compile, index + 1);
  return form(fuel);
}

class SchemeInterpreter implements Interpreter {
  private readonly globals: Globals;

  constructor(private readonly evaluator: EmbeddedEvaluator) {
    runtime.state.evaluator = evaluator;
    this.globals = evaluator.compiler.globals;
  }

  private procedureOf({ name, contents }: Source): Procedure {
    const { evaluator } = this;
    const compile = evaluator.compiler.openProgram(evaluator.decode(name, contents));
    return () => runtime.unwind(runFrom, compile, 0);
  }

  evaluate(source: Source): unknown {
    return runtime.toJavaScript(runtime.runForJavaScript(this.procedureOf(source), []));
  }

  start(source: Source, resolve: (value: unknown) => void, reject: (error: unknown) => void): void {
    runtime.startDetached(this.procedureOf(source), [], resolve, reject);
  }

  evaluateLine(source: Source): string[] {
    const result = runtime.runForJavaScript(this.procedureOf(source), []);
    return runtime
      .itemsOfValues(result)
      .filter((value) => value !== runtime.UNSPECIFIED)
      .map((value) => runtime.printed(value, true));
  }

  runProgram(source: Source): void {
    runtime.runForJavaScript(this.procedureOf(source), []);
  }

  startController(source: Source, finish: (thrown?: unknown) => void): () => void {
    this.runProgram({ name: source.name, contents: '(import (lamblisp))' });
    return startController(
      this.procedureOf(source),
      (name) => this.globals.valueNamed(name),
      finish,
    );
  }

  defineValue(name: string, value: unknown): void {
    this.globals.cellNamed(name).value = runtime.toScheme(value);
  }

  defineFunction(checked: CheckedFunction): void {
    const { name, takesUnevaluated } = checked;
    const procedure = checkedProcedure(checked);
    if (takesUnevaluated) {
      this.globals.defineOperator(name, procedure, (at) => operandMode(checked, at));
    } else this.globals.cellNamed(name).value = procedure;
  }

  defineType(type: TypeProtocol): void {
    for (const procedure of proceduresOf(type)) this.defineFunction(procedure);
    for (const overload of overloadsFor(type)) this.globals.overload(...overload);
  }

  autoload(name: string, load: () => void): void {
    loadWhenRead(this.globals.cellNamed(name), load);
  }

  cellFor(object: object, type: TypeProtocol | undefined): object {
    return type ? new HostCell(object, type) : new runtime.Foreign(object);
  }

  has(name: string): boolean {
    return this.globals.has(name);
  }

  get(name: string): unknown {
    const value = this.globals.valueNamed(name);
    return value === undefined ? undefined : runtime.toJavaScript(value);
  }

  functionNamed(name: string): ((operands: unknown[]) => unknown) | undefined {
    const value = this.globals.valueNamed(name);
    if (typeof value !== 'function') return undefined;
    return (operands) =>
      runtime.callScheme(
        value,
        operands.map((each) => runtime.toScheme(each)),
      );
  }

  names(): string[] {
    return this.globals.names();
  }

  freeze(): void {
    this.evaluator.cells.freeze();
  }

  inheritance(): ProgramState {
    return {};
  }

  fork(options: EnvironmentOptions, isClosed: boolean): Interpreter {
    const evaluator = new EmbeddedEvaluator(options, this.evaluator);
    if (isClosed) evaluator.cells.freeze();
    return new SchemeInterpreter(evaluator);
  }

  checkpoint(limits: Limits): (wasCut: boolean) => void {
    return checkpoint(this.evaluator.compiler, limits);
  }
}

const implementation: Implementation = {
  name: 'scheme',
  create: (options) => new SchemeInterpreter(new EmbeddedEvaluator(options)),
  read,
  print,
  separator: '\n',
  isComplete,
  nameAtEnd: /[^\s()[\]'`,";]+$/,
};

export const scheme: Language = implementation;
