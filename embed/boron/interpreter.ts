/** Boron, for an embedded environment. */
import * as runtime from '../../runtime/boron/index.ts';
import {
  callbackOf,
  callFromJavaScript,
  entered,
  inJavaScript,
  JavaScriptObject,
} from '../../runtime/boron/javascript-values.ts';
import type { Signature } from '../../runtime/boron/signatures.ts';
import { typeNames } from '../../runtime/boron/types/type-sets.ts';
import type { Type, Value } from '../../runtime/boron/values.ts';
import { state, type ProgramState } from '../../runtime/core/state.ts';
import { codeRegistry } from '../../runtime/core/traceback.ts';
import { isComplete } from '../../compiler/boron/index.ts';
import { counted } from '../../compiler/source/diagnostics.ts';
import { CodeNames } from '../code-names.ts';
import { loadWhenRead, makeReadOnly } from '../environment/holders.ts';
import type { TypeProtocol } from '../environment/host-types.ts';
import type { EnvironmentOptions, Language } from '../environment/interface.ts';
import type { Implementation, Interpreter, Source } from '../environment/interpreter.ts';
import type { CheckedFunction } from '../environment/signatures.ts';
import { evaluateText, type Target } from './compiler.ts';
import { checkedNative } from './host-functions.ts';
import { HostCell, typeOf } from './host-types.ts';
import { print, read } from './notation.ts';

const entriesOf = ({ layout, slots }: runtime.Context): [string, Value][] =>
  layout.atoms.map(({ name }, at) => [name, slots[at].value]);

/** The variables of a frozen script are the built-in words of its forks. */
interface Shared {
  builtins: runtime.Context;
  /** The names among them that are not Boron's own. */
  defined: Set<string>;
}

class BoronInterpreter implements Interpreter, Target {
  readonly script: runtime.Script;
  readonly searchPath: string[];
  readonly codeNames: CodeNames;
  private readonly types: Map<TypeProtocol, Type<HostCell>>;
  private shared: Shared | undefined = undefined;

  constructor(
    { searchPath = [] }: EnvironmentOptions,
    private readonly parent?: BoronInterpreter,
    isClosed = false,
  ) {
    this.searchPath = searchPath;
    this.codeNames = new CodeNames(codeRegistry(), parent?.codeNames);
    this.types = new Map(parent?.types);
    this.script = parent
      ? { ...runtime.scriptOf(), builtins: parent.shared!.builtins }
      : runtime.scriptOf(runtime.allBuiltins());
    runtime.enterScript(this.script);
    if (isClosed) this.script.noteVariable = lock;
  }

  get hasOperators(): boolean {
    return this.types.size > 0;
  }

  hides(key: string): boolean {
    return (
      !!runtime.findSlot(this.script.variables, key) || !!this.parent?.shared!.defined.has(key)
    );
  }

  private valueNamed(name: string): Value {
    const { variables, builtins } = this.script;
    const key = name.toLowerCase();
    return (runtime.findSlot(variables, key) ?? runtime.findSlot(builtins, key))?.value;
  }

  signatureOf(key: string): Signature | undefined {
    const value = this.valueNamed(key);
    return value instanceof runtime.Func ? value.signature : undefined;
  }

  evaluate(source: Source): unknown {
    return entered(this.script, () => evaluateText(source, this));
  }

  evaluateLine(source: Source): string[] {
    let shown: string[] = [];
    entered(this.script, () => {
      const value = runtime.orElse(evaluateText(source, this), undefined);
      const isShown = value !== undefined && !(value instanceof runtime.Func);
      if (isShown) shown = [`== ${runtime.toData(value)}`];
      return null;
    });
    return shown;
  }

  runProgram(source: Source): void {
    entered(this.script, () => {
      evaluateText(source, this);
      return null;
    });
  }

  private slotNamed(name: string): runtime.Slot {
    return runtime.variableOf(this.script, print({ kind: 'symbol', name }));
  }

  defineValue(name: string, value: unknown): void {
    this.slotNamed(name).value =
      typeof value === 'function'
        ? callbackOf(value as () => unknown)
        : runtime.fromJavaScript(value);
  }

  defineFunction(checked: CheckedFunction): void {
    this.slotNamed(checked.name).value = checkedNative(checked);
  }

  defineType(protocol: TypeProtocol): void {
    const type = typeOf(protocol, typeNames().length);
    if (typeNames().includes(type.name)) {
      throw new TypeError(`there is already a type ${type.name}`);
    }
    state.typeNames = [...typeNames(), type.name];
    this.types.set(protocol, type);
    for (const [name, value] of runtime.wordsOfType(type)) this.slotNamed(name).value = value;
  }

  autoload(name: string, load: () => void): void {
    loadWhenRead(this.slotNamed(name), () => inJavaScript(load));
  }

  cellFor(object: object, protocol: TypeProtocol | undefined): object {
    const type = protocol && this.types.get(protocol);
    return type ? new HostCell(object, type) : new JavaScriptObject(object);
  }

  has(name: string): boolean {
    return this.valueNamed(name) !== undefined;
  }

  get(name: string): unknown {
    return entered(this.script, () => this.valueNamed(name));
  }

  functionNamed(name: string): ((operands: unknown[]) => unknown) | undefined {
    const func = this.valueNamed(name);
    if (!(func instanceof runtime.Func)) return undefined;
    const { required, options } = func.signature;
    return (operands) => {
      const { length } = operands;
      if (length < required || length > required + Math.min(options.length, 1)) {
        const message = `${name} takes ${counted(required, 'argument')}, not ${length}`;
        entered(this.script, () => runtime.scriptError(message));
      }
      return callFromJavaScript(func, operands);
    };
  }

  names(): string[] {
    const { variables, builtins } = this.script;
    return [...entriesOf(variables), ...entriesOf(builtins)].flatMap(([name, value]) =>
      value === undefined ? [] : name,
    );
  }

  freeze(): void {
    const { script, parent } = this;
    const own = entriesOf(script.variables).filter(([, value]) => value !== undefined);
    const { builtins } = runtime.scriptOf([...entriesOf(script.builtins), ...own]);
    const keys = own.map(([name]) => name.toLowerCase());
    this.shared = { builtins, defined: new Set([...(parent?.shared!.defined ?? []), ...keys]) };
    script.variables.slots.forEach(lock);
    script.noteVariable = lock;
  }

  inheritance(): ProgramState {
    return { atoms: new Map(state.atoms as Map<string, runtime.Atom>), typeNames: state.typeNames };
  }

  fork(options: EnvironmentOptions, isClosed: boolean): Interpreter {
    return new BoronInterpreter(options, this, isClosed);
  }

  checkpoint(): (wasCut: boolean) => void {
    const { handled } = state;
    const { length } = runtime.printing.open;
    return (wasCut) => {
      if (!wasCut) return;
      state.handled = handled;
      runtime.printing.open.length = length;
      runtime.printing.escapesChars = false;
    };
  }
}

function lock(slot: runtime.Slot): void {
  makeReadOnly(slot, () => runtime.sharedWord(slot.owner!.layout.atoms[slot.index].name));
}

const implementation: Implementation = {
  name: 'boron',
  create: (options) => new BoronInterpreter(options),
  read,
  print,
  separator: '\n',
  isComplete,
  nameAtEnd: /[^\s()[\]{}"':;/]+$/,
};

export const boron: Language = implementation;
