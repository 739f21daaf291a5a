/** The run-time compiler of an embedded environment: its code is metered, and its cells can be frozen. */
import { giveWay, TARGET } from '#embedding';
import standardLibrary from '#standard-library';
import type { Expression } from '../../compiler/ir/nodes.ts';
import { instantiate, type Instance } from '../../compiler/scheme/in-process.ts';
import { resolve, Scope, type Builtin, type CellBinding } from '../../compiler/scheme/scope.ts';
import type { WorldOptions } from '../../compiler/scheme/world.ts';
import { DEFAULT_LIMITS } from '../../compiler/source/limits.ts';
import { budget } from '../../runtime/core/budget.ts';
import { running } from '../../runtime/host/gated/limits.ts';
import * as runtime from '../../runtime/index.ts';
import type { VariableCell } from '../../runtime/scheme/evaluation.ts';
import type { Outcome } from '../../runtime/scheme/values.ts';
import { CodeNames } from '../code-names.ts';
import { makeReadOnly } from '../environment/holders.ts';
import type { EnvironmentOptions } from '../environment/interface.ts';
import { cellOf, RunningWorld } from '../running-world.ts';
import { Environment, SchemeEvaluator } from '../scheme-evaluator.ts';

function isSliceOver(): boolean {
  runtime.spendStep();
  return running.allowance.isSliceOver && runtime.currentTask() !== undefined;
}

const isPauseDue = (): boolean => --budget.steps < 0 && isSliceOver();

function pause(fuel: number): Outcome {
  return runtime.awaitPromise(fuel, runtime.handleOf(new Promise<void>(giveWay)));
}

let linked: object | undefined;

function freezeCell(name: string, cell: VariableCell): void {
  makeReadOnly(cell, () => runtime.fail(`${name} cannot be changed: its environment is frozen`));
}

class EmbeddedWorld extends RunningWorld {
  isFrozen = false;
  private readonly cells: [name: string, cell: VariableCell][] = [];
  private readonly topLevels = new WeakMap<Scope, Scope>();

  override newTopLevel(): Scope {
    const scope = super.newTopLevel();
    this.topLevels.set(scope, scope);
    return scope;
  }

  /** One that another world made is shared, so this gets a new one beneath it. */
  override ownTopLevel(scope: Scope): Scope {
    if (!this.topLevels.has(scope)) {
      const own = new Scope(new Scope(scope), true);
      this.topLevels.set(scope, own).set(own, own);
    }
    return this.topLevels.get(scope)!;
  }

  /** A definition that hides one of a frozen parent's starts with that value, as it does for a standard one. */
  override newCell(name: string, home: Scope, hides?: Builtin): CellBinding {
    const binding = super.newCell(name, home, hides);
    const hidden = resolve(home, name);
    if (hidden.kind === 'cell') cellOf(binding).value = cellOf(hidden).value;
    if (this.isFrozen) freezeCell(name, cellOf(binding));
    else this.cells.push([name, cellOf(binding)]);
    return binding;
  }

  freeze(): void {
    this.isFrozen = true;
    for (const [name, cell] of this.cells.splice(0)) freezeCell(name, cell);
  }
}

function worldOptions(features: string[], searchPath: string[]): WorldOptions {
  return {
    standardLibrary,
    limits: DEFAULT_LIMITS,
    features: [TARGET, ...features],
    target: TARGET,
    searchPath,
    readFile: runtime.readIfThere,
    integrates: false,
    hidesInternals: true,
  };
}

/** Every environment starts as a fork of this, which has only R7RS and is never changed. */
let standard: SchemeEvaluator | undefined;

function standardEvaluator(): SchemeEvaluator {
  return (standard ??= new SchemeEvaluator(
    new RunningWorld(worldOptions([], [])),
    [],
    new CodeNames({}),
  ));
}

export class EmbeddedEvaluator extends SchemeEvaluator {
  declare readonly world: EmbeddedWorld;
  readonly scope: Scope;
  private readonly pauses: boolean;

  constructor(
    { features = [], searchPath = [], slice }: EnvironmentOptions,
    parent = standardEvaluator(),
  ) {
    const directories = ['', ...searchPath];
    super(
      new EmbeddedWorld(worldOptions(features, directories), parent.world),
      directories,
      new CodeNames(runtime.codeRegistry(), parent.codeNames),
    );
    this.pauses = slice !== undefined;
    this.scope = this.world.ownTopLevel(parent.interaction().scope);
    this.interactive = new Environment(this.scope);
  }

  protected override instantiate(code: Expression, name: string): Instance {
    linked ??= { ...runtime, isPauseDue, pause };
    return instantiate(code, { optimize: true, metered: true, pauses: this.pauses }, name, linked);
  }
}
