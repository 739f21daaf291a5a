import * as build from '../ir/builders.ts';
import { Variable } from '../ir/nodes.ts';
import { newCell } from './cells.ts';
import type { Expander } from './expander.ts';
import type { Item } from './letrec.ts';
import type { Library } from './libraries.ts';
import type { Builtin, CellBinding, Scope } from './scope.ts';
import type { Syntax } from './syntax.ts';
import { World, type WorldOptions } from './world.ts';

/** What an earlier attempt to expand a program found out too late to act on. */
export interface Findings {
  /** The program's top-level variables must be cells, since `eval` or `load` can see them. */
  interactive: boolean;
  /** The standard procedures that it assigns. */
  assignedBuiltins: Set<string>;
}

/** The world of a program or library that is compiled ahead of time. */
export class ProgramWorld extends World {
  readonly topLevel = this.newTopLevel();
  readonly importSets: Syntax[] = [];
  readonly userLibraries: Library[] = [];
  /** What must exist before any of the program runs. */
  readonly preamble: Item[] = [];
  /** A finding was made that calls for another attempt. */
  isStale = false;
  expander!: Expander;

  constructor(
    options: WorldOptions,
    private readonly findings: Findings,
  ) {
    super(options);
  }

  private declare(name: string, value: Item['value']): Variable {
    const variable = new Variable(name);
    const item = { variable, value };
    variable.global = true;
    this.preamble.push(item);
    this.expander.definitions.set(variable, item);
    return variable;
  }

  protected canGrow(topLevel: Scope): boolean {
    return this.findings.interactive && topLevel === this.topLevel;
  }

  newCell(name: string, home: Scope, hides?: Builtin): CellBinding | undefined {
    if (!this.canGrow(home)) return undefined;
    const variable = this.declare(name, () =>
      newCell(hides && this.expander.builtins.value(hides)),
    );
    return { kind: 'cell', name, home, cell: () => build.reference(variable) };
  }

  /** `(set! car …)` in a program gives it a variable of its own, which starts as the standard one. */
  assignsBuiltin(name: string, builtin: Builtin, home: Scope): void {
    if (home !== this.topLevel) return;
    this.isStale ||= !this.findings.assignedBuiltins.has(name);
    this.findings.assignedBuiltins.add(name);
    const cell = this.newCell(name, home, builtin);
    const variable = cell
      ? undefined
      : this.declare(name, () => this.expander.builtins.value(builtin));
    home.bindings.set(name, cell ?? { kind: 'variable', variable: variable!, home });
  }

  override addLibrary(library: Library, items: Item[]): Item[] {
    this.userLibraries.push(library);
    return super.addLibrary(library, items);
  }

  override noteImport(topLevel: Scope, set: Syntax): void {
    if (topLevel !== this.topLevel) return;
    this.importSets.push(set);
    for (const name of this.findings.assignedBuiltins) {
      const imported = topLevel.parent!.bindings.get(name);
      if (imported?.kind === 'builtin' && !topLevel.bindings.has(name))
        this.assignsBuiltin(name, imported, topLevel);
    }
  }
}
