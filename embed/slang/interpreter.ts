/** S-Lang, for an embedded environment. */
import { loadLinkable } from '#embedding';
import { isComplete, type Scope, type Script } from '../../compiler/slang/index.ts';
import { decodeSource } from '../../compiler/source/decoding.ts';
import { counted } from '../../compiler/source/diagnostics.ts';
import { DEFAULT_LIMITS } from '../../compiler/source/limits.ts';
import { spendStep } from '../../runtime/core/budget.ts';
import { isPlainObject } from '../../runtime/core/javascript.ts';
import type { ProgramState } from '../../runtime/core/state.ts';
import { checkedString, enterCall, leaveCall } from '../../runtime/host/gated/limits.ts';
import type { Linkable } from '../../runtime/host/linkable.ts';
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
import { compiling } from './errors.ts';
import { checkedEntry } from './host-functions.ts';
import { dataTypeOf, HostCell, nameOfType } from './host-types.ts';
import { linkLibrary } from './linkables.ts';
import { linkedCode } from './linked.ts';
import { print, read } from './notation.ts';
import { shownResult } from './results.ts';
import { Session, type Embedding } from './session.ts';

const { state, stack } = runtime;

/** An export of `cellc/embed/libraries`, with the modules that it imports. */
interface LinkableLibrary extends Library {
  link: Linkable;
  imports: LinkableLibrary[];
}

function linkableNamed(name: string, libraries: LinkableLibrary[]): Linkable | undefined {
  for (const library of libraries) {
    const found = library.name === name ? library.link : linkableNamed(name, library.imports);
    if (found) return found;
  }
}

let linked: object | undefined;

function sessionFor(options: EnvironmentOptions, embedding: Embedding): Session {
  const { searchPath = [], features = [], libraries = [] } = options;
  const script: Script = {
    sources: [{ name: DEFAULT_NAME, text: '' }],
    files: [],
    moduleNames: [],
    loadPath: searchPath,
    features,
    limits: DEFAULT_LIMITS,
    optimize: true,
    debug: false,
    isUtf8: true,
    callsMain: false,
    workingDirectory: undefined,
  };
  linked ??= { ...linkedCode(), spendStep, enterCall, leaveCall, checkedString };
  const find = (name: string): Linkable | undefined =>
    linkableNamed(name, libraries as LinkableLibrary[]) ?? loadLinkable(name);
  const libraryCode = (name: string): object | undefined => linkLibrary(name, find);
  return new Session(script, { linked, modules: new Map(), libraryCode }, embedding);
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
      this.session.program.autoDeclare = 1;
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
      this.session.callMain();
      runtime.popAbove(depth);
    });
    runtime.callFromJavaScript(program, []);
  }

  defineValue(name: string, given: unknown): void {
    const value = runtime.fromJavaScript(given);
    if (value instanceof runtime.Callable) {
      this.session.program.names.hostFunction(name).invoke = value.invoke;
    } else this.session.program.names.hostVariable(name).value = value;
  }

  defineFunction(checked: CheckedFunction): void {
    const entry = checkedEntry(checked);
    this.session.program.names.hostFunction(checked.name).invoke = entry;
  }

  defineType(protocol: TypeProtocol): void {
    const types = (state.hostTypes ??= new Map());
    const type = dataTypeOf(protocol, types.size);
    types.set(protocol, type);
    state.hasOverloads = true;
    this.session.program.names.hostVariable(nameOfType(protocol), true).value = type;
    if (!protocol.host.destroy) return;
    this.defineValue(`${protocol.name.replaceAll('-', '_')}_destroy`, (own: unknown) =>
      protocol.destroy(own),
    );
  }

  autoload(name: string, load: () => void): void {
    runtime.loadOnFirstCall(this.session.program.names.hostFunction(name), () =>
      runtime.inJavaScript(load),
    );
  }

  cellFor(object: object, protocol: TypeProtocol | undefined): object {
    const type = protocol && state.hostTypes!.get(protocol);
    return type ? new HostCell(object, type) : new runtime.Handle(object);
  }

  private get scope(): Scope {
    return this.session.loads[0].scope;
  }

  has(name: string): boolean {
    return this.session.program.names.has(this.scope, name);
  }

  get(name: string): unknown {
    const { reference, isVariable } = this.session.program.names.meaningOf(this.scope, name) ?? {};
    if (!reference || (reference instanceof runtime.Box && reference.value === undefined)) {
      return undefined;
    }
    return runtime.toJavaScript(isVariable ? reference.get() : reference);
  }

  functionNamed(name: string): ((operands: unknown[]) => unknown) | undefined {
    const { reference, signature: definition } =
      this.session.program.names.meaningOf(this.scope, name) ?? {};
    const callee = reference instanceof runtime.Box ? reference.value : reference;
    if (!(callee instanceof runtime.Callable)) return undefined;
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
    return this.session.program.names.visibleNames(this.scope);
  }

  freeze(): void {
    for (const box of this.session.program.names.freeze()) {
      makeReadOnly(box, () => runtime.readOnly(box.name));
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
      session.program.forgetFunctions();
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
