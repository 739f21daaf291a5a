/** Scheme, for an embedded environment. */
import { LAMBLISP } from '../../compiler/scheme/lamblisp/names.ts';
import { readSource } from '../../compiler/scheme/reading.ts';
import { resolve, visibleNames } from '../../compiler/scheme/scope.ts';
import { spelling, type Syntax } from '../../compiler/scheme/syntax.ts';
import { decodeSource } from '../../compiler/source/decoding.ts';
import type { ProgramState } from '../../runtime/core/state.ts';
import type { Limits } from '../../runtime/host/gated/limits.ts';
import * as runtime from '../../runtime/index.ts';
import type { VariableCell } from '../../runtime/scheme/evaluation.ts';
import type { Outcome, Procedure, Value } from '../../runtime/scheme/values.ts';
import { loadWhenRead } from '../environment/holders.ts';
import type { TypeProtocol } from '../environment/host-types.ts';
import type { EnvironmentOptions, Language } from '../environment/interface.ts';
import type { Implementation, Interpreter, Source } from '../environment/interpreter.ts';
import type { CheckedFunction } from '../environment/signatures.ts';
import { cellOf, valueOfBuiltin } from '../running-world.ts';
import { checkpoint } from './checkpoint.ts';
import { startController } from './controller.ts';
import { EmbeddedEvaluator } from './evaluator.ts';
import { checkedMacro, checkedProcedure } from './host-functions.ts';
import { HostCell, overloadsFor, proceduresOf } from './host-types.ts';
import { isComplete, print, read } from './notation.ts';

const keywordOf = (form: Syntax): string | undefined =>
  form.kind === 'list' ? spelling(form.items[0]) : undefined;

function nameSetBy(form: Syntax): string | undefined {
  if (form.kind !== 'list' || !/^(define|set!)$/.test(keywordOf(form) ?? '')) return undefined;
  const [, target] = form.items;
  return spelling(target?.kind === 'list' ? target.items[0] : target);
}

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
  constructor(private readonly evaluator: EmbeddedEvaluator) {
    runtime.state.evaluator = evaluator;
  }

  /** Its own, which hides any that it inherits or imports. */
  private cellNamed(name: string): VariableCell {
    const { world, scope } = this.evaluator;
    const own = scope.bindings.get(name);
    if (own?.kind === 'cell') return cellOf(own);
    const hidden = resolve(scope, name);
    const binding = world.newCell(name, scope, hidden.kind === 'builtin' ? hidden : undefined);
    scope.bindings.set(name, binding);
    return cellOf(binding);
  }

  /** A text may use its own `assoc` above the definition, and must not get the standard one there. */
  private declareAhead(forms: Syntax[]): void {
    for (const form of forms) {
      const name = nameSetBy(form);
      const kind = name && resolve(this.evaluator.scope, name).kind;
      const hides = kind === 'builtin' || (kind === 'cell' && keywordOf(form) === 'define');
      if (hides) this.cellNamed(name!);
    }
  }

  private procedureOf({ name, contents }: Source): Procedure {
    const { evaluator } = this;
    const { limits } = evaluator.world;
    const forms = evaluator.expanding(() =>
      readSource(decodeSource(name, contents, limits.sourceSize), limits),
    );
    const firstAfterImports = forms.findIndex((form) => keywordOf(form) !== 'import');
    const compile = (index: number): Procedure | undefined => {
      if (index === firstAfterImports) this.declareAhead(forms);
      return forms[index] && evaluator.compileSyntax(forms[index], evaluator.scope);
    };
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
    return (result instanceof runtime.Values ? result.items : [result])
      .filter((value) => value !== runtime.UNSPECIFIED)
      .map((value) => runtime.printed(value, true));
  }

  runProgram(source: Source): void {
    runtime.runForJavaScript(this.procedureOf(source), []);
  }

  startController(source: Source, finish: (thrown?: unknown) => void): () => void {
    this.runProgram({ name: source.name, contents: `(import ${LAMBLISP})` });
    return startController(this.procedureOf(source), (name) => this.valueNamed(name), finish);
  }

  defineValue(name: string, value: unknown): void {
    this.cellNamed(name).value = runtime.toScheme(value);
  }

  defineFunction(checked: CheckedFunction): void {
    const { name, takesUnevaluated } = checked;
    if (takesUnevaluated) this.evaluator.scope.bindings.set(name, checkedMacro(checked));
    else this.cellNamed(name).value = checkedProcedure(checked);
  }

  defineType(type: TypeProtocol): void {
    for (const procedure of proceduresOf(type)) this.defineFunction(procedure);
    for (const overload of overloadsFor(type)) this.evaluator.world.overloads.set(...overload);
  }

  autoload(name: string, load: () => void): void {
    loadWhenRead(this.cellNamed(name), load);
  }

  cellFor(object: object, type: TypeProtocol | undefined): object {
    return type ? new HostCell(object, type) : new runtime.Foreign(object);
  }

  private valueNamed(name: string): Value | undefined {
    const binding = resolve(this.evaluator.scope, name);
    if (binding.kind === 'cell') return cellOf(binding).value;
    if (binding.kind !== 'builtin') return undefined;
    return this.evaluator.world.overloads.get(binding.name) ?? valueOfBuiltin(binding);
  }

  has(name: string): boolean {
    const { kind } = resolve(this.evaluator.scope, name);
    return kind === 'cell' ? this.valueNamed(name) !== undefined : kind !== 'free';
  }

  get(name: string): unknown {
    const value = this.valueNamed(name);
    return value === undefined ? undefined : runtime.toJavaScript(value);
  }

  functionNamed(name: string): ((operands: unknown[]) => unknown) | undefined {
    const value = this.valueNamed(name);
    if (typeof value !== 'function') return undefined;
    return (operands) =>
      runtime.callScheme(
        value,
        operands.map((each) => runtime.toScheme(each)),
      );
  }

  names(): string[] {
    return visibleNames(this.evaluator.scope).filter((name) => this.has(name));
  }

  freeze(): void {
    this.evaluator.world.freeze();
  }

  inheritance(): ProgramState {
    return {};
  }

  fork(options: EnvironmentOptions, isClosed: boolean): Interpreter {
    const evaluator = new EmbeddedEvaluator(options, this.evaluator);
    if (isClosed) evaluator.world.freeze();
    return new SchemeInterpreter(evaluator);
  }

  checkpoint(limits: Limits): (wasCut: boolean) => void {
    return checkpoint(this.evaluator.world, limits);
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
