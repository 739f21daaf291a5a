/** LambLisp's dictionaries as the compiler's environments, and its top levels as dictionaries. */
import type { Expression } from '../../ir/nodes.ts';
import { Environment, type Binding, type CellBinding } from '../analysis/bindings.ts';
import { Body } from '../analysis/body.ts';
import type { Expander } from '../analysis/expander.ts';
import { isOperativeKeyword } from '../analysis/lamblisp/operators.ts';
import { expandHead } from '../analysis/lamblisp/reflection.ts';
import { defineCell } from '../primitives/cells.ts';
import { toDatum } from '../syntax/datum.ts';
import { keyOf, symbolOf, type Identifier, type Syntax } from '../syntax/objects.ts';
import type { Key } from '../syntax/scopes.ts';
import { fail } from '../../../runtime/scheme/control/errors.ts';
import { makeCell } from '../../../runtime/scheme/control/evaluation.ts';
import {
  Dictionary,
  DictionaryFrame,
  framesOfDictionary,
} from '../../../runtime/scheme/lamblisp/dictionaries.ts';
import {
  liveEntry,
  type LambLispEvaluator,
} from '../../../runtime/scheme/lamblisp/environments.ts';
import { MacroValue } from '../../../runtime/scheme/lamblisp/operatives.ts';
import { isInterned, SchemeSymbol, symbol } from '../../../runtime/scheme/data/symbols.ts';
import { NIL, type Value, type Pair } from '../../../runtime/scheme/values.ts';
import { bindingOf, cellOf, valueOfBuiltin, type RunningWorld } from './world.ts';

/** What these environments need of the evaluator that has them. */
export interface Evaluation {
  world: RunningWorld;
  /** The top level of what `environment` gives, or undefined for any other value. */
  topLevelOf(value: Value): Environment | undefined;
  interaction(): Environment;
  syntaxOf(datum: Value): Syntax;
  expanding<Result>(work: (expander: Expander) => Result): Result;
}

const keywordValue = (name: SchemeSymbol, binding: Binding): MacroValue =>
  Object.assign(new MacroValue(name, binding.kind === 'special'), { binding });

/** The definitions of a top level, or its imports. Keys that are not names are kept as in any frame. */
class TopLevelFrame extends DictionaryFrame {
  private readonly named = new Map<string, Pair>();

  constructor(
    private readonly world: RunningWorld,
    readonly topLevel: Environment,
    private readonly levels: Environment[],
  ) {
    super();
  }

  private bindingOf(name: string): Binding | undefined {
    return this.levels.find(({ bindings }) => bindings.has(name))?.bindings.get(name);
  }

  private presentValue(name: SchemeSymbol): Value | undefined {
    const binding = this.bindingOf(name.name);
    if (binding?.kind === 'cell') return cellOf(binding).value;
    if (binding?.kind === 'builtin') return valueOfBuiltin(binding);
    return isOperativeKeyword(binding) ? keywordValue(name, binding) : undefined;
  }

  /** As with `set!`, a new value for an import becomes a definition that hides it. */
  private assign({ name }: SchemeSymbol, value: Value): void {
    const { topLevel } = this;
    const own = topLevel.bindings.get(name);
    const binding = own?.kind === 'cell' ? own : this.world.topLevels.newCell(name, topLevel);
    cellOf(binding).value = value;
    topLevel.bindings.set(name, binding);
  }

  override place(key: Value): Pair | undefined {
    if (!(key instanceof SchemeSymbol && isInterned(key))) return super.place(key);
    if (!this.named.has(key.name)) {
      const entry = liveEntry(
        key,
        () => this.presentValue(key),
        (value) => this.assign(key, value),
      );
      this.named.set(key.name, entry);
    }
    return this.named.get(key.name);
  }

  override entries(): Pair[] {
    const names = new Set(this.levels.flatMap(({ bindings }) => [...bindings.keys()]));
    const entries = [...names].flatMap((name) =>
      typeof name === 'string' ? this.place(symbol(name))! : [],
    );
    return [...entries.filter(({ cdr }) => cdr !== undefined), ...super.entries()];
  }

  override print(): string {
    return '#<environment>';
  }
}

/** What `eval` runs in a dictionary. Its definitions go in the top frame. */
class DictionaryBody extends Body {
  constructor(
    expander: Expander,
    environment: Environment,
    private readonly bindingFor: (key: Key) => CellBinding,
    private readonly store: (key: Key, keyword: Binding) => void,
  ) {
    super(expander, environment);
  }

  protected override defineVariable(name: Identifier, value: () => Expression): void {
    const cell = this.bindingFor(name.key);
    this.environment.bind(name, cell);
    this.evaluate(() => defineCell(cell, value()));
  }

  override rebind(name: Identifier, keyword: Binding): void {
    super.rebind(name, keyword);
    this.store(name.key, keyword);
  }
}

export class LambLispEnvironments implements LambLispEvaluator {
  constructor(private readonly evaluation: Evaluation) {}

  private dictionaryOver(topLevel: Environment): Dictionary {
    const { world } = this.evaluation;
    const environment = world.topLevels.own(topLevel);
    if (!environment.dictionary) {
      const imports: Environment[] = [];
      for (let outer = environment.parent; outer; outer = outer.parent) imports.push(outer);
      const base = new Dictionary(new TopLevelFrame(world, environment, imports), NIL);
      environment.dictionary = new Dictionary(
        new TopLevelFrame(world, environment, [environment]),
        base,
      );
    }
    return environment.dictionary as Dictionary;
  }

  dictionaryOf(value: Value): Dictionary | undefined {
    const environment = this.evaluation.topLevelOf(value);
    return environment && this.dictionaryOver(environment);
  }

  topLevel(home: Value | string): Dictionary {
    const { evaluation } = this;
    if (typeof home !== 'string') {
      return this.dictionaryOver(home instanceof Environment ? home : evaluation.interaction());
    }
    const library = evaluation.expanding((expander) =>
      evaluation.world.libraries.get(expander, home),
    );
    if (!library) fail(`the environment of ${home} is not ready until every library has started`);
    return this.dictionaryOver(library.topLevel);
  }

  private bindingOver(entry: Pair, topLevel: Environment): CellBinding {
    const cell = Object.defineProperty(makeCell(), 'value', {
      get: () => entry.cdr,
      set: (value: Value) => (entry.cdr = value),
    });
    return bindingOf((entry.car as SchemeSymbol).name, topLevel, cell);
  }

  /** A dictionary that has no top level beneath it gets the program's, so that `if` and `+` mean something. */
  environmentOf(who: string, dictionary: Value): Environment {
    const { evaluation } = this;
    const frames = framesOfDictionary(who, dictionary);
    const end = frames.findIndex((frame) => frame instanceof TopLevelFrame);
    const topLevel = evaluation.world.topLevels.own(
      (frames[end] as TopLevelFrame | undefined)?.topLevel ?? evaluation.interaction(),
    );
    if (end === 0) return topLevel;
    const environment = new Environment(topLevel);
    environment.dictionary = dictionary;
    for (const frame of (end < 0 ? frames : frames.slice(0, end)).reverse()) {
      for (const entry of frame.entries()) {
        if (!(entry.car instanceof SchemeSymbol)) continue;
        environment.bindings.set(keyOf(entry.car), this.bindingOver(entry, topLevel));
      }
    }
    return environment;
  }

  bodyFor(expander: Expander, environment: Environment): Body {
    const frame = (environment.dictionary as Dictionary).car;
    const entryFor = (key: Key): Pair => {
      const name = symbolOf(key);
      if (!frame.place(name)) frame.add({ car: name, cdr: undefined as never });
      return frame.place(name)!;
    };
    return new DictionaryBody(
      expander,
      environment,
      (key) => this.bindingOver(entryFor(key), environment.topLevel!),
      (key, keyword) =>
        (entryFor(key).cdr = keywordValue(entryFor(key).car as SchemeSymbol, keyword)),
    );
  }

  expand(form: Value, dictionary: Value, isRepeated: boolean): Value {
    const { evaluation } = this;
    const environment = this.environmentOf('macroexpand', dictionary);
    return evaluation.expanding((expander) =>
      toDatum(
        expandHead(expander, environment.adopt(evaluation.syntaxOf(form)), environment, isRepeated),
        {
          keepsUninterned: true,
        },
      ),
    );
  }
}
