import { constant } from '../compiler/ir/builders.ts';
import type { Constant } from '../compiler/ir/nodes.ts';
import type { Expander } from '../compiler/scheme/expander.ts';
import type { Builtin, CellBinding, Scope } from '../compiler/scheme/scope.ts';
import type { Syntax } from '../compiler/scheme/syntax.ts';
import { World } from '../compiler/scheme/world.ts';
import * as runtime from '../runtime/index.ts';
import { makeCell, type VariableCell } from '../runtime/scheme/evaluation.ts';
import type { Value } from '../runtime/scheme/values.ts';

export const valueOfBuiltin = ({ exported }: Builtin): Value =>
  (runtime as unknown as Record<string, Value>)[exported];

export const cellOf = (binding: CellBinding): VariableCell =>
  (binding.cell() as Constant).value as VariableCell;

/** To read a cell that has an accessor might do something. */
function isEmpty(cell: VariableCell): boolean {
  const { get, value } = Object.getOwnPropertyDescriptor(cell, 'value')!;
  return !get && value === undefined;
}

/** The world of code that is compiled while the program runs: every top-level variable is a cell. */
export class RunningWorld extends World {
  bindingOf(name: string, home: Scope, cell: VariableCell): CellBinding {
    return { kind: 'cell', name, home, cell: () => constant(cell) };
  }

  newCell(name: string, home: Scope, hides?: Builtin): CellBinding {
    return this.bindingOf(name, home, makeCell(hides && valueOfBuiltin(hides)));
  }

  /** A name that was only mentioned, before it was imported, must not go on hiding the import. */
  override noteImport({ bindings, parent }: Scope): void {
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

  /** Where this world's code may define things, when it asks for that top level. */
  ownTopLevel(scope: Scope): Scope {
    return scope;
  }

  javaScriptModule(expander: Expander, _specifier: string, source: Syntax): never {
    return expander.refuse(
      'unsupported',
      'js-import must be compiled ahead of time, not by eval or load',
      source,
    );
  }

  protected canGrow(): boolean {
    return true;
  }

  assignsBuiltin(name: string, builtin: Builtin, topLevel: Scope): void {
    topLevel.bindings.set(name, this.newCell(name, topLevel, builtin));
  }
}
