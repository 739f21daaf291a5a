/** LambLisp's dictionaries as the compiler's scopes, and its top levels as dictionaries. */
import { Body } from '../compiler/scheme/body.ts';
import { defineCell } from '../compiler/scheme/cells.ts';
import { toDatum } from '../compiler/scheme/datum.ts';
import type { Expander } from '../compiler/scheme/expander.ts';
import type { Expression } from '../compiler/ir/nodes.ts';
import { isOperativeKeyword, type Known } from '../compiler/scheme/lamblisp/operators.ts';
import { expandHead } from '../compiler/scheme/lamblisp/reflection.ts';
import { Scope, topLevelOf, type Binding, type CellBinding } from '../compiler/scheme/scope.ts';
import type { Identifier, Key, Syntax } from '../compiler/scheme/syntax.ts';
import { fail } from '../runtime/scheme/errors.ts';
import { makeCell } from '../runtime/scheme/evaluation.ts';
import {
  Dictionary,
  DictionaryFrame,
  framesOfDictionary,
} from '../runtime/scheme/lamblisp/dictionaries.ts';
import { liveEntry, type LambLispEvaluator } from '../runtime/scheme/lamblisp/environments.ts';
import { MacroValue } from '../runtime/scheme/lamblisp/operatives.ts';
import { isInterned, SchemeSymbol, symbol } from '../runtime/scheme/symbols.ts';
import { NIL, Pair, type Value } from '../runtime/scheme/values.ts';
import { cellOf, valueOfBuiltin, type RunningWorld } from './running-world.ts';

/** What these environments need of the evaluator that has them. */
export interface Evaluation {
  world: RunningWorld;
  /** The scope of what `environment` gives, or undefined for any other value. */
  scopeOfEnvironment(value: Value): Scope | undefined;
  interactionScope(): Scope;
  syntaxOf(datum: Value, scope: Scope): Syntax;
  expanding<Result>(work: (expander: Expander) => Result): Result;
}

const keywordValue = (name: SchemeSymbol, binding: Binding): MacroValue =>
  Object.assign(new MacroValue(name, binding.kind === 'special'), { binding });

/** The definitions of a top level, or its imports. Keys that are not names are kept as in any frame. */
class TopLevelFrame extends DictionaryFrame {
  private readonly named = new Map<string, Pair>();

  constructor(
    private readonly world: RunningWorld,
    readonly topLevel: Scope,
    private readonly scopes: Scope[],
  ) {
    super();
  }

  private bindingOf(name: string): Binding | undefined {
    return this.scopes.find(({ bindings }) => bindings.has(name))?.bindings.get(name);
  }

  private presentValue(name: SchemeSymbol): Value | undefined {
    const binding = this.bindingOf(name.name);
    if (binding?.kind === 'cell') return cellOf(binding).value;
    if (binding?.kind === 'builtin') return valueOfBuiltin(binding);
    return binding && isOperativeKeyword(binding) ? keywordValue(name, binding) : undefined;
  }

  /** As with `set!`, a new value for an import becomes a definition that hides it. */
  private assign({ name }: SchemeSymbol, value: Value): void {
    const { topLevel } = this;
    const own = topLevel.bindings.get(name);
    const binding = own?.kind === 'cell' ? own : this.world.newCell(name, topLevel);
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
    const names = new Set(this.scopes.flatMap(({ bindings }) => [...bindings.keys()]));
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
    scope: Scope,
    private readonly bindingFor: (key: Key) => CellBinding,
    private readonly store: (key: Key, keyword: Binding) => void,
  ) {
    super(expander, scope);
  }

  override define(name: Identifier, value: () => Expression, known?: Known): void {
    const cell = this.bindingFor(name.key);
    this.scope.bindings.set(name.key, cell);
    this.expander.lambLisp?.operators.noteDefinition(name, this.scope, known);
    this.evaluate(() => defineCell(cell, value()));
  }

  override rebind(key: Key, keyword: Binding): void {
    super.rebind(key, keyword);
    this.store(key, keyword);
  }
}

export class LambLispEnvironments implements LambLispEvaluator {
  constructor(private readonly evaluation: Evaluation) {}

  private dictionaryOver(topLevel: Scope): Dictionary {
    const { world } = this.evaluation;
    const scope = world.ownTopLevel(topLevel);
    if (!scope.dictionary) {
      const imports: Scope[] = [];
      for (let outer = scope.parent; outer; outer = outer.parent) imports.push(outer);
      const base = new Dictionary(new TopLevelFrame(world, scope, imports), NIL);
      scope.dictionary = new Dictionary(new TopLevelFrame(world, scope, [scope]), base);
    }
    return scope.dictionary as Dictionary;
  }

  dictionaryOf(environment: Value): Dictionary | undefined {
    const scope = this.evaluation.scopeOfEnvironment(environment);
    return scope && this.dictionaryOver(scope);
  }

  topLevel(home: Value | string): Dictionary {
    const { evaluation } = this;
    if (typeof home !== 'string') {
      return this.dictionaryOver(home instanceof Scope ? home : evaluation.interactionScope());
    }
    const library = evaluation.expanding((expander) => evaluation.world.library(expander, home));
    if (!library) fail(`the environment of ${home} is not ready until every library has started`);
    return this.dictionaryOver(library.scope);
  }

  private bindingOver(entry: Pair, topLevel: Scope): CellBinding {
    const cell = Object.defineProperty(makeCell(), 'value', {
      get: () => entry.cdr,
      set: (value: Value) => (entry.cdr = value),
    });
    return this.evaluation.world.bindingOf((entry.car as SchemeSymbol).name, topLevel, cell);
  }

  /** A dictionary that has no top level beneath it gets the program's, so that `if` and `+` mean something. */
  scopeOf(who: string, dictionary: Value): Scope {
    const { evaluation } = this;
    const frames = framesOfDictionary(who, dictionary);
    const end = frames.findIndex((frame) => frame instanceof TopLevelFrame);
    const topLevel = evaluation.world.ownTopLevel(
      (frames[end] as TopLevelFrame | undefined)?.topLevel ?? evaluation.interactionScope(),
    );
    if (end === 0) return topLevel;
    const scope = new Scope(topLevel);
    scope.dictionary = dictionary;
    for (const frame of (end < 0 ? frames : frames.slice(0, end)).reverse()) {
      for (const entry of frame.entries()) {
        if (!(entry.car instanceof SchemeSymbol)) continue;
        scope.bindings.set(
          evaluation.world.keyFor(entry.car, topLevel),
          this.bindingOver(entry, topLevel),
        );
      }
    }
    return scope;
  }

  bodyFor(expander: Expander, scope: Scope): Body {
    const frame = (scope.dictionary as Dictionary).car;
    const entryFor = (key: Key): Pair => {
      const name = this.evaluation.world.symbolFor(key);
      if (!frame.place(name)) frame.add(new Pair(name, undefined as never));
      return frame.place(name)!;
    };
    return new DictionaryBody(
      expander,
      scope,
      (key) => this.bindingOver(entryFor(key), topLevelOf(scope)!),
      (key, keyword) =>
        (entryFor(key).cdr = keywordValue(entryFor(key).car as SchemeSymbol, keyword)),
    );
  }

  expand(form: Value, environment: Value, isRepeated: boolean): Value {
    const { evaluation } = this;
    const scope = this.scopeOf('macroexpand', environment);
    return evaluation.expanding((expander) =>
      toDatum(expandHead(expander, evaluation.syntaxOf(form, scope), scope, isRepeated), {
        symbolFor: ({ key }) => evaluation.world.symbolFor(key),
      }),
    );
  }
}
