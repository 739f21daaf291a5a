import { constant } from '../compiler/ir/builders.ts';
import type { Expander } from '../compiler/scheme/expander.ts';
import type { Builtin, CellBinding, Scope } from '../compiler/scheme/scope.ts';
import type { Syntax } from '../compiler/scheme/syntax.ts';
import { World } from '../compiler/scheme/world.ts';
import * as runtime from '../runtime/index.ts';
import { makeCell, type VariableCell } from '../runtime/scheme/evaluation.ts';
import type { Value } from '../runtime/scheme/values.ts';

/** The world of code that is compiled while the program runs: every top-level variable is a cell. */
export class RunningWorld extends World {
  bindingOf(name: string, home: Scope, cell: VariableCell): CellBinding {
    return { kind: 'cell', name, home, cell: () => constant(cell) };
  }

  newCell(name: string, home: Scope, hides?: Builtin): CellBinding {
    const earlier = hides && (runtime as unknown as Record<string, Value>)[hides.exported];
    return this.bindingOf(name, home, makeCell(earlier));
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
