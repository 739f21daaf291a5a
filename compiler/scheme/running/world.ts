/** The world of code that is compiled while the program runs: every top-level variable is a cell. */
import schemeRuntime from '#scheme-runtime';
import { makeCell, type VariableCell } from '../../../runtime/scheme/control/evaluation.ts';
import type { Value } from '../../../runtime/scheme/values.ts';
import { constant } from '../../ir/builders.ts';
import type { Constant } from '../../ir/nodes.ts';
import type { Span } from '../../source/file.ts';
import type { Builtin, CellBinding, Environment } from '../analysis/bindings.ts';
import { newLambLisp } from '../analysis/lamblisp/index.ts';
import { SourceFiles } from '../analysis/libraries/files.ts';
import { LibraryTable } from '../analysis/libraries/table.ts';
import type { Linker, Settings, TopLevels, World } from '../analysis/world.ts';

export const valueOfBuiltin = ({ exported }: Pick<Builtin, 'exported'>): Value =>
  (schemeRuntime as Record<string, Value>)[exported];

export const cellOf = (binding: CellBinding): VariableCell =>
  (binding.cell() as Constant).value as VariableCell;

export function bindingOf(name: string, home: Environment, cell: VariableCell): CellBinding {
  return { kind: 'cell', name, home, cell: () => constant(cell) };
}

/** To read a cell that has an accessor might do something. */
function isEmpty(cell: VariableCell): boolean {
  const { get, value } = Object.getOwnPropertyDescriptor(cell, 'value')!;
  return !get && value === undefined;
}

export class RunningTopLevels implements TopLevels {
  readonly areLive = true;
  /** In a fork: the top level that it defines things in, for each that it has been asked for. */
  private readonly owned: WeakMap<Environment, Environment> | undefined;

  constructor(
    private readonly libraries: LibraryTable,
    isFork: boolean,
    private readonly noteCell?: ((name: string, cell: VariableCell) => void) | undefined,
  ) {
    this.owned = isFork ? new WeakMap() : undefined;
  }

  create(span?: Span, outer?: Environment): Environment {
    const topLevel = this.libraries.newTopLevel(span, outer);
    this.owned?.set(topLevel, topLevel);
    return topLevel;
  }

  /** Where this world's code may define things. A top level of another world is shared, so a fork gets one beneath it. */
  own(topLevel: Environment): Environment {
    const { owned } = this;
    if (owned && !owned.has(topLevel)) owned.set(topLevel, this.create(undefined, topLevel));
    return owned?.get(topLevel) ?? topLevel;
  }

  /** A definition that hides one of a fork's parent starts with that value, as it does for a standard one. */
  newCell(name: string, home: Environment, hides?: Builtin): CellBinding {
    const cell = makeCell(hides && valueOfBuiltin(hides));
    const inherited = this.owned && home.lookUp(name);
    if (inherited?.kind === 'cell') cell.value = cellOf(inherited).value;
    this.noteCell?.(name, cell);
    return bindingOf(name, home, cell);
  }

  assignsBuiltin(name: string, builtin: Builtin, topLevel: Environment): void {
    topLevel.bindings.set(name, this.newCell(name, topLevel, builtin));
  }

  /** A name that was only mentioned, before it was imported, must not go on hiding the import. */
  noteImport({ bindings, parent }: Environment): void {
    for (const [key, binding] of bindings) {
      const imported = binding.kind === 'cell' && parent!.bindings.get(key);
      if (!imported || !isEmpty(cellOf(binding))) continue;
      bindings.delete(key);
      if (imported.kind === 'builtin') cellOf(binding).value = valueOfBuiltin(imported);
      if (imported.kind === 'cell') {
        Object.defineProperty(cellOf(binding), 'value', { get: () => cellOf(imported).value });
      }
    }
  }
}

/** All the code is in this process. */
const NO_MODULES: Linker = {
  link: (_library, items) => items,
  setterOf: () => undefined,
  javaScriptModule: ({ faults }, _specifier, source) =>
    faults.refuse(
      'unsupported',
      'js-import must be compiled ahead of time, not by eval or load',
      source,
    ),
};

export interface RunningWorld extends World {
  readonly topLevels: RunningTopLevels;
}

export function runningWorld(
  settings: Settings,
  parent: RunningWorld | undefined,
  noteCell?: (name: string, cell: VariableCell) => void,
): RunningWorld {
  const libraries = new LibraryTable(settings, parent?.libraries);
  const dialect = newLambLisp(true);
  dialect.isImported = parent?.dialect.isImported ?? false;
  return {
    settings,
    files: new SourceFiles(settings),
    libraries,
    topLevels: new RunningTopLevels(libraries, parent !== undefined, noteCell),
    linker: NO_MODULES,
    dialect,
    overloads: new Map(parent?.overloads),
  };
}
