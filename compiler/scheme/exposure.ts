/** What a program that uses `eval` tells the compiler that it links. */
import * as build from '../ir/builders.ts';
import { Variable, type Expression } from '../ir/nodes.ts';
import type { Limits } from '../source/limits.ts';
import { AliasWriter } from './image-aliases.ts';
import { imageOf, type LibraryImage } from './images.ts';
import type { Item } from './letrec.ts';
import { ARRAY } from './primitives/calls.ts';
import { SchemePrimitive } from './primitives/index.ts';
import type { ProgramWorld } from './program-world.ts';
import type { Binding, Scope } from './scope.ts';
import type { Target } from './targets.ts';
import * as T from './types.ts';

/** A variable's entry is the index of its cell. */
export interface Exposure {
  libraries: LibraryImage<number>[];
  /** The program's own top level, if `eval` can see it. */
  program?: LibraryImage<number>;
  features: string[];
  limits: Limits;
  target: Target;
}

const CELL_OVER = new SchemePrimitive('cell', {
  takes: [],
  gives: T.OTHER,
  code: 'cellOver($0, $1, $2)',
  timeless: true,
});

function cellFor(world: ProgramWorld, name: string, binding: Binding): Expression | undefined {
  if (binding.kind === 'cell') return binding.cell();
  if (binding.kind !== 'variable' || !world.canReach(binding.variable)) return undefined;
  const { variable } = binding;
  const value = new Variable('value');
  const getter = build.closure(build.lambda(`get-${name}`, [], build.reference(variable)));
  const assigning = (): Expression =>
    build.closure(
      build.lambda(`set-${name}`, [value], build.assign(variable, build.reference(value))),
    );
  const setter = variable.assigned && !variable.imported ? assigning() : build.constant(false);
  return build.operation(CELL_OVER, [build.constant(name), getter, setter]);
}

/** The item that installs the evaluator or, with `exposing`, tells it what the program defines. */
export function installEvaluator(
  world: ProgramWorld,
  {
    features,
    limits,
    target,
    evaluator,
  }: Omit<Exposure, 'libraries'> & { evaluator: string | undefined },
  exposing: boolean,
): Item {
  const cells: Expression[] = [];
  const entryFor = (name: string, binding: Binding): number | undefined => {
    const cell = cellFor(world, name, binding);
    return cell && cells.push(cell) - 1;
  };
  const aliasesOf = (own: Scope): AliasWriter =>
    new AliasWriter((scope) => (scope === own ? undefined : world.libraryWithScope(scope)?.name));
  const libraries = exposing ? world.userLibraries : [];
  const exposure: Exposure = {
    libraries: libraries.map((library) => imageOf(library, entryFor, aliasesOf(library.scope))),
    features,
    limits,
    target,
  };
  if (exposing && world.findings.interactive) {
    const { topLevel: scope, importSets } = world;
    exposure.program = imageOf(
      { name: 'program', scope, importSets, internalNames: new Map() },
      entryFor,
      aliasesOf(scope),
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
