/** The run-time compiler of an embedded environment: its code is metered, and its cells can be frozen. */
import { giveWay, TARGET } from '#embedding';
import schemeRuntime from '#scheme-runtime';
import { readWithParser, type RunningOptions } from '../../compiler/scheme/index.ts';
import { DEFAULT_LIMITS } from '../../compiler/source/limits.ts';
import { budget } from '../../runtime/core/budget.ts';
import { running } from '../../runtime/host/gated/limits.ts';
import * as runtime from '../../runtime/index.ts';
import type { VariableCell } from '../../runtime/scheme/control/evaluation.ts';
import type { Outcome } from '../../runtime/scheme/values.ts';
import { CodeNames } from '../code-names.ts';
import { makeReadOnly } from '../environment/holders.ts';
import type { EnvironmentOptions } from '../environment/interface.ts';
import { SchemeEvaluator } from '../scheme-evaluator.ts';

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

/** The top-level variables that an environment has made. */
class OwnCells {
  /** Undefined once they are frozen. */
  private cells: [name: string, cell: VariableCell][] | undefined = [];

  add(name: string, cell: VariableCell): void {
    if (this.cells) this.cells.push([name, cell]);
    else freezeCell(name, cell);
  }

  freeze(): void {
    for (const [name, cell] of this.cells ?? []) freezeCell(name, cell);
    this.cells = undefined;
  }
}

function optionsFor(features: string[], searchPath: string[]): RunningOptions {
  return {
    limits: DEFAULT_LIMITS,
    features: [TARGET, ...features],
    target: TARGET,
    searchPath,
    readFile: runtime.readIfThere,
    readInline: readWithParser,
    hidesInternals: true,
  };
}

/** Every environment starts as a fork of this, which has only R7RS and is never changed. */
let standard: SchemeEvaluator | undefined;

function standardEvaluator(): SchemeEvaluator {
  return (standard ??= new SchemeEvaluator(optionsFor([], []), { codeNames: new CodeNames({}) }));
}

export class EmbeddedEvaluator extends SchemeEvaluator {
  readonly cells: OwnCells;

  constructor(
    { features = [], searchPath = [], slice }: EnvironmentOptions,
    parent = standardEvaluator(),
  ) {
    const cells = new OwnCells();
    const host = {
      codeNames: new CodeNames(runtime.codeRegistry(), parent.codeNames),
      metering: { pauses: slice !== undefined },
      runtime: (linked ??= { ...schemeRuntime, isPauseDue, pause }),
      noteCell: (name: string, cell: VariableCell) => cells.add(name, cell),
    };
    super(optionsFor(features, ['', ...searchPath]), host, parent);
    this.cells = cells;
  }
}
