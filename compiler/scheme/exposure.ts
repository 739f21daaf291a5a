/** What a program that uses `eval` tells the compiler that it links. */
import * as build from '../ir/builders.ts';
import { Variable, type Expression } from '../ir/nodes.ts';
import type { Limits } from '../source/limits.ts';
import { imageOf, type LibraryImage } from './images.ts';
import type { Item } from './letrec.ts';
import { ARRAY } from './primitives/calls.ts';
import { SchemePrimitive } from './primitives/index.ts';
import type { ProgramWorld } from './program-world.ts';
import type { Binding } from './scope.ts';
import * as T from './types.ts';

/** A variable's entry is the index of its cell. */
export interface Exposure {
  libraries: LibraryImage<number>[];
  /** The program's own top level, if `eval` can see it. */
  program?: LibraryImage<number>;
  features: string[];
  limits: Limits;
}

const CELL_OVER = new SchemePrimitive('cell', {
  takes: [],
  gives: T.OTHER,
  code: 'cellOver($0, $1, $2)',
  timeless: true,
});

function cellFor(name: string, binding: Binding): Expression | undefined {
  if (binding.kind === 'cell') return binding.cell();
  if (binding.kind !== 'variable') return undefined;
  const { variable } = binding;
  const value = new Variable('value');
  const getter = build.closure(build.lambda(`get-${name}`, [], build.reference(variable)));
  const setter = variable.assigned
    ? build.closure(
        build.lambda(`set-${name}`, [value], build.assign(variable, build.reference(value))),
      )
    : build.constant(false);
  return build.operation(CELL_OVER, [build.constant(name), getter, setter]);
}

/** The item that installs the evaluator. It goes after the libraries, and before the program. */
export function installEvaluator(
  world: ProgramWorld,
  settings: Pick<Exposure, 'features' | 'limits'> & {
    interactive: boolean;
    evaluator: string | undefined;
  },
): Item {
  const cells: Expression[] = [];
  const entryFor = (name: string, binding: Binding): number | undefined => {
    const cell = cellFor(name, binding);
    return cell && cells.push(cell) - 1;
  };
  const { features, limits, interactive, evaluator } = settings;
  const exposure: Exposure = {
    libraries: world.userLibraries.map((library) => imageOf(library, entryFor)),
    features,
    limits,
  };
  if (interactive) {
    const { topLevel: scope, importSets } = world;
    exposure.program = imageOf(
      { name: 'program', scope, importSets, internalNames: new Map() },
      entryFor,
    );
  }
  const install = build.reference(build.imported('installEvaluator', evaluator));
  install.variable.type = T.OTHER;
  const operands = [
    install,
    build.constant(JSON.stringify(exposure)),
    build.operation(ARRAY, cells),
  ];
  const installing = new SchemePrimitive('eval', {
    takes: [],
    gives: T.UNSPECIFIED,
    code: '$0($1, $2)',
  });
  return { value: () => build.operation(installing, operands) };
}
