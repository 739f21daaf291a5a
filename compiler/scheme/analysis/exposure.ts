/** What a program that uses `eval` tells the compiler that it links. */
import * as build from '../../ir/builders.ts';
import { Variable, type Expression } from '../../ir/nodes.ts';
import type { Target } from '../../options.ts';
import type { Limits } from '../../source/limits.ts';
import { cellOver, installEvaluator } from '../primitives/cells.ts';
import type { Binding } from './bindings.ts';
import type { Item } from './letrec.ts';
import { NameWriter } from './libraries/image-names.ts';
import { imageOf, type LibraryImage } from './libraries/images.ts';
import type { ProgramLinker } from './program-linker.ts';
import type { ProgramWorld } from './program-world.ts';

/** A variable's entry is the index of its cell. */
export interface Exposure {
  libraries: LibraryImage<number>[];
  /** The program's own top level, if `eval` can see it. */
  program?: LibraryImage<number>;
  features: string[];
  limits: Limits;
  target: Target;
}

function cellFor(linker: ProgramLinker, name: string, binding: Binding): Expression | undefined {
  if (binding.kind === 'cell') {
    const holder = binding.javaScript?.holder;
    return !holder || linker.canReach(holder) ? binding.cell() : undefined;
  }
  if (binding.kind !== 'variable' || !linker.canReach(binding.variable)) return undefined;
  const { variable } = binding;
  const value = new Variable('value');
  const getter = build.closure(build.lambda(`get-${name}`, [], build.reference(variable)));
  const assigning = (): Expression =>
    build.closure(
      build.lambda(`set-${name}`, [value], build.assign(variable, build.reference(value))),
    );
  const setter = variable.assigned && !variable.imported ? assigning() : build.constant(false);
  return cellOver(name, getter, setter);
}

/**
 * The item that installs the evaluator or, with `exposing`, tells it what the program defines. `evaluator` is the
 * module that has it, unless the runtime does.
 */
export function evaluatorItem(
  { settings, libraries, linker, topLevels }: ProgramWorld,
  evaluator: string | undefined,
  exposing: boolean,
): Item {
  const cells: Expression[] = [];
  const entryFor = (name: string, binding: Binding): number | undefined => {
    const cell = cellFor(linker, name, binding);
    return cell && cells.push(cell) - 1;
  };
  const names = new NameWriter((home) => libraries.withTopLevel(home)?.name);
  const { features, limits, target } = settings;
  const exposure: Exposure = {
    libraries: (exposing ? linker.libraries : []).map((each) => imageOf(each, entryFor, names)),
    features,
    limits,
    target,
  };
  if (exposing && topLevels.findings.isInteractive) {
    const { main: topLevel, importSets } = topLevels;
    const program = { name: 'program', topLevel, importSets, internalNames: new Map() };
    exposure.program = imageOf(program, entryFor, names);
  }
  const code = installEvaluator(evaluator, JSON.stringify(exposure), cells);
  return { value: () => code };
}
