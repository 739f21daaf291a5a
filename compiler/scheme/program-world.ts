import * as build from '../ir/builders.ts';
import { Variable, type Module } from '../ir/nodes.ts';
import type { SourceFile, Span } from '../source/file.ts';
import { directoryOf, joinPath, relativePath } from '../source/paths.ts';
import { newCell } from './cells.ts';
import type { Expander } from './expander.ts';
import { Escapes } from './lamblisp/escapes.ts';
import type { Item } from './letrec.ts';
import type { Library } from './libraries.ts';
import { exportLinks, IMPLEMENTATION_QUERY, importLinks } from './modules/linkage.ts';
import type { Builtin, CellBinding, Scope } from './scope.ts';
import type { Syntax } from './syntax.ts';
import { World, type WorldOptions } from './world.ts';

/** What an earlier attempt to expand a program found out too late to act on. */
export class Findings {
  /** The program's top-level variables must be cells, since `eval` or `load` can see them. */
  interactive = false;
  /** The standard procedures that it assigns. */
  readonly assignedBuiltins = new Set<string>();
  readonly escapes = new Escapes(false);
}

export interface ProgramWorldOptions extends WorldOptions {
  /** Import the libraries of other files from their own modules. */
  separate: boolean;
}

/** The world of a program or library that is compiled ahead of time. */
export class ProgramWorld extends World {
  readonly topLevel = this.newTopLevel();
  readonly importSets: Syntax[] = [];
  readonly userLibraries: Library[] = [];
  /** What must exist before any of the program runs. */
  readonly preamble: Item[] = [];
  /** What other Scheme modules import from this one. */
  readonly links: Module['exports'] = new Map();
  /** The modules that this one loads, in order. */
  readonly dependencies: string[] = [];
  readonly javaScriptImports = new Map<string, Span>();
  expander!: Expander;
  private readonly foreignVariables = new Set<Variable | undefined>();
  private isStale = false;

  constructor(
    protected override readonly options: ProgramWorldOptions,
    readonly findings: Findings,
    private readonly file: SourceFile,
  ) {
    super(options);
    this.escapes = findings.escapes;
  }

  /** Records what this attempt has found, and says whether that calls for another. */
  mustRetry(): boolean {
    const isOpen = ({ name, evaluates }: Builtin): boolean =>
      evaluates === true && /^(load|interaction)/.test(name);
    const { escapes } = this;
    const used = [...this.expander.builtins.used];
    // Evaluated code can make a macro, and reach any that the program has.
    if (escapes.isImported && used.some(({ evaluates }) => evaluates)) escapes.note('macro');
    const isInteractive = this.wantsInteraction || escapes.macro || used.some(isOpen);
    if (escapes.takeNews() || (isInteractive && !this.findings.interactive)) this.isStale = true;
    this.findings.interactive ||= isInteractive;
    return this.isStale;
  }

  /** False for a variable that another module keeps to itself. */
  canReach(variable: Variable): boolean {
    return variable.imported !== undefined || !this.foreignVariables.has(variable);
  }

  private specifierOf(path: string): string {
    return relativePath(directoryOf(this.file.name), path);
  }

  javaScriptModule(expander: Expander, specifier: string, source: Syntax): string {
    const span = expander.spanOf(source);
    const from = /^\.\.?\//.test(specifier)
      ? this.specifierOf(joinPath(directoryOf(span.file.name), specifier))
      : specifier;
    this.usesJavaScript = true;
    if (this.options.separate && this.loading.some(({ file }) => file!.name !== this.file.name)) {
      return from;
    }
    if (!this.dependencies.includes(from)) this.dependencies.push(from);
    this.javaScriptImports.set(from, span);
    return from;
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
    super.addLibrary(library, items);
    if (!this.options.separate) return items;
    if (library.file!.name === this.file.name) {
      return [...items, ...exportLinks(library, items, this.links)];
    }
    const from = this.specifierOf(library.file!.name) + IMPLEMENTATION_QUERY;
    if (!this.dependencies.includes(from)) this.dependencies.push(from);
    for (const [variable, setter] of importLinks(library, items, from)) {
      this.setters.set(variable, setter);
    }
    for (const { variable } of items) this.foreignVariables.add(variable);
    return [];
  }

  override noteImport(topLevel: Scope, set: Syntax): void {
    if (topLevel !== this.topLevel) return;
    this.importSets.push(set);
    for (const name of this.findings.assignedBuiltins) {
      const imported = topLevel.parent!.bindings.get(name);
      if (imported?.kind === 'builtin' && !topLevel.bindings.has(name)) {
        this.assignsBuiltin(name, imported, topLevel);
      }
    }
  }
}
