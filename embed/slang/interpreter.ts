/** S-Lang, for an embedded environment. */
import { requireLinkable } from '#embedding';
import { Global, UserFunction } from '../../compiler/slang/bindings.ts';
import { isVariable } from '../../compiler/slang/intrinsics/index.ts';
import { isNamespaceName } from '../../compiler/slang/scope.ts';
import { decodeSource } from '../../compiler/source/decoding.ts';
import { counted } from '../../compiler/source/diagnostics.ts';
import { DEFAULT_LIMITS } from '../../compiler/source/limits.ts';
import { spendStep } from '../../runtime/core/budget.ts';
import { isPlainObject } from '../../runtime/core/javascript.ts';
import type { ProgramState } from '../../runtime/core/state.ts';
import { checkedString, enterCall, leaveCall } from '../../runtime/host/gated/limits.ts';
import * as runtime from '../../runtime/slang/index.ts';
import { makeReadOnly } from '../environment/holders.ts';
import type { TypeProtocol } from '../environment/host-types.ts';
import type { EnvironmentOptions, Language, Library } from '../environment/interface.ts';
import {
  DEFAULT_NAME,
  type Implementation,
  type Interpreter,
  type Source,
} from '../environment/interpreter.ts';
import type { CheckedFunction } from '../environment/signatures.ts';
import { checkedEntry } from './host-functions.ts';
import { dataTypeOf, HostCell, nameOfType } from './host-types.ts';
import { linkLibrary, type Linkable } from './linkables.ts';
import { linkedCode } from './linked.ts';
import { referenceOf } from './names.ts';
import { isComplete, print, read } from './notation.ts';
import { shownResult } from './results.ts';
import { compiling, Session, type Embedding } from './session.ts';

const { state, stack } = runtime;

/** An export of `cellc/embed/libraries`, with the modules that it imports. */
interface Twin extends Library {
  link: Linkable;
  imports: Twin[];
}

function twinNamed(name: string, twins: Twin[]): Linkable | undefined {
  for (const twin of twins) {
    const found = twin.name === name ? twin.link : twinNamed(name, twin.imports);
    if (found) return found;
  }
}

let linked: object | undefined;

function sessionFor(options: EnvironmentOptions, embedding: Embedding): Session {
  const { searchPath = [], features = [], libraries = [] } = options;
  const script = {
    main: { name: DEFAULT_NAME, text: '' },
    files: [],
    loadPath: searchPath,
    features,
    limits: DEFAULT_LIMITS,
    optimize: true,
    debug: false,
    callsMain: false,
    workingDirectory: undefined,
  };
  linked ??= { ...linkedCode(), spendStep, enterCall, leaveCall, checkedString };
  const session = new Session(script, new Map(), linked, embedding);
  const find = (name: string): Linkable | undefined =>
    twinNamed(name, libraries as Twin[]) ?? (requireLinkable(name) as Linkable | undefined);
  session.libraryCode = (name) => linkLibrary(name, find);
  return session;
}

class SLangInterpreter implements Interpreter {
  constructor(private readonly session: Session) {
    state.slangSession = session;
  }

  private callableOf({ name, contents }: Source): runtime.Callable {
    const { session } = this;
    return new runtime.Callable(name, () => {
      const file = compiling(() => decodeSource(name, contents, DEFAULT_LIMITS.sourceSize, true));
      session.run(file, '');
    });
  }

  evaluate(source: Source): unknown {
    return runtime.callFromJavaScript(this.callableOf(source), []);
  }

  /** Whatever a line leaves on the stack is its result, and an assignment declares its variable. */
  evaluateLine(source: Source): string[] {
    const shown: string[] = [];
    const line = new runtime.Callable(source.name, () => {
      const depth = stack.length;
      this.session.autoDeclare = 1;
      this.callableOf(source).invoke(0, null);
      for (const value of runtime.popAbove(depth)) {
        shown.push(runtime.textOfByteString(shownResult(value)));
      }
    });
    runtime.callFromJavaScript(line, []);
    return shown;
  }

  runProgram(source: Source): void {
    const program = new runtime.Callable(source.name, () => {
      const depth = stack.length;
      this.callableOf(source).invoke(0, null);
      const main = this.session.namespaces.global.find('slsh_main');
      if (main?.kind === 'function') this.session.referenceTo(main).invoke(0, null);
      runtime.popAbove(depth);
    });
    runtime.callFromJavaScript(program, []);
  }

  /** The binding that is there, if it is this session's and of the same kind. Code that has it then sees the change. */
  private declare<Kind extends Global | UserFunction>(
    written: string,
    make: (name: string) => Kind,
  ): Kind {
    const { session } = this;
    const parts = written.split('->');
    if (parts.length > 2 || !parts.every(isNamespaceName)) {
      throw new TypeError(`${written} is not a name in S-Lang`);
    }
    const { namespaces } = session;
    const { bindings } = parts.length > 1 ? namespaces.obtain(parts[0]) : namespaces.global;
    const fresh = make(parts.at(-1)!);
    if (bindings.get(fresh.name)?.kind !== fresh.kind) bindings.set(fresh.name, fresh);
    session.generation++;
    return bindings.get(fresh.name) as Kind;
  }

  private declareFunction(name: string): runtime.Callable {
    const binding = this.declare(name, (own) => new UserFunction(own));
    if (binding.definition) this.session.compiler.forgetFunctions();
    binding.definition = undefined;
    binding.varies = true;
    const callable = this.session.referenceTo(binding);
    callable.arity = undefined;
    return callable;
  }

  defineValue(name: string, given: unknown): void {
    const value = runtime.fromJavaScript(given);
    if (value instanceof runtime.Callable) this.declareFunction(name).invoke = value.invoke;
    else this.session.boxOf(this.declare(name, (own) => new Global(own))).value = value;
  }

  defineFunction(checked: CheckedFunction): void {
    const entry = checkedEntry(checked);
    this.declareFunction(checked.name).invoke = entry;
  }

  defineType(protocol: TypeProtocol): void {
    const types = (state.hostTypes ??= new Map());
    const type = dataTypeOf(protocol, types.size);
    types.set(protocol, type);
    state.hasOverloads = true;
    this.session.boxOf(this.declare(nameOfType(protocol), (own) => new Global(own, true))).value =
      type;
    if (!protocol.host.destroy) return;
    this.defineValue(`${protocol.name.replaceAll('-', '_')}_destroy`, (own: unknown) =>
      protocol.destroy(own),
    );
  }

  autoload(name: string, load: () => void): void {
    runtime.loadOnFirstCall(this.declareFunction(name), () => runtime.inJavaScript(load));
  }

  cellFor(object: object, protocol: TypeProtocol | undefined): object {
    const type = protocol && state.hostTypes!.get(protocol);
    return type ? new HostCell(object, type) : new runtime.Handle(object);
  }

  private find(name: string): ReturnType<Session['namespaces']['global']['find']> {
    return this.session.loads[0].scope.findWritten(name);
  }

  has(name: string): boolean {
    return this.find(name) !== undefined;
  }

  get(name: string): unknown {
    const binding = this.find(name);
    const reference = binding && referenceOf(binding);
    if (!reference || (reference instanceof runtime.Box && reference.value === undefined)) {
      return undefined;
    }
    return runtime.toJavaScript(isVariable(binding) ? reference.get() : reference);
  }

  functionNamed(name: string): ((operands: unknown[]) => unknown) | undefined {
    const binding = this.find(name);
    const reference = binding && referenceOf(binding);
    const callee = reference instanceof runtime.Box ? reference.value : reference;
    if (!(callee instanceof runtime.Callable)) return undefined;
    const definition = binding!.kind === 'function' ? binding!.definition : undefined;
    return (operands) => {
      // A function that reads qualifiers takes them as one more argument.
      const hasQualifiers =
        definition?.usesQualifiers &&
        operands.length > definition.parameters.length &&
        isPlainObject(operands.at(-1));
      const qualifiers = hasQualifiers ? operands.pop() : undefined;
      const least = definition?.usesCount ? 0 : (definition?.parameters.length ?? 0);
      if (operands.length < least || operands.length > (callee.arity ?? Infinity)) {
        const expected = counted(callee.arity ?? least, 'argument');
        runtime.raise(runtime.ARGUMENT_COUNT, `${name} takes ${expected}, not ${operands.length}`);
      }
      return runtime.callFromJavaScript(callee, operands, qualifiers);
    };
  }

  names(): string[] {
    return this.session.loads[0].scope.names();
  }

  freeze(): void {
    for (const { bindings } of this.session.namespaces.all()) {
      for (const binding of bindings.values()) {
        if (binding.kind === 'function') this.session.referenceTo(binding);
        if (binding.kind !== 'global') continue;
        const box = this.session.boxOf(binding);
        binding.isFrozen = true;
        // `$1` and its kin are scratch space for functions.
        if (!/^\$\d$/.test(binding.name)) makeReadOnly(box, () => runtime.readOnly(binding.name));
      }
    }
  }

  inheritance(): ProgramState {
    const { errorClasses, structTypes, hasOverloads, hostTypes, showReal, evaluateText } = state;
    return {
      errorClasses: errorClasses?.slice(),
      structTypes: structTypes?.slice(),
      hostTypes: new Map(hostTypes),
      hasOverloads,
      showReal,
      evaluateText,
    };
  }

  fork(options: EnvironmentOptions, isClosed: boolean): Interpreter {
    return new SLangInterpreter(sessionFor(options, { parent: this.session, isClosed }));
  }

  /** The stack is one array for all, so another environment's values are put aside. */
  checkpoint(): (wasCut: boolean) => void {
    const { session } = this;
    const beneath = stack.length > 0 ? stack.splice(0) : undefined;
    const [loads, frames] = [session.loads.length, session.debugger.frames.length];
    const { handling } = state;
    return (wasCut) => {
      if (stack.length > 0) stack.length = 0;
      if (beneath) runtime.pushAll(beneath);
      if (!wasCut) return;
      session.loads.length = loads;
      session.debugger.frames.length = frames;
      session.compiler.forgetFunctions();
      state.handling = handling;
    };
  }

  finish(): void {
    runtime.callFromJavaScript(new runtime.Callable('', () => state.runExitHooks?.()), []);
  }
}

const implementation: Implementation = {
  name: 'slang',
  create: (options) => new SLangInterpreter(sessionFor(options, {})),
  read,
  print,
  separator: ';\n',
  isComplete,
  nameAtEnd: /[\w$]+$/,
};

export const slang: Language = implementation;
